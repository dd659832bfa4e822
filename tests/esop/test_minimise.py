import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.esop import kronecker, sharing
from revtool.esop.fit import fit
from revtool.esop.minimise import minimise, without_minterms
from revtool.esop.network import terms_for
from revtool.esop.terms import Prices
from revtool.model.cover import Cube
from revtool.model.function import Function
from revtool.runtime.effort import step_budget


def value(terms, point):
    total = 0
    for positive, negative, outputs, *_ in terms:
        total ^= outputs * (point & (positive | negative) == positive)
    return total


def random_terms(draw, count, variables, outputs):
    def mask(bits):
        return sum(1 << bit for bit in bits if draw.random() < 0.5)

    pairs = ((mask(variables), mask(variables)) for _ in range(count))
    return [Cube(a & b, a & ~b, mask(outputs) or 1) for a, b in pairs]


@given(st.integers(0, 7), st.randoms(use_true_random=True))
def test_an_expansion_has_its_table_and_its_stated_size(count, draw):
    table = np.array([draw.random() < 0.5 for _ in range(1 << count)])
    leaves = kronecker.to_leaves(table)
    terms = kronecker.expand(leaves, range(count))
    assert [value(terms, point) for point in range(1 << count)] == table.tolist()
    assert len(terms) == kronecker.size(leaves)


@pytest.mark.parametrize("width", [5, 12, 40])
def test_a_fit_agrees_at_its_points(width):
    draw = random.Random(width)
    points = draw.sample(range(1 << width), 25)
    values = [draw.random() < 0.5 for _ in points]
    terms = fit(np.array(points), np.array(values), range(width))
    assert [value(terms, point) for point in points] == values


@given(st.randoms(use_true_random=True), st.sampled_from([GATES, QUANTUM_COST]), st.booleans())
def test_the_walk_keeps_the_function_across_words(draw, objective, partial):
    variables, outputs = [0, 5, 61, 62, 130], [0, 1, 70]
    terms = random_terms(draw, 14, variables, outputs)
    care = random_terms(draw, 4, variables, outputs) if partial else []
    prices = Prices.of(objective, 9)
    result = minimise(terms, prices, 200_000, 0, care)
    assert prices.total(result) <= prices.total(terms)
    for row in range(32):
        point = sum((row >> i & 1) << bit for i, bit in enumerate(variables))
        wrong = value(result, point) ^ value(terms, point)
        assert not any(wrong & value([cube], point) for cube in care) if care else not wrong


def test_dont_cares_and_shared_cubes_are_used():
    settings = GATES, 0, step_budget(1).minimising
    only_primes = Function.from_callable(lambda x: x >> 4 if x % 3 and x % 5 else None, 5, 1)
    assert terms_for(only_primes, 6, *settings) == [Cube(1, 0)]
    assert len(terms_for(Function.from_callable(int.bit_count, 5, 3), 8, *settings)) == 14


@given(st.randoms(use_true_random=True), st.booleans(), st.booleans())
def test_sharing_adds_each_cube_to_its_outputs(draw, count_nots, clean):
    terms = random_terms(draw, 9, range(3), range(4))
    gates = sharing.shared(terms, range(3), range(3, 7), count_nots, clean)
    assert sum(not gate.controls >> 3 for gate in gates) == len(terms)
    for start in range(8 if clean else 128):
        state = start
        for gate in gates:
            state = gate.image(state)
        assert state == start ^ value(terms, start & 7) << 3


def test_far_minterms_become_cubes_that_leave_a_line_free():
    terms = [Cube(0, 1023), Cube(1023, 0)]
    result = without_minterms(terms, 10, Prices.of(QUANTUM_COST, 11))
    assert {(term.positive | term.negative).bit_count() for term in result} == {9}
    assert [point for point in range(1024) if value(result, point)] == [0, 1023]
