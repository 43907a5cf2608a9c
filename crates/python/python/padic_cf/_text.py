"""Python's and Sage's numbers, as the text that the command line takes."""

import numbers
import re
from decimal import Decimal
from typing import Any, SupportsIndex

from . import _native
from ._padic import is_padic, padic_text, prime_of


def ratio(rational: Any) -> tuple[int, int]:
    """The numerator and the denominator, which in Sage are methods."""
    numerator, denominator = rational.numerator, rational.denominator
    return (int(numerator()), int(denominator())) if callable(numerator) else (int(numerator), int(denominator))


def number_text(value: Any) -> str:
    """Spell an exact number. Sage's and SymPy's expressions print in a syntax that we read."""
    if is_padic(value):
        return padic_text(value)
    if isinstance(value, numbers.Rational):
        numerator, denominator = map(_native.digits, ratio(value))
        return numerator if denominator == "1" else f"{numerator}/{denominator}"
    text = str(value)
    # PARI's reals, and floats inside symbolic expressions, show themselves only by how they print.
    prints_as_float = not isinstance(value, str | Decimal) and re.search(r"\d\.|\.\d|\d ?[eE][-+]?\d", text)
    if isinstance(value, numbers.Complex) or prints_as_float:
        raise ValueError(f"{text} holds a float, which is not exact; give it as a string, an integer or a Fraction")
    if hasattr(value, "modulus") and hasattr(value, "lift"):
        raise ValueError(f"{text} is a residue, not a number; give its lift(), or a p-adic such as '3 + O(5^6)'")
    # An element of a number field prints by its generator's name, which we would misread, unless that is Sage's I.
    if hasattr(value, "absolute_minpoly") and not value.is_rational() and not _is_gaussian(value.parent()):
        raise ValueError(
            f"{text} is in a number field, which has no chosen place in Q_p; "
            f"give it as 'root({value.absolute_minpoly()}, r)', where r is its residue, or with sqrt"
        )
    return text


def _is_gaussian(ring: Any) -> bool:
    field = ring.fraction_field()
    return bool(field.variable_names() == ("I",) and field.gen() ** 2 == -1)


def prime_text(p: SupportsIndex | str | None, ring: object) -> str:
    """The prime that was given, or else the ring's. They must agree."""
    primes = ([] if p is None else [number_text(p)]) + ([] if ring is None else [str(prime_of(ring))])
    if not primes:
        raise ValueError("the prime is missing; give it as p")
    if len(set(primes)) > 1:
        raise ValueError(f"p is {primes[0]}, but the ring is {primes[1]}-adic; make them agree")
    return primes[0]
