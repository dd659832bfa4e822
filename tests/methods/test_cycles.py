import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import revtool
from revtool.analysis.costs import measure
from revtool.model.errors import InputError
from tests import support
from tests.support import permutation_of


def with_cycles(width, lengths, draw):
    values, moved = list(range(1 << width)), iter(draw.sample(range(1 << width), sum(lengths)))
    for length in lengths:
        cycle = [next(moved) for _ in range(length)]
        for a, b in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            values[a] = b
    return values


def quickly(values, **options):
    return revtool.synthesize(values, effort=0, optimize=False, **options)


@given(
    support.permutations(5), st.sampled_from(support.LIBRARIES), st.sampled_from(support.OBJECTIVES)
)
def test_any_permutation(values, library, objective):
    circuit = quickly(values, method="cycles", library=library, objective=objective)
    assert permutation_of(circuit) == values


@pytest.mark.parametrize("lengths", [[2], [3], [4], [2, 2], [3, 3], [2, 3], [5], [9, 6, 2]])
def test_only_an_odd_permutation_takes_a_gate_on_every_line(lengths):
    values = with_cycles(8, lengths, random.Random(0))
    circuit = quickly(values, method="cycles", objective="quantum-cost")
    assert permutation_of(circuit) == values
    assert sum(gate.size == 8 for gate in circuit.gates) == (sum(lengths) - len(lengths)) % 2


@pytest.mark.parametrize(("width", "cnots"), [(12, 0), (12, 30), (16, 0)])
def test_the_cost_follows_the_moved_values_even_between_cnots(width, cnots):
    values = with_cycles(width, [61, 20, 20], random.Random(1))
    if cnots:
        values = support.mixed(values, random.Random(2), cnots)
    assert measure(quickly(values, objective="quantum-cost")).quantum_cost < 70 * 101
    assert len(quickly(values).gates) < 7 * 101


def test_other_functions_are_refused():
    with pytest.raises(InputError, match="cycles needs a permutation"):
        revtool.synthesize([0] * 32, method="cycles", outputs=1)
