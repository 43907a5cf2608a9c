"""What a number's digits show: the rational or quadratic that has them, and its best approximations."""

import warnings
from typing import Any, SupportsIndex

from . import _native
from ._numbers import Fraction, Integer, exact_value
from ._padic import is_padic
from ._text import number_text, prime_text


def recognise(number: Any, p: SupportsIndex | str | None = None) -> Fraction | str | None:
    """A rational or quadratic with small coefficients that has the digits of a Sage p-adic, or of "7 + O(5^30)".

    A rational comes back as a Fraction, and a quadratic irrational as text that `expand` takes. None means that none
    was found, and a warning gives the bound of the search. A match that chance could give comes with a warning too.
    """
    prime = prime_text(p, number.parent() if is_padic(number) else None)
    found, digits = _native.recognise(number_text(number), prime)
    if found is None:
        warnings.warn(
            f"none found: no number with these digits is a power of {prime} times a unit that solves "
            f"a*x^2 + b*x + c = 0, for integers with 0 < a^2 + b^2 + c^2 < {prime}^({Fraction(digits, 2)}); "
            "more digits raise that bound, and for a higher degree, try algdep",
            stacklevel=2,
        )
        return None
    value, is_doubtful = found
    if is_doubtful:
        warnings.warn(
            "doubtful: random digits might match as well more than once in 1000; give more digits", stacklevel=2
        )
    return exact_value(value, prime)


recognize = recognise


def approximate(number: Any, p: SupportsIndex | str | None = None, digits: SupportsIndex = 10) -> list[tuple[int, int]]:
    """De Weger's best approximations: for each k from 1 to `digits`, the shortest (A, B) with A = B*number mod p^k."""
    prime = prime_text(p, number.parent() if is_padic(number) else None)
    pairs = _native.best_approximations(number_text(number), prime, number_text(digits))
    return [(Integer(a), Integer(b)) for a, b in pairs]
