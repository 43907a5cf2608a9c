"""Sage's Qp and Zp. They are recognised by their methods, so Sage is never imported."""

from fractions import Fraction
from typing import Any

from . import _native


def is_padic(value: object) -> bool:
    return hasattr(value, "precision_absolute") and hasattr(value, "unit_part")


def prime_of(ring: Any) -> int:
    """The p of a Qp or Zp."""
    if not hasattr(ring, "precision_cap") or not hasattr(ring, "prime") or ring.absolute_degree() != 1:
        raise ValueError(f"{ring} is not Q_p or Z_p; use a ring such as Qp(5, 100)")
    return int(ring.prime())


def padic_text(value: Any) -> str:
    """An element as a + O(p^k), whatever its ring's way of printing."""
    ring = value.parent()
    p = prime_of(ring)
    if ring.is_fixed_mod():
        raise ValueError("a fixed-modulus p-adic does not know which of its digits are right; use Zp(p, digits)")
    if ring.is_floating_point() or ring._prec_type() == "lattice-float":
        raise ValueError("a floating-point p-adic does not know which of its digits are right; use Qp(p, digits)")
    precision = value.precision_absolute()
    if not hasattr(precision, "__index__"):
        if ring.is_relaxed():
            raise ValueError("a relaxed p-adic has no last digit; cut it short with .at_precision_absolute(digits)")
        return "0"
    lift = value.lift()
    numerator, denominator = (_native.digits(int(part)) for part in (lift.numerator(), lift.denominator()))
    return f"{numerator}/{denominator} + O({p}^({precision}))"


def in_ring(value: Fraction | str, ring: Any) -> Any:
    """A rational, or the text of another number, to the full precision of a ring or as far as it is known."""
    if isinstance(value, str):
        (numerator, denominator), known = _native.approximate(value, str(prime_of(ring)), int(ring.precision_cap()))
    else:
        numerator, denominator, known = value.numerator, value.denominator, None
    field = ring.fraction_field()
    element = field(numerator) / field(denominator)
    if known is not None:
        element = element.add_bigoh(known)
    if not ring.is_field() and element.valuation() < 0:
        raise ValueError(f"a value of valuation {element.valuation()} is not in Z_{ring.prime()}; use Qp as the ring")
    return ring(element)
