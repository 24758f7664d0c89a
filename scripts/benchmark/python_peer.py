"""The peers that are Python packages. Each runs as `python_peer.py PEER FILE` in a process of its
own, and prints its answer and the seconds that its own work took as JSON."""

from __future__ import annotations

import importlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aig import Aig


def outputs_of(aig: Aig, false: Any, inputs: list[Any], conjoin: Any, negate: Any) -> list[Any]:
    values = [false, *inputs]

    def value(literal: int) -> Any:
        return negate(values[literal >> 1]) if literal & 1 else values[literal >> 1]

    for a, b in aig.gates:
        values.append(conjoin(value(a), value(b)))
    return [value(output) for output in aig.outputs]


def z3_decides(path: Path) -> tuple[object, float]:
    z3 = importlib.import_module("z3")
    question = Aig.read_ascii(path).question()
    variables = [z3.Bool(f"v{index}") for index in range(question.inputs)]
    [matrix] = outputs_of(question, z3.BoolVal(False), variables, z3.And, z3.Not)
    start = time.perf_counter()
    solver = z3.Tactic("qsat").solver()
    solver.add(z3.ForAll(variables[question.inputs // 2 :], matrix))
    return {"sat": True, "unsat": False}.get(str(solver.check())), time.perf_counter() - start


def dimension_by_quantification(bdd: Any, order: list[str], roots: list[Any]) -> int:
    """The autosymmetry literature's method: substitute x + s, compare, and quantify x away."""
    shifted = {name: bdd.apply("xor", bdd.var(name), bdd.var(f"s_{name}")) for name in order}
    periods = bdd.true
    for root in roots:
        periods &= bdd.forall(order, bdd.apply("equiv", root, bdd.let(shifted, root)))
    return int(bdd.count(periods, nvars=len(order))).bit_length() - 1


def interleaved(order: list[str]) -> Any:
    bdd = importlib.import_module("dd.cudd").BDD()
    bdd.declare(*(each for name in order for each in (name, f"s_{name}")))
    return bdd


def cudd_on_a_circuit(path: Path) -> tuple[object, float]:
    aig = Aig.read_ascii(path)
    order = [f"x{index}" for index in range(aig.inputs)]
    bdd, start = interleaved(order), time.perf_counter()
    inputs = [bdd.var(name) for name in order]
    roots = outputs_of(aig, bdd.false, inputs, lambda a, b: a & b, lambda a: ~a)
    return dimension_by_quantification(bdd, order, roots), time.perf_counter() - start


def cudd_on_a_diagram(path: Path) -> tuple[object, float]:
    """Takes the multiplexers of a diagram in input order. Rebuilding it is not timed."""
    aig = Aig.read_ascii(path)
    order = [f"x{index}" for index in range(aig.inputs)]
    bdd = interleaved(order)
    bdd.configure(reordering=False)
    inputs = [bdd.var(name) for name in order]
    roots = outputs_of(aig, bdd.false, inputs, lambda a, b: a & b, lambda a: ~a)
    start = time.perf_counter()
    return dimension_by_quantification(bdd, order, roots), time.perf_counter() - start


def sage_on_a_table(path: Path) -> tuple[object, float]:
    """Takes a truth table of the characters 0 and 1. Reading it is not timed."""
    importlib.import_module("sage.all__sagemath_modules")
    boolean_function = importlib.import_module("sage.crypto.boolean_function").BooleanFunction
    function = boolean_function([bit == "1" for bit in path.read_text() if bit in "01"])
    start = time.perf_counter()
    return int(function.linear_structures().dimension()), time.perf_counter() - start


PEERS: dict[str, Callable[[Path], tuple[object, float]]] = {
    peer.__name__: peer
    for peer in (z3_decides, cudd_on_a_circuit, cudd_on_a_diagram, sage_on_a_table)
}

if __name__ == "__main__":
    print(json.dumps(PEERS[sys.argv[1]](Path(sys.argv[2]))))
