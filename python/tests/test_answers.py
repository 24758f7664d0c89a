"""The answers agree with the command, with SageMath and with the definition."""

import doctest
import json
import os
import random
import subprocess
import warnings
from pathlib import Path

import numpy
import pytest
import sage.all__sagemath_modules  # noqa: F401
from sage.crypto.boolean_function import BooleanFunction
from sage.crypto.sboxes import PRESENT

import simcirc

TOP = Path(__file__).parents[2]
COMMAND = os.environ.get("SIMCIRC", TOP / "target/release/simcirc")
EXAMPLES = sorted(path for path in (TOP / "examples").iterdir() if path.suffix != ".rs")


def command(*arguments):
    return json.loads(subprocess.check_output([COMMAND, *arguments, "--json"]))


def members(basis):
    found = {0}
    for vector in basis:
        found |= {member ^ sum(1 << one for one in vector) for member in found}
    return found


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_examples_have_the_answers_of_the_command(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        f = simcirc.read(path)
    for answer, flags in [(simcirc.periods(f), []), (simcirc.linear_structures(f), ["--linear"])]:
        expected = command("solve", path, *flags)
        for key in ["status", "inputs", "dimension", "basis", "dimension_at_most", "flips"]:
            assert getattr(answer, key) == expected.get(key)
    expected = command("solve", path, "--per-output")["per_output"]
    assert [it.basis for it in simcirc.per_output(f)] == [it["basis"] for it in expected]


def test_shifts_and_families_are_those_of_the_command():
    paths = [TOP / f"examples/shift-{name}.formula" for name in "fg"]
    found, expected = simcirc.shifts(*map(simcirc.read, paths)), command("shift", *paths)
    assert (found.shift, found.basis) == (expected["shift"], expected["basis"])
    f = simcirc.generate("two-to-one", 12, seed=5, dimension=2)
    expected = command("solve", "--family=two-to-one", "-n12", "--seed=5", "--param=dimension=2")
    assert simcirc.periods(f, "sat").basis == expected["basis"]


@pytest.mark.parametrize("seed", range(60))
def test_linear_structures_are_those_of_sage(seed):
    draw = random.Random(seed)
    n = draw.randint(2, 9)
    # A function of few sums of inputs, plus a linear one, has many structures.
    *masks, linear = [draw.getrandbits(n) for _ in range(draw.randint(2, n + 2))]
    inner = [draw.getrandbits(1) for _ in range(1 << len(masks))]
    sums = [
        sum(((x & mask).bit_count() & 1) << at for at, mask in enumerate(masks))
        for x in range(1 << n)
    ]
    table = [inner[y] ^ (x & linear).bit_count() & 1 for x, y in enumerate(sums)]
    theirs = BooleanFunction(table)
    expected = [[at for at in range(n) if row[at]] for row in theirs.linear_structures().basis()]
    assert members(simcirc.linear_structures(simcirc.from_table(theirs)).basis) == members(expected)


def test_a_table_is_any_iterable_of_integers():
    table = list(map(int, PRESENT))
    for given in [PRESENT, numpy.array(table, dtype=numpy.uint8), iter(table), bytes(table)]:
        assert list(map(simcirc.from_table(given), range(16))) == table
    assert simcirc.periods(simcirc.from_table(numpy.array([1, 0, 0, 1]) > 0)).basis == [[0, 1]]


def test_a_traced_function_has_the_values_of_the_plain_one():
    def plain(x):
        return [x[1] & (x[0] ^ x[2]), (1 ^ x[3]) | x[0] * x[1], x[2] == x[3], x[0] != 1, 1]

    f = simcirc.trace(plain, inputs=4)
    for x in range(16):
        values = plain([x >> at & 1 for at in range(4)])
        assert f(x) == sum(value << at for at, value in enumerate(values))
    assert simcirc.trace(lambda x: ~x[0], ["only"]).inputs == ["only"]


def test_narrower_questions_and_checks():
    f = simcirc.parse("inputs a, k0, k1, b; f = a & (k0 ^ k1); g = b ^ k0 ^ k1")
    assert simcirc.periods(f.select("f"), within="k*").basis == [[1, 2]]
    assert simcirc.periods(f.select(0), within=["a", 3]).basis == [[3]]
    assert simcirc.periods(f.fix({"a": 0})).basis == [[0, 2], [1, 2]]
    assert simcirc.check(f, "0110") and simcirc.check(f, ["b"], linear=True).flips == [1]
    x = sum(1 << one for one in simcirc.check(f, [0]).witness)
    assert f(x) != f(x ^ 1)


def test_a_written_reduction_is_read_again(tmp_path):
    simcirc.generate("parity", 12).reduction().write(tmp_path / "f.aig")
    answer = simcirc.periods(simcirc.read(tmp_path / "f.aig"), decide=True, explain=True)
    assert (answer.exists, answer.basis, answer.steps[-1]["dimension_at_least"]) == (True, [[0]], 1)


def test_the_manual_and_the_docstring_are_true(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(TOP / "examples")
    monkeypatch.chdir(tmp_path)
    page = (TOP / "docs/python.md").read_text().replace("```", "\n")
    for text in [page, simcirc.__doc__]:
        test = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
        assert failed == 0 < tried
