"""Functions whose periods are hard to prove, with ABC's `cec` beside the shifts between circuits.

The folder of cases has a file `answers.jsonl`. Each line has a `command` to run in that folder, the
`shift` or `basis` that it must find, and perhaps a named `engine` that copes with it.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import peers
from aig import Aig
from circuits import FLAGS, LIMIT, cell
from peers import Reply
from runs import Simcirc, agree

BRISTOL = ("FP-mul.txt", "divide64.txt")
PIGEONHOLE = ("--family", "pigeonhole", "-n", "10", "--reduce")


def cases(folder: Path, command: str) -> list[Any]:
    lines = (folder / "answers.jsonl").read_text().splitlines()
    return [case for case in map(json.loads, lines) if case["command"][0] == command]


def ask(simcirc: Simcirc, key: str, *arguments: str | Path) -> tuple[Any, float]:
    """The answer's `key`, or None if a limit was reached, and the seconds."""
    answer, run = simcirc.ask(*arguments, *FLAGS)
    return answer[key] if answer["status"] == "solved" else None, run.seconds


def read(simcirc: Simcirc, source: Path, scratch: Path) -> Aig:
    """An AIGER file is taken gate for gate, so that `cec` gets the circuit that was published."""
    if source.suffix != ".aig":
        simcirc.call("convert", source, "-o", scratch / "converted.aig")
        source = scratch / "converted.aig"
    return Aig.read_binary(source)


def shifts(simcirc: Simcirc, folder: Path, scratch: Path, has_abc: bool) -> Iterator[str]:
    yield "## Shifts between circuits and their rewritings\n"
    yield f"Milliseconds on one thread; – is no answer in {LIMIT} s. `cec` is told the shift.\n"
    yield "| circuit | simcirc | scrambled | `cec` | `cec` ÷ simcirc |"
    yield "| --- | ---: | ---: | ---: | ---: |"
    pairs, solved, ratios = cases(folder, "shift"), [0, 0, 0], []
    for case in pairs:
        _, first, second, *flags = case["command"]
        name, sources = Path(first).stem, [folder / first, folder / second]
        shift, seconds = ask(simcirc, "shift", "shift", *sources, *flags)
        agree(name, case["shift"], shift)

        f, g = (read(simcirc, source, scratch) for source in sources)
        copies = [scratch / "f.aig", scratch / "g.aig"]
        for aig, copy in zip((f, g), copies, strict=True):
            aig.scrambled(seed=0).write_binary(copy)
        shuffled, scrambled_seconds = ask(simcirc, "shift", "shift", *copies, *flags)
        agree(name, len(case["shift"]), None if shuffled is None else len(shuffled))

        g.shifted(case["shift"]).write_binary(copies[1])
        cec = peers.ask_cec(sources[0], copies[1], LIMIT) if has_abc else Reply(None, LIMIT)
        agree(name, True, cec.answer)

        runs = [(shift, seconds), (shuffled, scrambled_seconds), (cec.answer, cec.seconds)]
        solved = [old + (new is not None) for old, (new, _) in zip(solved, runs, strict=True)]
        ratio = ""
        if cec.answer:
            ratios.append(cec.seconds / seconds)
            ratio = f"{ratios[-1]:,.1f}"
        yield f"| {name} | {' | '.join(cell(*run) for run in runs)} | {ratio} |"
    yield f"| **solved of {len(pairs)}** | {' | '.join(map(str, solved))} | |"
    if ratios:
        mean = geometric_mean(ratios)
        yield f"\n`cec` ÷ simcirc is {mean:.1f} in geometric mean, over those that `cec` proves."


def periods(simcirc: Simcirc, folder: Path, bristol: Path | None) -> Iterator[str]:
    yield "## Ciphers, polynomials and arithmetic\n"
    yield f"Milliseconds on one thread; – is no answer in {LIMIT} s.\n"
    yield "| function | dimension | `auto` | named engine | its time |"
    yield "| --- | ---: | ---: | --- | ---: |"
    for case in cases(folder, "solve"):
        _, file, *flags = case["command"]
        name, arguments = " ".join([Path(file).stem, *flags]), [folder / file, *flags]
        yield row(simcirc, name, arguments, case["basis"], case.get("engine"))
    for path in (bristol / file for file in BRISTOL if bristol):
        yield row(simcirc, path.stem, [path], None, None)
    yield row(simcirc, " ".join(PIGEONHOLE[1:]), [*PIGEONHOLE], None, "bdd")


def row(
    simcirc: Simcirc, name: str, arguments: list[str | Path], known: object, engine: str | None
) -> str:
    basis, seconds = ask(simcirc, "basis", "solve", *arguments)
    theirs, named = None, " | "
    if engine:
        theirs, their_seconds = ask(simcirc, "basis", "solve", *arguments, "--engine", engine)
        named = f"`{engine}` | {cell(theirs, their_seconds)}"
    agree(name, known, basis, theirs)
    dimension = "" if basis is None else f"{'≥ ' if '--decide' in arguments else ''}{len(basis)}"
    return f"| {name} | {dimension} | {cell(basis, seconds)} | {named} |"
