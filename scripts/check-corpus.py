#!/usr/bin/env python3
"""Checks simcirc against a folder of public files with reference answers.

The folder has `answers.jsonl` and perhaps `more-answers.jsonl`, one object a file: `file`,
`inputs`, `outputs`, and where known `basis`, `output_dimensions` and `satisfiable`. Files under
`broken/` and `.add` files must be refused. Every other file must at least be read.

A folder of small cases has `expected.jsonl` instead. Its objects may also have `refused`, a word
that the refusal must say, or `note`, if a note is needed, and `note_says`, a word of that note.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

#: Far more than any of the files needs, so that a busy machine does not fail the check.
TIMEOUT = "120"
#: These test the reader, and are too hard for some engines.
ONLY_READ = ("parity-cnf/", "satlib/dubois100.cnf")
NOT_FUNCTIONS = ("LICENSE", "README", "sources.csv")
ANSWERS = ("answers.jsonl", "more-answers.jsonl", "expected.jsonl")


@dataclass(frozen=True)
class Checker:
    binary: Path
    corpus: Path

    def run(self, file: str, *flags: str) -> subprocess.CompletedProcess[str]:
        command = [str(self.binary), "solve", str(self.corpus / file), "--json", *flags]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def solve(self, file: str, *flags: str, timeout: str = TIMEOUT) -> Any:
        finished = self.run(file, "--threads", "1", "--timeout", timeout, *flags)
        if finished.returncode not in (0, 3):
            sys.exit(f"{file}: exit status {finished.returncode}: {finished.stderr}")
        return json.loads(finished.stdout)

    def comparisons(self, file: str, known: dict[str, Any]) -> Iterator[tuple[str, Any, Any]]:
        """What is compared, what simcirc says, and what is right."""
        if "refused" in known or file.startswith("broken/") or file.endswith(".add"):
            refusal = self.run(file)
            yield "refusal", (refusal.returncode, file in refusal.stderr), (1, True)
            cause = refusal.stderr.partition(file)[2]
            yield f"the cause in {cause!r}", known.get("refused", "") in cause, True
            return
        if known.get("note"):
            lines = self.run(file).stderr.splitlines()
            notes = [line.partition(file)[2] or line for line in lines if line.startswith("note:")]
            yield f"a note in {notes}", any(known.get("note_says", "") in it for it in notes), True
        answer = self.solve(file, timeout=TIMEOUT if "basis" in known else "0.1")
        for key in known.keys() & {"inputs", "outputs"}:
            yield key, len(answer[key]), known[key]
        if "basis" in known:
            yield "basis", (answer["status"], answer["basis"]), ("solved", known["basis"])
        if "output_dimensions" in known:
            dimensions = [it["dimension"] for it in self.solve(file, "--per-output")["per_output"]]
            yield "output dimensions", dimensions, known["output_dimensions"]
        if "satisfiable" in known and not file.startswith(ONLY_READ):
            on_diagrams = ["bdd", "bdd-paper"] if "/uf20-" in file else []
            expected = ("solved", [] if known["satisfiable"] else [[0]], known["satisfiable"])
            for engine in ["auto", "sat", "sat-cadical", *on_diagrams]:
                answer = self.solve(file, "--reduce", "--engine", engine)
                found = (answer["status"], answer["basis"], answer["satisfiable"])
                yield f"F(C) by {engine}", found, expected


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("corpus", type=Path)
    checker = Checker(**vars(parser.parse_args()))
    lists = [checker.corpus / name for name in ANSWERS if (checker.corpus / name).exists()]
    if not lists:
        sys.exit(f"{checker.corpus} has none of {', '.join(ANSWERS)}")
    lines = (line for path in lists for line in path.read_text().splitlines())
    answers = {answer["file"]: answer for answer in map(json.loads, lines)}
    paths = (path for path in checker.corpus.rglob("*") if path.is_file())
    others = (it for it in paths if not it.name.startswith(NOT_FUNCTIONS) and it.suffix != ".jsonl")
    files = sorted({*answers, *(str(path.relative_to(checker.corpus)) for path in others)})

    def faults(file: str) -> list[str]:
        compared = checker.comparisons(file, answers.get(file, {}))
        return [
            f"{file}: {what}: {got} is not {want}" for what, got, want in compared if got != want
        ]

    with ThreadPoolExecutor(2) as pool:
        found = [fault for of_file in pool.map(faults, files) for fault in of_file]
    print(*found, f"{len(files)} files checked, {len(found)} faults", sep="\n")
    sys.exit(1 if found else 0)


if __name__ == "__main__":
    main()
