"""Time padic-cf beside its baselines, and check that their answers equal ours.

Usage: bench.py PADIC_CF [table1] [wide] [long] [rational] [scale] [gp]

The two sides of each ratio run in turn, several times, and the least time of each counts.
"""

import csv
import math
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
TABLE1 = SCRIPTS.parent / "experiments/table1-by-definition.toml"
CYCLES = {"murru": "st", "browkin2": "sb", "alg5": "ST", "alg6": "STT"}
ODD_PRIMES = [p for p in range(3, 100) if all(p % q for q in range(2, p))]


@dataclass(frozen=True)
class Timing:
    cpu: float
    wall: float
    output: str


Work = Callable[[], Timing]


def timed(*command: object, stdin: str = "") -> Timing:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run([str(part) for part in command], input=stdin, capture_output=True, text=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stderr}")
    return Timing(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, wall, done.stdout)


def best_of(rounds: int, *works: Work) -> list[Timing]:
    runs = zip(*([work() for work in works] for _ in range(rounds)), strict=True)
    return [Timing(min(t.cpu for t in tries), min(t.wall for t in tries), tries[-1].output) for tries in runs]


def show(name: str, value: float, detail: str, at_least: float = -math.inf, at_most: float = math.inf) -> None:
    target = f">= {at_least}" if at_least > -math.inf else f"<= {at_most}" if at_most < math.inf else ""
    verdict = "" if not target else "met" if at_least <= value <= at_most else "MISSED"
    print(f"{name:<44}{value:>8.2f}  {target:<8}{verdict:<7}{detail}", flush=True)


def show_speedup(name: str, baseline: Timing, ours: Timing, steps: int, at_least: float) -> None:
    detail = f"{baseline.cpu:.2f} s / {ours.cpu:.3f} s; {1e9 * ours.cpu / steps:.0f} ns a step"
    show(name, baseline.cpu / ours.cpu, detail, at_least)


def require_equal(what: str, theirs: object, ours: object) -> None:
    if theirs != ours:
        sys.exit(f"{what}: the baseline's answers differ from ours")


class Bench:
    def __init__(self, program: Path, scratch: Path) -> None:
        self.program, self.scratch, self.out = program, scratch, scratch / "out"
        self.yardstick = scratch / "yardstick"
        self.missing: list[str] = []
        compile_command = ["cc", "-O2", "-o", str(self.yardstick), str(SCRIPTS / "yardstick.c"), "-lgmp"]
        if not shutil.which("cc") or subprocess.run(compile_command).returncode:
            sys.exit("the yardstick needs a C compiler and GMP: apt-get install gcc libgmp-dev")

    def sweep_command(self, experiment: Path, *options: object) -> list[object]:
        shutil.rmtree(self.out, ignore_errors=True)
        return [self.program, "run", experiment, "--out", self.out, *options]

    def sweep(self, experiment: Path, *options: object) -> Work:
        return lambda: timed(*self.sweep_command(experiment, *options))

    def two_processes(self, experiment: Path) -> Timing:
        """Two one-thread runs at once, which share nothing: what this machine allows two threads."""
        script = 'for n in 1 2; do "$0" run "$1" --out "$2/$n" --threads 1 & done; wait'
        shutil.rmtree(self.out, ignore_errors=True)
        return timed("sh", "-c", script, self.program, experiment, self.out)

    def expand_command(self, number: str, p: int, algorithm: str, steps: int) -> list[object]:
        return [self.program, "expand", number, "-p", p, "-a", algorithm, "--max-steps", steps, "--no-quotients"]

    def experiment(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def show_memory(self, name: str, command: list[object], at_most: float) -> None:
        # A child's own count of its peak starts from that of this process, so GNU time stands between.
        if not (gnu_time := shutil.which("time")):
            self.missing.append("memory figures need GNU time: apt-get install time")
            return
        timed(gnu_time, "--format=%M", f"--output={self.scratch / 'peak'}", *command)
        show(f"{name}: peak MB", int((self.scratch / "peak").read_text()) / 1000, "", at_most=at_most)

    def race(self, name: str, experiment: Path, columns: list[tuple[int, str, int]], last: int) -> None:
        """Run a sweep of the radicands 1 to `last` against the yardstick. A column is (p, algorithm, cap)."""
        theirs: dict[tuple[int, int, str], tuple[int, int]] = {}
        cpu, steps, ours = 0.0, 0, []
        for p, algorithm, cap in columns:
            run = timed(self.yardstick, CYCLES[algorithm], p, 1, last, cap)
            cpu += run.cpu
            for line in run.output.splitlines():
                radicand, preperiod, period = map(int, line.split())
                theirs[p, radicand, algorithm] = (preperiod, period)
                steps += preperiod + period or cap
        threads = [self.sweep(experiment, "--threads", count) for count in (1, 2)]
        both, one, two = best_of(15, lambda: self.two_processes(experiment), *threads)
        with (self.out / "jobs.csv").open() as file:
            for row in csv.DictReader(file):
                # The yardstick gives the period of the state, which includes the position in the cycle.
                period = math.lcm(int(row["period"] or 0), len(CYCLES[row["algorithm"]]))
                ours.append(((int(row["p"]), int(row["D"]), row["algorithm"]), (int(row["preperiod"] or 0), period)))
        require_equal(name, theirs, dict(ours))
        show_speedup(f"{name}: times the yardstick", Timing(cpu, 0, ""), one, steps, 20)
        detail = f"{one.wall:.3f} s / {two.wall:.3f} s; two separate runs reach {2 * one.wall / both.wall:.2f}"
        show(f"{name}: two threads over one", one.wall / two.wall, detail, 1.9)

    def table1(self) -> None:
        columns = [(p, name, 5000 if name == "alg5" and p <= 31 else 1000) for p in ODD_PRIMES for name in CYCLES]
        self.race("Table 1", TABLE1, columns, 1000)
        self.show_memory("Table 1", self.sweep_command(TABLE1), 50)

    def wide(self) -> None:
        text = "primes = [47]\nradicands = { from = 1, to = 200000 }\nmax_steps = 100000\nalgorithms = ['alg6']"
        self.race("wide", self.experiment("wide.toml", text), [(47, "alg6", 100_000)], 200_000)

    def long_run(self, algorithm: str, radicand: int, at_least: float) -> Timing:
        baseline, ours = best_of(
            3,
            lambda: timed(self.yardstick, CYCLES[algorithm], 97, radicand, radicand, 10**5),
            lambda: timed(*self.expand_command(f"sqrt({radicand})", 97, algorithm, 10**5)),
        )
        require_equal(algorithm, baseline.output.split()[1:] == ["0", "0"], "undecided" in ours.output)
        show_speedup(f"long {algorithm}, 10^5 steps: times the yardstick", baseline, ours, 10**5, at_least)
        return ours

    def long(self) -> None:
        short, command = self.long_run("murru", 6, 20), self.expand_command("sqrt(6)", 97, "murru", 10**6)
        (longer,) = best_of(3, lambda: timed(*command))
        show("long murru: 10^6 steps over 10^5", longer.cpu / short.cpu, f"{longer.cpu:.3f} s", at_most=30)
        self.show_memory("long murru, 10^6 steps", command, 200)
        self.long_run("alg5", 1_000_000_009, 8)

    def rational(self) -> None:
        def expansion(digits: int, p: int) -> Work:
            rng = random.Random(digits)
            text = "/".join("1" + "".join(rng.choices("0123456789", k=digits - 1)) for _ in range(2))
            return lambda: timed(*self.expand_command("-", p, "alg5", 10**7), stdin=text)

        for p in (5, 97):
            small, large = best_of(9, expansion(10**4, p), expansion(10**5, p))
            detail = f"{large.cpu:.4f} s / {small.cpu:.4f} s; {large.output.split(': ')[1].strip()}"
            show(f"rational, p = {p}: 10^5 digits over 10^4", large.cpu / small.cpu, detail, at_most=40)

    def scale(self) -> None:
        """More primes and a fixed cap keep the jobs alike as the grid grows."""

        def grid(name: str, last_prime: int) -> tuple[Path, int]:
            text = f"primes = {{ from = 1009, to = {last_prime} }}\nradicands = {{ from = 1, to = 200000 }}\n"
            path = self.experiment(name, text + "max_steps = 30\nalgorithms = ['rstep:5']")
            return path, int(timed(self.program, "run", path, "--dry-run").output.split()[1])

        (small, few), (large, many) = grid("small.toml", 1062), grid("large.toml", 1730)
        short, long, bare = best_of(3, self.sweep(small), self.sweep(large), self.sweep(large, "--no-checkpoints"))
        detail = f"{long.cpu:.2f} s for {many} jobs, {short.cpu:.2f} s for {few}"
        show("10^7 jobs: time a job over that of 10^6", long.cpu / many / (short.cpu / few), detail, at_most=1.3)
        show(
            "10^7 jobs: checkpoints, % of time", 100 * (long.cpu / bare.cpu - 1), f"{bare.cpu:.2f} s without", at_most=5
        )
        self.show_memory("10^7 jobs", self.sweep_command(large), 100)
        self.show_memory("10^7 jobs, report", [self.program, "report", self.out], 100)

    def gp(self) -> None:
        if not shutil.which("gp"):
            self.missing.append("the PARI/GP baseline needs gp: apt-get install pari-gp")
            return
        baseline = timed("gp", "-q", "-f", "-s", "400M", SCRIPTS / "table1.gp")
        (ours,) = best_of(3, self.sweep(TABLE1, "--threads", 1))
        require_equal("PARI/GP", baseline.output.split(), (self.out / "counts.csv").read_text().split()[1:])
        show("Table 1: times PARI/GP", baseline.cpu / ours.cpu, f"{baseline.cpu:.1f} s / {ours.cpu:.3f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(scratch))
        all_parts = [bench.table1, bench.wide, bench.long, bench.rational, bench.scale, bench.gp]
        parts = {part.__name__: part for part in all_parts}
        if unknown := set(sys.argv[2:]) - set(parts):
            sys.exit(f"unknown part {', '.join(unknown)}; the parts are {', '.join(parts)}")
        print(f"CPU time on one thread, and wall time for two threads; {os.cpu_count()} processors")
        for name in sys.argv[2:] or parts:
            parts[name]()
        print("\n".join(sorted(set(bench.missing))) or "every baseline that ran gave our answers")


if __name__ == "__main__":
    main()
