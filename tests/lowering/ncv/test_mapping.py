import random

import pytest

from revtool.analysis.equivalence.checks import prove
from revtool.lowering.flips import flips_of
from revtool.lowering.ncv.mapping import mapped
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from revtool.model.pins import pins_of
from tests.support import paper_circuit, permutation_of, plain_lines, random_gate


def in_ncv(circuit):
    gates = mapped(list(flips_of(pins_of(circuit.gates))), len(circuit.lines), frozenset())
    return circuit.with_gates(gate.pins().gate() for gate in gates)


@pytest.mark.parametrize(
    ("gates", "count"),
    [
        ("T(a:b)", 1),
        ("T(a':b)", 2),
        ("T(a,b:c)", 5),
        ("T(a,b':c)", 5),
        ("T(:a) T(a,b:c) T(:a)", 5),
        ("T(a',b':c)", 6),
        ("T(a,b:c) T(a:b)", 4),
        ("T(b:a) T(:d) T(a,b:c)", 5),
        ("T(a,b:c) T(c:d) T(a,b:c)", 9),
        ("T(a,b:d) T(a:b) T(b,c:d) T(b:c)", 6),
        ("T(a,b,c:d)", 14),
        ("T(a',b,c:d)", 14),
    ],
)
def test_the_price_of_gates_and_their_neighbours(gates, count):
    circuit = paper_circuit(5, gates)
    assert permutation_of(in_ncv(circuit)) == permutation_of(circuit)
    assert (len(in_ncv(circuit)), in_ncv(circuit).is_ncv) == (count, True)


@pytest.mark.parametrize("controls", [4, 5, 6, 9, 24])
def test_a_large_gate_on_enough_idle_lines(controls):
    circuit = Circuit(unnamed_lines(2 * controls - 2), [Gate.toffoli(range(controls), controls)])
    assert len(in_ncv(circuit)) == 12 * controls - 28
    assert prove(in_ncv(circuit), circuit).proved


@pytest.mark.parametrize("seed", range(15))
def test_random_gates_keep_their_permutation(seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, 7, draw.choice([0, 1, 1, 2, 2, 2, 3, 4, 5])) for _ in range(12)]
    circuit = Circuit(plain_lines(7), gates)
    assert permutation_of(in_ncv(circuit)) == permutation_of(circuit)
