"""Put commuting gates in an order of low depth.

This is list scheduling on the dependency graph. Of the gates that are ready, the one that can start
soonest goes next. Among those it is the one with the longest path ahead, and then the one on the
busiest lines. Each further sweep runs the other way, and starts from the order that the last one
found. The least depth is NP-hard to find, so this may miss it.

Cost: that of the graph, and about linear in the gates for each sweep.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from revtool.analysis.equivalence.checks import fault
from revtool.model.bits import members, ones
from revtool.model.circuit import Circuit
from revtool.model.depth import Weight, depth_of, longest_path
from revtool.model.gate import Gate, commute
from revtool.model.pins import Pins, pins_of, stored
from revtool.passes.graph import dependency_graph
from revtool.runtime import progress

_WINDOW = 8192  # gates; the graph of more is slow to build
_SWEEPS = 12  # More sweeps seldom save a layer.
# A gate is looked at once for each layer that it waits. This bounds the looks of each gate, in
# the mean, where very many are ready at once and all have a line in common.
_LOOKS = 40

Levels = defaultdict[int, int]  # for each line, the depth so far


def scheduled(circuit: Circuit, weight: Weight, swept_gates: int) -> Circuit:
    """The same gates, and never deeper. The sweeps visit about so many gates, or each gate once."""
    gates, levels, done = list(pins_of(circuit.gates)), Levels(int), list[Pins]()
    if len(gates) < 3 or any(gate.kind and not gate.is_v for gate, _ in circuit.shapes):
        return circuit
    sweeps = min(max(swept_gates // len(gates), 1), _SWEEPS)
    for start in range(0, len(gates), _WINDOW):
        progress.report("scheduling", start, len(gates))
        window = _Window(gates[start : start + _WINDOW], weight)
        done += window.in_best_order(levels, sweeps)
    result = circuit.with_gates(stored(done, len(circuit.lines)))
    return min(circuit, result, key=lambda each: depth_of(each.gates, weight))


class _Window:
    def __init__(self, pins: Sequence[Pins], weight: Weight) -> None:
        self._pins, self._lines = pins, [gate.lines for gate in pins]
        self._weights = [weight(gate.shape) for gate in pins]
        local = {line: i for i, line in enumerate({x for lines in self._lines for x in lines})}
        self._gates = [gate.moved(local).gate() for gate in pins]
        graph = dependency_graph(self._gates)
        self._earlier = [list(graph.predecessors(node)) for node in graph]
        self._later = [list(graph.successors(node)) for node in graph]
        loads = Counter[int]()
        for lines, own in zip(self._lines, self._weights, strict=True):
            loads.update(dict.fromkeys(lines, own))
        self._loads = [sum(loads[line] for line in lines) for lines in self._lines]

    def in_best_order(self, levels: Levels, sweeps: int) -> list[Pins]:
        """After gates that have left these levels, which are then brought up to date."""
        orders, draw = [list(range(len(self._pins)))], random.Random(0)
        ahead = self._paths(orders[0][::-1], self._later)
        for sweep in range(sweeps):
            ties = [draw.random() if sweep else i for i in orders[0]]
            keys = [(-a, -b, c) for a, b, c in zip(ahead, self._loads, ties, strict=True)]
            step, start = (-1, Levels(int)) if sweep % 2 else (1, levels.copy())
            order, ahead = self._swept(keys, start, *(self._earlier, self._later)[::step])
            orders.append(order[::step])
        before = [((line,), level) for line, level in levels.items()]
        best = min(orders, key=lambda x: longest_path([*before, *map(self._weighed, x)]))
        _check_order(self._gates, best)
        for at in best:
            self._place(at, levels)
        return [self._pins[at] for at in best]

    def _weighed(self, at: int) -> tuple[Sequence[int], int]:
        return self._lines[at], self._weights[at]

    def _paths(self, order: Sequence[int], before: Sequence[Sequence[int]]) -> list[int]:
        """For each gate, the longest path through the graph that ends with it."""
        lengths = [0] * len(order)
        for at in order:
            lengths[at] = self._weights[at] + max([lengths[x] for x in before[at]], default=0)
        return lengths

    def _swept(
        self,
        keys: Sequence[tuple[int, int, float]],
        levels: Levels,
        before: Sequence[Sequence[int]],
        after: Sequence[Sequence[int]],
    ) -> tuple[list[int], list[int]]:
        """The order, and the level of each gate. A gate that does not count goes as soon as any."""
        missing, order, reached = [*map(len, before)], list[int](), [0] * len(keys)
        ready = [(0, self._weights[x] > 0, keys[x], x) for x, n in enumerate(missing) if not n]
        heapify(ready)
        looks = _LOOKS * len(keys)
        while ready:
            start, _, _, at = heappop(ready)
            soonest = max([levels[line] for line in self._lines[at]])
            if soonest > start and (looks := looks - 1) > 0:
                heappush(ready, (soonest, self._weights[at] > 0, keys[at], at))
                continue
            order.append(at)
            reached[at] = self._place(at, levels)
            for other in after[at]:
                missing[other] -= 1
                if not missing[other]:
                    heappush(ready, (reached[at], self._weights[other] > 0, keys[other], other))
        return order, reached

    def _place(self, at: int, levels: Levels) -> int:
        level = self._weights[at] + max([levels[line] for line in self._lines[at]])
        for line in self._lines[at]:
            levels[line] = level
        return level


def _check_order(gates: Sequence[Gate], order: Sequence[int]) -> None:
    """The proof, which does not use the graph: each gate commutes with all that it overtakes."""
    readers, writers = defaultdict[int, int](int), defaultdict[int, int](int)
    for at, gate in enumerate(gates):
        for users, lines in ((readers, gate.reads), (writers, gate.targets)):
            for line in members(lines):
                users[line] |= 1 << at
    waiting = ones(len(gates))
    for at in order:
        gate, meeting, waiting = gates[at], 0, waiting ^ 1 << at
        for users, lines in ((writers, gate.reads), (readers, gate.targets)):
            for line in members(lines):
                meeting |= users[line]
        if not all(commute(gate, gates[x]) for x in members(meeting & waiting & ones(at))):
            raise fault()
    if waiting or len(order) != len(gates):
        raise fault()
