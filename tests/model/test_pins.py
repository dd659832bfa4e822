"""A wide circuit keeps its gates as pins, and must behave as a narrow one does."""

import sys

import pytest

import revtool
from revtool.analysis.costs import measure
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Kind
from revtool.model.line import unnamed_lines
from revtool.model.pins import MASKED_LINES

GATES = (
    Gate(0b1),
    Gate(0b100, 0b1, 0b10),
    Gate(0b1010, 0b100),
    Gate(0b1, 0b110, 0, Kind.PERES, 0b100),
    Gate(0b1000, 0b11, 0, Kind.PERES_INVERSE, 0b1),
)
NARROW, WIDE = (Circuit(unnamed_lines(width), GATES) for width in (8, MASKED_LINES + 1))


def test_the_gates_serve_as_a_tuple():
    gates = WIDE.gates
    assert WIDE.is_wide
    assert (gates, gates[1], gates[-2:], list(gates)) == (GATES, GATES[1], GATES[-2:], [*GATES])
    assert GATES[:1] + gates[1:] + GATES == GATES * 2
    assert WIDE.inverse().gates == NARROW.inverse().gates
    assert WIDE.compose(WIDE).gates == GATES * 2


def test_values_and_costs_are_those_of_the_narrow_circuit():
    for state in range(16):
        assert WIDE(state, bit_order="lsb") == NARROW(state, bit_order="lsb")
    for name in ("gates_by_size", "depth", "quantum_cost", "t_count", "library"):
        assert getattr(measure(WIDE), name) == getattr(measure(NARROW), name)


@pytest.mark.parametrize("suffix", ["real", "tfc"])
def test_a_wide_file_comes_back_the_same(tmp_path, suffix):
    revtool.write(WIDE, tmp_path / f"wide.{suffix}", keep_peres=True)
    assert revtool.read(tmp_path / f"wide.{suffix}").gates == GATES


def test_a_gate_is_stored_without_its_masks():
    far = Gate(1 << 99_999, 1 << 50_000)
    circuit = Circuit(unnamed_lines(100_000), [far])
    assert circuit.gates[0] == far
    assert sum(map(sys.getsizeof, circuit.gates.pins[0])) < 300
    with pytest.raises(revtool.InputError, match="not a gate on 3000 lines"):
        Circuit(unnamed_lines(3000), circuit.gates)
