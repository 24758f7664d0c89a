#!/usr/bin/env python3
"""Has `rate` check the proofs in our certificates, with the commands that the manual gives."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
#: Files with the flags that shape the function, and then those that choose the question.
EXAMPLES: list[tuple[str, list[str], list[str]]] = [
    ("examples/agree.bench", [], []),
    ("examples/agree.bench", ["--fix", "enable=1"], ["--within", "a,b"]),
    ("examples/adder.blif", ["--output", "sum"], []),
    ("examples/weak.sbox", [], ["--linear"]),
    ("examples/paper.dddmp", [], []),
    ("examples/satisfiable.cnf", ["--reduce"], []),
    ("examples/unsatisfiable.cnf", ["--reduce"], []),
    ("tests/certificates/function.formula", [], []),
]
#: Families with a size, large enough for the solver to simplify the formula between its searches.
MEMBERS: list[tuple[str, int, list[str]]] = [
    ("pigeonhole", 7, ["--reduce"]),
    ("parity", 16, ["--reduce"]),
    ("hidden-weighted-bit", 16, []),
    ("multiplier", 8, []),
    ("planted", 24, []),
    ("random-bdd", 16, []),
]


def manual_commands() -> str:
    page = (TOP / "docs/certificates.md").read_text()
    return page.split("## Checking with an outside program")[1].split("```sh")[1].split("```")[0]


def rate_accepts(scratch: Path) -> bool:
    """Whether the manual's commands verify every formula in the folder `proof`."""
    command = ["sh", "-c", manual_commands()]
    finished = subprocess.run(command, cwd=scratch, stdout=subprocess.PIPE, text=True, check=False)
    verified = finished.stdout.splitlines().count("s VERIFIED")
    return verified == len(list(scratch.glob("proof/*.cnf"))) > 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    binary = parser.parse_args().binary

    def simcirc(*arguments: str | Path) -> None:
        subprocess.run([binary, *arguments], check=True, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory() as folder:
        scratch, proof = Path(folder), Path(folder, "proof")
        cases = [(TOP / file, shaping, question) for file, shaping, question in EXAMPLES]
        for family, n, shaping in MEMBERS:
            simcirc("generate", family, "-n", str(n), "-o", scratch / f"{family}.aag")
            cases.append((scratch / f"{family}.aag", shaping, []))
        for file, shaping, question in cases:
            simcirc("solve", file, *shaping, *question, "--certificate", proof)
            simcirc("check", file, *shaping, "--certificate", proof)
            if not rate_accepts(scratch):
                sys.exit(f"rate refuses the certificate for {file.name}")
        # The last formula needs a search, so its last step alone must not pass.
        steps = proof / "no-other.lrat"
        steps.write_text(steps.read_text().splitlines(keepends=True)[-1])
        if rate_accepts(scratch):
            sys.exit("rate accepts a proof without its steps")
    print(f"rate accepts {len(cases)} certificates, and refuses a forged one")


if __name__ == "__main__":
    main()
