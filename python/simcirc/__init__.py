"""Exact xor periods of Boolean functions: every s with f(x + s) = f(x) for all x.

>>> import simcirc
>>> simcirc.periods(simcirc.parse("q & (p ^ r)")).basis
[[0, 2]]

A `Function` comes from `read`, `parse`, `from_table`, `generate` or `trace`. Ask about it with
`periods`, `linear_structures`, `per_output`, `shifts` or `check`.
"""

from importlib.metadata import version

from ._answers import Answer, Shifts, Verdict
from ._function import Function, from_table, generate, parse, read
from ._questions import check, linear_structures, per_output, periods, shifts
from ._trace import Bit, trace

__version__: str = version("simcirc")

__all__ = [
    "Answer",
    "Bit",
    "Function",
    "Shifts",
    "Verdict",
    "check",
    "from_table",
    "generate",
    "linear_structures",
    "parse",
    "per_output",
    "periods",
    "read",
    "shifts",
    "trace",
]
