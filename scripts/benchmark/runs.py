"""Running one process under a time limit, with its wall time and peak memory."""

from __future__ import annotations

import json
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

#: A run shorter than this is repeated, and the fastest counts.
SHORT_SECONDS = 0.5
REPEATS = 7


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float


def run_once(command: list[str | Path], limit: float) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        process.wait()
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        return Run(output.read(), min(seconds, limit))


def peak_megabytes(command: list[str | Path]) -> float:
    """By GNU time, because the peak of a child of ours would start at our own."""
    finished = subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=True)
    return int(finished.stderr.split()[-1]) / 1024


def fastest(command: list[str | Path], limit: float) -> Run:
    first = run_once(command, limit)
    more = [run_once(command, limit) for _ in range(REPEATS - 1) if first.seconds < SHORT_SECONDS]
    return min([first, *more], key=lambda run: run.seconds)


@dataclass(frozen=True)
class Simcirc:
    binary: Path

    def call(self, *arguments: str | Path) -> None:
        subprocess.run([self.binary, *arguments], check=True, capture_output=True)

    def solve(self, *arguments: str | Path, repeat: bool = True) -> tuple[Any, Run]:
        return self.ask("solve", *arguments, repeat=repeat)

    def ask(self, *arguments: str | Path, repeat: bool = True) -> tuple[Any, Run]:
        """The JSON answer and the run."""
        command = [self.binary, *arguments, "--json"]
        run = (fastest if repeat else run_once)(command, 3600)
        return json.loads(run.output), run


def agree(what: str, *answers: object) -> None:
    """Stops the benchmark unless all that answered gave the same answer."""
    given = [answer for answer in answers if answer is not None]
    if any(answer != given[0] for answer in given):
        raise SystemExit(f"error: the answers for {what} differ: {answers}")
