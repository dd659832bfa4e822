from contextlib import suppress

import pytest

from revtool.model.errors import FullError
from revtool.model.xag import Builder
from revtool.network import layering
from revtool.network.atoms import atoms_of
from revtool.network.balancing import Balancer, and_depth, with_balanced_products
from revtool.network.layering import Sinks
from tests.network.graphs import assert_oracle, deep_graph


@pytest.mark.parametrize("seed", range(60))
def test_balancing_keeps_the_function_and_adds_no_level(seed):
    graph = deep_graph(seed)
    balancer, trees = Balancer(graph), with_balanced_products(graph)
    assert trees.tabulate() == graph.tabulate()
    assert len(trees.nodes) <= len(graph.nodes)
    for depth in range(balancer.depth, and_depth(graph) + 1):
        assert (made := balancer.graph(depth)).tabulate() == graph.tabulate()
        assert and_depth(made) <= depth
    assert max(balancer.depth, and_depth(trees)) <= and_depth(graph)


def test_a_ripple_of_carries_becomes_a_tree():
    builder, carry = Builder(64), 0
    for a, b in zip(builder.inputs[::2], builder.inputs[1::2], strict=True):
        carry = builder.xor(carry, builder.and_(builder.xor(a, carry), builder.xor(b, carry)))
    balancer = Balancer(builder.finish([carry]))
    assert balancer.depth == 6
    assert balancer.graph(6).ands <= 89


@pytest.mark.parametrize("sinks", [Sinks.DIRECT, Sinks.IF_FREE, Sinks.ASIDE])
@pytest.mark.parametrize("long_sum", [2, 24])
def test_the_rounds_make_an_oracle_on_any_lines_that_hold_the_ands(sinks, long_sum):
    placed = 0
    for graph in map(deep_graph, range(25)):
        for most in (10, 10 + graph.ands, 200):
            with suppress(FullError):
                gates, _, width = layering.place(atoms_of(graph, long_sum), most, sinks, True)
                assert width <= most
                assert_oracle(gates, width, graph)
                placed += 1
    assert placed > 25
