"""The form in which a function comes must not decide its circuit."""

import random
from itertools import combinations

import pytest

import revtool
from revtool.model.function import Function
from revtool.model.xag import Builder


def gate_counts(builder, outputs):
    function = Function.from_xag(builder.finish(outputs))
    circuit = revtool.synthesize(function, library="nct", objective="toffoli", effort=0)
    return revtool.stats(circuit)["gates_by_size"]


@pytest.mark.slow
def test_a_cipher_takes_no_more_gates_than_its_plain_translation():
    draw, builder = random.Random(0), Builder(64)
    state = list(builder.inputs)
    for _ in range(6):
        state = [builder.xor(x, builder.and_(*draw.sample(state, 2))) for x in state]
        state = [builder.sum_of(draw.sample(state, 4)) for _ in state]
    graph, counts = builder.finish(state), gate_counts(builder, state)
    assert counts["t3"] <= graph.ands
    assert counts["t2"] <= 2 * (len(graph.nodes) - graph.ands)


@pytest.mark.slow
def test_a_cone_with_a_small_diagram_shrinks_beside_logic_that_has_none():
    draw, builder = random.Random(0), Builder(60)
    state = list(builder.inputs)
    for _ in range(4):
        state = [builder.xor(x, builder.and_(*draw.sample(state, 2))) for x in state]
    hard, counted = builder.finish(state).ands, builder.inputs[:12]
    four_are_set = builder.any_of(map(builder.all_of, combinations(counted, 4)))
    counts = gate_counts(builder, [*state[1:], builder.xor(state[0], four_are_set)])
    assert counts["t3"] <= hard + 2 * len(counted)
