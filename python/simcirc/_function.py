"""Boolean functions, and where they come from."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Literal, SupportsIndex

from . import _native

ENTRY_BITS = 64


class Function:
    """A Boolean function, held as a circuit or as a BDD. It never changes.

    Make one with `read`, `parse`, `from_table`, `generate` or `trace`.
    """

    def __init__(self, native: _native.Function) -> None:
        if not isinstance(native, _native.Function):
            raise TypeError("make a Function with read, parse, from_table, generate or trace")
        self._native = native

    @property
    def inputs(self) -> list[str]:
        """The names of the inputs. A vector lists positions in this."""
        return self._native.inputs()

    @property
    def outputs(self) -> list[str]:
        """The names of the outputs."""
        return self._native.outputs()

    def __call__(self, point: SupportsIndex) -> int:
        """The value at a point. Input i is bit i of the point, and output j bit j of the value."""
        x, count = operator.index(point), len(self.inputs)
        if not 0 <= x < 1 << count:
            raise ValueError(f"{x} is no point of a function of {count} inputs")
        ones = [at for at in range(count) if x >> at & 1]
        return sum(1 << output for output in self._native.evaluate(ones))

    def fix(self, values: Mapping[str, SupportsIndex]) -> Function:
        """The function of the other inputs, as in `f.fix({"key*": 0x2B})`.

        A key lists inputs as `--fix` does, and the first of them gets the lowest bit of its value.
        """
        assignments = [f"{inputs}={operator.index(value):d}" for inputs, value in values.items()]
        return Function(self._native.fix(assignments))

    def select(self, *outputs: str | SupportsIndex) -> Function:
        """The function that has only these outputs, each given by its name or its position."""
        names = self.outputs
        for output in outputs:
            if isinstance(output, str) and output not in names:
                raise ValueError(f"there is no output named {output!r}")
        chosen = [names.index(it) if isinstance(it, str) else it for it in outputs]
        return Function(self._native.select_outputs([natural(it, "an output") for it in chosen]))

    def reduction(self) -> Function:
        """Zantema's F(C), which has a nonzero period exactly if this function is unsatisfiable."""
        return Function(self._native.reduction())

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes a file, whole or not at all, in `format` or the one that the extension names."""
        self._native.write(os.fsdecode(path), format)

    def __repr__(self) -> str:
        return f"<simcirc.Function: {self._native.shape()}>"


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    dont_care: Literal["zero", "one"] = "zero",
) -> Function:
    """Reads a file in any of the command's formats.

    Each choice of the reader that affects the function is a warning. A file that is refused raises
    ValueError with the line and the cause, and one that cannot be opened raises OSError.
    """
    name = os.fsdecode(path)
    # Opening a pipe twice would lose what is in it.
    if os.path.isfile(name) or os.path.isdir(name) or not os.path.exists(name):
        open(name, "rb").close()
    native = _native.read(name, format, dont_care)
    for note in native.notes:
        warnings.warn(f"{name}: {note}", stacklevel=2)
    return Function(native)


def parse(formula: str) -> Function:
    """Reads a formula such as "q & (p ^ r)", or definitions such as "f = a & b; g = f ^ c"."""
    native = _native.parse(formula)
    for note in native.notes:
        warnings.warn(note, stacklevel=2)
    return Function(native)


def from_table(table: Iterable[SupportsIndex]) -> Function:
    """The function with these 2ⁿ values: a list, a NumPy array, Sage's SBox or BooleanFunction.

    Input i is bit i of the index, and output j bit j of the entry. There are as many outputs as the
    largest entry has bits, up to 64.
    """
    if isinstance(table, (Mapping, set, frozenset)):
        raise TypeError("a table is its values in order, so it cannot be a mapping or a set")
    # NumPy's own Booleans are no integers, and its lists are far quicker to walk.
    values = table.tolist() if hasattr(table, "tolist") else table
    entries = [natural(value, "an entry of a table") for value in values]
    return Function(_native.from_table(entries))


def generate(family: str, n: int, seed: int = 0, **parameters: str | float) -> Function:
    """A member of one of the command's families, as in `generate("random-cnf", 20, ratio=3)`."""
    settings = {name: str(value) for name, value in parameters.items()}
    return Function(_native.generate(family, natural(n, "n"), natural(seed, "a seed"), settings))


def natural(value: SupportsIndex, role: str) -> int:
    """`value` as a number that the compiled part can hold."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{role} must be an integer, not {type(value).__name__}") from None
    if not 0 <= number < 1 << ENTRY_BITS:
        raise ValueError(f"{role} must be from 0 to 2**{ENTRY_BITS} - 1, not {number}")
    return number
