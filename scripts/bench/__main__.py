"""Time padic-cf beside its baselines, and check that their answers equal ours.

Usage: python3 scripts/bench PADIC_CF [PART | WORDS ...]

An argument that is no part chooses the rows whose kind has those words, such as "a rule" or "large primes".

The two sides of each ratio run in turn, TRIES times each (3 by default), and the least CPU time of each counts.
"""

import json
import os
import random
import sys
import tempfile
from pathlib import Path

import races
from programs import HERE, TABLE1, Program, needed
from timing import Timing, Work, in_turn, in_turn_on_all, require_equal, show, show_ratio, timed

TRIES = int(os.environ.get("TRIES", 3))
QUIET = "--no-quotients"


class Bench:
    def __init__(self, program: Path, scratch: Path) -> None:
        self.ours, self.scratch = Program(program, scratch / "ours"), scratch

    def compare(self, name: str, above: Work, below: Work) -> None:
        show_ratio(name, *in_turn(TRIES, above, below))

    def table1(self) -> None:
        races.table1(self.ours, self.scratch, TRIES)
        universal = self.ours.sweep(TABLE1, "--set=algorithms=universal")
        self.compare("Table 1's square roots under universal, over Table 1", universal, self.ours.sweep(TABLE1))

    def rows(self, words: str = "") -> None:
        for kind, *entries in (row for row in races.kinds() if words in row[0]):
            print(kind)
            for entry in entries:
                races.race(self.ours, self.scratch, TRIES, entry)

    def growth(self) -> None:
        """How the time of one expansion grows with its length."""
        expand = self.ours.expand
        for number, p, algorithm, steps, option in [
            ("sqrt(6)", 97, "murru", 10**5, QUIET),
            ("sqrt(6)", 97, races.FORMULA, 10**4, QUIET),
            ("root(x^3-2)", 5, "alg5", 10**4, "--format=json"),
            ("log(6)", 5, "murru", 10**4, "--format=json"),
            ("log(6)", 5, "universal", 10**3, "--format=json"),
        ]:
            long, short = (expand(number, p, algorithm, count, option) for count in (10 * steps, steps))
            self.compare(f"{number}, {algorithm}, {p}: {10 * steps} steps over {steps}", long, short)

        def evaluation(count: int) -> Work:
            rng = random.Random(count)
            text = ", ".join(f"{rng.choice((-2, -1, 1, 2))}{'/5' * (n % 2)}" for n in range(count))
            return lambda: timed(self.ours.path, "evaluate", "-p", 5, "-", stdin=f"[{text}]")

        self.compare("evaluate: 10^6 quotients over 10^5", evaluation(10**6), evaluation(10**5))

    def twins(self) -> None:
        """Two inputs of one size."""
        fraction, expand = "(7^100000+2)/(3^100000*11+1)", self.ours.expand
        slow, fast = (expand(fraction, 5, name, 10**6, QUIET) for name in ("schneider", "ruban"))
        self.compare("a fraction of 10^5 digits: schneider over ruban", slow, fast)
        slow, fast = (expand(f"sqrt({d}+2*5^200000)", 5, "alg5", 1000, QUIET) for d in (9, 11))
        self.compare("alg5: sqrt(9+2*5^200000) over sqrt(11+2*5^200000)", slow, fast)
        slow, fast = (expand("root(x^39-2)", 5, name, 2000) for name in ("alg5", "murru"))
        self.compare("root(x^39-2): alg5 over murru", slow, fast)

    def scale(self) -> None:
        ours = self.ours
        grid = "radicands = { from = 1, to = 200000 }\nmax_steps = 30\nalgorithms = ['rstep:5']"
        small, large = (ours.experiment(f"primes = {{ from = 1009, to = {last} }}\n{grid}") for last in (1062, 1730))
        few, many = (
            int(timed(ours.path, "run", path, "--dry-run").output.splitlines()[0].split()[-1])
            for path in (small, large)
        )
        short, long, bare = in_turn(TRIES, ours.sweep(small), ours.sweep(large), ours.sweep(large, "--no-checkpoints"))
        detail = f"{long.cpu:.2f} s for {many} jobs, {short.cpu:.2f} s for {few}"
        show("10^7 jobs: time a job over that of 10^6", long.cpu / many / (short.cpu / few), detail)
        show_ratio("10^7 jobs: with checkpoints over without", long, bare)
        ours.show_memory("10^7 jobs", ours.sweep_command(large))
        ours.show_memory("10^7 jobs, report", [ours.path, "report", ours.out])
        ours.show_memory("Table 1", ours.sweep_command(TABLE1))
        ours.show_memory("sqrt(6), murru, 97, 10^6 steps", ours.expand_command(97, "murru", 10**6, QUIET, "sqrt(6)"))

    def threads(self) -> None:
        """Two processes, each with one of two shards, share nothing: they show what this machine allows."""
        script = 'rm -rf "$2"; for n in 1 2; do "$0" run "$1" --out "$2/$n" --shard $n/2 --threads 1 & done; wait'

        def halves() -> Timing:
            return timed("sh", "-c", script, self.ours.path, TABLE1, self.ours.out)

        apart, one, two = in_turn_on_all(5 * TRIES, halves, *(self.ours.sweep(TABLE1, threads=n) for n in (1, 2)))
        detail = f"{two.wall:.3f} s / {apart.wall:.3f} s; one thread takes {one.wall:.3f} s"
        show("Table 1 in wall time: two threads over two processes", two.wall / apart.wall, detail)

    def gp(self) -> None:
        """One try each, as they take minutes."""
        gp = [needed("gp", "pari-gp"), "-q", "-f", "-s", "400M"]
        theirs, ours = in_turn(1, lambda: timed(*gp, HERE / "table1.gp"), self.ours.sweep(TABLE1))
        require_equal("PARI/GP", theirs.output.split(), (self.ours.out / "counts.csv").read_text().split()[1:])
        show_ratio("Table 1: times PARI/GP", theirs, ours)
        long = self.ours.expand("log(6)", 5, "murru", 10**5, "--format=json")
        theirs, ours = in_turn(1, lambda: timed(*gp, HERE / "log.gp", stdin="print(lastquotient(10^5))"), long)
        require_equal("log(6)", theirs.output.strip(), json.loads(ours.output)["quotients"][-1])
        show_ratio("log(6), murru, 10^5 steps: times PARI/GP", theirs, ours)


PARTS = ["table1", "rows", "growth", "twins", "scale", "threads", "gp"]


def main() -> None:
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    kinds = dict.fromkeys(kind for kind, *_ in races.kinds())
    for name in sys.argv[2:]:
        if name not in PARTS and not any(name in kind for kind in kinds):
            sys.exit(f"unknown part {name}; the parts are {', '.join(PARTS)}, and the rows are: {'; '.join(kinds)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(scratch))
        print(f"CPU time on one thread, the least of {TRIES} tries; {os.cpu_count()} processors")
        for name in sys.argv[2:] or PARTS:
            if name in PARTS:
                getattr(bench, name)()
            else:
                bench.rows(name)
    print("every baseline gave our answers")


main()
