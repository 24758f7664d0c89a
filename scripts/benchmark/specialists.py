"""One engine beside the peer that is made for the same input: a given BDD, and a truth table."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import peers
from aig import Aig
from runs import Simcirc, agree, peak_megabytes

TABLE_INPUTS = 22


def given_diagram(simcirc: Simcirc, scratch: Path) -> Iterator[str]:
    member = ("random-bdd", "-n", "64", "--param", "width=200", "--param", "dimension=2")
    diagram, multiplexers = scratch / "given.dddmp", scratch / "given.aag"
    for path in (diagram, multiplexers):
        simcirc.call("generate", *member, "-o", path)
    answer, run = simcirc.solve(diagram, "--engine", "bdd")
    cudd = peers.ask_python("cudd_on_a_diagram", multiplexers, 120)
    agree("the given diagram", answer["dimension"], cudd.answer)
    ours = answer["solve_seconds"]
    yield f"## A given BDD of {answer['stats']['bdd_nodes']:,} nodes\n"
    yield "| | seconds | CUDD ÷ this |\n| --- | ---: | ---: |"
    yield f"| CUDD's quantification{'' if cudd.answer else ', unfinished'} | {cudd.seconds:.2f} | |"
    yield f"| `bdd`, solving | {ours:.5f} | {cudd.seconds / ours:,.0f} |"
    yield f"| `bdd`, whole process | {run.seconds:.5f} | {cudd.seconds / run.seconds:,.0f} |"


def write_table(circuit: Path, table: Path) -> None:
    """Evaluates the one output at all points at once, on Python's long integers."""
    aig, size = Aig.read_ascii(circuit), 1 << TABLE_INPUTS
    ones, values = (1 << size) - 1, [0]
    for half in (1 << index for index in range(TABLE_INPUTS)):
        values.append(int(("1" * half + "0" * half) * (size // half // 2), 2))
    for a, b in aig.gates:
        values.append((values[a >> 1] ^ ones * (a & 1)) & (values[b >> 1] ^ ones * (b & 1)))
    bits = values[aig.outputs[0] >> 1] ^ ones * (aig.outputs[0] & 1)
    table.write_text("\n".join(reversed(f"{bits:0{size}b}")))


def linear_structures(simcirc: Simcirc, scratch: Path) -> Iterator[str]:
    circuit, table = scratch / "linear.aag", scratch / "linear.sbox"
    member = ("random-circuit", "-n", str(TABLE_INPUTS), "--param", "hidden=2")
    simcirc.call("generate", *member, "-o", circuit)
    write_table(circuit, table)
    sage = peers.ask_python("sage_on_a_table", table, 120)
    yield f"## Linear structures of a function of {TABLE_INPUTS} inputs\n"
    yield "| | seconds | Sage ÷ this | peak MB |\n| --- | ---: | ---: | ---: |"
    peak = peak_megabytes(peers.python_command("sage_on_a_table", table))
    yield f"| SageMath, `linear_structures()` alone | {sage.seconds:.3f} | | {peak:.0f} |"
    for form, path in (("a circuit", circuit), ("a table of 8 MB", table)):
        flags = ("--engine", "table", "--linear")
        answer, run = simcirc.solve(path, *flags)
        peak = peak_megabytes([simcirc.binary, "solve", path, *flags])
        agree("the linear structures", answer["dimension"], sage.answer)
        for part, seconds in (("solving", answer["solve_seconds"]), ("whole process", run.seconds)):
            figures = f"{seconds:.4f} | {sage.seconds / seconds:.0f} | {peak:.0f}"
            yield f"| `table` on {form}, {part} | {figures} |"
