"""Controls, under each contract and for each kind of source."""

import random
from pathlib import Path

import pytest

import revtool
from revtool import InputError, UInt
from revtool.model.gate import Library
from tests.support import run, words

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]


def ends(circuit, start):
    """The data lines at the end, once the work lines are seen to be back at 0."""
    end = run(circuit, start.ljust(len(circuit.lines), "0"))
    assert "1" not in end[len(start) :]
    return end[: len(start)]


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("library", [Library.MPMCT, Library.NCT])
def test_a_permutation(count, library):
    circuit = revtool.synthesize(SBOX, controls=count, library=library, lines="any", effort=0)
    for controls in words(count):
        for x in words(4):
            image = x if "0" in controls else f"{SBOX[int(x, 2)]:04b}"
            assert ends(circuit, controls + x) == controls + image
    assert revtool.verify(circuit, SBOX, controls=count)
    assert not revtool.verify(circuit, SBOX[::-1], controls=count)


@pytest.mark.parametrize("lines", [None, "any"])
def test_an_oracle(lines):
    table = random.Random(0).choices(range(4), k=16)
    circuit = revtool.synthesize(table, oracle=True, controls=2, lines=lines, effort=0)
    for start in words(8):
        added = table[int(start[2:6], 2)] if start[:2] == "11" else 0
        assert ends(circuit, start) == f"{int(start, 2) ^ added:08b}"
    plain = revtool.synthesize(table, oracle=True, effort=0)
    assert revtool.verify(circuit, plain, oracle=True, controls=2)


def test_a_control_costs_an_oracle_one_more_and():
    function = revtool.expression("(a | b) & (c ^ d & e) & (f | ~g) & h")
    plain, controlled = (
        revtool.synthesize(function, oracle=True, library="clifford+t", controls=k) for k in (0, 1)
    )
    assert revtool.stats(controlled)["t_count"] <= revtool.stats(plain)["t_count"] + 8


def less(a: UInt[20], b: UInt[20]) -> bool:
    return a < b


def test_a_wide_phase():
    circuit = revtool.synthesize(less, phase=True, controls=2, library="nct", effort=0)
    assert circuit.report.verdict.proved
    assert [circuit.evaluate(k, 5, 70000) for k in range(4)] == [False, False, False, True]
    assert (circuit.evaluate(5, 6), circuit.evaluate(5, 6, controls=1)) == (True, False)
    assert [x.name for x in revtool.to_qiskit(circuit).qregs] == ["controls", "a", "b", "anc"]


@pytest.mark.slow
def test_the_command_line(revtool):
    Path("f.txt").write_text(str(SBOX))
    assert revtool("bench f.txt --controls 1 --effort 0 --out run").status == 0
    assert revtool("verify run/f.real f.txt --clean --controls 1").status == 0
    assert revtool("bench run --circuits --functions f.txt --controls 1 --out again").status == 0
    assert revtool("tradeoff adder.pla --oracle --controls 1 --effort 0 --out curve").status == 0
    assert "--controls needs a permutation" in revtool("synth adder.pla --controls 1").err


def test_a_bad_count():
    with pytest.raises(InputError, match="controls cannot be -1"):
        revtool.synthesize(SBOX, controls=-1)


def test_many_controls_on_a_table():
    circuit = revtool.synthesize([1, 2, 3, 0], controls=30, effort=0)
    assert circuit.report.verdict.proved
    assert [circuit.evaluate(x) for x in (2**32 - 1, 2**31 - 1)] == [2**32 - 4, 2**31 - 1]
