#!/usr/bin/env python3
"""Checks that outside programs agree with the files that simcirc writes.

Seeded random formulas are evaluated here and converted by simcirc. ABC must find its AIGER, BENCH
and BLIF and its truth tables equivalent to the table, DepQBF must give the right answer for its
QDIMACS and DIMACS, CUDD must load the table from its DDDMP, and Graphviz must draw its DOT. Then
every check must fail on a function that differs. In the other direction, simcirc must read what ABC
and CUDD write, truth tables and Verilog included.

Needs `berkeley-abc` (or `abc`), `yosys`, `depqbf` and `dot` on the PATH, and Python's `dd`.
"""

import argparse
import ctypes
import importlib
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

CASES = 24
SATISFIABLE, UNSATISFIABLE = 10, 20
AWKWARD_NAMES = ['say "hi"', "back\\N", "<b>&lt;</b>", "a#b (c)", "é = 1,"]


@dataclass(frozen=True)
class Case:
    """A function: its file for simcirc, and at each point its outputs as the bits of a number."""

    source: Path
    inputs: list[str]
    outputs: list[str]
    table: list[int]

    @property
    def all_true(self) -> int:
        return (1 << len(self.outputs)) - 1

    def zero_but_for(self, first: int) -> "Case":
        return replace(self, table=[first] + [0] * (len(self.table) - 1))

    def is_satisfiable(self) -> bool:
        return self.all_true in self.table

    def has_period(self) -> bool:
        points = range(len(self.table))
        return any(all(self.table[x] == self.table[x ^ s] for x in points) for s in points[1:])

    def as_blif(self) -> str:
        """The table, one row a point, which shares nothing with simcirc's circuit."""
        inputs = " ".join(self.inputs)
        lines = [".model table", f".inputs {inputs}", f".outputs {' '.join(self.outputs)}"]
        for bit, output in enumerate(self.outputs):
            ones = [x for x, value in enumerate(self.table) if value >> bit & 1]
            lines.append(f".names {inputs if ones else ''} {output}")
            lines += [f"{x:0{len(self.inputs)}b}"[::-1] + " 1" for x in ones]
        return "\n".join([*lines, ".end\n"])


def random_case(seed: int, folder: Path) -> Case:
    """Odd seeds hide a period. Some outputs are constants or bare inputs."""
    rng = random.Random(seed)
    inputs = [f"in{i}" for i in range(2 + seed % 7)]
    points = range(1 << len(inputs))
    true = (1 << len(points)) - 1
    columns = {name: sum((x >> i & 1) << x for x in points) for i, name in enumerate(inputs)}
    columns |= {"0": 0, "1": true}
    lines = [f"inputs {' '.join(inputs)}"]

    def define(name: str, a: str, operator: str, b: str) -> str:
        negate = rng.random() < 0.5
        left, right = columns[a], columns[b] ^ (true if negate else 0)
        columns[name] = {"&": left & right, "|": left | right, "^": left ^ right}[operator]
        lines.append(f"{name} = {a} {operator} {'!' * negate}{b}")
        return name

    signals = [define(f"m{x}", x, "^", inputs[0]) for x in inputs[1:]] if seed % 2 else inputs[:]
    for gate in range(12 * len(inputs)):
        a, b = rng.choice(signals[-3:]), rng.choice(signals)
        signals.append(define(f"g{gate}", a, rng.choice("&|^^"), b))
    roots = signals[-1 - seed % 3 :] + [[], [], ["0", "1"], [], [inputs[1]]][seed % 5]
    outputs = [define(f"out{i}", root, "^", "0") for i, root in enumerate(roots)]
    source = folder / f"case{seed}.formula"
    source.write_text("\n".join([*lines, f"outputs {' '.join(outputs)}"]))
    table = [sum((columns[name] >> x & 1) << i for i, name in enumerate(outputs)) for x in points]
    return Case(source, inputs, outputs, table)


class Cudd:
    """The CUDD inside `dd.cudd`, called directly: its wrapper loads only files with one root."""

    def __init__(self) -> None:
        self.module = importlib.import_module("dd.cudd")
        self.library = ctypes.CDLL(self.module.__file__)
        self.library.Cudd_Init.restype = ctypes.c_void_p
        self.library.Cudd_Eval.restype = ctypes.c_void_p
        self.library.Cudd_ReadOne.restype = ctypes.c_void_p

    def table(self, path: Path, inputs: int, copies: dict[str, Path]) -> list[int]:
        """Loads `path`, and stores it again in another order, in each mode that `copies` names."""
        cudd, by_position, by_id, any_mode = self.library, 1, 0, ord("D")
        manager = ctypes.c_void_p(cudd.Cudd_Init(inputs, 0, 256, 1024, ctypes.c_size_t(0)))
        roots = ctypes.POINTER(ctypes.c_void_p)()
        count = cudd.Dddmp_cuddBddArrayLoad(
            *(manager, by_position, None, by_id, None, None, None),
            *(any_mode, bytes(path), None, ctypes.byref(roots)),
        )
        numbers = ctypes.c_int * inputs

        def holds(root: int, x: int) -> bool:
            point = numbers(*(x >> i & 1 for i in range(inputs)))
            leaf = cudd.Cudd_Eval(manager, ctypes.c_void_p(roots[root]), point)
            return bool(leaf == cudd.Cudd_ReadOne(manager))

        table = [sum(holds(root, x) << root for root in range(count)) for x in range(1 << inputs)]
        cudd.Cudd_ShuffleHeap(manager, numbers(*random.Random(0).sample(range(inputs), inputs)))
        for mode, copy in copies.items():
            cudd.Dddmp_cuddBddArrayStore(
                *(manager, None, count, roots, None, None, None),
                *(ord(mode), by_id, bytes(copy), None),
            )
        cudd.Cudd_Quit(manager)
        return table


class Checker:
    def __init__(self, simcirc: Path, folder: Path) -> None:
        self.simcirc, self.folder, self.cudd = simcirc, folder, Cudd()

    def run(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=300, check=False
        )

    def convert(self, source: Path, extension: str) -> Path:
        target = self.folder / f"written.{extension}"
        result = self.run(self.simcirc, "convert", source, "-o", target)
        if result.returncode != 0:
            sys.exit(f"simcirc did not convert {source.name} to {extension}: {result.stderr}")
        return target

    def abc(self, commands: str) -> str:
        return self.run(shutil.which("berkeley-abc") or "abc", "-c", commands).stdout

    def cec(self, first: Path, second: Path, by_name: bool = True) -> bool:
        # ABC exits with 0 whatever happens, so only its words count.
        report = self.abc(f"cec {'' if by_name else '-n'} {first.name} {second.name}")
        if "Networks are equivalent" not in report and "NOT EQUIVALENT" not in report:
            sys.exit(f"ABC did not compare {first.name} and {second.name}: {report}")
        return "Networks are equivalent" in report

    def reference(self, case: Case) -> Path:
        path = self.folder / "reference.blif"
        path.write_text(case.as_blif())
        return path

    def depqbf(self, path: Path) -> bool:
        result = self.run("depqbf", path)
        if result.returncode not in (SATISFIABLE, UNSATISFIABLE):
            sys.exit(f"DepQBF did not read {path.name}: {result.stderr}")
        return result.returncode == SATISFIABLE

    def netlist_agrees(self, extension: str) -> Callable[[Case], bool]:
        return lambda case: self.cec(self.reference(case), self.convert(case.source, extension))

    def truth_agrees(self, case: Case) -> bool:
        rows = self.convert(case.source, "truth").read_text().split()
        copy = self.folder / "row.blif"
        for bit, row in enumerate(rows):
            column = replace(case, outputs=["f"], table=[it >> bit & 1 for it in case.table])
            # ABC aborts on a constant row, which reads alike in any order.
            if len(set(row)) == 1:
                if column.table != [int(digit) for digit in row]:
                    return False
                continue
            (self.folder / "row.truth").write_text(row + "\n")
            copy.unlink(missing_ok=True)
            self.abc(f"read_truth -xf row.truth; strash; write_blif {copy.name}")
            if not self.cec(self.reference(column), copy, by_name=False):
                return False
        return len(rows) == len(case.outputs)

    def qdimacs_agrees(self, case: Case) -> bool:
        return self.depqbf(self.convert(case.source, "qdimacs")) == case.has_period()

    def dimacs_agrees(self, case: Case) -> bool:
        return self.depqbf(self.convert(case.source, "cnf")) == case.is_satisfiable()

    def dddmp_agrees(self, case: Case) -> bool:
        written = self.convert(case.source, "dddmp")
        if len(case.outputs) == 1:
            # As users of dd load it, with variables matched by name.
            manager = self.cudd.module.BDD()
            manager.declare(*reversed(case.inputs))
            [root] = manager.load(str(written))
            ones = root.count(len(case.inputs))
            del root
            if ones != sum(case.table):
                return False
        return self.cudd.table(written, len(case.inputs), {}) == case.table

    def drawn_texts(self, source: Path) -> set[str | None]:
        result = self.run("dot", "-Tsvg", self.convert(source, "dot"))
        if result.returncode != 0 or result.stderr:
            sys.exit(f"Graphviz did not draw {source.name}: {result.stderr}")
        return {text.text for text in ElementTree.fromstring(result.stdout).findall(".//{*}text")}

    def dot_agrees(self, case: Case) -> bool:
        of_circuit = self.drawn_texts(case.source)
        of_diagram = self.drawn_texts(self.convert(case.source, "dddmp"))
        return {*case.inputs, *case.outputs} <= of_circuit and {*case.outputs} <= of_diagram

    def reads_abc_and_cudd(self, case: Case) -> bool:
        copies = {mode: self.folder / f"cudd-{mode}.dddmp" for mode in "AB"}
        endings = ["aig", "bench", "pla", "v"]
        # ABC writes no truth tables of fewer than three inputs.
        endings += ["hex.truth", "binary.truth"] if len(case.inputs) >= 3 else []
        by_abc = [self.folder / f"abc.{ending}" for ending in endings]
        for stale in [*copies.values(), *by_abc]:
            stale.unlink(missing_ok=True)
        self.cudd.table(self.convert(case.source, "dddmp"), len(case.inputs), copies)
        self.abc(
            f"read {self.convert(case.source, 'blif').name}; strash; write_aiger abc.aig; "
            "write_verilog abc.v; "
            "if -K 4; write_bench abc.bench; collapse; write_pla abc.pla; "
            "strash; &get; &write_truths abc.hex.truth; &write_truths -x abc.binary.truth"
        )
        reference = self.reference(case)
        files = [*copies.values(), *by_abc]
        return all(self.cec(reference, self.convert(it, "blif"), by_name=False) for it in files)

    def awkward_names_are_held(self) -> bool:
        source, count = self.folder / "names.aag", len(AWKWARD_NAMES)
        lines = [f"aag {count} {count} 0 1 0", *(str(2 * i + 2) for i in range(count)), "3"]
        lines += [f"i{i} {name}" for i, name in enumerate(AWKWARD_NAMES)]
        source.write_text("\n".join([*lines, "o0 OUTPUT1"]), encoding="utf-8")
        aiger, *others = (self.convert(source, it) for it in ("aig", "bench", "blif"))
        is_same = all(self.cec(aiger, other, by_name=False) for other in others)
        return is_same and set(AWKWARD_NAMES) <= self.drawn_texts(source)

    def file_agrees(self, path: Path) -> bool:
        original = Path(shutil.copy(path, self.folder / f"original{path.suffix}"))
        copies = (self.convert(original, extension) for extension in ("aig", "bench", "blif"))
        return all(self.cec(original, copy, by_name=False) for copy in copies)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simcirc", type=Path, help="the binary")
    parser.add_argument("files", type=Path, nargs="*", help="combinational circuits to convert too")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        checker = Checker(arguments.simcirc.resolve(), Path(folder))
        cases = [random_case(seed, Path(folder)) for seed in range(CASES)]
        for question in (Case.has_period, Case.is_satisfiable):
            if {question(case) for case in cases} != {False, True}:
                sys.exit(f"the cases do not have both answers to {question.__name__}")
        wrong_tables = [replace(it, table=[it.table[0] ^ 1, *it.table[1:]]) for it in cases[:6]]
        # A single 1 leaves no period, and a constant has them all.
        wrong_periods = [it.zero_but_for(int(it.has_period())) for it in cases]
        wrong_models = [it.zero_but_for(0 if it.is_satisfiable() else it.all_true) for it in cases]
        wrong_names = [replace(cases[0], outputs=["other"])]
        checks = [
            ("ABC on AIGER", checker.netlist_agrees("aig"), wrong_tables),
            ("ABC on BENCH", checker.netlist_agrees("bench"), wrong_tables),
            ("ABC on BLIF", checker.netlist_agrees("blif"), wrong_tables),
            ("ABC on truth tables", checker.truth_agrees, wrong_tables),
            ("DepQBF on QDIMACS", checker.qdimacs_agrees, wrong_periods),
            ("DepQBF on DIMACS", checker.dimacs_agrees, wrong_models),
            ("CUDD on DDDMP", checker.dddmp_agrees, wrong_tables),
            ("Graphviz on DOT", checker.dot_agrees, wrong_names),
            ("simcirc on ABC's and CUDD's files", checker.reads_abc_and_cudd, wrong_tables),
        ]
        faults = []
        for title, agrees, wrong in checks:
            faults += [f"{title}: {it.source.name} differs" for it in cases if not agrees(it)]
            faults += [f"{title}: a wrong {it.source.name} passed" for it in wrong if agrees(it)]
            print(f"{title}: {len(cases)} functions, {len(wrong)} controls")
        if not checker.awkward_names_are_held():
            faults.append("awkward names were not held")
        faults += [f"ABC: {it} differs" for it in arguments.files if not checker.file_agrees(it)]
    print("\n".join(faults) or "all agree")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
