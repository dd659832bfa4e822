import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from revtool.embedding.assignment import cheapest_columns


@pytest.mark.parametrize("seed", range(5))
def test_the_columns_are_those_that_scipy_chooses(seed):
    draw = np.random.default_rng(seed)
    for rows in range(20):
        costs = draw.integers(-3, 3, (rows, rows + seed))
        assert cheapest_columns(costs).tolist() == linear_sum_assignment(costs)[1].tolist()
