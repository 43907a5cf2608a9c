"""The same jobs on a yardstick and on padic-cf, with every answer compared."""

import csv
import json
import math
import random
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from programs import TABLE1, Program, compile_yardstick
from timing import Timing, Work, in_turn, require_equal, show_ratio, timed

FORMULA = "rule:s + p*round((m - s)/p); t + round(m - t)"
FORMULA_6 = "rule:s + p*round((m - s)/p); t + round(m - t); t + round(m - t)"
BRANCHING = "rule:if(v >= 0 and abs(m) <= 1/2, sbar, tbar)"
# Each algorithm as the yardstick spells it.
CYCLES = {
    "browkin1": "s",
    "murru": "st",
    "browkin2": "sb",
    "alg4": "A",
    "alg5": "ST",
    "alg6": "STT",
    "rstep:4": "STTT",
    "cycle:sbar,t": "St",
    "cycle:s,tbar": "sT",
    "lagrange": "L",
    FORMULA: "ST",
    FORMULA_6: "STT",
    BRANCHING: "L",
    "rule:sbar; tbar": "ST",
    "rule:s; t": "st",
}
ODD_PRIMES = [p for p in range(3, 100) if all(p % q for q in range(2, p))]


@dataclass(frozen=True)
class Numbers:
    name: str
    # The keys of an experiment, or else one number for `expand`.
    text: str
    # P, D and Q of each number, as the yardstick reads them.
    forms: Iterable[tuple[int, int, int]]
    is_sweep: bool = True


def roots(count: int, exponent: int | None = None, base: int = 10) -> Numbers:
    first = 1 if exponent is None else base**exponent
    name = f"sqrt(D), D <= {count}" if exponent is None else f"sqrt(D), {count} from {base}^{exponent}"
    text = f"radicands = {{ from = '{first}', to = '{first + count - 1}' }}"
    return Numbers(name, text, ((0, d, 1) for d in range(first, first + count)))


def shifted(last: int, a: int = 1, c: int = 7, sign: int = 1) -> Numbers:
    formula = f"({a}+sqrt({'-' if sign < 0 else ''}D))/{c}"
    text = f"family = '{formula}'\nvariables = {{ D = {{ from = 1, to = {last} }} }}"
    return Numbers(f"{formula}, D <= {last}", text, ((a, sign * d, c) for d in range(1, last + 1)))


def fractions(count: int, exponent: int = 0) -> Numbers:
    span = range(10**exponent, 10**exponent + count)
    text = "".join(f"{key} = {{ from = '{span[0]}', to = '{span[-1]}' }}\n" for key in ("numerators", "denominators"))
    forms = ((a, 0, b) for b in span for a in span if math.gcd(a, b) == 1)
    return Numbers(f"a/b, {count} of each from 10^{exponent}", text, forms)


def one_root(radicand: int) -> Numbers:
    return Numbers(f"sqrt({radicand})", f"sqrt({radicand})", [(0, radicand, 1)], is_sweep=False)


def long_fraction(digits: int) -> Numbers:
    rng = random.Random(digits)
    a, b = (rng.randrange(10 ** (digits - 1), 10**digits) for _ in range(2))
    return Numbers(f"a fraction of {digits} digits", f"{a}/{b}", [(a, 0, b)], is_sweep=False)


# The numbers, the algorithm, p and the cap.
Race = tuple[Numbers, str, int, int]


def kinds() -> list[tuple[str, Race, Race]]:
    """Each kind of work, with a race and a neighbour that has another prime, cycle or size."""
    return [
        ("short periods", (roots(10**5), "alg5", 5, 10**5), (shifted(30_000), "alg6", 7, 10**5)),
        ("fractions", (fractions(1000), "alg5", 5, 1000), (fractions(1000), "murru", 97, 1000)),
        ("growing", (roots(5000), "murru", 97, 1000), (roots(3000), "browkin1", 2053, 1000)),
        ("growing", (roots(5000), "alg4", 97, 1000), (roots(5000), "alg4", 503, 1000)),
        ("growing", (roots(5000), "cycle:sbar,t", 97, 1000), (roots(5000), "cycle:s,tbar", 61, 1000)),
        ("growing", (roots(5000), "alg6", 503, 1000), (roots(5000), "alg6", 1009, 1000)),
        ("growing", (roots(5000), "rstep:4", 2003, 1000), (roots(5000), "rstep:4", 8009, 1000)),
        ("a low cap", (roots(30_000), "murru", 97, 150), (roots(30_000), "alg5", 97, 100)),
        ("a high cap", (roots(300), "murru", 97, 10**4), (roots(100), "browkin2", 31, 30_000)),
        ("a high cap", (roots(500), "alg5", 97, 10**4), (roots(500), "alg5", 53, 10**4)),
        ("large primes", (roots(500), "browkin2", 100_003, 1000), (roots(500), "murru", 10**9 + 7, 1000)),
        ("large primes", (roots(300), "alg6", 10**9 + 7, 1000), (roots(300), "alg5", 1_000_003, 1000)),
        ("large primes", (roots(3000), "lagrange", 2**63 - 25, 3000), (roots(3000), "lagrange", 10**18 + 3, 3000)),
        ("large radicands", (roots(10**5, 30), "alg5", 5, 10), (roots(4000, 100), "alg5", 5, 1000)),
        ("a rule, on short periods", (roots(10**5), FORMULA, 5, 10**5), (shifted(30_000), FORMULA_6, 7, 10**5)),
        ("a rule, on growing roots", (roots(5000), FORMULA, 97, 1000), (roots(3000), FORMULA_6, 1009, 1000)),
        ("a rule that branches", (roots(30_000), BRANCHING, 97, 1000), (roots(30_000), BRANCHING, 100_003, 1000)),
        ("a rule that is a cycle", (roots(5000), "rule:sbar; tbar", 97, 1000), (roots(5000), "rule:s; t", 61, 1000)),
        ("one long run of a rule", (one_root(6), FORMULA, 97, 10**5), (one_root(7), FORMULA_6, 1009, 10**5)),
        ("one long run", (one_root(6), "murru", 97, 10**5), (one_root(1_000_000_009), "alg5", 97, 10**5)),
        ("one long fraction", (long_fraction(30_000), "alg5", 2, 10**6), (long_fraction(30_000), "alg5", 7, 10**6)),
    ]


def as_yardstick(algorithm: str, preperiod: object, period: object, length: object) -> str:
    """The yardstick gives the period of the state, which includes the position in the cycle."""
    return f"{preperiod or length or 0} {math.lcm(int(str(period or 0)), len(CYCLES[algorithm]))}"


def swept(ours: Program) -> list[dict[str, str]]:
    with (ours.out / "jobs.csv").open() as file:
        return list(csv.DictReader(file))


def race(ours: Program, scratch: Path, tries: int, entry: Race) -> None:
    name, theirs, timing, _ = compare(ours, scratch, tries, entry)
    show_ratio(name, theirs, timing)


def compare(ours: Program, scratch: Path, tries: int, entry: Race) -> tuple[str, Timing, Timing, int]:
    """The name of a race, the yardstick's time and ours, and the number of jobs, all of which agree."""
    numbers, algorithm, p, cap = entry
    name, lines = f"{numbers.name}; {algorithm}, {p}, {cap}", "".join(f"{P} {D} {Q}\n" for P, D, Q in numbers.forms)
    yardstick = compile_yardstick("yardstick-any", scratch)
    work: Work = ours.expand(numbers.text, p, algorithm, cap, "--no-quotients")
    if numbers.is_sweep:
        work = ours.sweep(
            ours.experiment(f"primes = {p}\nmax_steps = {cap}\nalgorithms = ['{algorithm}']\n{numbers.text}")
        )
    theirs, timing = in_turn(tries, lambda: timed(yardstick, CYCLES[algorithm], p, cap, stdin=lines), work)
    if numbers.is_sweep:
        answers = [as_yardstick(algorithm, row["preperiod"], row["period"], row.get("length")) for row in swept(ours)]
    else:
        found = json.loads(ours.expand(numbers.text, p, algorithm, cap, "--format=json")().output)
        length = found["status"] == "finite" and len(found["quotients"])
        answers = [as_yardstick(algorithm, found["preperiod"], found["period"], length)]
    require_equal(name, [line for line in theirs.output.splitlines() if line != "-"], answers)
    return name, theirs, timing, len(answers)


def table1(ours: Program, scratch: Path, tries: int) -> None:
    yardstick, names = compile_yardstick("yardstick", scratch), ["murru", "browkin2", "alg5", "alg6"]
    columns = [(p, name, 5000 if name == "alg5" and p <= 31 else 1000) for p in ODD_PRIMES for name in names]

    def all_columns() -> Timing:
        runs = [(p, name, timed(yardstick, CYCLES[name], p, 1, 1000, cap)) for p, name, cap in columns]
        lines = (f"{p} {name} {line}" for p, name, run in runs for line in run.output.splitlines())
        return Timing(sum(run.cpu for _, _, run in runs), 0, "\n".join(sorted(lines)))

    theirs, timing = in_turn(tries, all_columns, ours.sweep(TABLE1))
    answers = (
        f"{row['p']} {row['algorithm']} {row['D']} {as_yardstick(row['algorithm'], row['preperiod'], row['period'], 0)}"
        for row in swept(ours)
    )
    require_equal("Table 1", theirs.output.splitlines(), sorted(answers))
    show_ratio("Table 1 by the definitions", theirs, timing)
