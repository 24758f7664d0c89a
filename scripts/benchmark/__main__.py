"""Runs simcirc and its peers on the same inputs, checks that they agree, and writes the ratios.

Usage, from the top of the checkout and with nothing else running (about 20 minutes):

    python3 scripts/benchmark ISCAS85_FOLDER EPFL_FOLDER
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

import circuits
import peers
import specialists
from runs import Simcirc

BENCHES = {
    "kernels": "The kernels",
    "reduction": "`sat-cadical` on F(C) beside CaDiCaL on C",
    "reading": "Reading large files",
    "sweep": "The overhead of a sweep",
}


def cargo_bench(name: str) -> Iterator[str]:
    command = ["cargo", "bench", "--quiet", "--bench", name]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
    yield f"## {BENCHES[name]}\n\n`{' '.join(command)}`\n"
    yield output if output.startswith("|") else f"```text\n{output}\n```"


def heading() -> Iterator[str]:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    machine = f"{model[1] if model else 'an unknown processor'}, {os.cpu_count()} cores"
    yield f"# Benchmark\n\nWritten by `scripts/benchmark` on {date.today()}, on {machine}."
    yield "[docs/performance.md](../docs/performance.md) gives the method."


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__.split("\n")[0])
    parser.add_argument("folders", nargs="+", type=Path, help="folders of .bench and .aig files")
    parser.add_argument("--out", type=Path, default=Path("results/benchmark.md"))
    arguments = parser.parse_args()
    patterns = [(folder, kind) for folder in arguments.folders for kind in ("*.bench", "*.aig")]
    sources = [path for folder, kind in patterns for path in sorted(folder.glob(kind))]
    if not sources:
        parser.error("the folders hold no .bench or .aig file")
    installed = peers.available()
    subprocess.run(["cargo", "build", "--release", "--bins", "--benches"], check=True)
    simcirc = Simcirc(Path(os.environ.get("CARGO_TARGET_DIR", "target"), "release", "simcirc"))

    lines: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        prepared = list(circuits.prepare(simcirc, sources, scratch))
        sections: list[Iterable[str]] = [heading()]
        sections.append(circuits.together(simcirc, prepared, installed))
        sections.append(circuits.one_by_one(simcirc, prepared))
        if "CUDD" in installed:
            sections.append(specialists.given_diagram(simcirc, scratch))
        if {"SageMath", "GNU time"} <= installed:
            sections.append(specialists.linear_structures(simcirc, scratch))
        sections.extend(map(cargo_bench, BENCHES))
        for line in (line for section in sections for part in (section, [""]) for line in part):
            print(line, flush=True)
            lines.append(line)
    arguments.out.write_text("\n".join(lines))


if __name__ == "__main__":
    main()
