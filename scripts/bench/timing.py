"""Timing processes, and printing figures."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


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


@contextmanager
def one_processor() -> Iterator[None]:
    """Keeps this process and its children on one processor, where the system can."""
    if sys.platform != "linux":
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def in_turn(tries: int, *works: Work) -> list[Timing]:
    """The least time of each work on one processor, since a virtual machine's processors may differ in speed."""
    with one_processor():
        return in_turn_on_all(tries, *works)


def in_turn_on_all(tries: int, *works: Work) -> list[Timing]:
    """The least time of each work, over the same number of tries."""
    runs = zip(*([work() for work in works] for _ in range(tries)), strict=True)
    return [Timing(min(t.cpu for t in times), min(t.wall for t in times), times[-1].output) for times in runs]


def show(name: str, value: float, detail: str = "") -> None:
    print(f"{name:<70}{value:>8.2f}  {detail}", flush=True)


def show_ratio(name: str, above: Timing, below: Timing) -> None:
    show(name, above.cpu / below.cpu, f"{above.cpu:.4f} s / {below.cpu:.4f} s")


def require_equal(what: str, theirs: object, ours: object) -> None:
    if theirs != ours:
        sys.exit(f"{what}: the baseline's answers differ from ours")
