"""Turning a Python function on bits into a circuit."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import NoReturn

from . import _native
from ._function import Function, natural

# The builder's signals 0 and 1 are the constants.
FIRST_INPUT = 2
# As many as a file may have.
MAX_INPUTS = 4_000_000


class Bit:
    """A signal of a circuit that is being traced. It has no value, so nothing can branch on it.

    It takes `&`, `|`, `^`, `~`, `==` and `!=`, with other bits and with 0 and 1. `*` is `&`.
    """

    __slots__ = ("_builder", "_signal")
    # A look-up by a bit would miss in silence.
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, builder: _native.Builder, signal: int) -> None:
        self._builder = builder
        self._signal = signal

    def __and__(self, other: Bit | int) -> Bit:
        return self._gate(self._builder.conjunction, other)

    def __or__(self, other: Bit | int) -> Bit:
        return self._gate(self._builder.disjunction, other)

    def __xor__(self, other: Bit | int) -> Bit:
        return self._gate(self._builder.sum, other)

    __rand__ = __mul__ = __rmul__ = __and__
    __ror__ = __or__
    __rxor__ = __xor__

    def __invert__(self) -> Bit:
        return self ^ 1

    def __eq__(self, other: Bit | int) -> Bit:  # type: ignore[override]
        return ~(self ^ other)

    def __ne__(self, other: Bit | int) -> Bit:  # type: ignore[override]
        return self ^ other

    def __add__(self, other: object) -> NoReturn:
        raise TypeError("+ on bits could mean xor, or, or a count; write ^ for xor and | for or")

    __radd__ = __add__

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a traced function cannot branch on a bit, as if, and, or and not do; "
            "write & | ^ ~, and (c & a) | (~c & b) for `a if c else b`"
        )

    def __index__(self) -> NoReturn:
        raise TypeError("a traced function cannot branch on a bit, as an index or int() would")

    def __repr__(self) -> str:
        return f"<simcirc.Bit {self._signal}>"

    def _gate(self, join: Callable[[int, int], int], other: Bit | int) -> Bit:
        return Bit(self._builder, join(self._signal, _signal_of(other, self._builder)))


def trace(
    function: Callable[[list[Bit]], Bit | int | Iterable[Bit | int]],
    inputs: int | Iterable[str],
) -> Function:
    """The circuit that `function` computes, as in `trace(lambda x: [x[1] & (x[0] ^ x[2])], 3)`.

    It is called once, with a list that has a `Bit` for each input, and returns a bit or a list of
    them. `inputs` is their number, or their names.
    """
    names = list(inputs) if isinstance(inputs, Iterable) else []
    count = len(names) if isinstance(inputs, Iterable) else natural(inputs, "inputs")
    if count > MAX_INPUTS:
        raise ValueError(f"a function has at most {MAX_INPUTS:,} inputs, not {count:,}")
    builder = _native.Builder(count)
    result = function([Bit(builder, FIRST_INPUT + at) for at in range(count)])
    outputs = result if isinstance(result, Iterable) else [result]
    return Function(builder.finish([_signal_of(bit, builder) for bit in outputs], names))


def _signal_of(bit: Bit | int, builder: _native.Builder) -> int:
    if isinstance(bit, Bit):
        if bit._builder is not builder:
            raise ValueError("this bit belongs to another call of trace")
        return bit._signal
    try:
        constant = operator.index(bit)
    except TypeError:
        raise TypeError(f"expected a bit, 0 or 1, not {type(bit).__name__}") from None
    if constant not in (0, 1):
        raise ValueError(f"a constant bit is 0 or 1, not {constant}; to negate one, write ^ 1")
    return constant
