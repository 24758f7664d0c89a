"""Each peer: whether it is there, how to get it, and how it is asked."""

from __future__ import annotations

import importlib.util
import json
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from aig import Aig
from runs import fastest, run_once

APT = {"ABC": "berkeley-abc", "DepQBF": "depqbf", "GNU time": "time"}
PIP = {"Z3": ("z3", "z3-solver"), "CUDD": ("dd", "dd"), "SageMath": ("sage", "passagemath-modules")}


def available() -> set[str]:
    """The peers that are installed. Says how to install the others."""
    missing = {peer: f"apt install {name}" for peer, name in APT.items() if not shutil.which(name)}
    for peer, (module, package) in PIP.items():
        if importlib.util.find_spec(module) is None:
            missing[peer] = f"{sys.executable} -m pip install --prefer-binary {package}"
    for peer, command in missing.items():
        print(f"note: {peer} is left out; install it with: {command}", file=sys.stderr)
    return {*APT, *PIP} - set(missing)


@dataclass(frozen=True)
class Reply:
    #: None if the peer gave no answer in time.
    answer: int | None
    #: For a Python peer, the time of its own work alone.
    seconds: float


def python_command(peer: str, path: Path) -> list[str | Path]:
    return [sys.executable, Path(__file__).with_name("python_peer.py"), peer, path]


def ask_python(peer: str, path: Path, limit: float) -> Reply:
    run = run_once(python_command(peer, path), limit)
    answer, seconds = json.loads(run.output) if run.output else (None, run.seconds)
    return Reply(answer, seconds)


def ask_abc(circuit: Path, limit: float) -> Reply:
    """Whether there is a nonzero period. Writing the question is not timed."""
    aig, question = Aig.read_ascii(circuit), circuit.with_suffix(".question.aig")
    aig.question().write_binary(question)
    run = fastest([APT["ABC"], "-c", f'&r "{question}"; &qbf -P {aig.inputs} -g'], limit)
    answer = True if "is SAT" in run.output else False if "is UNSAT" in run.output else None
    return Reply(answer, run.seconds)


def ask_cec(first: Path, second: Path, limit: float) -> Reply:
    """Whether two circuits are equal, with their inputs and outputs paired by position."""
    run = fastest([APT["ABC"], "-c", f'cec -n "{first}" "{second}"'], limit)
    verdicts = {"Networks are equivalent": True, "NOT EQUIVALENT": False}
    return Reply(
        next((it for text, it in verdicts.items() if text in run.output), None), run.seconds
    )


def ask_depqbf(question: Path, limit: float) -> Reply:
    run = run_once([APT["DepQBF"], question], limit)
    return Reply({"SAT": True, "UNSAT": False}.get(run.output.strip()), run.seconds)
