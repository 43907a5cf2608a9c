"""A certificate for a p-adic continued fraction. Written by padic-cf.

Run it with Python 3.8 or later. It checks the claim below from the definitions, in exact arithmetic, and exits with 0
if that is true. Otherwise it exits with 1, and says either why the claim is false or why it was not checked. The
claim's max_steps only bounds the work.
"""

from __future__ import annotations

import json
import math
import re
import sys
from collections.abc import Callable
from fractions import Fraction as F
from typing import Any, NamedTuple

# Python would refuse to read an integer of more than 4300 digits.
getattr(sys, "set_int_max_str_digits", int)(0)


def require(condition: object, reason: str) -> None:
    if not condition:
        sys.exit(f"The claim is false: {reason}.")


def need(condition: object, reason: str) -> None:
    if not condition:
        sys.exit(f"The claim was not checked: {reason}.")


def each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "it has a key twice")
    return dict(pairs)


sys.excepthook = lambda _kind, error, _trace: need(False, f"the check stopped at {error!r}")
CLAIM = json.loads(r"""
@CLAIM@
""", object_pairs_hook=each_key_once)  # fmt: skip

NAME = r"@NAME@"
STATUS = "@STATUS@"
HAS_NUMERATORS = False
# The leading digit of the p-adic square root, which `square_root` checks.
LEADING_DIGIT = int("@LEADING_DIGIT@")


def is_exactly(value: Any, kind: type) -> bool:
    """Whether it is text for an integer or a fraction in lowest terms, as Python writes one."""
    return type(value) is str and bool(re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", value)) and str(kind(F(value))) == value


def check_form() -> None:
    """The claim has just the keys that are checked, and each value has one reading."""
    need(CLAIM["algorithm"] == NAME, f"this file defines only the algorithm {NAME}")
    need(CLAIM["status"] == STATUS, f"this file checks only the status {STATUS}")
    length = int if STATUS == "periodic" else type(None)
    kinds: dict[str, type] = {"number": str, "p": int, "algorithm": str, "max_steps": int, "status": str}
    kinds.update(preperiod=length, period=length, converges=type(None) if STATUS == "aperiodic" else bool)
    kinds.update({"witness": dict} if STATUS == "aperiodic" else {}, quotients=list)
    kinds.update({"numerators": list} if HAS_NUMERATORS else {})
    need(CLAIM.keys() == kinds.keys(), f"its keys must be exactly {', '.join(kinds)}")
    for key, kind in kinds.items():
        need(type(CLAIM[key]) is kind, f"its {key} is not of the type {kind.__name__}")
    need(all(is_exactly(b, F) for b in CLAIM["quotients"]), "a quotient is not text for a fraction in lowest terms")
    need(all(is_exactly(a, int) for a in CLAIM.get("numerators", [])), "a numerator is not text for an integer")


def is_prime(n: int) -> bool:
    """Miller and Rabin's test. With these bases it is a proof for n below 2^64 (Sorenson and Webster, 2017)."""
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    return 2 <= n < 2**64 and all(
        pow(a, (n - 1) >> twos, n) == 1 or any(pow(a, (n - 1) >> i, n) == n - 1 for i in range(1, twos + 1))
        for a in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
        if a % n != 0
    )


class Number(NamedTuple):
    """a + b*sqrt(D). The mean of its conjugates is a."""

    a: F
    b: F


def read(text: str) -> tuple[Number, int]:
    """The number (a+b*sqrt(D))/c, and D, which is 0 for a rational."""
    natural = "[1-9][0-9]*"
    numerator = rf"(0|-?{natural})|(?:(-?{natural})(?=[-+])|(?![+]))([-+]?)(?:({natural})\*)?sqrt\((-?{natural})\)"
    top, slash, c = text.partition("/")
    is_bracketed = top.startswith("(") and top.endswith(")")
    found = re.fullmatch(numerator, top[1:-1] if is_bracketed else top)
    whole, a, sign, b, d = found.groups() if found else [None] * 5
    # A sum, and nothing else, stands in brackets above a denominator.
    is_clear = found and is_bracketed == bool(a and slash) and (not slash or re.fullmatch(natural, c))
    need(is_clear, "the number is not written as a/c, b*sqrt(D)/c, a+b*sqrt(D) or (a+b*sqrt(D))/c")
    need(d is None or int(d) < 0 or math.isqrt(int(d)) ** 2 != int(d), "the radicand is a square")
    return Number(F(int(whole or a or 0), int(c or 1)), F(int(f"{sign}{b or 1}") if d else 0, int(c or 1))), int(d or 0)


check_form()
p: int = CLAIM["p"]
need(p < 2**64, "p is too large for this test of primality")
require(is_prime(p), f"{p} is not prime")
ALPHA, D = read(CLAIM["number"])


def order(r: F | int) -> int:
    """The p-adic valuation of a rational that is not zero."""
    if r.denominator % p == 0:
        return -order(r.denominator)
    n, e = r.numerator, 0
    while n % p == 0:
        n, e = n // p, e + 1
    return e


def truncate(r: F, k: int) -> F:
    """The sum of a rational's digits below p^k, with digits from 0 to p - 1."""
    e = order(r.denominator)
    modulus = p ** max(k + e, 0)
    return F(r.numerator * pow(r.denominator // p**e, -1, modulus) % modulus, p**e)


def square_root(k: int) -> F:
    """sqrt(D) modulo p^k, by Newton's method. Its leading digit is below p/2; for p = 2 its odd part is 1 modulo 4."""
    unit, root = D // p ** order(D), F(LEADING_DIGIT)
    is_square = unit % 8 == 1 if p == 2 else pow(unit, p // 2, p) == 1
    require(is_square and order(D) % 2 == 0, f"{D} has no square root in Q_{p}")
    is_principal = (LEADING_DIGIT**2 - unit) % p == 0 and 0 < LEADING_DIGIT <= p // 2
    need(is_principal, f"the principal root of {D} does not start with this file's LEADING_DIGIT")
    while (root * root - unit) % p ** max(k + 1, 0) != 0:
        root = truncate((root + unit / root) / 2, k + 2)
    return root * F(p) ** (order(D) // 2)


def below(x: Number, k: F | int) -> F:
    """The sum of the digits of x below p^k, with digits from 0 to p - 1."""
    require(k.denominator == 1, "a digit has a fractional place")
    return truncate(x.a + (x.b * square_root(int(k) - order(x.b)) if x.b else 0), int(k))


def v(x: Number) -> Any:
    """The p-adic valuation."""
    k = 1
    while any(x) and below(x, k) == 0:
        k *= 2
    return order(below(x, k)) if any(x) else math.inf


def balanced(x: Number, k: F | int) -> F:
    """The same sum with digits of size below p/2. For p = 2 they are 0 and 1."""
    total, modulus = below(x, k), F(p) ** int(k)
    return total - modulus if p > 2 and 2 * total > modulus else total


def digit(x: Number, i: F | int) -> F:
    return (balanced(x, i + 1) - balanced(x, i)) / F(p) ** int(i)


def norm(x: Number, r: F) -> F:
    """The product of the conjugates of x - r."""
    return (x.a - r) ** 2 - x.b**2 * D if x.b else x.a - r


class Infinite:
    """In a formula, k times the valuation of zero. It outweighs every rational, and two such compare by their k."""

    def __init__(self, k: Any) -> None:
        require(k, "the rule cancels an infinite valuation")
        self.k = k

    def __add__(self, other: Any) -> Infinite:
        return Infinite(self.k + getattr(other, "k", 0))

    def __mul__(self, other: Any) -> Infinite:
        return Infinite(self.k * getattr(other, "k", other))

    def __neg__(self) -> Infinite:
        return Infinite(-self.k)

    def __abs__(self) -> Infinite:
        return Infinite(abs(self.k))

    def __eq__(self, other: object) -> bool:
        return bool(self.k == getattr(other, "k", 0))

    def __lt__(self, other: object) -> bool:
        return bool(self.k < getattr(other, "k", 0))

    def __le__(self, other: object) -> bool:
        return self < other or self == other

    def __gt__(self, other: object) -> bool:
        return not self <= other

    def __ge__(self, other: object) -> bool:
        return not self < other

    __radd__, __rmul__ = __add__, __mul__


def valuation(r: Number | F) -> Any:
    x = r if isinstance(r, Number) else Number(F(r), F(0))
    return v(x) if any(x) else Infinite(1)


def inverse(r: Any) -> F:
    require(r, "the rule divides by zero")
    return F(0) if hasattr(r, "k") else 1 / F(r)


def raised(base: Any, exponent: Any) -> F:
    require(F(exponent).denominator == 1, "the rule has a fractional exponent")
    return F(base) ** int(exponent)


def mod(r: Any, n: Any) -> int:
    require(F(r).denominator == 1 == F(n).denominator and n > 0, "the rule's mod needs integers, the second positive")
    return int(r) % int(n)


def sign(r: F) -> int:
    return (r > 0) - (r < 0)


def nearest(r: F) -> int:
    """The nearest integer, halves away from zero."""
    return sign(r) * math.floor(abs(r) + F(1, 2))


def real_ceiling(a: F, b: F) -> int:
    """The ceiling of the real part of a + b*sqrt(D), where the real root is the positive one."""
    if D <= 0:
        return math.ceil(a)
    n = a.denominator * b.denominator
    root = math.isqrt(int(b * n) ** 2 * D)
    return (int(a * n) + (root if b > 0 else -root - 1)) // n + 1


def s(x: Number) -> F:
    return balanced(x, 1)


def t(x: Number) -> F:
    return balanced(x, 0)


def sbar(x: Number) -> F:
    return s(x) + p * nearest((x.a - s(x)) / p)


def tbar(x: Number) -> F:
    return t(x) + nearest(x.a - t(x))


def bar(x: Number) -> F:
    return sbar(x) if v(x) >= 0 else tbar(x)


def s1(x: Number) -> F:
    require(x.b, "the algorithm is defined for quadratic irrationals only")
    return min(s(x), s(x) - p * sign(s(x)), key=lambda b: abs(x.a - b))


def t1(x: Number) -> F:
    require(x.b, "the algorithm is defined for quadratic irrationals only")
    return min(t(x), t(x) - sign(t(x)), key=lambda b: abs(x.a - b))


def tsign(x: Number) -> F:
    return t(x) if digit(x, 0) != 0 else t(x) - sign(t(x))


def ruban(x: Number) -> F:
    return below(x, 1)


def lagrange(x: Number) -> F:
    return sbar(x) if v(x) >= 0 and abs(x.a) <= F(1, 2) else tbar(x)


def sreal(x: Number) -> F:
    return s(x) + p * real_ceiling((x.a - s(x)) / p - F(1, 2), x.b / p)


def treal(x: Number) -> F:
    return t(x) + real_ceiling(x.a - t(x) - F(1, 2), x.b)


def u(x: Number) -> F:
    return t(x) + (sign(digit(x, 0)) if abs(digit(x, 0)) >= 2 else -digit(x, 0))


def su(x: Number) -> F:
    return s(x) - (u(x) - t(x))


class Cycle:
    """Floor functions that take turns. Step 0 may have one of its own."""

    def __init__(self, *floors: Callable[[Number], F], opening: Callable[[Number], F] | None = None) -> None:
        self.floors, self.opening = floors, opening

    def quotient(self, x: Number, n: int) -> F:
        return F((self.opening if self.opening and n == 0 else self.floors[n % len(self.floors)])(x))

    def memory(self, n: int) -> int | None:
        """What decides the quotients from step n on, beside the complete quotient; or None if that is not yet so."""
        return None if self.opening and n == 0 else n % len(self.floors)


def dot(f: list[int], g: list[int]) -> int:
    return sum(f[i] * g[i] for i in range(len(f)))


def reduced(basis: list[list[int]]) -> list[list[int]]:
    """A lattice's basis with a shortest vector first, by the greedy algorithm of Lagrange and Semaev."""

    def less(w: list[int], factor: int, f: list[int]) -> list[int]:
        return [w[i] - factor * f[i] for i in range(len(w))]

    while len(basis) > 1:
        *rest, w = sorted(basis, key=lambda f: dot(f, f))
        rest, choices = reduced(rest), [w]
        f, g = rest[0], rest[-1]
        if len(rest) == 2:
            y = (dot(w, g) * dot(f, f) - dot(w, f) * dot(f, g)) // (dot(f, f) * dot(g, g) - dot(f, g) ** 2)
            choices = [less(w, y, g), less(w, y + 1, g)]
        w = min((less(w, nearest(F(dot(w, f), dot(f, f))), f) for w in choices), key=lambda w: dot(w, w))
        basis = [*rest, w]
        if dot(w, w) >= dot(g, g):
            break
    return basis


def guide(k: int) -> list[int] | None:
    """The short irreducible form of degree 1 or 2 that vanishes at the number modulo p^k, from its constant term up."""
    x, y = below(ALPHA, k).as_integer_ratio()
    for values in [y, x], [y * y, x * y, x * x]:
        places, unit = range(len(values)), 0 if y == 1 else len(values) - 1
        rows = [[int(i == j) for j in places] for i in places]
        for i in places:
            rows[i][unit] = p**k if i == unit else -values[i] * pow(values[unit], -1, p**k) % p**k
        f = reduced(rows)[0]
        discriminant = f[1] ** 2 - 4 * f[0] * f[2] if len(f) == 3 else -1
        is_irreducible = discriminant < 0 or math.isqrt(discriminant) ** 2 != discriminant
        if dot(f, f) ** 2 < p**k and math.gcd(math.gcd(f[0], f[1]), f[-1]) == 1 and is_irreducible:
            return f
    return None


class Universal:
    """The algorithm `universal`. It aims at the mean of the roots of its guide, carried through the steps so far."""

    def __init__(self) -> None:
        self.e, self.k, self.rho, self.is_own = 0, 0, F(0), False
        self.earlier: list[F] = []
        self.form: list[F] = []

    def carry(self, b: F) -> None:
        """Takes the roots through x -> 1/(x - b)."""
        f = self.form
        self.form = [f[2], f[1] + 2 * f[2] * b, f[0] + b * (f[1] + b * f[2])] if len(f) == 3 else f[1:]
        self.form += [f[0] + b * f[1]] if len(f) == 2 else []

    def quotient(self, x: Number, n: int) -> F:
        self.e -= v(x) if n >= 1 else 0
        if self.e > 0 and self.k != 1 << self.e.bit_length() and not self.is_own:
            self.k = 1 << self.e.bit_length()
            self.form = f = [F(c) for c in guide(self.k) or []]
            own = [norm(ALPHA, F(0)), -2 * ALPHA.a, F(1)] if D else [-ALPHA.a, F(1)]
            self.is_own = len(f) == len(own) and f == [c * f[-1] for c in own]
            for b in self.earlier:
                self.carry(b)
        f = self.form
        m = x.a if self.is_own else -f[-2] / ((len(f) - 1) * f[-1]) if f and f[-1] else F(0)
        allowed = [b for b in range(math.floor(m) - 1, math.floor(m) + 2) if (b + self.rho) % p != 0]
        b = F(min(allowed, key=lambda b: (abs(m - b), -abs(b), -b)))
        if v(x) < 0:
            b = t(x) + nearest(m - t(x))
        elif n == 0 or abs(m - b) >= abs(m):
            b = s(x) + p * nearest((m - s(x)) / p)
        self.rho = truncate(1 / (b + self.rho), 1) if n >= 1 else F(0)
        self.earlier.append(b)
        if not self.is_own:
            self.carry(b)
        return b

    def memory(self, n: int) -> int | None:
        """What decides the quotients from step n on, beside the complete quotient; or None if that is not yet so."""
        return int(self.rho) if self.is_own else None


ALGORITHM = Cycle()
QUOTIENTS, NUMERATORS = CLAIM["quotients"], CLAIM.get("numerators", ["1"] * len(CLAIM["quotients"]))
require(len(QUOTIENTS) == len(NUMERATORS), "there are not as many numerators as quotients")
TERMS = [(F(b), int(NUMERATORS[i])) for i, b in enumerate(QUOTIENTS)]


def step(x: Number, n: int, term: tuple[F, int]) -> Number | None:
    """Checks term n, and returns the next complete quotient, or None at the end."""
    b = ALGORITHM.quotient(x, n)
    require(b == term[0], f"quotient {n} is {b}, and not {term[0]}")
    require((b - below(x, 0)).denominator == 1, f"quotient {n} is no floor of its complete quotient")
    rest = Number(x.a - b, x.b)
    require(not HAS_NUMERATORS or v(x) >= 0, "the number is not a p-adic integer")
    numerator = p ** v(rest) if HAS_NUMERATORS and any(rest) else 1
    require(numerator == term[1], f"numerator {n} is {numerator}, and not {term[1]}")
    size = rest.a**2 - rest.b**2 * D
    return Number(numerator * rest.a / size, -numerator * rest.b / size) if size else None


def check_finite() -> None:
    x: Number | None = ALPHA
    for n, term in enumerate(TERMS):
        require(x, f"the expansion ends after {n} quotients")
        x = x and step(x, n, term)
    require(x is None, "the expansion goes on")
    require(CLAIM["converges"], "it is wrong about convergence")


def converges(x: Number, period: list[tuple[F, int]]) -> bool:
    """Whether the convergents of a period tend to its complete quotient x.

    The period's matrix has the eigenvalue that belongs to x as the p-adically larger one exactly if some term is not an
    integer over 1. Then they do, unless some of them stay at its other fixed point, which must be rational for that.
    """
    if all(b.denominator == 1 and a == 1 for b, a in period):
        return False
    if x.b:
        return True
    m11, m12, m21, m22 = F(1), F(0), F(0), F(1)
    for b, a in period:
        m11, m12, m21, m22 = m11 * b + m12, m11 * a, m21 * b + m22, m21 * a
    other = (m11 - m22) / m21 - x.a if m21 else None
    for b, a in period:
        other = None if other is None or other == b else a / (other - b)
    return other is not None


def check_periodic() -> None:
    start, length = CLAIM["preperiod"], CLAIM["period"]
    require(start >= 0 and length >= 1 and len(TERMS) == start + length, "the lengths are not those of the quotients")
    period = TERMS[start:]
    shorter = (d for d in range(1, length) if length % d == 0 and period == period[d:] + period[:d])
    require(not any(shorter), "the period is not the least")
    require(start == 0 or TERMS[start - 1] != period[-1], "the pre-period is not the least")
    x, seen = ALPHA, set()
    for n in range(2 * CLAIM["max_steps"] + 2 * length + 2):
        # A state that returns after whole periods proves that they repeat for ever.
        if n >= start and (n - start) % length == 0 and ALGORITHM.memory(n) is not None:
            if (x, ALGORITHM.memory(n)) in seen:
                return require(CLAIM["converges"] is converges(x, period), "it is wrong about convergence")
            seen.add((x, ALGORITHM.memory(n)))
        following = step(x, n, TERMS[n] if n < start else period[(n - start) % length])
        require(following, f"the expansion ends after {n + 1} quotients")
        x = following or x
    need(False, "no state returns within twice its max_steps; raise that")


def check_aperiodic() -> None:
    """All quotients after the first are positive, so a periodic tail would converge in R to a positive conjugate.

    If a later complete quotient has two negative conjugates, so have all that follow. If D < 0, none is real.
    For Ruban's algorithm this is Theorem 6.5 of Capuano, Veneziano and Zannier, arXiv 1801.06214.
    """
    need(D != 0 and set(ALGORITHM.floors) == {ruban}, "the test needs a quadratic and positive quotients")
    x, witness = ALPHA, CLAIM["witness"]
    need(witness.keys() == {"step", "P", "Q", "D"}, "the keys of its witness must be exactly step, P, Q, D")
    is_typed = type(witness["step"]) is int and all(is_exactly(witness[key], int) for key in "PQD")
    need(is_typed, "its witness needs an integer step, and P, Q and D as text")
    need(len(TERMS) == witness["step"], "it must list just the quotients before the witness")
    for n in range(len(TERMS) + 1):
        has_no_limit = D < 0 or (n > 0 and x.a < 0 < norm(x, F(0)))
        require(has_no_limit == (n == len(TERMS)), f"step {len(TERMS)} is not the first to rule a period out")
        x = (n < len(TERMS) and step(x, n, TERMS[n])) or x
    root = Number(F(0), x.b * int(witness["Q"]))
    is_witness = x.a * int(witness["Q"]) == int(witness["P"]) and root.b**2 * D == int(witness["D"]) != 0
    is_principal = is_witness and (digit(root, v(root) + 1) == 0 if p == 2 else digit(root, v(root)) > 0)
    require(is_principal, "the witness is not the complete quotient of its step")


def print_claim() -> None:
    """It is written from the values that were checked."""
    print(f"The claim is true: in Q_{p}, the expansion of {CLAIM['number']} by {ascii(NAME)[1:-1]} is {STATUS}.")
    if D:
        branch = "odd part is 1 modulo 4" if p == 2 else f"leading digit is {LEADING_DIGIT}"
        print(f"sqrt({D}) is the root whose {branch}.")
    terms = [f"{b}:{a}" if HAS_NUMERATORS else str(b) for b, a in TERMS]
    if STATUS == "periodic":
        start = CLAIM["preperiod"]
        terms[start:] = [f"({', '.join(terms[start:])})*"]
        print(f"Its least pre-period is {start}, and its least period is {CLAIM['period']}.")
        print(f"It {'converges' if CLAIM['converges'] else 'does not converge'} in Q_{p}.")
    if STATUS == "aperiodic":
        terms.append("...")
        print("Step {step} is the first to rule a period out, with ({P} + sqrt({D}))/({Q}).".format(**CLAIM["witness"]))
    print(f"The quotients are [{', '.join(terms)}].")


check_finite()
print_claim()
