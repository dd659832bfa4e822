"""Plan an oracle on too few lines as a cache would: clear a value only when its line is wanted.

A value can be cleared only while its operands are at hand, so clearing one strands those that read
it. The choice falls on a value that is not needed again, and that strands the fewest. Once every
sink is done, all runs backwards. This suits wide graphs, where any cut has many values across it,
and gives up on deep ones, where the stranded values fill the lines.

Cost: the lines, for each value that is cleared.
"""

import random
from collections import defaultdict

from revtool.model.errors import FullError
from revtool.network.stages import Program, cone

_MOST_STEPS = 12  # A plan with more steps than this for each stage is going round in circles.


class _Cache:
    def __init__(self, program: Program, free: int, draw: random.Random) -> None:
        self._free, self._draw, self._sinks = free, draw, program.sinks
        self._operands = {
            node: [x for x in stage.operands() if x in program.stages]
            for node, stage in program.stages.items()
        }
        roots = list(program.sinks)
        for nodes in [roots, *self._operands.values()][draw.getrandbits(1) :]:
            draw.shuffle(nodes)
        if draw.getrandbits(1):  # so that the sinks with the same operands meet
            ranks = {node: draw.random() for node in program.stages}
            roots.sort(key=lambda node: sorted(ranks[x] for x in self._operands[node]))
        self._order = cone(self._operands, roots, ())
        self._readers: defaultdict[int, list[int]] = defaultdict(list)
        self._uses: defaultdict[int, list[int]] = defaultdict(list)  # times, the soonest last
        for at, node in reversed(list(enumerate(self._order))):
            for other in self._operands[node]:
                self._readers[other].append(node)
                self._uses[other].append(at)
        self._absent = {node: len(others) for node, others in self._operands.items()}
        self._live: dict[int, int] = {}  # and how many unfinished stages are waiting on each
        self._noise = draw.choice((0.1, 1, 3))
        self._steps: list[int] = []

    def steps(self) -> list[int]:
        for node in self._order:
            self._make(node)
            for other in self._operands[node]:
                self._uses[other].pop()
        return self._steps + [x for x in reversed(self._steps) if x not in self._sinks]

    def _make(self, node: int) -> None:
        operands = sorted(self._operands[node], key=lambda other: other not in self._live)
        for other in operands:
            if other not in self._live:
                self._make(other)
            self._live[other] += 1
        if node in self._sinks:
            self._steps.append(node)
        else:
            if len(self._live) == self._free:
                self._toggle(self._victim())
            self._toggle(node)
        for other in operands:
            self._live[other] -= 1

    def _victim(self) -> int:
        able = [node for node, waiting in self._live.items() if not waiting + self._absent[node]]
        if not able or len(self._steps) > _MOST_STEPS * len(self._order):
            raise FullError
        return min(able, key=self._harm)

    def _harm(self, node: int) -> float:
        readers, uses = self._readers[node], self._uses[node]
        stranded = sum(x in self._live and not self._absent[x] for x in readers)
        again = 2 - uses[-1] / len(self._order) if uses else 0
        return stranded + self._noise * again + 0.3 * self._draw.random()

    def _toggle(self, node: int) -> None:
        is_cleared = self._live.pop(node, None) is not None
        if not is_cleared:
            self._live[node] = 0
        for reader in self._readers[node]:
            self._absent[reader] += 1 if is_cleared else -1
        self._steps.append(node)


def steps_for(program: Program, free: int, draw: random.Random) -> list[int]:
    """The stages to toggle in turn, on so many free lines. Raises FullError or RecursionError."""
    return _Cache(program, free, draw).steps()
