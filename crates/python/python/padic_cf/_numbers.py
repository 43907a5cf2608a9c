"""The numbers that we hand over: a Fraction, an int and a str that stay exact and right beside Sage's numbers.

Python's own do not. `Fraction(3) == 3` is false when the 3 is Sage's, and `5 ** -1` is a float. Sage is never imported.
"""

import fractions
import numbers
import operator
import sys
from collections.abc import Callable
from typing import Any

from . import _native
from ._padic import in_ring, is_padic
from ._text import number_text, prime_text, ratio

_Operation = Callable[..., Any]
# These keep Python's meaning. On Sage's rationals, 3 // 2 is 3/2.
_ROUNDING: list[_Operation] = [operator.floordiv, operator.mod, divmod]
_ORDERINGS: list[_Operation] = [operator.lt, operator.le, operator.gt, operator.ge]


def _is_sages(value: object) -> bool:
    elements = sys.modules.get("sage.structure.element")
    return elements is not None and isinstance(value, elements.Element)


def _from_sage(value: Any) -> Any:
    if not _is_sages(value) or not isinstance(value, numbers.Rational):
        return value
    return int(value) if isinstance(value, numbers.Integral) else fractions.Fraction(*ratio(value))


class Fraction(fractions.Fraction):
    """A `fractions.Fraction` that also takes Sage's numbers, and among them behaves as Sage's rational does."""

    __slots__ = ()

    def __new__(cls, numerator: Any = 0, denominator: Any = None) -> "Fraction":
        return super().__new__(cls, _from_sage(numerator), _from_sage(denominator))

    # Sage calls this when one of its own numbers stands on the left, and to choose the ring of a matrix.
    def _sage_(self) -> Any:
        return sys.modules["sage.rings.integer"].Integer(self.numerator) / self.denominator

    def _mpfr_(self, reals: Any) -> Any:
        return reals(self._sage_())

    def __getattr__(self, name: str) -> Any:
        """Sage's functions, such as `floor` and `SR`, look for methods. With `parent` it would pass for an element."""
        if "sage.rings.integer" not in sys.modules or name == "parent" or name.startswith("__"):
            raise AttributeError(f"'Fraction' object has no attribute '{name}'")
        return getattr(self._sage_(), name)


class Integer(int):
    """An int whose quotients and negative powers are Fractions."""

    __slots__ = ()

    def _sage_(self) -> Any:
        return sys.modules["sage.rings.integer"].Integer(self)


def _ours(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_ours, value))
    return Integer(value) if type(value) is int else Fraction(value) if type(value) is fractions.Fraction else value


def _pythons(value: Any) -> Any:
    kind = type(value)
    return int(value) if kind is Integer else fractions.Fraction(value) if kind is Fraction else value


def _sages(value: Any) -> Any:
    """A whole number becomes Sage's integer, which unlike its rational compares with a residue."""
    if not isinstance(value, Fraction | Integer):
        return value
    return (Integer(value) if value.denominator == 1 else value)._sage_()


def _on_rationals(operation: _Operation, *operands: Any) -> Any:
    if operation in _ROUNDING:
        operands = tuple(map(_from_sage, operands))
    if any(map(_is_sages, operands)):
        return operation(*map(_sages, operands))
    left, *rest = map(_pythons, operands)
    if isinstance(left, int) and len(rest) == 1 and isinstance(rest[0], int):
        if operation is operator.truediv or (operation is pow and rest[0] < 0):
            left = fractions.Fraction(left)
    return _ours(operation(left, *rest))


class NumberText(str):
    """An element of Q_p that is not rational, as text that `expand` takes. With numbers it computes in Q_p."""

    _p: str

    def __new__(cls, text: str, p: str) -> "NumberText":
        number = super().__new__(cls, text)
        number._p = p
        return number

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return NumberText, (str(self), self._p)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, NumberText) and other._p != self._p:
            return False
        if not _is_number(other):
            return str(self) == other
        try:
            if is_padic(other):
                return bool(self._beside(other) == other)
            return _native.are_equal(self, number_text(other), self._p)
        except ValueError:
            return False  # It is no element of Q_p.

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def _beside(self, padic: Any) -> Any:
        prime_text(self._p, padic.parent())
        return in_ring(self, padic.parent().fraction_field())

    # Sage's SR reads only a plain str.
    def _symbolic_(self, ring: Any) -> Any:
        return ring(str(self))

    def __neg__(self) -> "Fraction | NumberText":
        return exact_value(_native.number(f"-({self})", self._p), self._p)


def exact_value(value: tuple[str, tuple[int, int] | None], p: int | str) -> Fraction | NumberText:
    """A number of the native part, which gives its text and, if it is rational, its numerator and denominator."""
    text, pair = value
    return Fraction(*pair) if pair else NumberText(text, str(p))


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number | NumberText) or _is_sages(value)


_SIGNS: dict[_Operation, str] = {
    operator.add: "+",
    operator.sub: "-",
    operator.mul: "*",
    operator.truediv: "/",
    pow: "^",
}


def _on_text(operation: _Operation, left: Any, right: Any) -> Any:
    text, other = (left, right) if isinstance(left, NumberText) else (right, left)
    if not _is_number(other):
        return operation(*(str(value) if value is text else value for value in (left, right)))
    if operation in _ORDERINGS:
        raise TypeError(f"{text} is in Q_{text._p}, which has no order; compare valuations, or use str() for the text")
    if is_padic(other):
        return operation(*(text._beside(other) if value is text else value for value in (left, right)))
    if isinstance(other, NumberText) and other._p != text._p:
        raise ValueError(f"{text} is in Q_{text._p}, but {other} is in Q_{other._p}")
    formula = f"({number_text(left)}){_SIGNS[operation]}({number_text(right)})"
    return exact_value(_native.number(formula, text._p), text._p)


def _define(kind: type, apply: _Operation, operation: _Operation, *, reflects: bool) -> None:
    setattr(kind, f"__{operation.__name__}__", lambda *operands: apply(operation, *operands))
    if reflects:
        setattr(kind, f"__r{operation.__name__}__", lambda right, left: apply(operation, left, right))


def _define_operators() -> None:
    unreflected: list[Any] = [*_ORDERINGS, operator.eq, operator.ne, operator.neg, operator.pos, abs]
    for kind in (Fraction, Integer):
        for operation in [*_SIGNS, *_ROUNDING, *unreflected]:
            _define(kind, _on_rationals, operation, reflects=operation not in unreflected)
    for operation in [*_SIGNS, *_ORDERINGS]:
        _define(NumberText, _on_text, operation, reflects=operation in _SIGNS)


_define_operators()
