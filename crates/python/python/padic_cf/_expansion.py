"""One number: its expansion, and the way back."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Literal, SupportsIndex

from . import _native
from ._text import number_text


class Expansion:
    """What `expand` found. Quotients are computed when first asked for.

    `status` is "finite", "periodic", "aperiodic" (proved) or "undecided". `preperiod` and `period` are the least
    lengths, or None unless it is periodic.
    """

    def __init__(self, native: _native.Expansion) -> None:
        self._native = native
        self.p, self.algorithm, self.max_steps, self.status, lengths, self._outcome = native.summary()
        self.preperiod: int | None = lengths[0] if lengths else None
        self.period: int | None = lengths[1] if lengths else None

    @cached_property
    def _terms(self) -> list[tuple[tuple[int, int], int]]:
        return self._native.terms()

    @cached_property
    def quotients(self) -> list[Fraction]:
        """All of a finite expansion, the pre-period and one period, or else the first `max_steps`."""
        return [Fraction(*quotient) for quotient, _ in self._terms]

    @cached_property
    def numerators(self) -> list[int]:
        """The partial numerator below each quotient: 1, except in Schneider's algorithm."""
        return [numerator for _, numerator in self._terms]

    def convergents(self, count: int | None = None) -> list[Fraction | None]:
        """The first `count` convergents, by default one for each quotient. One with denominator 0 is None."""
        if count is not None and count < 0:
            raise ValueError(f"cannot give {count} convergents; ask for 0 or more")
        return [Fraction(*pair) if pair else None for pair in self._native.convergents(count)]

    def verify(self) -> Literal["exact", "prefix", "divergent", "mismatch"]:
        """Evaluate the quotients and compare with the number, as `padic-cf expand --verify` does."""
        return self._native.verify()

    def latex(self) -> str:
        """The whole expansion in LaTeX."""
        return self._native.written(as_latex=True, is_abridged=False)

    # The name that Sage's latex() and show() look for.
    _latex_ = latex

    def __str__(self) -> str:
        return self._native.written(as_latex=False, is_abridged=False)

    def __repr__(self) -> str:
        fraction = self._native.written(as_latex=False, is_abridged=True)
        return f"{fraction}\n{self.algorithm} in Q_{self.p}: {self._outcome}"

    def _repr_latex_(self) -> str:
        return rf"${self._native.written(as_latex=True, is_abridged=True)} \quad \text{{{self._outcome}}}$"


def expand(
    number: object, p: SupportsIndex | str, algorithm: str = "alg5", max_steps: SupportsIndex | str = 1000
) -> Expansion:
    """Expand an int, a Fraction, a string such as "(1+sqrt(19))/7", or a Sage integer, rational or square root.

    Bad input raises ValueError, with the message of the command line.
    """
    return Expansion(_native.Expansion(number_text(number), number_text(p), algorithm, number_text(max_steps)))


def evaluate(
    fraction: Expansion | str | Iterable[object], p: SupportsIndex | str | None = None, period: Iterable[object] = ()
) -> Fraction | str | None:
    """The exact value in Q_p of an expansion, of its text, or of a list of quotients followed by `period`.

    A rational comes back as a Fraction, and a quadratic irrational as text that `expand` takes. None means that the
    fraction does not converge.
    """
    repeated = _list_text(period)
    if isinstance(fraction, Expansion):
        p = fraction.p if p is None else p
    if p is None:
        raise ValueError("the prime is missing; give it as p")
    if repeated == "[]":
        text = str(fraction) if isinstance(fraction, Expansion | str) else _list_text(fraction)
    elif isinstance(fraction, Expansion | str):
        raise ValueError("`period` goes with a list of quotients; in text, mark the period as in [2, (3/5, -2)*]")
    else:
        text = f"[{_list_text(fraction)}, {repeated}]"
    value = _native.evaluate(text, number_text(p))
    if value is None:
        return None
    return Fraction(*value[1]) if value[1] else value[0]


def _list_text(items: Iterable[object]) -> str:
    parts = (_list_text(item) if isinstance(item, list | tuple) else number_text(item) for item in items)
    return f"[{', '.join(parts)}]"
