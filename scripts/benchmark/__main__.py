"""Runs simcirc and its peers on the same inputs, checks that they agree, and writes the ratios.

Usage, from the top of the checkout and with nothing else running (about 30 minutes):

    python3 scripts/benchmark ISCAS85_FOLDER EPFL_FOLDER SATLIB_FOLDER --hard FOLDER --bristol FOLDER
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache, partial
from pathlib import Path

import beside
import certificates
import circuits
import peers
import proving
import specialists
from runs import Simcirc

BENCHES = {
    "kernels": "The kernels",
    "reduction": "`sat-cadical` on F(C) beside CaDiCaL on C",
    "reading": "Reading large files",
    "sweep": "The overhead of a sweep",
}

#: Each section's name for --only, and how its heading begins, in the order of the file.
SECTIONS = {
    "together": "All outputs together",
    "outputs": "Each output alone",
    "shifts": "Shifts between circuits",
    "periods": "Ciphers, polynomials",
    "beside": "Beside another build",
    "certificates": "Certificates\n",
    "refutations": "Certificates for F(C)",
    "diagram": "A given BDD",
    "linear": "Linear structures",
    **BENCHES,
}

Section = Callable[[], Iterator[str]]


def cargo_bench(name: str) -> Iterator[str]:
    command = ["cargo", "bench", "--quiet", "--bench", name]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
    yield f"## {BENCHES[name]}\n\n`{' '.join(command)}`\n"
    yield output if output.startswith("|") else f"```text\n{output}\n```"


def today_and_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    machine = f"{model[1] if model else 'an unknown processor'}, {os.cpu_count()} cores"
    return f"{date.today()}, on {machine}"


def document(measured: dict[str, str], earlier: str) -> str:
    """The `earlier` file, which may be empty, with the `measured` sections in place of its own."""
    top, *parts = re.split(r"^(?=## )", earlier, flags=re.MULTILINE)
    if not top:
        top = f"# Benchmark\n\nWritten by `scripts/benchmark` on {today_and_machine()}.\n"
        top += "[docs/performance.md](../docs/performance.md) gives the method."
    elif today_and_machine() not in top:
        top = f"{top.strip()}\nSome sections were measured again on {today_and_machine()}."
    texts = [top]
    for name, heading in SECTIONS.items():
        kept = [part for part in parts if part.startswith(f"## {heading}")]
        texts.extend([measured[name]] if name in measured else kept)
    return "\n\n".join(text.strip() for text in texts) + "\n"


def possible_sections(
    arguments: argparse.Namespace, simcirc: Simcirc, scratch: Path
) -> dict[str, Section]:
    """Those for which the files and the peers are there."""

    def files(*kinds: str) -> list[Path]:
        found = (folder.glob(kind) for folder in arguments.folders for kind in kinds)
        return [path for paths in found for path in sorted(paths)]

    installed, hard = peers.available(), arguments.hard
    other = Simcirc(arguments.beside) if arguments.beside else None
    sources, formulas = files("*.bench", "*.aig"), files("*.cnf")
    prepared = cache(lambda: list(circuits.prepare(simcirc, sources, scratch)))
    sections: dict[str, Section] = {name: partial(cargo_bench, name) for name in BENCHES}
    if sources:
        sections["together"] = lambda: circuits.together(simcirc, prepared(), installed)
        sections["outputs"] = lambda: circuits.one_by_one(simcirc, prepared(), other)
        sections["certificates"] = lambda: certificates.of_circuits(simcirc, sources, scratch)
    if sources and other:
        sections["beside"] = lambda: beside.compare(simcirc, other, sources)
    if formulas:
        sections["refutations"] = lambda: certificates.of_reductions(simcirc, formulas, scratch)
    if hard:
        sections["shifts"] = lambda: proving.shifts(simcirc, hard, scratch, "ABC" in installed)
        sections["periods"] = lambda: proving.periods(simcirc, hard, arguments.bristol)
    if "CUDD" in installed:
        sections["diagram"] = lambda: specialists.given_diagram(simcirc, scratch)
    if {"SageMath", "GNU time"} <= installed:
        sections["linear"] = lambda: specialists.linear_structures(simcirc, scratch)
    return sections


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__.split("\n")[0])
    add = parser.add_argument
    add("folders", nargs="*", type=Path, help="folders of .bench, .aig and .cnf files")
    add("--hard", type=Path, metavar="FOLDER", help="cases that are hard to prove")
    add("--bristol", type=Path, metavar="FOLDER", help=f"holds {' and '.join(proving.BRISTOL)}")
    add("--beside", type=Path, metavar="BINARY", help="another simcirc to compare with")
    add("--binary", type=Path, help="the simcirc to measure [default: a new release build]")
    add("--only", action="append", choices=SECTIONS, help="replace just this section; repeatable")
    add("--out", type=Path, default=Path("results/benchmark.md"))
    return parser


def main() -> None:
    parser = command_line()
    arguments = parser.parse_args()
    built = Path(os.environ.get("CARGO_TARGET_DIR", "target"), "release", "simcirc")
    simcirc = Simcirc((arguments.binary or built).absolute())
    earlier = arguments.out.read_text() if arguments.only and arguments.out.exists() else ""
    measured: dict[str, str] = {}
    with tempfile.TemporaryDirectory() as scratch:
        sections = possible_sections(arguments, simcirc, Path(scratch))
        if not arguments.only and "together" not in sections:
            parser.error("the folders hold no .bench or .aig file")
        if missing := [name for name in arguments.only or [] if name not in sections]:
            parser.error(f"the files, options or peers are missing for: {', '.join(missing)}")
        chosen = [name for name in SECTIONS if name in (arguments.only or sections)]
        if not arguments.binary:
            benches = ["--benches"] if BENCHES.keys() & chosen else []
            subprocess.run(["cargo", "build", "--release", "--bins", *benches], check=True)
        for name in chosen:
            measured[name] = ""
            for line in sections[name]():
                print(line, flush=True)
                measured[name] += f"{line}\n"
            print()
    arguments.out.write_text(document(measured, earlier))


if __name__ == "__main__":
    main()
