"""What `--clean` does with don't-cares, with an inverse, and with what is no bijection."""

import re
from pathlib import Path

import pytest

import revtool
from revtool import InputError, LimitError, UInt
from tests.words import bijections
from tests.words.programs import defined


def sort(a: UInt[16], b: UInt[16]) -> tuple[UInt[16], UInt[16]]:
    return min(a, b), max(a, b)


def times_six(x: UInt[32]) -> UInt[32]:
    return x * 6


def one_collision(x: UInt[32]) -> UInt[32]:
    return 7 if x * 5 & 0xFFFFFFFF == 0x12345678 else x


def square(x: UInt[6]) -> UInt[6]:
    return x * x


@pytest.mark.parametrize("function", [sort, times_six, one_collision, square])
def test_two_inputs_that_collide_are_named(function):
    with pytest.raises(InputError, match="give the same") as caught:
        revtool.synthesize(function, clean=True, effort=0)
    calls = re.findall(r"\((.*?)\)", caught.value.cause)
    first, second = ([*map(int, re.findall(r"=(\d+)", each))] for each in calls)
    python = revtool.synthesize(function, effort=0).evaluate
    assert (first != second, python(*first)) == (True, python(*second))


def test_a_table_that_collides():
    with pytest.raises(InputError, match="01 and 11 give the same"):
        revtool.synthesize(
            revtool.Function.from_callable([0, 3, 2, 3].__getitem__, 2, 2), clean=True
        )


@pytest.mark.parametrize("lines", [None, "any"])
def test_a_table_with_dont_cares(lines):
    function = revtool.Function.from_callable(lambda x: 2 * x % 11 if x < 11 else None, 4, 4)
    circuit = revtool.synthesize(function, clean=True, lines=lines, effort=0)
    assert [circuit.evaluate(x) for x in range(11)] == [2 * x % 11 for x in range(11)]
    assert revtool.verify(circuit, function, clean=True)


# Reflect one range of numbers, and then rotate it. No step of that overwrites a value.
_TANGLED = """\
from revtool import UInt
def there(x: UInt[22]) -> UInt[22]:
    return 5000 - x if x < 1000 else x - 1000 if x <= 5000 else x
def back(x: UInt[22]) -> UInt[22]:
    return x + 1000 if x <= 4000 else 5000 - x if x <= 5000 else x
"""
THERE, BACK = (defined(_TANGLED, name) for name in ("there", "back"))


def test_with_no_steps_it_asks_for_the_inverse():
    with pytest.raises(LimitError, match="give inverse=FUNCTION"):
        revtool.synthesize(THERE, clean=True, effort=0)


@pytest.mark.slow
@pytest.mark.parametrize("controls", [0, 1])
def test_the_inverse_gives_two_oracles(controls):
    circuit = revtool.synthesize(THERE, clean=True, inverse=BACK, controls=controls, effort=0)
    bijections.check(circuit, THERE, [22], controls)
    assert circuit.report.verdict.proved
    start = (2**controls - 1) << 22
    spare = len(circuit.lines) - 22 - controls
    for x in (0, 999, 1000, 5000, 5001):
        assert circuit((start | x) << spare) == (start | THERE(x)) << spare


def test_a_wrong_inverse_is_shown_an_input():
    with pytest.raises(InputError, match=r"does not undo the function for \(x=\d+\)"):
        revtool.synthesize(THERE, clean=True, inverse=THERE, effort=0)


@pytest.mark.slow
def test_too_few_lines_for_two_oracles(revtool):
    Path("tangled.py").write_text(_TANGLED)
    command = "synth tangled.py:there --clean --inverse tangled.py:back --effort 0 -o out.real"
    status, _, err = revtool(f"{command} --lines 30")
    assert status == 2
    assert revtool(f"{command} --lines {re.search(r'--lines ([0-9]+)', err)[1]}").status == 0
    assert revtool("verify out.real tangled.py:there --clean --require-proof").status == 0
