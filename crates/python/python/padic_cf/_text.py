"""Python's and Sage's numbers, as the text that the command line takes."""

import numbers
from typing import Any

from . import _native
from ._padic import is_padic, padic_text


def number_text(value: Any) -> str:
    """Spell an exact number. Sage's and SymPy's expressions print in a syntax that we read."""
    if is_padic(value):
        return padic_text(value)
    if isinstance(value, numbers.Rational):
        # In Sage these two are methods.
        parts: list[Any] = [value.numerator, value.denominator]
        numerator, denominator = (_native.digits(int(part() if callable(part) else part)) for part in parts)
        return numerator if denominator == "1" else f"{numerator}/{denominator}"
    if isinstance(value, numbers.Complex):
        raise ValueError(f"{value!r} is a float, which is not exact; give it as a string, an integer or a Fraction")
    return str(value)
