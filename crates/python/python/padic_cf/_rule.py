"""Floor functions of your own, written in Python."""

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from . import _native
from ._numbers import Fraction, Integer
from ._text import ratio

_FLOORS = _native.floors()


class CompleteQuotient:
    """The complete quotient that a floor function of your own is given. Its names are those of a formula.

    Each built-in floor function is an attribute, such as `x.sbar`. `p` and `v` are ints, and other values Fractions.
    """

    def __init__(self, native: _native.Quotient) -> None:
        self._native = native

    @property
    def p(self) -> int:
        """The prime."""
        return Integer(self._native.p())

    @property
    def v(self) -> int | float:
        """The valuation, which for zero is `math.inf`."""
        valuation = self._native.valuation()
        return math.inf if valuation is None else Integer(valuation)

    @property
    def m(self) -> Fraction:
        """The mean of the conjugates."""
        return Fraction(*self._native.mean())

    def norm(self, x: Any = 0) -> Fraction:
        """The product of the conjugates of the complete quotient less x."""
        return Fraction(*self._native.norm(_pair(x)))

    def digit(self, i: Any) -> Fraction:
        """The balanced digit of p^i."""
        return Fraction(*self._native.digit(_place(i)))

    def below(self, k: Any) -> Fraction:
        """The sum of the digits below p^k, with digits from 0 to p - 1."""
        return Fraction(*self._native.below(_place(k)))

    def round(self, y: Any) -> Fraction:
        """The integer nearest to y. Halves go away from zero, as in a formula; Python's `round` takes them to even."""
        numerator, denominator = _pair(y)
        size = (2 * abs(numerator) + denominator) // (2 * denominator)
        return Fraction(size if numerator >= 0 else -size)

    def valuation(self, y: Any) -> int | float:
        """The valuation of a rational, as a formula's v(y). For zero it is `math.inf`."""
        valuation = self._native.valuation_of(_pair(y))
        return math.inf if valuation is None else Integer(valuation)

    def __getattr__(self, name: str) -> Fraction:
        if name not in _FLOORS:
            raise AttributeError(f"a complete quotient has no `{name}`; its floor functions are {', '.join(_FLOORS)}")
        return Fraction(*self._native.floor(name))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_FLOORS]

    def __repr__(self) -> str:
        return self._native.text()


Function = Callable[[CompleteQuotient], Any]
Functions = tuple[str, list[Callable[[_native.Quotient], tuple[int, int]]]]


def is_code(algorithm: object) -> bool:
    """Whether it is a function, or a list that holds one."""
    return callable(algorithm) or (isinstance(algorithm, list | tuple) and any(map(callable, algorithm)))


def native_functions(algorithm: Function | Sequence[Function]) -> Functions:
    """A name for the functions, and each as the native part calls it."""
    functions = [algorithm] if callable(algorithm) else list(algorithm)
    if not all(map(callable, functions)):
        raise ValueError("a list that takes turns must hold functions only; write 'sbar' as lambda x: x.sbar")

    def adapted(function: Function) -> Callable[[_native.Quotient], tuple[int, int]]:
        return lambda native: _pair(function(CompleteQuotient(native)))

    names = (getattr(function, "__name__", "function").strip("<>") for function in functions)
    return ",".join(names)[:100], [adapted(function) for function in functions]


def _pair(value: Any) -> tuple[int, int]:
    if not isinstance(value, numbers.Rational):
        raise TypeError(f"a floor function computes with ints and Fractions, which are exact, and not with {value!r}")
    return ratio(value)


def _place(value: Any) -> int:
    numerator, denominator = _pair(value)
    if denominator != 1:
        raise ValueError(f"the place of a digit is an integer, and not {value}")
    return numerator


class NamedAlgorithm(NamedTuple):
    """An algorithm of the catalogue. `published` is what the literature proves, and `unrefereed` what we have shown."""

    name: str
    aliases: tuple[str, ...]
    definition: str
    source: str
    published: str
    unrefereed: str


def algorithms() -> list[NamedAlgorithm]:
    """The named algorithms. `rstep:R`, `cycle:FLOORS`, `rule:FORMULAS` and functions come in addition."""
    return [NamedAlgorithm(name, tuple(aliases), rule, *facts) for name, aliases, rule, facts in _native.algorithms()]
