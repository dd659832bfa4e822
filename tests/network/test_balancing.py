import random

import pytest

from revtool.analysis.simulation import graphs
from revtool.model.circuit import Circuit
from revtool.model.errors import FullError
from revtool.model.line import unnamed_lines
from revtool.model.pins import stored
from revtool.model.xag import AND, XOR, Builder
from revtool.network import layering
from revtool.network.atoms import atoms_of
from revtool.network.balancing import Balancer, and_depth, with_balanced_products
from revtool.network.layering import Sinks


def deep_graph(seed):
    """Most nodes read a recent one, so that there are chains."""
    draw, builder = random.Random(seed), Builder(7)
    literals = list(builder.inputs)
    for _ in range(draw.randrange(5, 70)):
        a, b = draw.choice(literals[-2:]), draw.choice(literals[: draw.choice((7, 7, 100))])
        pair = (x ^ draw.getrandbits(1) for x in (a, b))
        literals.append(builder.join(draw.choice((AND, XOR)), *pair))
    return builder.finish([literals[-1], *draw.sample(literals, 2)])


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
        builder = Builder(10)
        x, y = builder.inputs[:7], builder.inputs[7:]
        ends = [*x, *map(builder.xor, y, builder.include(graph, x))]
        for most in (10, 10 + graph.ands, 200):
            try:
                gates, _, width = layering.place(atoms_of(graph, long_sum), most, sinks, True)
            except FullError:
                continue
            frame = Circuit(unnamed_lines(10), ()).with_work_lines(width - 10)
            made = graphs.of_circuit(
                frame.with_gates(stored(gates, width)), range(10), range(width)
            )
            assert width <= most
            assert made.tabulate() == builder.finish([*ends, *[0] * (width - 10)]).tabulate()
            placed += 1
    assert placed > 25
