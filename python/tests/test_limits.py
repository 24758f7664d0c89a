"""Limits, threads, Ctrl-C and bad input."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import simcirc

HOPELESS = simcirc.generate("pigeonhole", 30).reduction()
FORMULA = simcirc.parse("q & (p ^ r)")


@pytest.mark.parametrize(
    ("limits", "status"),
    [
        ({"timeout": 0.1}, "timeout"),
        ({"timeout": 0.1, "engine": "sat"}, "timeout"),
        ({"memory": 1 << 22, "engine": "bdd"}, "memout"),
        ({"engine": "quantum"}, "memout"),
    ],
)
def test_a_limit_leaves_bounds(limits, status):
    answer = simcirc.periods(HOPELESS, **limits)
    assert (answer.status, answer.dimension, answer.exists) == (status, None, None)
    assert 1 <= answer.dimension_at_most <= len(HOPELESS.inputs)


def test_a_verdict_at_a_limit_is_neither_true_nor_false():
    with pytest.raises(ValueError, match="timeout"):
        bool(simcirc.check(HOPELESS, "p", timeout=0.1))


def test_threads_get_their_own_answers():
    secrets = [f"{number:08b}" for number in range(1, 100)]
    functions = [simcirc.generate("planted", 8, secret=secret) for secret in secrets]
    with ThreadPoolExecutor(4) as pool:
        for secret, answer in zip(secrets, pool.map(simcirc.periods, functions), strict=True):
            assert answer.basis == [[at for at, bit in enumerate(secret) if bit == "1"]]


def test_python_goes_on_during_a_solve():
    """With no switching by time, this thread runs again only if the other lets go of the GIL."""
    answers, interval = [], sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        solver = threading.Thread(
            target=lambda: answers.append(simcirc.periods(HOPELESS, "sat", 2))
        )
        solver.start()
        answers_meanwhile = len(answers)
        solver.join()
    finally:
        sys.setswitchinterval(interval)
    assert (answers_meanwhile, len(answers)) == (0, 1)


@pytest.mark.parametrize("engine", ["auto", "sat", "sat-cadical", "bdd"])
def test_ctrl_c_ends_an_endless_solve(engine):
    program = f"""
import os, signal, threading, simcirc
signal.signal(signal.SIGINT, signal.default_int_handler)
f = simcirc.generate("pigeonhole", 30).reduction()
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
simcirc.periods(f, {engine!r})
"""
    done = subprocess.run(
        [sys.executable, "-c", program], check=False, capture_output=True, timeout=120
    )
    assert done.returncode == -signal.SIGINT and b"in periods" in done.stderr


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: simcirc.read("nowhere.aig"), FileNotFoundError, "nowhere.aig"),
        (lambda: simcirc.read(__file__, format="aag"), ValueError, "test_limits.py"),
        (lambda: simcirc.read(__file__, format="png"), ValueError, "blif"),
        (lambda: simcirc.parse("a &"), ValueError, "expression"),
        (lambda: simcirc.from_table([0, 1, 2]), ValueError, "3"),
        (lambda: simcirc.from_table([0, -1]), ValueError, "-1"),
        (lambda: simcirc.from_table([0, 0.5]), TypeError, "float"),
        (lambda: simcirc.from_table({0: 1, 1: 0}), TypeError, "mapping"),
        (lambda: simcirc.generate("party", 3), ValueError, "parity"),
        (lambda: simcirc.generate("parity", -3), ValueError, "-3"),
        (lambda: simcirc.periods(FORMULA, engine="bbd"), ValueError, "bdd"),
        (lambda: simcirc.periods(FORMULA, timeout=-1), ValueError, "timeout"),
        (lambda: simcirc.periods(FORMULA, within=[3]), ValueError, "@3"),
        (lambda: simcirc.periods([0, 1]), TypeError, "from_table"),
        (lambda: simcirc.shifts(FORMULA, HOPELESS), ValueError, "inputs"),
        (lambda: simcirc.check(FORMULA, "10"), ValueError, "2 bits"),
        (lambda: FORMULA(8), ValueError, "3 inputs"),
        (lambda: FORMULA.fix({"p": 2}), ValueError, "too wide"),
        (lambda: FORMULA.write("/nowhere/f.aig"), FileNotFoundError, "No such"),
        (lambda: simcirc.from_table([0, 3]).reduction(), ValueError, "one output"),
        (lambda: simcirc.trace(lambda x: x[0] if x[1] else 0, 2), TypeError, "branch"),
        (lambda: simcirc.trace(lambda x: x[0] if x[1] == 1 else 0, 2), TypeError, "branch"),
        (lambda: simcirc.trace(lambda x: [0, 1][x[0]], 1), TypeError, "branch"),
        (lambda: simcirc.trace(lambda x: x[0] + x[1], 2), TypeError, "xor"),
        (lambda: simcirc.trace(lambda x: x[0] & 2, 1), ValueError, "0 or 1"),
        (lambda: simcirc.trace(lambda x: None, 1), TypeError, "NoneType"),
        (lambda: simcirc.trace(lambda x: simcirc.trace(lambda _: x, 1), 1), ValueError, "another"),
    ],
)
def test_bad_input_raises_an_ordinary_exception_with_the_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_choice_of_the_reader_is_a_warning(tmp_path):
    (tmp_path / "latch.aag").write_text("aag 1 0 1 1 0\n2 3\n2\n")
    with pytest.warns(UserWarning, match="latch"):
        simcirc.read(tmp_path / "latch.aag")
