"""Random sweeps on the yardstick and on padic-cf, with every answer compared.

Usage: python3 scripts/bench/soak.py PADIC_CF

SOAK_FACTOR multiplies the half million jobs, and SOAK_SEED changes them.
"""

import os
import random
import sys
import tempfile
from pathlib import Path

from programs import Program
from races import CYCLES, Numbers, Race, compare

# On both sides of each size at which the kernels change.
PRIMES = [2, 3, 5, 7, 43, 61, 67, 127, 131, 4093, 4099, 8191, 8209, 9743, 9749, 23167, 23173, 65521, 65537]
PRIMES += [94_999_951, 10**9 + 7, 10**18 + 3]
BITS = [0, 10, 20, 30, 37, 38, 50, 61, 62, 63, 100, 126]


def random_race(rng: random.Random) -> Race:
    """Most are small and short, as those are the cheapest. Odd sizes keep the yardstick's digests apart."""
    is_small, is_root = rng.random() < 0.5, rng.random() < 0.85
    p = rng.choice(PRIMES[:8] if is_small else PRIMES)
    cap = rng.choice([4, 9, 16, 25] if is_small else [9, 30, 60, 301])
    size, a, c = rng.choice(BITS[:6] if is_small else BITS), rng.randint(-30, 30), rng.choice([1, 1, 7, 12, p])
    # The yardstick's alg4 has no opening step, which matters only outside Z_p.
    algorithm = rng.choice(
        [
            name
            for name, cycle in CYCLES.items()
            if (p > 2 or cycle.isupper()) and (name != "alg4" or (c % p and is_root))
        ]
    )
    first = rng.choice([-1, 1]) * rng.randrange(2**size, 2 ** (size + 1))
    span = range(first, first + (200_000 if is_small else 100_000 // cap))
    formula = f"({a}+sqrt(k))/{c}" if is_root else f"k/{3 * c + 2 ** (size // 2)}"
    denominator = int(formula.split("/")[1])
    forms = ((a, k, c) for k in span if k) if "sqrt" in formula else ((k, 0, denominator) for k in span)
    text = f"family = '{formula}'\nvariables = {{ k = {{ from = '{span[0]}', to = '{span[-1]}' }} }}"
    return Numbers(f"{formula}, k from {first}", text, forms), algorithm, p, cap


def main(program: str) -> None:
    wanted = 500_000 * int(os.environ.get("SOAK_FACTOR", 1))
    rng, jobs, sweeps = random.Random(int(os.environ.get("SOAK_SEED", 2024))), 0, 0
    with tempfile.TemporaryDirectory() as scratch:
        ours = Program(Path(program).resolve(), Path(scratch) / "ours")
        while jobs < wanted:
            jobs, sweeps = jobs + compare(ours, Path(scratch), 1, random_race(rng))[-1], sweeps + 1
    print(f"{jobs} jobs in {sweeps} sweeps agree with the yardstick")


main(sys.argv[1])
