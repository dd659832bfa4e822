import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from revtool.embedding.matching import cheapest_columns, match


def distance(words, partners):
    return sum((a ^ b).bit_count() for a, b in zip(words, partners, strict=True))


@given(
    st.lists(st.integers(0, 15), min_size=1, max_size=4),
    st.sets(st.integers(0, 15), min_size=4, max_size=6),
)
def test_the_total_distance_is_least(words, partners):
    found = match(np.array(words), np.array(sorted(partners))).tolist()
    assert len(set(found) & partners) == len(words)
    options = itertools.permutations(partners, len(words))
    assert distance(words, found) == min(distance(words, option) for option in options)


def test_partners_stay_distinct_across_blocks():
    found = match(np.zeros(3000, np.int64), np.arange(4096))
    assert len(set(found.tolist())) == 3000


@pytest.mark.parametrize(("rows", "columns"), [(0, 3), (1, 1), (5, 9), (20, 20), (60, 70)])
def test_the_columns_cost_the_least_whichever_library_finds_them(rows, columns):
    costs = np.random.default_rng(rows).integers(-5, 5, (rows, columns))
    found = cheapest_columns(costs)
    assert len(set(found.tolist())) == rows
    assert costs[range(rows), found].sum() == costs[linear_sum_assignment(costs)].sum()
