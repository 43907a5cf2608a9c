"""Time padic-cf beside its baselines, and check that their answers equal ours.

Usage: python3 scripts/bench PADIC_CF [PART ...]

The two sides of each ratio run in turn, TRIES times each (3 by default), and the least CPU time of each counts.
"""

import json
import os
import random
import shutil
import sys
import tempfile
from functools import cached_property
from pathlib import Path

import races
from programs import FIRST_RELEASE, HERE, ROOT, TABLE1, Program, build, first_release_source, needed
from timing import Timing, Work, in_turn, in_turn_on_all, require_equal, show, show_ratio, timed

TRIES = int(os.environ.get("TRIES", 3))
QUIET = "--no-quotients"
WIDE = "primes = [47]\nradicands = { from = 1, to = 200000 }\nmax_steps = 100000\nalgorithms = ['alg6']"


class Bench:
    def __init__(self, program: Path, scratch: Path) -> None:
        self.ours, self.scratch = Program(program, scratch / "ours"), scratch
        self.first_folder = program.parents[1] / FIRST_RELEASE

    @cached_property
    def first(self) -> Program:
        if not (self.first_folder / "target/release/padic-cf").exists():
            build(first_release_source(self.first_folder), self.first_folder / "target")
        return Program(self.first_folder / "target/release/padic-cf", self.scratch / "first")

    def compare(self, name: str, above: Work, below: Work, at_most: float) -> None:
        slow, fast = in_turn(TRIES, above, below)
        show_ratio(name, slow, fast, at_most=at_most)

    def beat_first(self, name: str, theirs: Work, ours: Work, at_least: float) -> None:
        old, new = in_turn(TRIES, theirs, ours)
        require_equal(name, old.output, new.output)
        show_ratio(f"{name}: times {FIRST_RELEASE}", old, new, at_least=at_least)

    def table1(self) -> None:
        races.table1(self.ours, self.scratch, TRIES)

    def rows(self) -> None:
        for entry in races.targets():
            races.race(self.ours, self.scratch, TRIES, entry)

    def neighbours(self) -> None:
        for entry in races.neighbours():
            races.race(self.ours, self.scratch, TRIES, entry)

    def streams(self) -> None:
        expand = self.ours.expand
        for algorithm in ("alg5", "murru"):
            theirs, ours = (side.expand("root(x^3-2)", 5, algorithm, 10**4) for side in (self.first, self.ours))
            self.beat_first(f"root(x^3-2), {algorithm}, 10^4 steps", theirs, ours, 10)
            self.compare("  10^5 steps over 10^4", expand("root(x^3-2)", 5, algorithm, 10**5), ours, 30)
        short, long = (expand("log(6)", 5, "murru", steps, "--format=json") for steps in (10**4, 10**5))
        self.compare("log(6), murru: 10^5 steps over 10^4", long, short, 30)
        command = [needed("gp", "pari-gp"), "-q", "-f", "-s", "400M", HERE / "log.gp"]
        gp, timing = in_turn(TRIES, lambda: timed(*command, stdin="print(lastquotient(10^5))"), long)
        require_equal("log(6)", gp.output.strip(), json.loads(timing.output)["quotients"][-1])
        show_ratio("log(6), murru, 10^5 steps: times PARI/GP", gp, timing, at_least=1)

    def long(self) -> None:
        expand = self.ours.expand

        def evaluation(count: int) -> Work:
            rng = random.Random(count)
            text = ", ".join(f"{rng.choice((-2, -1, 1, 2))}{'/5' * (n % 2)}" for n in range(count))
            return lambda: timed(self.ours.path, "evaluate", "-p", 5, "-", stdin=f"[{text}]")

        self.compare("evaluate: 10^6 quotients over 10^5", evaluation(10**6), evaluation(10**5), 15)
        theirs, ours = (side.expand("sqrt(6)", 97, "murru", 3000, "--convergents") for side in (self.first, self.ours))
        self.beat_first("--convergents, sqrt(6), murru, 97, 3000", theirs, ours, 10)
        above, below = (expand("sqrt(17)", p, "murru", 10**6, QUIET) for p in (23173, 23167))
        self.compare("sqrt(17), murru, 10^6 steps: p = 23173 over 23167", above, below, 2)
        above, below = (expand("sqrt(6)", 97, "murru", steps, QUIET) for steps in (10**6, 10**5))
        self.compare("sqrt(6), murru, 97: 10^6 steps over 10^5", above, below, 30)
        self.ours.show_memory("  10^6 steps", self.ours.expand_command(97, "murru", 10**6, QUIET, "sqrt(6)"), 200)
        for p in (5, 97):
            above, below = (expand(races.long_fraction(size).text, p, "alg5", 10**7, QUIET) for size in (10**5, 10**4))
            self.compare(f"a fraction, alg5, {p}: 10^5 digits over 10^4", above, below, 40)

    def algorithms(self) -> None:
        for p, last, pair in [
            (5, 10**5, ("yasutomi", "alg5")),
            (97, 2000, ("yasutomi", "alg5")),
            (97, 2000, ("mrs2", "browkin2")),
        ]:
            grid = f"primes = {p}\nradicands = {{ from = 1, to = {last} }}\nmax_steps = 1000\n"
            works = [self.ours.sweep(self.ours.experiment(f"{grid}algorithms = ['{name}']")) for name in pair]
            steps = []
            for work in works:
                work()
                lengths = (int(row["preperiod"] or 1000) + int(row["period"] or 0) for row in races.swept(self.ours))
                steps.append(sum(lengths))
            new, old = (1e9 * timing.cpu / count for timing, count in zip(in_turn(TRIES, *works), steps, strict=True))
            show(f"a step of {' over '.join(pair)}, p = {p}", new / old, f"{new:.1f} ns / {old:.1f} ns", at_most=2)

    def release(self) -> None:
        """What the first release was fast at must stay fast."""
        for name, experiment in [("Table 1", TABLE1), ("alg6, 47, D <= 200000", self.ours.experiment(WIDE))]:
            self.beat_first(name, self.first.sweep(experiment), self.ours.sweep(experiment), 0.95)
        grid = self.grid(1062)
        self.beat_first("10^6 jobs of 30 steps", self.first.sweep(grid), self.ours.sweep(grid), 0.95)
        fraction = races.long_fraction(10**5).text
        for number, p, algorithm in [("sqrt(6)", 97, "murru"), ("sqrt(1000000009)", 97, "alg5"), (fraction, 5, "alg5")]:
            steps = 10**7 if number == fraction else 10**5
            theirs, ours = (side.expand(number, p, algorithm, steps, QUIET) for side in (self.first, self.ours))
            name = "a fraction of 10^5 digits" if number == fraction else f"{number}, 10^5 steps"
            self.beat_first(f"{name}, {algorithm}, {p}", theirs, ours, 0.95)

    def grid(self, last_prime: int) -> Path:
        """More primes and a fixed cap keep the jobs alike as the grid grows."""
        text = f"primes = {{ from = 1009, to = {last_prime} }}\nradicands = {{ from = 1, to = 200000 }}\n"
        return self.ours.experiment(text + "max_steps = 30\nalgorithms = ['rstep:5']")

    def scale(self) -> None:
        ours, small, large = self.ours, self.grid(1062), self.grid(1730)
        few, many = (
            int(timed(ours.path, "run", path, "--dry-run").output.splitlines()[0].split()[-1])
            for path in (small, large)
        )
        short, long, bare = in_turn(TRIES, ours.sweep(small), ours.sweep(large), ours.sweep(large, "--no-checkpoints"))
        detail = f"{long.cpu:.2f} s for {many} jobs, {short.cpu:.2f} s for {few}"
        show("10^7 jobs: time a job over that of 10^6", long.cpu / many / (short.cpu / few), detail, at_most=1.3)
        show_ratio("10^7 jobs: with checkpoints over without", long, bare, at_most=1.05)
        ours.show_memory("10^7 jobs", ours.sweep_command(large), 100)
        ours.show_memory("10^7 jobs, report", [ours.path, "report", ours.out], 100)
        ours.show_memory("Table 1", ours.sweep_command(TABLE1), 50)
        variables = "variables = { a = { from = 1, to = 10000 }, c = { from = 1, to = 10000 } }"
        family = ours.experiment(f"primes = 5\nfamily = 'a/c'\n{variables}\nalgorithms = ['alg5']\nwrite_jobs = false")
        ours.show_memory("a family of 10^8 jobs", ours.sweep_command(family), 100)

    def threads(self) -> None:
        def two_processes(experiment: Path) -> Work:
            """Two one-thread runs at once, which share nothing: what this machine allows two threads."""
            script = 'rm -rf "$2"; for n in 1 2; do "$0" run "$1" --out "$2/$n" --threads 1 & done; wait'
            return lambda: timed("sh", "-c", script, self.ours.path, experiment, self.ours.out)

        for name, experiment in [("Table 1", TABLE1), ("alg6, 47, D <= 200000", self.ours.experiment(WIDE))]:
            works = [self.ours.sweep(experiment, threads=count) for count in (1, 2)]
            both, one, two = in_turn_on_all(5 * TRIES, two_processes(experiment), *works)
            detail = f"{one.wall:.3f} s / {two.wall:.3f} s; two separate runs reach {2 * one.wall / both.wall:.2f}"
            show(f"{name}: two threads over one, in wall time", one.wall / two.wall, detail, 1.9)

    def gp(self) -> None:
        """One try each, as it takes minutes."""
        command = [needed("gp", "pari-gp"), "-q", "-f", "-s", "400M", HERE / "table1.gp"]
        theirs, ours = in_turn(1, lambda: timed(*command), self.ours.sweep(TABLE1))
        require_equal("PARI/GP", theirs.output.split(), (self.ours.out / "counts.csv").read_text().split()[1:])
        show_ratio("Table 1: times PARI/GP", theirs, ours)

    def build(self) -> None:
        """At most three tries each, as one takes minutes. Nothing is downloaded while the clock runs."""

        def clean_build(source: Path) -> Timing:
            shutil.rmtree(self.scratch / "target", ignore_errors=True)
            timed("cargo", "fetch", "--locked", f"--manifest-path={source}/Cargo.toml")
            return build(source, self.scratch / "target")

        first = first_release_source(self.first_folder)
        old, new = in_turn_on_all(min(TRIES, 3), lambda: clean_build(first), lambda: clean_build(ROOT))
        detail = f"{new.wall:.0f} s / {old.wall:.0f} s"
        show(f"a clean build: wall time over that of {FIRST_RELEASE}", new.wall / old.wall, detail, at_most=0.6)


PARTS = ["table1", "rows", "neighbours", "streams", "long", "algorithms", "release", "scale", "threads", "gp", "build"]


def main() -> None:
    if unknown := set(sys.argv[2:]) - set(PARTS):
        sys.exit(f"unknown part {', '.join(unknown)}; the parts are {', '.join(PARTS)}")
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(scratch))
        print(f"CPU time on one thread, the least of {TRIES} tries; {os.cpu_count()} processors")
        for name in sys.argv[2:] or PARTS:
            getattr(bench, name)()
        print("every baseline gave our answers")


main()
