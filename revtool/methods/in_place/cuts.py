"""Groups of lines that can be overwritten together, though none can be alone.

Take the nodes that are sums of the lines, or else those that depend on only a few lines. The lines
are a smallest cut through those nodes, if no information is lost. Another cut of that size, nearer
the outputs, holds the same information, so a bijection leads to it. One maximum flow finds the
furthest such cut. This sees a linear layer, and an S-box that is written as logic.

Cost: that of the flow, on the nodes near the lines.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from revtool.gf2.spans import Span
from revtool.methods.in_place.blocks import Blocks
from revtool.methods.in_place.lines import Lines
from revtool.model.bits import mask_of, members
from revtool.model.xag import AND, XOR
from revtool.runtime import late

_WIDEST = 8  # lines of a group that is not affine, which is synthesized from its table
_SOURCE, _SINK = 0, 1


class Group(NamedTuple):
    """As nodes."""

    old: list[int]
    new: list[int]
    kept: list[int]  # These are read, and stay.


def bijections(
    network: Blocks, lines: Lines, uses: Counter[int], readers: Mapping[int, Sequence[int]]
) -> list[Group]:
    live, tried = sorted(lines.line_of), 0
    for widest in (None, *range(2, _WIDEST + 1)):
        supports = _region(network, live, uses, readers, widest)
        if len(supports) not in (len(live), tried):
            groups = _groups(live, _furthest_cut(network, live, uses, supports), supports)
            if found := [each for each in groups if _is_bijection(each, lines)]:
                return found
            tried = len(supports) * (widest is not None)
    return []


def _region(
    network: Blocks,
    live: Sequence[int],
    uses: Counter[int],
    readers: Mapping[int, Sequence[int]],
    widest: int | None,
) -> dict[int, int]:
    """Each node with the mask of the live ones that it depends on. With no width, only XORs."""
    supports, waiting = {node: 1 << i for i, node in enumerate(live)}, list(live)
    kinds = (XOR,) if widest is None else (AND, XOR)
    while waiting:
        for node in readers[waiting.pop()]:
            if uses[node] and node not in supports and network.kind(node) in kinds:
                a, b = (supports.get(each, 0) for each in network.operands(node))
                if a and b and (a | b).bit_count() <= (widest or len(live)):
                    supports[node] = a | b
                    waiting.append(node)
    return supports


def _furthest_cut(
    network: Blocks, live: Sequence[int], uses: Counter[int], supports: Mapping[int, int]
) -> list[int]:
    """Each node is an edge of capacity 1, from its vertex to the next. Other edges take more."""
    vertex = {node: 2 * i + 2 for i, node in enumerate(supports)}
    reads = [(x, node) for node in supports.keys() - set(live) for x in network.operands(node)]
    inside = Counter(x for x, _ in reads)
    edges = [(_SOURCE, vertex[node], 2) for node in live]
    edges += ((at, at + 1, 1) for at in vertex.values())
    edges += ((vertex[x] + 1, vertex[node], 2) for x, node in reads)
    edges += ((at + 1, _SINK, 2) for node, at in vertex.items() if uses[node] > inside[node])
    starts, ends, capacities = np.array(edges, np.int32).T
    graph = late.sparse.csr_array((capacities, (starts, ends)), shape=(2 * len(vertex) + 2,) * 2)
    left = graph - late.csgraph.maximum_flow(graph, _SOURCE, _SINK).flow
    beyond = set(late.csgraph.breadth_first_order((left > 0).T, _SINK, True, False).tolist())
    return [node for node, at in vertex.items() if at + 1 in beyond and at not in beyond]


def _groups(live: Sequence[int], cut: Sequence[int], supports: Mapping[int, int]) -> list[Group]:
    """Two new nodes are in one group if both depend on a line that is overwritten."""
    staying = set(cut).intersection(live)
    replaced = mask_of(i for i, node in enumerate(live) if node not in staying)
    groups = defaultdict[int, list[int]](list)  # by the mask of the overwritten lines
    for node in sorted(set(cut) - staying):
        met = [mask for mask in groups if mask & supports[node]]
        joined = [x for mask in met for x in groups.pop(mask)]
        groups[supports[node] & replaced | sum(met)] += [*joined, node]
    found = []
    for mask, new in groups.items():
        read = mask_of(i for node in new for i in members(supports[node] & ~replaced))
        found.append(
            Group(
                *([live[i] for i in members(mask)], sorted(new), [live[i] for i in members(read)])
            )
        )
    return found


def _is_bijection(group: Group, lines: Lines) -> bool:
    if len(group.old) != len(group.new):
        return False
    graph = lines.logic([2 * node for node in (*group.new, *group.kept)]).graph
    if not graph.ands:
        return Span(graph.matrix()).rank == graph.inputs == len(graph.outputs)
    return graph.inputs <= _WIDEST and len(set(graph.tabulate().rows())) == 1 << len(graph.outputs)
