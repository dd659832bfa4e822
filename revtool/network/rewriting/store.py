"""A graph in one array, for the kernels. Nodes are only ever added, or the latest taken back.

A node never changes, so what is known of it stays true. It is alive while something refers to it.
"""

import numpy as np

from revtool.model.xag import AND, FALSE, TRUE, XOR
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import below

# The columns of a node's row. READER starts the list of the nodes that read it, and that list goes
# on in their rows at ONWARD, or at ONWARD + 1 where it is their right operand. BUCKET and TWIN do
# the same for the hash table. STAMP and SLOT are for windows, and STACK is scratch space.
KIND, LEFT, RIGHT, REFS, READER, ONWARD, _, BUCKET, TWIN, STAMP, SLOT, STACK = range(12)
# The last row is no node. It has these four, the latest STAMP, the next SLOT, and the random state.
AND_PRICE, XOR_PRICE, COUNT, FIRST = AND, XOR, 2, 3

NOTHING = -1  # in place of a literal


def empty(inputs: int, capacity: int, prices: tuple[int, int], seed: int) -> Grid:
    graph = np.zeros((inputs + capacity + 2, STACK + 1), np.int64)
    graph[-1, [AND_PRICE, XOR_PRICE, COUNT, FIRST]] = *prices, inputs + 1, inputs + 1
    graph[-1, -1] = seed
    return graph


@inner
def _bucket(graph: Grid, kind: int, a: int, b: int) -> int:
    return (a * 0x9E3779B1 + b * 0x85EBCA6B + kind >> 7) % (len(graph) - 1)


@inner
def join(graph: Grid, kind: int, a: int, b: int) -> int:
    """The literal of this AND or XOR, which is a new node only if it has to be."""
    sign = (a ^ b) & kind
    a, b = min(a, b) & ~kind, max(a, b) & ~kind
    if kind == XOR and a in (FALSE, b):
        return a ^ b ^ sign
    if a in (FALSE, b ^ 1):
        return FALSE
    if a in (TRUE, b):
        return b
    bucket = _bucket(graph, kind, a, b)
    node: int = graph[bucket, BUCKET]
    while node and (graph[node, LEFT] != a or graph[node, RIGHT] != b or graph[node, KIND] != kind):
        node = graph[node, TWIN]
    if not node:
        node = graph[-1, COUNT]
        graph[-1, COUNT] += 1
        graph[node, KIND], graph[node, LEFT], graph[node, RIGHT] = kind, a, b
        graph[node, STAMP] = 0
        graph[node, TWIN], graph[bucket, BUCKET] = graph[bucket, BUCKET], node
        graph[node, ONWARD], graph[a >> 1, READER] = graph[a >> 1, READER], node
        graph[node, ONWARD + 1], graph[b >> 1, READER] = graph[b >> 1, READER], node
    return 2 * node ^ sign


@inner
def take_back(graph: Grid, count: int) -> None:
    """Remove the nodes from this number on. None of them is alive."""
    for node in range(graph[-1, COUNT] - 1, count - 1, -1):
        a, b = graph[node, LEFT], graph[node, RIGHT]
        graph[_bucket(graph, graph[node, KIND], a, b), BUCKET] = graph[node, TWIN]
        graph[a >> 1, READER], graph[b >> 1, READER] = graph[node, ONWARD], graph[node, ONWARD + 1]
    graph[-1, COUNT] = count


@inner
def refer(graph: Grid, literal: int, change: int) -> int:
    """Add or drop one reference. The result is the price of the nodes that come to life or die."""
    graph[0, STACK], depth, price = literal >> 1, 1, 0
    while depth:
        depth -= 1
        node = graph[depth, STACK]
        graph[node, REFS] += change
        if graph[node, REFS] == (change > 0) and node >= graph[-1, FIRST]:
            price += graph[-1, graph[node, KIND]]
            graph[depth, STACK] = graph[node, LEFT] >> 1
            graph[depth + 1, STACK] = graph[node, RIGHT] >> 1
            depth += 2
    return price


@kernel
def live_times(graph: Grid, outputs: Row, by_depth: bool, times: Row) -> None:
    """For each live node, a random time after its operands': cone by cone, or else by depth."""
    first, clock = graph[-1, FIRST], 0
    for output in outputs:
        graph[0, STACK], depth = output >> 1, 1
        while depth:
            node = graph[depth - 1, STACK]
            depth -= 1
            if node < first or times[node]:
                continue
            side = below(graph[-1], 2)
            a, b = graph[node, LEFT + side] >> 1, graph[node, RIGHT - side] >> 1
            waiting = a if a >= first and not times[a] else b
            if waiting >= first and not times[waiting]:
                graph[depth + 1, STACK] = waiting
                depth += 2
            else:
                clock += 1
                delay = 1 + below(graph[-1], 64)
                times[node] = max(times[a], times[b]) + delay if by_depth else clock
