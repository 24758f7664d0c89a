#!/usr/bin/env python3
"""Runs the OpenQASM files of simcirc in Qiskit, and the example of docs/ciphers.md.

The samples of each file must span exactly the space that is orthogonal to V(f), and the work qubits
must end as 0. Needs the packages qiskit and qiskit-aer.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from qiskit import ClassicalRegister, qasm2  # type: ignore[import-untyped]
from qiskit_aer import AerSimulator  # type: ignore[import-untyped]

PAGE = Path(__file__).resolve().parent.parent / "docs" / "ciphers.md"
#: The functions below give each direction in at least one of 32 shots.
SHOTS = 1000
FILES = {
    "and.formula": "f = q & (p ^ r)",
    "linear.formula": "f = a ^ b; g = b ^ c; h = !d",
    "product.formula": "f = a & b & c & !d",
    "names.blif": ".inputs é;x q[0] //b\n.outputs */\n.names é;x q[0] */\n01 1\n10 1\n.end",
}
#: A file or a family, and its periods as bit strings, or else their dimension. Most of the strings
#: differ from their mirror images, so that a reversed register shows.
CASES: list[tuple[str, list[str] | int]] = [
    ("and.formula", ["101"]),
    ("linear.formula", ["1110"]),
    ("product.formula", 0),
    ("names.blif", ["110", "001"]),
    ("two-to-one -n 5 --param secret=11010", ["11010"]),
    ("two-to-one -n 5 --param dimension=0", 0),
    ("two-to-one -n 6 --param dimension=2", 2),
    ("planted -n 5 --param secret=00101", ["00101"]),
    ("random-bdd -n 6 --param width=4 --param dimension=2", 2),
    ("even-mansour -n 8 --param secret=11010010", ["11010010"]),
    ("feistel -n 4 --param secret=0100", ["01001"]),
    ("cbc-mac -n 5 --param secret=01100", ["011001"]),
]


def rank(vectors: Iterable[int]) -> int:
    basis: list[int] = []
    for vector in vectors:
        rest = vector
        for other in basis:
            rest = min(rest, rest ^ other)
        if rest:
            basis.append(rest)
    return len(basis)


@dataclass(frozen=True)
class Checker:
    binary: Path
    folder: Path

    def simcirc(self, arguments: str) -> str:
        command = [str(self.binary), *shlex.split(arguments)]
        finished = subprocess.run(command, cwd=self.folder, capture_output=True, check=False)
        if finished.returncode != 0:
            sys.exit(f"simcirc {arguments}: {finished.stderr.decode()}")
        return finished.stdout.decode()

    def check(self, source: str, known: list[str] | int) -> None:
        is_file = source in FILES
        answer = json.loads(self.simcirc(f"solve {'' if is_file else '--family'} {source} --json"))
        self.simcirc(f"{'convert' if is_file else 'generate'} {source} -o case.qasm")
        inputs, outputs = len(answer["inputs"]), len(answer["outputs"])
        periods = [sum(1 << one for one in vector) for vector in answer["basis"]]
        if isinstance(known, list):
            periods = [int(bits[::-1], 2) for bits in known]
        dimension = len(known) if isinstance(known, list) else known

        circuit = qasm2.load(self.folder / "case.qasm")
        gates = circuit.count_ops()
        work = range(inputs + outputs, circuit.num_qubits)
        header = re.search(
            r"with (\d+) qubits? .* ([\d,]+) Toffoli", (self.folder / "case.qasm").read_text()
        )
        stated = header and [int(number.replace(",", "")) for number in header.groups()]
        registers = [register.size for register in circuit.cregs]
        circuit.add_register(ClassicalRegister(len(work)))
        circuit.measure(work, range(inputs, inputs + len(work)))
        counts = AerSimulator().run(circuit, shots=SHOTS, seed_simulator=0).result().get_counts()
        samples = [int(bits.replace(" ", ""), 2) for bits in counts]

        claims = {
            "the dimension is the known one": answer["dimension"] == dimension,
            "it has one classical register, of a bit an input": registers == [inputs],
            "it has only the promised gates": gates.keys() <= {"h", "x", "cx", "ccx", "measure"},
            "the header is right": stated == [circuit.num_qubits, gates.get("ccx", 0)],
            "the work qubits end as 0": max(samples) < 1 << inputs,
            "the samples are orthogonal to the periods": not any(
                (sample & period).bit_count() % 2 for sample in samples for period in periods
            ),
            "the samples span all that is orthogonal": rank(samples) == inputs - dimension,
        }
        for claim, holds in claims.items():
            if not holds:
                sys.exit(f"{source}: it is not so that {claim}")
        print(f"{source}: {circuit.num_qubits} qubits, dimension {dimension}")

    def check_the_page(self) -> None:
        """Its Python block, after its commands, prints the text block that follows it."""
        page = PAGE.read_text()
        for arguments in re.findall(r"^\$ simcirc (.*\.qasm)$", page, re.MULTILINE):
            self.simcirc(arguments)
        [(program, expected)] = re.findall(
            r"```python\n(.*?)```.*?```text\n(.*?)```", page, re.DOTALL
        )
        printed = subprocess.check_output([sys.executable, "-c", program], cwd=self.folder)
        if printed.decode() != expected:
            sys.exit(f"{PAGE.name}: the program prints {printed!r}, not {expected!r}")
        print(f"{PAGE.name}: the program prints what the page says")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    with tempfile.TemporaryDirectory() as folder:
        checker = Checker(parser.parse_args().binary.resolve(), Path(folder))
        for name, text in FILES.items():
            (checker.folder / name).write_text(text + "\n")
        (checker.folder / "examples").symlink_to(PAGE.parent.parent / "examples")
        for source, known in CASES:
            checker.check(source, known)
        checker.check_the_page()


if __name__ == "__main__":
    main()
