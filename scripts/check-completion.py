#!/usr/bin/env python3
"""Has ABC confirm that a quotient after its equations is the function, or a completion of it.

Given a folder of public files, it does so for those too, and compares the best completions with the
folder's `best-answers.jsonl`: one object a file, whose `output_best` has pairs of an output and its
dimension. Every output of a PLA there must be settled.
"""

import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
#: Far more than any of the files needs, so that a busy machine does not fail the check.
TIMEOUT = "120"
FAMILIES = [
    "two-to-one -n 10 --param dimension=3",
    "random-circuit -n 12 --param hidden=2 --param outputs=3",
    "random-bdd -n 12 --param width=8 --param dimension=2",
]
PUBLIC_FUNCTIONS = ["iscas85/c880.bench", "iscas85/c2670.bench", "pla/mish.pla", "pla/x2dn.pla"]

#: A cube's inputs and its outputs, in the characters of a PLA.
Cubes = list[tuple[str, str]]


def cubes_of(path: Path) -> Cubes | None:
    """The rows of a PLA of the default type, if it has don't-cares. simcirc does not read them."""
    lines = [line.split("#")[0].strip() for line in path.read_text().splitlines()]
    directives = {line.split()[0]: line.split()[1:] for line in lines if line.startswith(".")}
    if ".type" in directives:
        return None
    inputs, outputs = int(directives[".i"][0]), int(directives[".o"][0])
    rows = "".join(line for line in lines if line[:1] in set("012-~"))
    cells = "".join(rows.replace("|", "").replace("2", "-").split())
    width = inputs + outputs
    cubes = [
        (cells[at : at + inputs], cells[at + inputs : at + width])
        for at in range(0, len(cells), width)
    ]
    return cubes if any("-" in marks for _, marks in cubes) else None


def cover(name: str, signals: list[str], rows: list[str]) -> list[str]:
    return [f".names {' '.join(signals if rows else [])} {name}", *(f"{row} 1" for row in rows)]


def model(name: str, inputs: list[str], outputs: list[str], body: list[str]) -> str:
    ports = [f".inputs {' '.join(inputs)}", f".outputs {' '.join(outputs)}"]
    return "\n".join([f".model {name}", *ports, *body, ".end", ""])


def after_equations(quotient: str, equations: list[list[int]]) -> list[str]:
    """Lines of BLIF in which h0, h1, … are the quotient of the sums of x0, x1, …."""
    body = [".names zero"]
    ports: dict[str, list[str]] = {".inputs": [], ".outputs": []}
    for keyword, *words in filter(None, map(str.split, quotient.replace("\\\n", " ").splitlines())):
        renamed = [f"g_{word}" for word in words]
        if keyword in ports:
            ports[keyword] += renamed
        elif keyword == ".names":
            body.append(" ".join([keyword, *renamed]))
        elif keyword[0] in "01-":
            body.append(" ".join([keyword, *words]))
    for index, (port, terms) in enumerate(zip(ports[".inputs"], equations, strict=True)):
        so_far = "zero"
        for term in terms:
            body += cover(f"y{index}_{term}", [so_far, f"x{term}"], ["01", "10"])
            so_far = f"y{index}_{term}"
        body += cover(port, [so_far], ["1"])
    for index, port in enumerate(ports[".outputs"]):
        body += cover(f"h{index}", [port], ["1"])
    return body


@dataclass(frozen=True)
class Checker:
    binary: Path
    folder: Path

    def simcirc(self, *arguments: str | Path) -> str:
        command = [self.binary, *arguments]
        finished = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False
        )
        if finished.returncode != 0:
            sys.exit(f"{command}: exit status {finished.returncode}: {finished.stderr}")
        return finished.stdout

    def solve(self, file: Path, *flags: str) -> Any:
        return json.loads(self.simcirc("solve", file, "--json", "--timeout", TIMEOUT, *flags))

    def are_equivalent(self, first: str, second: str) -> bool:
        abc = shutil.which("berkeley-abc") or "abc"
        script = f"read {first}; strash; write 1.aig; read {second}; strash; cec -n 1.aig"
        verdict = subprocess.check_output([abc, "-c", script], cwd=self.folder, text=True)
        if "are equivalent" not in verdict and "NOT EQUIVALENT" not in verdict:
            sys.exit(f"ABC gave no verdict: {verdict}")
        return "are equivalent" in verdict

    def divide(self, file: Path, *flags: str) -> tuple[Any, str]:
        answer = self.solve(file, "--quotient", "g.blif", *flags)
        if len(answer["equations"]) != len(answer["inputs"]) - answer["dimension"]:
            sys.exit(f"{file}: the quotient does not have one input fewer for each dimension")
        return answer, (self.folder / "g.blif").read_text()

    def is_function(self, answer: Any, quotient: str) -> bool:
        """Whether the quotient after the equations is `f.blif`."""
        inputs = [f"x{input}" for input in range(len(answer["inputs"]))]
        outputs = [f"h{output}" for output in range(len(answer["outputs"]))]
        body = after_equations(quotient, answer["equations"])
        (self.folder / "h.blif").write_text(model("composed", inputs, outputs, body))
        return self.are_equivalent("f.blif", "h.blif")

    def check_quotient(self, file: Path) -> None:
        self.simcirc("convert", file, "-o", "f.blif")
        answer, quotient = self.divide(file)
        if not self.is_function(answer, quotient):
            sys.exit(f"{file}: the quotient after its equations is another function")
        print(f"{file.name}: the quotient by dimension {answer['dimension']} is the function")

    def check_that_a_wrong_equation_shows(self, file: Path) -> None:
        self.simcirc("convert", file, "-o", "f.blif")
        answer, quotient = self.divide(file)
        answer["equations"][0].pop()
        if self.is_function(answer, quotient):
            sys.exit("a wrong equation goes unnoticed")

    def check_completion(self, file: Path, cubes: Cubes, kept: list[int]) -> None:
        """With its don't-cares set to 1, the completion is the table with them set to 1."""
        selection = [word for output in kept for word in ("--output", str(output))]
        answer, quotient = self.divide(file, "--dont-care", "best", *selection)
        inputs = [f"x{input}" for input in range(len(answer["inputs"]))]
        outputs = [f"f{output}" for output in kept]
        ours, theirs = after_equations(quotient, answer["equations"]), []
        for index, output in enumerate(kept):
            ours += cover(f"d{output}", inputs, [x for x, marks in cubes if marks[output] == "-"])
            ours += cover(f"f{output}", [f"h{index}", f"d{output}"], ["1-", "-1"])
            theirs += cover(
                f"f{output}", inputs, [x for x, marks in cubes if marks[output] in "1-"]
            )
        (self.folder / "f.blif").write_text(model("table", inputs, outputs, theirs))
        (self.folder / "h.blif").write_text(model("composed", inputs, outputs, ours))
        if not self.are_equivalent("f.blif", "h.blif"):
            sys.exit(f"{file}: the completion of the outputs {kept} changes a care point")

    def check_table(self, file: Path, known: list[list[int]]) -> None:
        parts = self.solve(file, "--dont-care", "best", "--per-output")["per_output"]
        dimensions = [part["dimension"] for part in parts]
        for output, dimension in known:
            if dimensions[output] != dimension:
                sys.exit(f"{file}: output {output} has {dimensions[output]}, not {dimension}")
        if cubes := cubes_of(file):
            outputs = list(range(len(parts)))
            richest = max(outputs, key=lambda at: sum(marks[at] == "-" for _, marks in cubes))
            self.check_completion(file, cubes, outputs)
            self.check_completion(file, cubes, [richest])
            print(f"{file.name}: care points kept; known answers that hold: {len(known)}")


def random_table(seed: int, inputs: int) -> str:
    """A few cubes that are 1, and a few larger ones that are open."""
    generator = random.Random(seed)
    rows = [
        "".join(generator.choices("01" + "-" * dashes, k=inputs)) + " " + marks
        for dashes, marks in [(2, "10"), (2, "01"), (3, "11"), (8, "--"), (8, "-0"), (8, "0-")]
    ]
    return "\n".join([f".i {inputs}", ".o 2", *rows, ".e", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("corpus", type=Path, nargs="?")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        checker = Checker(arguments.binary.resolve(), Path(folder))
        checker.check_that_a_wrong_equation_shows(EXAMPLES / "simon.formula")
        for family in FAMILIES:
            name = family.split()[0] + (".dddmp" if "bdd" in family else ".aig")
            checker.simcirc("generate", *family.split(), "-o", name)
            checker.check_quotient(checker.folder / name)
        checker.check_table(EXAMPLES / "dont-cares.pla", [[0, 1]])
        for seed, inputs in enumerate([8, 12, 24]):
            table = checker.folder / f"random-{inputs}.pla"
            table.write_text(random_table(seed, inputs))
            checker.check_table(table, [])
        if arguments.corpus:
            check_corpus(checker, arguments.corpus.resolve())


def check_corpus(checker: Checker, corpus: Path) -> None:
    for name in PUBLIC_FUNCTIONS:
        checker.check_quotient(corpus / name)
    lines = map(json.loads, (corpus / "best-answers.jsonl").read_text().splitlines())
    known = {corpus / line["file"]: line["output_best"] for line in lines}
    for file in sorted({*corpus.glob("pla*/*.pla"), *known}):
        checker.check_table(file, known.get(file, []))


if __name__ == "__main__":
    main()
