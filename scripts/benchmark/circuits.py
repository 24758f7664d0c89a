"""The ISCAS-85 and EPFL circuits: all outputs together beside the peers, and output by output."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import peers
from aig import Aig
from peers import Reply
from runs import Simcirc, agree

LIMIT = 10
FLAGS = ("--threads", "1", "--timeout", str(LIMIT))


@dataclass(frozen=True)
class Circuit:
    source: Path
    ascii: Path
    #: With the inputs shuffled and half of them negated.
    scrambled: Path


def prepare(simcirc: Simcirc, sources: list[Path], scratch: Path) -> Iterator[Circuit]:
    for source in sources:
        circuit = Circuit(source, scratch / f"{source.stem}.aag", scratch / f"{source.stem}.aig")
        simcirc.call("convert", source, "-o", circuit.ascii)
        Aig.read_ascii(circuit.ascii).scrambled(seed=0).write_binary(circuit.scrambled)
        yield circuit


def slow_peers(simcirc: Simcirc, circuit: Circuit, installed: set[str]) -> dict[str, Reply]:
    """The peers that mostly run to the limit, two at a time."""
    question = circuit.ascii.with_suffix(".qdimacs")
    simcirc.call("convert", circuit.source, "-o", question)
    asks = {
        "Z3": lambda: peers.ask_python("z3_decides", circuit.ascii, LIMIT),
        "CUDD": lambda: peers.ask_python("cudd_on_a_circuit", circuit.ascii, LIMIT),
        "DepQBF": lambda: peers.ask_depqbf(question, LIMIT),
    }
    with ThreadPoolExecutor(2) as pool:
        futures = {peer: pool.submit(ask) for peer, ask in asks.items() if peer in installed}
    return {peer: future.result() for peer, future in futures.items()}


def cell(answer: object, seconds: float) -> str:
    return "–" if answer is None else f"{1000 * seconds:,.1f}"


def together(simcirc: Simcirc, circuits: list[Circuit], installed: set[str]) -> Iterator[str]:
    names = [peer for peer in ("ABC", "Z3", "CUDD", "DepQBF") if peer in installed]
    columns = ["simcirc", "scrambled", *names]
    yield f"## All outputs together\n\nMilliseconds on one thread; – is no answer in {LIMIT} s.\n"
    yield "| circuit | dimension | " + " | ".join(columns) + " | ABC ÷ simcirc |"
    yield "| --- |" + " ---: |" * (len(columns) + 2)
    solved, ratios = dict.fromkeys(columns, 0), {}
    for circuit in circuits:
        name, times = circuit.source.stem, {}
        for column, path in (("simcirc", circuit.source), ("scrambled", circuit.scrambled)):
            answer, run = simcirc.solve(path, *FLAGS)
            times[column] = Reply(answer["dimension"], run.seconds)
        if "ABC" in installed:
            times["ABC"] = peers.ask_abc(circuit.ascii, LIMIT)
        times |= slow_peers(simcirc, circuit, installed)
        answers = {column: reply.answer for column, reply in times.items()}
        agree(name, *(answers.get(column) for column in ("simcirc", "scrambled", "CUDD")))
        agree(name, *(answer > 0 for answer in answers.values() if answer is not None))
        for column in columns:
            solved[column] += answers[column] is not None
        if "ABC" in times:
            ratios[name] = times["ABC"].seconds / times["simcirc"].seconds
        cells = " | ".join(cell(answers[column], times[column].seconds) for column in columns)
        at_least = "≥ " if answers.get("ABC") is None else ""
        ratio = f"{at_least}{ratios[name]:,.1f}" if name in ratios else ""
        yield f"| {name} | {answers['simcirc']} | {cells} | {ratio} |"
    yield f"| **solved of {len(circuits)}** | | " + " | ".join(map(str, solved.values())) + " | |"
    if ratios:
        least = min(ratios, key=lambda name: ratios[name])
        yield f"\nABC ÷ simcirc is {geometric_mean(ratios.values()):.1f} in geometric mean, with"
        yield f"ABC's misses counted as {LIMIT} s. The least is {ratios[least]:.1f}, on {least}."


def each_output(simcirc: Simcirc, path: Path) -> list[Any]:
    flags = ("--per-output", "--timeout", "1", "--threads", "2")
    return list(simcirc.solve(path, *flags, repeat=False)[0]["per_output"])


def one_by_one(simcirc: Simcirc, circuits: list[Circuit], other: Simcirc | None) -> Iterator[str]:
    yield "## Each output alone\n\nOutputs solved in 1 s each, two at a time on one thread each.\n"
    builds = [simcirc, other] if other else [simcirc]
    columns = ["outputs", "solved", "slowest, s", "solved when scrambled", "slowest, s"]
    columns += ["by another build", "when scrambled"] if other else []
    yield f"| circuit | {' | '.join(columns)} |"
    yield "| --- |" + " ---: |" * len(columns)
    counts: dict[str, list[list[int]]] = {}
    for circuit in circuits:
        print(f"each output of {circuit.source.stem}", file=sys.stderr)
        paths = (circuit.source, circuit.scrambled)
        runs = [each_output(build, path) for build in builds for path in paths]
        for answers in zip(*runs, strict=True):
            agree(answers[0]["output"], *(answer["dimension"] for answer in answers))
        times = [[it["solve_seconds"] for it in run if it["status"] == "solved"] for run in runs]
        cells = [f"{len(solved)} | {max(solved, default=0):.2f}" for solved in times[:2]]
        cells += [str(len(solved)) for solved in times[2:]]
        yield f"| {circuit.source.stem} | {len(runs[0])} | {' | '.join(cells)} |"
        counts.setdefault(circuit.source.parent.name, []).append([*map(len, [runs[0], *times])])
    for suite, rows in counts.items():
        outputs, plain, scrambled, *by_other = map(sum, zip(*rows, strict=True))
        totals = [outputs, plain, "", scrambled, "", *by_other]
        yield f"| **{suite}** | {' | '.join(map(str, totals))} |"
