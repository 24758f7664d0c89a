#!/usr/bin/env python3
"""Lists the cases in which `auto` takes more than 4 times as long as a named engine, plus 0.1 s.

The cases are members of every family, and with --corpus the public circuits in its folders
`iscas85` and `epfl`, the `solve` commands of `hard/answers.jsonl`, and F(C) of each file of `satlib`.
Everything runs on one thread, and reading the file is not timed. `auto` goes first, and each named
engine then gets only the time in which it would have to finish to be that far ahead. So the check
is quick, and easy cases need no other engine. Run it on an idle machine.

The exit status is 1 if `auto` is behind anywhere, or if two answers differ.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

FACTOR = 4
SLACK = 0.1
ENGINES = ("sat", "sat-cadical", "bitwise", "bdd", "bdd-paper", "table", "collision", "quantum")
#: For each family and its flags, sizes around the point where its best engine stops being instant.
FAMILIES = {
    "random-cnf --reduce": (100, 175, 200),
    "parity --reduce": (32, 128, 512),
    "pigeonhole --reduce": (7, 10, 12),
    "random-circuit": (24, 40, 64),
    "hidden-weighted-bit": (24, 32),
    "multiplier": (10, 13),
    "multiplier --param output=all": (16, 32),
    "random-bdd": (64, 256),
    "planted": (24, 64, 256),
    "two-to-one": (24, 40, 128),
    "disguised": (4, 6),
    "even-mansour": (16, 28),
    "feistel": (16, 28),
    "cbc-mac": (16, 28),
}


@dataclass(frozen=True)
class Run:
    seconds: float
    #: What an engine must agree on, or None if it did not finish.
    answer: Any


def solve(binary: Path, case: list[str], engine: str, timeout: float) -> Run:
    limits = ["--engine", engine, "--threads", "1", "--timeout", f"{timeout:.4f}"]
    command = [str(binary), "solve", *case, *limits, "--json"]
    finished = subprocess.run(command, capture_output=True, text=True, check=False)
    if finished.returncode not in (0, 3):
        sys.exit(f"{' '.join(command)} failed: {finished.stderr.strip()}")
    result = json.loads(finished.stdout)
    if result["status"] != "solved":
        return Run(timeout, None)
    seconds = (result["build_seconds"] or 0) + (result["solve_seconds"] or 0)
    return Run(seconds, bool(result["basis"]) if "--decide" in case else result["basis"])


def cases(corpus: Path | None, seeds: int) -> Iterator[list[str]]:
    for family, sizes in FAMILIES.items():
        for size, seed in product(sizes, range(seeds)):
            yield ["--family", *family.split(), "-n", str(size), "--seed", str(seed)]
    if corpus is None:
        return
    for pattern in ("iscas85/*.bench", "epfl/*.aig"):
        yield from ([str(path)] for path in sorted(corpus.glob(pattern)))
    for path in sorted(corpus.glob("satlib/*.cnf")):
        yield [str(path), "--reduce"]
    for line in (corpus / "hard/answers.jsonl").read_text().splitlines():
        command, file, *flags = json.loads(line)["command"]
        if command == "solve":
            yield [str(corpus / "hard" / file), *flags]


def faults(binary: Path, case: list[str], timeout: float) -> Iterator[str]:
    auto = solve(binary, case, "auto", timeout)
    shown = f"{auto.seconds:.3f} s" if auto.answer is not None else f"over {timeout:g} s"
    print(f"{shown:>10}  {' '.join(case)}", flush=True)
    needed = (auto.seconds - SLACK) / FACTOR
    for engine in ENGINES if needed >= 0.001 else ():
        named = solve(binary, case, engine, needed)
        if named.answer is None:
            continue
        if auto.answer is not None and auto.answer != named.answer:
            yield f"{' '.join(case)}: `auto` and `{engine}` give different answers"
        if named.seconds < needed:
            yield f"{' '.join(case)}: `auto` takes {shown}, and `{engine}` {named.seconds:.3f} s"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=Path)
    parser.add_argument("--corpus", type=Path, help="the folder of public files")
    parser.add_argument("--timeout", type=float, default=4, help="for `auto`, in seconds")
    parser.add_argument("--seeds", type=int, default=4, help="for each size of a family")
    parser.add_argument("--only", default="", help="only the cases whose arguments have this text")
    options = parser.parse_args()
    every_case = cases(options.corpus, options.seeds)
    chosen = [case for case in every_case if options.only in " ".join(case)]
    if not chosen:
        parser.error(f"no case has {options.only!r}")
    found = [fault for case in chosen for fault in faults(options.binary, case, options.timeout)]
    print(*found, f"{len(chosen)} cases, {len(found)} faults", sep="\n")
    sys.exit(1 if found else 0)


if __name__ == "__main__":
    main()
