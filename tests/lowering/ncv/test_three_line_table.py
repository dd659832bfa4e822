import random
from itertools import permutations

import numpy as np
import pytest

from revtool.lowering.ncv import table
from revtool.model.bits import reverse
from revtool.model.circuit import Circuit
from tests.support import permutation_of, plain_lines


def test_the_optimum_over_all_functions_of_three_bits():
    sizes = table.sizes_of(np.array(list(permutations(range(8)))))
    assert (sizes.sum(), sizes.max()) == (404_486, 14)


@pytest.mark.parametrize("width", [1, 2, 3])
def test_a_circuit_has_the_size_in_the_table_and_stays_on_its_lines(width):
    every = list(permutations(range(1 << width)))
    for images in random.Random(0).sample(every, min(len(every), 200)):
        circuit = Circuit(plain_lines(width), [x.pins().gate() for x in table.shortest(images)])
        found = permutation_of(circuit)
        assert [reverse(found[reverse(x, width)], width) for x in range(1 << width)] == [*images]
        assert len(circuit) == table.sizes_of(np.array([images]))[0]
