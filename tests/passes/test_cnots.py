import random

import pytest

import revtool
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from tests.support import permutation_of, plain_lines, random_cnots, random_gate


def test_a_wide_run_is_shortened_whole():
    gates = random_cnots(random.Random(0), 60, 80)
    circuit = Circuit(unnamed_lines(60), [*gates, Gate(1, 0b10), *gates[::-1], *gates])
    assert len(revtool.optimize(circuit, passes="cnots", effort=0).gates) <= 90


@pytest.mark.parametrize("seed", range(5))
def test_runs_with_nots_and_negative_controls_shrink_around_other_gates(seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, 7, draw.choice([0, 2, *[1] * 30])) for _ in range(200)]
    circuit = Circuit(plain_lines(7), [*gates[:99], Gate(0b11), *gates[99:]])
    result = revtool.optimize(circuit, passes="cnots")
    assert permutation_of(result) == permutation_of(circuit)
    assert len(result.gates) < 150
