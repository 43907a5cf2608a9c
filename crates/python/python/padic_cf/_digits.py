"""What a number's digits show: the rational or quadratic that has them, and its best approximations."""

from typing import Any, SupportsIndex

from . import _native
from ._numbers import Fraction, Integer, exact_value
from ._padic import is_padic
from ._text import number_text, prime_text


def recognise(number: Any, p: SupportsIndex | str | None = None) -> Fraction | str | None:
    """The rational or quadratic that the digits of a Sage p-adic, or of text such as "7 + O(5^30)", determine.

    A rational comes back as a Fraction, and a quadratic irrational as text that `expand` takes. None means that there
    is none; for a higher degree, try `algdep` in Sage or PARI/GP.
    """
    prime = prime_text(p, number.parent() if is_padic(number) else None)
    found = _native.recognise(number_text(number), prime)
    return found and exact_value(found[:2], prime)


recognize = recognise


def approximate(number: Any, p: SupportsIndex | str | None = None, digits: SupportsIndex = 10) -> list[tuple[int, int]]:
    """De Weger's best approximations: for each k from 1 to `digits`, the shortest (A, B) with A = B*number mod p^k."""
    prime = prime_text(p, number.parent() if is_padic(number) else None)
    pairs = _native.best_approximations(number_text(number), prime, number_text(digits))
    return [(Integer(a), Integer(b)) for a, b in pairs]
