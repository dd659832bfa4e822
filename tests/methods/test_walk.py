import random

import pytest

import revtool
from revtool.analysis.costs import measure
from revtool.model.errors import InputError
from tests.support import permutation_of


def is_odd(values):
    return sum(a > b for i, a in enumerate(values) for b in values[i:]) % 2


@pytest.mark.parametrize("width", [5, 6, 7])
@pytest.mark.parametrize("seed", range(4))
def test_only_an_odd_permutation_takes_a_large_gate(width, seed):
    values = random.Random(seed).sample(range(1 << width), 1 << width)
    circuit = revtool.synthesize(values, method="walk", library="mct", effort=0, optimize=False)
    assert permutation_of(circuit) == values
    assert [gate.size for gate in circuit.gates if gate.size > 3] == [width] * is_odd(values)


def test_auto_takes_it_for_the_quantum_cost_of_a_large_permutation():
    values = random.Random(1).sample(range(1024), 1024)
    circuit = revtool.synthesize(values, objective="quantum-cost", effort=0, optimize=False)
    assert measure(circuit).quantum_cost < 2.3 * 10 * 1024


@pytest.mark.parametrize("values", [[1, 0], [0] * 32])
def test_other_functions_are_refused(values):
    with pytest.raises(InputError, match="walk needs a permutation of 5 to 14 lines"):
        revtool.synthesize(values, method="walk", outputs=1)


def test_a_permutation_that_needs_no_walk():
    values = [x ^ x >> 1 & 1 for x in range(64)]
    assert permutation_of(revtool.synthesize(values, method="walk")) == values
