import random

import pytest

import revtool
from revtool.methods.cosets.paths import layers, moves
from revtool.model.circuit import Circuit
from tests.support import mixed, paper_circuit, permutation_of, plain_lines, random_gate


def made(values, **options):
    options |= {"method": "cosets", "objective": "quantum-cost", "optimize": False}
    return revtool.synthesize(values, **options)


def test_every_large_gate_between_affine_maps_is_a_move():
    assert (len(moves(4)), len(moves(2))) == (420, 120)


@pytest.mark.parametrize(("gates", "count"), [("", 0), ("T(a,b:c)", 1), ("T(a,b,c:d)", 1)])
def test_cnots_around_a_gate_are_no_further_move(gates, count):
    values = mixed(permutation_of(paper_circuit(4, gates)), random.Random(0), 6)
    assert len(layers(values)) == count + 1


@pytest.mark.parametrize("library", ["mct", "mpmct"])
@pytest.mark.parametrize("seed", range(3))
def test_it_takes_no_more_large_gates_than_the_function_was_made_of(library, seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, 4, k) for k in (1, 2, 1, 2, 1, 3 if seed else 2, 1)]
    source = Circuit(plain_lines(4), [x._replace(positive=x.controls, negative=0) for x in gates])
    circuit = made(values := permutation_of(source), library=library)
    assert permutation_of(circuit) == values
    assert sum(gate.size > 2 for gate in circuit) <= 3
    assert library == "mpmct" or not circuit.has_negative_controls


@pytest.mark.slow
def test_it_beats_the_beam_search_on_random_permutations():
    functions = [random.Random(seed).sample(range(16), 16) for seed in range(4)]
    ours = [made(values) for values in functions]
    theirs = [revtool.synthesize(x, method="search", objective="quantum-cost") for x in functions]
    costs = [sum(revtool.stats(x)["quantum_cost"] for x in each) for each in (ours, theirs)]
    assert costs[0] < costs[1]


def test_it_refuses_other_sizes():
    with pytest.raises(revtool.LimitError, match="permutation of 4 lines"):
        made([1, 0, 2, 3])
