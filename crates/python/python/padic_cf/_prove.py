"""A family of numbers: the closed form of its expansions, with a proof."""

import json
from typing import Any, SupportsIndex, TypedDict

from . import _native
from ._text import number_text


class Case(TypedDict):
    """A theorem: each member that meets the conditions has these quotients, which repeat after `preperiod` of them."""

    conditions: list[str]
    preperiod: int
    quotients: list[str]
    converges: bool | None


class OpenCase(TypedDict):
    """Members that no case covers, and why."""

    conditions: list[str]
    reason: str


class Proposition:
    """What `prove` established. The attributes are the keys of `padic-cf prove --format json`.

    `counterexample` gives the prime and the variables of a member that refutes a claim. It is None if there was no
    claim, or if the search for one, which is bounded, found none.
    """

    def __init__(self, as_json: str, text: str, latex: str, mathjax: str) -> None:
        found = json.loads(as_json)
        self.family: str = found["family"]
        self.algorithm: str = found["algorithm"]
        self.cases: list[Case] = found["cases"]
        self.open: list[OpenCase] = found["open"]
        self.counterexample: dict[str, int] | None = found.get("counterexample")
        self._text, self._latex, self._mathjax = text, latex, mathjax

    def latex(self) -> str:
        """The proposition and its proof, for a paper."""
        return self._latex

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Proposition) else NotImplemented

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_latex_(self) -> str:
        return self._mathjax

    # The name that Sage's latex() and show() look for.
    def _latex_(self) -> str:
        return self._mathjax.strip().strip("$")


def prove(
    family: Any, algorithm: str = "alg5", p: SupportsIndex | str | None = None, claim: str | None = None
) -> Proposition:
    """Find and prove the closed form of a family such as "sqrt(4-p^j)", for all odd primes or for the one given.

    With a `claim` such as "[k, (2*k/p^j, 2*k)*]", find the cases in which that form holds.
    """
    if not isinstance(algorithm, str):
        raise ValueError("a proof cannot look inside a function; give a name, or text such as 'rule:sbar; t'")
    if not isinstance(claim, str | None):
        raise ValueError("a claim is text, such as '[k, (2*k/p^j, 2*k)*]'")
    return Proposition(*_native.prove(number_text(family), algorithm, None if p is None else number_text(p), claim))
