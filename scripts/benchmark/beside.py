"""This build beside another simcirc binary, in turns, so that a change of load hits both alike."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from circuits import FLAGS
from runs import REPEATS, Simcirc, agree

#: For each name, its dimension if it was solved, and the seconds.
Timings = dict[str, tuple[int | None, float]]


def whole(simcirc: Simcirc, source: Path) -> Timings:
    answer, run = simcirc.solve(source, *FLAGS, repeat=False)
    return {source.stem: (answer["dimension"], run.seconds)}


def each_output(simcirc: Simcirc, source: Path) -> Timings:
    answers = simcirc.solve(source, "--per-output", *FLAGS, repeat=False)[0]["per_output"]
    return {
        f"output {index} of {source.stem}": (answer["dimension"], answer["solve_seconds"])
        for index, answer in enumerate(answers)
    }


def compare(ours: Simcirc, other: Simcirc, sources: list[Path]) -> Iterator[str]:
    yield f"## Beside another build\n\nOne thread; the fastest of {REPEATS} runs in turns.\n"
    yield "| work | solved | by the other | this ÷ other, geometric mean | the most | on |"
    yield "| --- | ---: | ---: | ---: | ---: | --- |"
    iscas = [source for source in sources if source.suffix == ".bench"]
    for work, measure, files in (("circuits", whole, sources), ("outputs", each_output, iscas)):
        solved, ratios = [0, 0], {}
        for source in files:
            turns = [[measure(side, source) for side in (ours, other)] for _ in range(REPEATS)]
            for name in turns[0][0]:
                runs = [[turn[side][name] for turn in turns] for side in (0, 1)]
                agree(name, *(dimension for side in runs for dimension, _ in side))
                for side in (0, 1):
                    solved[side] += all(dimension is not None for dimension, _ in runs[side])
                mine, theirs = (min(seconds for _, seconds in side) for side in runs)
                ratios[name] = mine / theirs
        if ratios:
            most = max(ratios, key=lambda name: ratios[name])
            figures = f"{geometric_mean(ratios.values()):.2f} | {ratios[most]:.2f} | {most}"
            yield f"| {len(ratios)} {work} | {solved[0]} | {solved[1]} | {figures} |"
