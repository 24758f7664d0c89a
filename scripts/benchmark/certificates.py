"""Making and checking certificates: the circuits as they are, and CNF files through F(C)."""

from __future__ import annotations

import json
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from runs import Simcirc, agree, fastest

LIMIT = 30
#: A CNF file takes part if `sat-cadical` solves its F(C) in this time.
SCREENING_LIMIT = 5


def table(simcirc: Simcirc, sources: list[Path], scratch: Path, *flags: str) -> Iterator[str]:
    yield "| file | dimension | certifying, s | checking, s | checking ÷ certifying | size, kB |"
    yield "| --- | ---: | ---: | ---: | ---: | ---: |"
    folder, ratios = scratch / "certificate", {}
    for source in sources:
        claim: list[str | Path] = [source, *flags, "--certificate", folder]
        answer, made = simcirc.solve(*claim, "--threads", "1", "--timeout", str(LIMIT))
        written = answer["certificate"]
        if written["lower_bound"] and written["upper_bound"] and made.seconds <= LIMIT:
            checked = fastest([simcirc.binary, "check", *claim, "--json"], 3600)
            if not checked.output:
                raise SystemExit(f"error: the certificate for {source} is refused")
            agree(source.stem, answer["basis"], json.loads(checked.output)["basis"])
            ratios[source.stem] = checked.seconds / made.seconds
            times = f"{made.seconds:.3f} | {checked.seconds:.3f} | {ratios[source.stem]:.2f}"
            figures = f"{times} | {written['bytes'] / 1000:,.0f}"
        else:
            figures = "– | | |"
        yield f"| {source.stem} | {answer['dimension']} | {figures} |"
        shutil.rmtree(folder, ignore_errors=True)
    yield f"\n{len(ratios)} of {len(sources)} are certified."
    if ratios:
        most = max(ratios, key=lambda name: ratios[name])
        yield f"Checking ÷ certifying is at most {ratios[most]:.2f}, on {most}."


def of_circuits(simcirc: Simcirc, sources: list[Path], scratch: Path) -> Iterator[str]:
    yield "## Certificates\n\nWhole processes on one thread: `solve --certificate`, and `check`."
    yield f"– is no whole certificate in {LIMIT} s.\n"
    yield from table(simcirc, sources, scratch)


def is_solved_plainly(simcirc: Simcirc, source: Path) -> bool:
    flags = ("--reduce", "--engine", "sat-cadical", "--timeout", str(SCREENING_LIMIT))
    command: list[str | Path] = [simcirc.binary, "solve", source, *flags]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def of_reductions(simcirc: Simcirc, sources: list[Path], scratch: Path) -> Iterator[str]:
    solved = [source for source in sources if is_solved_plainly(simcirc, source)]
    yield f"## Certificates for F(C)\n\nThe {len(solved)} of {len(sources)} CNF files whose F(C)"
    yield f"`sat-cadical` solves in {SCREENING_LIMIT} s, measured in the same way.\n"
    yield from table(simcirc, solved, scratch, "--reduce")
