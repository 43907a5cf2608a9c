"""Exact p-adic continued fractions.

>>> import padic_cf
>>> padic_cf.expand("sqrt(19)", p=5, algorithm="alg5")
[2, (3/5, -2, 1/5, -3, 2/5, -1)*]
alg5 in Q_5: periodic, pre-period 1, period 6
"""

from ._digits import approximate, recognise, recognize
from ._expansion import Expansion, evaluate, expand
from ._native import __version__
from ._numbers import Fraction
from ._prove import Proposition, prove
from ._rule import CompleteQuotient, NamedAlgorithm, algorithms
from ._sweep import Sweep, iter_jobs, read_rows, sweep

__all__ = [
    "CompleteQuotient",
    "Expansion",
    "Fraction",
    "NamedAlgorithm",
    "Proposition",
    "Sweep",
    "__version__",
    "algorithms",
    "approximate",
    "evaluate",
    "expand",
    "iter_jobs",
    "prove",
    "read_rows",
    "recognise",
    "recognize",
    "sweep",
]
