import random

from revtool.analysis.simulation import graphs
from revtool.model.circuit import Circuit
from revtool.model.line import unnamed_lines
from revtool.model.pins import stored
from revtool.model.xag import AND, XOR, Builder


def deep_graph(seed):
    """Most nodes read a recent one, so that there are chains."""
    draw, builder = random.Random(seed), Builder(7)
    literals = list(builder.inputs)
    for _ in range(draw.randrange(5, 70)):
        a, b = draw.choice(literals[-2:]), draw.choice(literals[: draw.choice((7, 7, 100))])
        pair = (x ^ draw.getrandbits(1) for x in (a, b))
        literals.append(builder.join(draw.choice((AND, XOR)), *pair))
    return builder.finish([literals[-1], *draw.sample(literals, 2)])


def assert_oracle(gates, width, graph):
    data = graph.inputs + len(graph.outputs)
    builder, frame = Builder(data), Circuit(unnamed_lines(data), ()).with_work_lines(width - data)
    x, y = builder.inputs[: graph.inputs], builder.inputs[graph.inputs :]
    ends = [*x, *map(builder.xor, y, builder.include(graph, x)), *[0] * (width - data)]
    made = graphs.of_circuit(frame.with_gates(stored(gates, width)), range(data), range(width))
    assert made.tabulate() == builder.finish(ends).tabulate()
