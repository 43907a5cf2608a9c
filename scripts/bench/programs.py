"""The programs that are timed: ours, and the yardsticks."""

import shutil
import subprocess
import sys
from pathlib import Path

from timing import Timing, Work, show, timed

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TABLE1 = ROOT / "experiments/table1-by-definition.toml"


class Program:
    def __init__(self, path: Path, scratch: Path) -> None:
        self.path, self.scratch, self.out = path, scratch, scratch / "out"
        scratch.mkdir()

    def experiment(self, text: str) -> Path:
        path = self.scratch / f"{len(list(self.scratch.iterdir()))}.toml"
        path.write_text(text)
        return path

    def sweep_command(self, experiment: Path, *options: object) -> list[object]:
        shutil.rmtree(self.out, ignore_errors=True)
        return [self.path, "run", experiment, "--out", self.out, *options]

    def sweep(self, experiment: Path, *options: object, threads: int = 1) -> Work:
        return lambda: timed(*self.sweep_command(experiment, "--threads", threads, *options))

    def expand_command(self, p: int, algorithm: str, steps: int, *options: str) -> list[object]:
        return [self.path, "expand", "-p", p, "-a", algorithm, "--max-steps", steps, *options]

    def expand(self, number: str, p: int, algorithm: str, steps: int, *options: str) -> Work:
        return lambda: timed(*self.expand_command(p, algorithm, steps, *options, "-"), stdin=number)

    def show_memory(self, name: str, command: list[object]) -> Timing:
        # A child's own count of its peak starts from that of this process, so GNU time stands between.
        timing = timed(needed("time", "time"), "--format=%M", f"--output={self.scratch / 'peak'}", *command)
        show(f"{name}: peak MB", int((self.scratch / "peak").read_text()) / 1000)
        return timing


def needed(program: str, package: str) -> str:
    return shutil.which(program) or sys.exit(f"this part needs {program}: apt-get install {package}")


def compile_yardstick(name: str, scratch: Path) -> Path:
    if not (scratch / name).exists():
        command = [needed("cc", "gcc"), "-O2", "-o", str(scratch / name), str(HERE / f"{name}.c"), "-lgmp"]
        if subprocess.run(command).returncode:
            sys.exit("the yardstick needs GMP: apt-get install libgmp-dev")
    return scratch / name
