"""The gate-dependency graph: which gates must stay in order.

A path leads from one gate to a later one whenever they may not change order. Two gates may do so
when neither reads what the other writes (Property 2.2 of the BSSSN paper), and also when one
needs a line at 1 and the other needs it at 0, so that no input fires both.

An edge that a path already implies is left out. Building is quadratic at worst, so the passes
build graphs over a sliding window.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from revtool.model.bits import mask_of, members, ones
from revtool.model.gate import Gate, commute
from revtool.runtime import late


class Rewrite(NamedTuple):
    group: Sequence[int]  # positions of gates that the graph lets come together, in this order
    replacement: Sequence[Gate]


def dependency_graph(gates: Sequence[Gate]) -> "late.networkx.DiGraph[int]":
    """The nodes are positions in `gates`, so their order is a topological one."""
    edges = []
    ancestors: list[int] = []
    for later, (gate, undecided) in enumerate(zip(gates, _possible_conflicts(gates), strict=True)):
        reached = 0
        while undecided:
            earlier = undecided.bit_length() - 1
            undecided ^= 1 << earlier
            if not commute(gates[earlier], gate):
                edges.append((earlier, later))
                reached |= 1 << earlier | ancestors[earlier]
                undecided &= ~reached
        ancestors.append(reached)
    graph: late.networkx.DiGraph[int] = late.networkx.DiGraph()
    graph.add_nodes_from(range(len(gates)))
    graph.add_edges_from(edges)
    return graph


def _possible_conflicts(gates: Sequence[Gate]) -> Iterator[int]:
    """For each gate, the earlier ones that it may fail to commute with, found line by line."""
    swappers, writers, at_one, at_zero = (defaultdict[int, int](int) for _ in range(4))
    for node, gate in enumerate(gates):
        found = opposed = 0
        bit = 1 << node
        signs = (gate.positive, at_one, at_zero), (gate.negative, at_zero, at_one)
        for lines, alike, unlike in signs:
            for line in members(lines):
                found |= writers[line]
                opposed |= unlike[line]
                alike[line] |= bit
        for line in members(gate.targets):
            found |= at_one[line] | at_zero[line] | swappers[line]
            if gate.is_fredkin:
                found |= writers[line]
                swappers[line] |= bit
            writers[line] |= bit
        yield found & ~opposed


class Dependencies:
    """The questions that passes ask of the graph. A set of gates is a mask of positions.

    The masks of each node's ancestors and descendants are a cache of the graph's reachability.
    """

    def __init__(self, gates: Sequence[Gate]) -> None:
        self.gates = gates
        self._graph = dependency_graph(gates)
        self._before = [0] * len(gates)
        self._after = [0] * len(gates)
        for node in self._graph:
            for parent in self._graph.predecessors(node):
                self._before[node] |= 1 << parent | self._before[parent]
        for node in reversed(range(len(gates))):
            for child in self._graph.successors(node):
                self._after[node] |= 1 << child | self._after[child]

    def between(self, first: int, last: int) -> int:
        """The gates that must stay after the one and before the other."""
        return self._after[first] & self._before[last]

    def followers(self, group: Sequence[int]) -> int:
        """The gates that can be moved to stand right after the group, once that is gathered."""
        inside = mask_of(group)
        before, after = self._around(group)
        free = ones(len(self.gates)) & ~(before | after)
        for node in group:
            for child in self._graph.successors(node):
                if not self._before[child] & after & ~inside:
                    free |= 1 << child
        return free & ~inside

    def apply(self, rewrites: Iterable[Rewrite]) -> list[Gate]:
        """The gates after each rewrite that still fits with the ones before it in the list."""
        chosen = self._compatible(rewrites)
        if not chosen:
            return list(self.gates)
        leaders = {node: min(group) for group, _ in chosen for node in group}
        replacements = {min(group): replacement for group, replacement in chosen}
        merged = late.networkx.relabel_nodes(self._graph, leaders)
        merged.remove_edges_from(list(late.networkx.selfloop_edges(merged)))
        return [
            gate
            for node in late.networkx.lexicographical_topological_sort(merged)
            for gate in replacements.get(node, [self.gates[node]])
        ]

    def _compatible(self, rewrites: Iterable[Rewrite]) -> list[Rewrite]:
        """Groups that can all be merged into single nodes without closing a cycle."""
        chosen = []
        taken = spanned = 0
        for rewrite in rewrites:
            inside = mask_of(rewrite.group)
            span = ones(max(rewrite.group) + 1) ^ ones(min(rewrite.group))
            before, after = self._around(rewrite.group)
            # A cycle would leave for a chosen group, and come back from one, across our span.
            if not inside & taken and not (before & taken and after & taken and span & spanned):
                chosen.append(rewrite)
                taken |= inside
                spanned |= span
        return chosen

    def _around(self, group: Sequence[int]) -> tuple[int, int]:
        """The ancestors and the descendants of the group's gates."""
        before = after = 0
        for node in group:
            before |= self._before[node]
            after |= self._after[node]
        return before, after
