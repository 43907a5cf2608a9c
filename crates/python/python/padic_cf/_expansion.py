"""One number: its expansion, and the way back."""

import warnings
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, SupportsIndex, overload

from . import _native
from ._numbers import Fraction, Integer, exact_value
from ._padic import in_ring, is_padic
from ._rule import Function, is_code, native_functions
from ._text import number_text, prime_text


class Expansion:
    """What `expand` found. Quotients are computed when first asked for.

    `status` is "finite", "periodic", "aperiodic" (proved) or "undecided". `preperiod` and `period` are the least
    lengths, or None unless it is periodic. `stopped` is "precision" if the number's digits ran out, and else None.
    `converges` tells whether a finite or periodic expansion has a limit in Q_p, and is None for any other.

    Two are equal if they have the same number, prime, status and terms, whichever algorithms found them. A copy, or
    one that is unpickled, does not repeat the search.
    """

    def __init__(self, number: str, p: str, algorithm: str | Function | Sequence[Function], max_steps: str) -> None:
        self._request = (number, p, algorithm, max_steps)
        self._native = native = _search(*self._request)
        prime, self.algorithm, self.max_steps, self.status, lengths, self._outcome = native.summary()
        self.p: int = Integer(prime)
        self.preperiod: int | None = lengths[0] if lengths else None
        self.period: int | None = lengths[1] if lengths else None
        self.stopped: Literal["precision"] | None = "precision" if native.is_out_of_digits() else None
        if self.stopped:
            self._outcome += ": the digits ran out"
        self.converges = native.converges()
        if self.converges is False:
            self._outcome += ", but it does not converge"
            warnings.warn(f"the period of {self.algorithm} on this number does not converge", stacklevel=3)

    @cached_property
    def _stall(self) -> int | None:
        return self._native.stall()

    @property
    def stalled(self) -> bool:
        """Whether it is undecided after 100 steps or more, and gained no digit in the second half of them."""
        return self._stall is not None

    def _verdict(self) -> str:
        return self._outcome + (f"; it gained no digit in its last {self._stall} steps" if self.stalled else "")

    @cached_property
    def _terms(self) -> list[tuple[tuple[int, int], int]]:
        return self._native.terms()

    @cached_property
    def quotients(self) -> list[Fraction]:
        """All of a finite expansion, the pre-period and one period, or else as many as cap and digits allow."""
        return [Fraction(*quotient) for quotient, _ in self._terms]

    @cached_property
    def number(self) -> Fraction | str:
        """The number: a Fraction if it is rational, and else text that `expand` takes."""
        return exact_value(self._native.number(), self.p)

    @cached_property
    def complete_quotients(self) -> list[Fraction | str]:
        """The complete quotient that each quotient is the floor of, in the form of `number`."""
        return [exact_value(value, self.p) for value in self._native.complete_quotients()]

    @cached_property
    def numerators(self) -> list[int]:
        """The partial numerator below each quotient: 1, except in Schneider's algorithm."""
        return [Integer(numerator) for _, numerator in self._terms]

    @overload
    def convergents(self, count: int | None = None, *, ring: None = None) -> list[Fraction | None]: ...
    @overload
    def convergents(self, count: int | None = None, *, ring: object) -> list[Any]: ...
    def convergents(self, count: int | None = None, *, ring: object = None) -> list[Any]:
        """The first `count` convergents, by default one for each quotient. One with denominator 0 is None.

        They are Fractions, or elements of `ring`, a Qp or Zp of Sage.
        """
        prime_text(self.p, ring)
        if count is not None and count < 0:
            raise ValueError(f"cannot give {count} convergents; ask for 0 or more")
        values = [Fraction(*pair) if pair else None for pair in self._native.convergents(count)]
        return values if ring is None else [None if value is None else in_ring(value, ring) for value in values]

    def verify(self) -> Literal["exact", "prefix", "divergent", "mismatch"]:
        """Evaluate the quotients and compare with the number, as `padic-cf expand --verify` does."""
        return self._native.verify()

    def latex(self) -> str:
        """The whole expansion in LaTeX, for a paper."""
        return self._native.written("document", is_abridged=False)

    # The name that Sage's latex() and show() look for.
    def _latex_(self) -> str:
        return _for_notebooks(self._native.written("mathjax", is_abridged=False))

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Expansion) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.p, self._native.finding()[0]))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_native": self._native.finding()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._native = _search(*self._request, state["_native"])

    def __str__(self) -> str:
        return self._native.written("text", is_abridged=False)

    def __repr__(self) -> str:
        fraction = self._native.written("text", is_abridged=True)
        return f"{fraction}\n{self.algorithm} in Q_{self.p}: {self._verdict()}"

    def _repr_latex_(self) -> str:
        fraction = _for_notebooks(self._native.written("mathjax", is_abridged=True))
        return rf"${fraction} \quad \text{{{self._verdict()}}}$"


def expand(
    number: Any,
    p: SupportsIndex | str | None = None,
    algorithm: str | Function | Sequence[Function] = "alg5",
    max_steps: SupportsIndex | str = 1000,
) -> Expansion:
    """Expand an int, a Fraction, a string such as "(1+sqrt(19))/7", or a Sage integer, rational, root or p-adic.

    A p-adic brings its own prime. Bad input raises ValueError, with the message of the command line.

    `algorithm` may be a function of a `CompleteQuotient`, or a list of them that take turns. It is far slower than a
    formula, may be called more than once for a step, and must answer from its argument alone.
    """
    prime = prime_text(p, number.parent() if is_padic(number) else None)
    if not isinstance(algorithm, str) and not is_code(algorithm):
        raise ValueError("an algorithm is a name, text such as 'rule:sbar; t', a function, or a list of functions")
    if isinstance(algorithm, list):
        algorithm = tuple(algorithm)  # The caller may go on to change the list.
    return Expansion(number_text(number), prime, algorithm, number_text(max_steps))


def _search(
    number: str, p: str, algorithm: str | Function | Sequence[Function], max_steps: str, finding: Any = None
) -> _native.Expansion:
    choice = algorithm if isinstance(algorithm, str) else native_functions(algorithm)
    return _native.Expansion(number, p, choice, max_steps, finding)


_Quotients = Expansion | str | Iterable[object]


@overload
def evaluate(
    fraction: _Quotients, p: SupportsIndex | str | None = None, period: Iterable[object] = (), *, ring: None = None
) -> Fraction | str | None: ...
@overload
def evaluate(
    fraction: _Quotients, p: SupportsIndex | str | None = None, period: Iterable[object] = (), *, ring: object
) -> Any: ...
def evaluate(
    fraction: _Quotients, p: SupportsIndex | str | None = None, period: Iterable[object] = (), *, ring: object = None
) -> Any:
    """The exact value in Q_p of an expansion, of its text, or of a list of quotients followed by `period`.

    A rational comes back as a Fraction, and a quadratic irrational as text that `expand` takes; or either as an
    element of `ring`, a Qp or Zp of Sage. None means that the fraction does not converge.
    """
    repeated = _list_text(period)
    prime = prime_text(fraction.p if p is None and isinstance(fraction, Expansion) else p, ring)
    if repeated == "[]":
        text = str(fraction) if isinstance(fraction, Expansion | str) else _list_text(fraction)
    elif isinstance(fraction, Expansion | str):
        raise ValueError("`period` goes with a list of quotients; in text, mark the period as in [2, (3/5, -2)*]")
    else:
        text = f"[{_list_text(fraction)}, {repeated}]"
    value = _native.evaluate(text, prime)
    if value is None:
        return None
    exact = exact_value(value, prime)
    return exact if ring is None else in_ring(exact, ring)


def _for_notebooks(latex: str) -> str:
    """MathJax 2 and 3 lack the macro that lets a line break."""
    return latex.replace(r"\allowbreak", "")


def _list_text(items: Iterable[object]) -> str:
    parts = (_list_text(item) if isinstance(item, list | tuple) else number_text(item) for item in items)
    return f"[{', '.join(parts)}]"
