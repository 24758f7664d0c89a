"""The questions about a function. Each releases the GIL, and Ctrl-C ends it."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _native
from ._answers import Answer, Shifts, Verdict
from ._function import Function, natural

Inputs = str | Iterable[str | SupportsIndex]


def periods(
    f: Function,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    memory: int | None = None,
    threads: int = 1,
    decide: bool = False,
    within: Inputs | None = None,
    explain: bool = False,
) -> Answer:
    """V(f): every s with f(x + s) = f(x) for all x.

    A limit raises nothing: the answer then has the periods proven so far and a proven bound.

    Args:
        f: The function.
        engine: The method. All give the same answer.
        timeout: The seconds allowed.
        memory: The bytes allowed for tables and diagrams. The SAT solvers' are not counted.
        threads: The threads that "auto" may use.
        decide: Stop at the first nonzero period.
        within: Only periods that flip no other inputs: "key*", or names and positions.
        explain: Record in `steps` which rule moved which bound.
    """
    options = _options(f, engine, timeout, memory, threads, decide, explain, within)
    return Answer(**_fields(f, json.loads(_native.space(f._native, False, options))))


def linear_structures(
    f: Function,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    memory: int | None = None,
    threads: int = 1,
    decide: bool = False,
    within: Inputs | None = None,
    explain: bool = False,
) -> Answer:
    """Every s for which f(x + s) + f(x) is constant, with those constants in `flips`.

    The arguments are those of `periods`.
    """
    options = _options(f, engine, timeout, memory, threads, decide, explain, within)
    return Answer(**_fields(f, json.loads(_native.space(f._native, True, options))))


def per_output(
    f: Function,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    linear: bool = False,
    memory: int | None = None,
    threads: int = 1,
    within: Inputs | None = None,
) -> list[Answer]:
    """The periods of each output alone, or with `linear` its linear structures.

    Each output has the whole `timeout`, and the `threads` take outputs side by side.
    """
    options = _options(f, engine, timeout, memory, threads, within=within)
    spaces = json.loads(_native.per_output(f._native, linear, options))["outputs"]
    return [Answer(**_fields(f, space)) for space in spaces]


def shifts(
    f: Function,
    g: Function,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    by_position: bool = False,
    memory: int | None = None,
    threads: int = 1,
) -> Shifts:
    """Every s with f(x) = g(x + s) for all x.

    If both functions name their inputs, those are paired by name, unless `by_position` is set.
    """
    _require_function(g)
    options = _options(f, engine, timeout, memory, threads)
    keys, notes = json.loads(_native.shifts(f._native, g._native, by_position, options))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return Shifts(**_fields(f, keys))


def check(
    f: Function,
    period: Inputs,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    linear: bool = False,
    memory: int | None = None,
    threads: int = 1,
) -> Verdict:
    """Proves that `period` is one, or finds a point that shows it is none.

    It is a bit string with input 0 leftmost, or the inputs that it flips. With `linear`, the claim
    is that it is a linear structure.
    """
    options = _options(f, engine, timeout, memory, threads)
    shift = f._native.parse_shift(period) if isinstance(period, str) else _positions(f, period)
    return Verdict(**json.loads(_native.check(f._native, linear, shift, options)))


def _options(
    f: Function,
    engine: str,
    timeout: float | None,
    memory: int | None,
    threads: int,
    decide: bool = False,
    explain: bool = False,
    within: Inputs | None = None,
) -> _native.Options:
    _require_function(f)
    return _native.Options(
        engine,
        timeout,
        None if memory is None else natural(memory, "memory"),
        natural(threads, "threads"),
        decide,
        explain,
        None if within is None else _positions(f, within),
    )


def _require_function(f: object) -> None:
    if not isinstance(f, Function):
        advice = "make one with read, parse, from_table, generate or trace"
        raise TypeError(f"expected a simcirc.Function, not {type(f).__name__}; {advice}")


def _positions(f: Function, inputs: Inputs) -> list[int]:
    items = [inputs] if isinstance(inputs, str) else inputs
    lists = [it if isinstance(it, str) else f"@{natural(it, 'an input')}" for it in items]
    return [position for text in lists for position in f._native.select_inputs(text)]


def _fields(f: Function, keys: dict[str, Any]) -> dict[str, Any]:
    # An answer works `exists` out by itself, also where the JSON leaves it out.
    keys.pop("exists", None)
    return {**keys, "inputs": f.inputs}
