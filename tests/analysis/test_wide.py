"""Cancelling and SAT: against simulation on few lines, and on circuits too deep for diagrams."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.equivalence import cancelling, miter
from revtool.analysis.equivalence.checks import verify
from revtool.analysis.matching import wiring
from revtool.analysis.matching.wiring import Ports
from revtool.analysis.simulation.patterns import Batch
from revtool.formats import pla
from revtool.model.circuit import Circuit
from revtool.model.cover import KINDS, Cover, Cube
from revtool.model.line import Line
from tests import support
from tests.support import no_warning, plain_lines, random_gate


@st.composite
def similar(draw):
    """Two circuits with one header, and most gates in common."""
    circuit = draw(support.circuits(marked=True))
    gates = list(circuit.gates)
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(gates)))
        gates[at : at + 2] = gates[at : at + 2][::-1]
        gates[at:at] = [draw(support.gates(len(circuit.lines)))] * draw(st.integers(0, 2))
    return circuit.with_gates(gates), circuit


@given(similar())
def test_what_is_left_after_cancelling_differs_where_the_whole_does(pair):
    wires = wiring.permutations(*pair)
    if left := cancelling.remainder(wires.ours, wires.theirs):
        words = support.words(len(left.lines))
        apart = [x for x in words if support.run(left.ours, x) != support.run(left.theirs, x)]
        assert bool(apart) == (support.permutation_of(pair[0]) != support.permutation_of(pair[1]))
        for word in apart:
            start = f"{left.start_for(word):0{len(pair[0].lines)}b}"[::-1]
            assert support.run(pair[0], start) != support.run(pair[1], start)


@given(similar())
def test_sat_agrees_with_simulation(pair):
    ours, theirs = (Ports(each, each.input_lines, each.output_lines) for each in pair)
    # One pattern tells few nodes apart, which leaves the most to the solver.
    found, _ = miter.difference(ours, theirs, Batch([0] * len(ours.inputs), 1))
    one, other = map(support.behaviour, pair)
    if found is None:
        assert one == other
    else:
        row = int("0" + "".join(map(str, found)), 2)
        assert one[row] != other[row]


@given(st.sampled_from(KINDS), st.lists(st.tuples(*[st.integers(0, 3)] * 3), max_size=4), st.data())
def test_sat_reads_every_type_of_cover(kind, rows, data):
    cubes = (
        Cube(fixed & value, fixed & ~value, *[int(k == j) for j in range(3)])
        for fixed, value, k in rows
    )
    cover = Cover(2, 1, kind, tuple(cubes))
    circuit = Circuit(plain_lines(2), data.draw(st.lists(support.gates(2), max_size=3)))
    found, _ = miter.difference(Ports(circuit, [0, 1], [1]), cover, Batch([0, 0], 1))
    rows = zip(cover.tabulate().rows(), support.words(2), strict=True)
    assert (found is None) == all(bit in ("-", support.run(circuit, x)[1]) for bit, x in rows)


def deep(garbage=0, constants=0):
    """400 gates on 64 lines, and two gates of 40 controls."""
    draw = random.Random(1)
    lines = (
        Line(f"l{i}", f"l{i}", f"l{i}", 0 if i >= 64 - constants else None, i < garbage)
        for i in range(64)
    )
    gates = [random_gate(draw, 64, draw.randint(1, 4)) for _ in range(400)]
    return Circuit(tuple(lines), gates), [random_gate(draw, 64, 40) for _ in range(2)]


def rewritten(circuit):
    """Every twentieth gate as two, one for each value of a line that it does not touch."""
    gates = []
    for number, gate in enumerate(circuit.gates):
        used = gate.targets | gate.controls
        spare = ~used & used + 1
        halves = [gate._replace(**{x: getattr(gate, x) | spare}) for x in ("positive", "negative")]
        gates += [gate] if number % 20 else halves
    return circuit.with_gates(gates)


@pytest.mark.parametrize("marks", [(0, 0), (32, 4)])
def test_deep_circuits_are_proved_equal(marks):
    circuit, _ = deep(*marks)
    assert verify(circuit, circuit).proved
    assert verify(rewritten(circuit), circuit).proved


@pytest.mark.slow
@pytest.mark.parametrize("places", [[0], [200], [400], [300, 100]])
@pytest.mark.parametrize("change", [lambda circuit: circuit, rewritten])
def test_a_gate_of_40_controls_is_found(places, change):
    circuit, rare = deep()
    gates = list(circuit.gates)
    for place, gate in zip(places, rare, strict=False):
        gates.insert(place, gate)
    other = change(circuit.with_gates(gates))
    found = verify(other, circuit).counterexample
    assert found.expected == support.run(circuit, found.input)
    assert found.actual == support.run(other, found.input) != found.expected


def test_sat_decides_a_cover_that_diagrams_cannot(monkeypatch):
    monkeypatch.setattr("revtool.analysis.equivalence.symbolic.attempts", lambda *_: [])
    function = pla.read(f".i 30\n.o 1\n{'10' * 15} 1\n", no_warning)
    lines = [*(Line(x, x, "g", garbage=True) for x in function.inputs), Line("f", "0", "f0", 0)]
    gate = support.Gate(1 << 30, 0x15555555, 0x2AAAAAAA)
    assert verify(Circuit(lines, [gate]), function).proved
    assert verify(Circuit(lines, []), function).counterexample.input == "10" * 15
