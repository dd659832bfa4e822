import random
from collections import Counter
from itertools import permutations

import pytest

from revtool.gf2.cnots import cnots_for
from revtool.gf2.cnots.circuits import Cnots, in_order
from revtool.gf2.cnots.constants import with_constant
from revtool.gf2.cnots.elimination import eliminated


def mixed(width, count, seed=0):
    draw = random.Random(seed)
    return ends(Cnots([draw.sample(range(width), 2) for _ in range(count)], range(width)))


def ends(circuit):
    rows = [1 << line for line in range(len(circuit.places))]
    for control, target in circuit.pairs:
        rows[target] ^= rows[control]
    assert sorted(circuit.places) == list(range(len(rows)))
    return [rows[line] for line in circuit.places]


def distances(width, starts):
    found, level = dict.fromkeys(starts, 0), list(starts)
    for rows in level:
        for a, b in permutations(range(width), 2):
            if (new := (*rows[:b], rows[a] ^ rows[b], *rows[b + 1 :])) not in found:
                found[new] = found[rows] + 1
                level.append(new)
    return found


@pytest.mark.parametrize("any_order", [False, True])
@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_few_lines_get_the_fewest_gates(width, any_order):
    units = tuple(1 << line for line in range(width))
    fewest = distances(width, list(permutations(units)) if any_order else [units])
    for rows in random.Random(0).sample(sorted(fewest), min(len(fewest), 200)):
        circuit = cnots_for(rows, 0, any_order)
        assert ends(circuit) == list(rows)
        assert len(circuit.pairs) == fewest[rows]


def test_the_hardest_matrix_of_five_lines_takes_twelve_gates():
    assert len(cnots_for([2, 4, 8, 16, 1], 0).pairs) == 12
    assert cnots_for([2, 4, 8, 16, 1], 0, any_order=True) == ([], [1, 2, 3, 4, 0])


@pytest.mark.slow
@pytest.mark.parametrize("any_order", [False, True])
@pytest.mark.parametrize(
    ("width", "count", "most"),
    [(6, 50, 15), (15, 20, 20), (15, 900, 58), (40, 900, 450), (64, 90, 90), (70, 100, 100)],
)
def test_the_search_gives_the_map_in_few_gates(width, count, most, any_order):
    circuit = cnots_for(rows := mixed(width, count), 200_000, any_order)
    assert ends(circuit) == rows
    assert any_order or circuit.places == list(range(width))
    assert len(circuit.pairs) <= most


@pytest.mark.parametrize("any_order", [False, True])
def test_elimination_takes_half_of_the_plain_gates(any_order):
    circuit = eliminated(rows := mixed(200, 20_000), any_order)
    assert ends(circuit) == rows
    assert len(circuit.pairs) < 200**2 // 4


def test_equal_blocks_take_equally_many_gates_wherever_their_outputs_go():
    block = mixed(8, 100)
    rows = [row << 8 * (k + 1) % 24 for k in range(3) for row in block]
    circuit = cnots_for(rows, 50_000, any_order=True)
    assert ends(circuit) == rows
    assert len(set(Counter(control // 8 for control, _ in circuit.pairs).values())) == 1


def test_a_swap_beside_a_cnot_takes_one_more_gate():
    loose = Cnots([(0, 1), (2, 3)], [1, 0, 2, 3, 5, 4])
    assert ends(in_order(loose)) == ends(loose)
    assert len(in_order(loose).pairs) == 2 + 1 + 3


@pytest.mark.parametrize("has_negatives", [False, True])
@pytest.mark.parametrize("constant", range(16))
def test_a_constant_is_added_where_it_takes_fewest_gates(constant, has_negatives):
    chain = Cnots([(0, 1), (1, 2), (2, 3)], [1, 0, 2, 3])
    gates, state = with_constant(chain, constant, has_negatives), 0
    for gate in gates:
        state = gate.image(state)
    assert [state >> line & 1 for line in chain.places] == [constant >> i & 1 for i in range(4)]
    assert has_negatives or not any(gate.negative for gate in gates)
    assert len(gates) <= (4 if has_negatives or constant == 15 else 5)
