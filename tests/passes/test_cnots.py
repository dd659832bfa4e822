import random

import pytest

import revtool
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.passes.cnots.search import cnots_for
from tests.support import permutation_of, plain_lines, random_cnots, random_gate


def rows_after(gates, width):
    rows = [1 << line for line in range(width)]
    for gate in gates:
        rows[gate.targets.bit_length() - 1] ^= rows[gate.positive.bit_length() - 1]
    return rows


@pytest.mark.parametrize(
    ("width", "count", "most"), [(2, 9, 3), (15, 20, 20), (15, 900, 60), (40, 900, 800)]
)
def test_the_search_gives_the_map_in_few_gates(width, count, most):
    rows = rows_after(random_cnots(random.Random(0), width, count), width)
    gates = cnots_for(rows, 300 // width)
    assert rows_after(gates, width) == rows
    assert len(gates) <= most


@pytest.mark.parametrize("seed", range(5))
def test_runs_with_nots_and_negative_controls_shrink_around_other_gates(seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, 7, draw.choice([0, 2, *[1] * 30])) for _ in range(200)]
    circuit = Circuit(plain_lines(7), [*gates[:99], Gate(0b11), *gates[99:]])
    result = revtool.optimize(circuit, passes="cnots")
    assert permutation_of(result) == permutation_of(circuit)
    assert len(result.gates) < 150
