"""Place stages on too few lines, by uncomputing them and computing them again later.

This is Bennett's reversible pebble game ("Time/space trade-offs for reversible computation", 1989).
What does not fit is cut in two where few values cross. The first part is run and cleared but for
those values, the second part reads them, and the first is run once more to clear them too. Where
too many would cross, the outputs are split instead. Last, every step is dropped that the lines
turn out to allow. A sink is a target that takes no line, and a program of sinks clears every line.

Cost: each halving makes the steps about half as many again.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import accumulate
from math import log2

import numpy as np

from revtool.model.errors import FullError
from revtool.network import evicting
from revtool.network.allocation import Frame, LineAllocator, Placement, Style
from revtool.network.stages import Program, cone
from revtool.runtime import progress

_VISITS = 150  # for each stage; a plan that takes more would be too long to be of use
_LEAST_VISITS = 300_000
_THINNINGS = 3


class Game:
    def __init__(self, program: Program) -> None:
        self._operands = {node: stage.operands() for node, stage in program.stages.items()}
        self._visits = _LEAST_VISITS + _VISITS * len(program.stages)
        self._sinks = program.sinks

    def _lines(self, nodes: Sequence[int]) -> int:
        return sum(node not in self._sinks for node in nodes)

    def reach(self, targets: Sequence[int], have: set[int], free: int, clears: bool) -> list[int]:
        """The stages to toggle so as to add the targets, and if `clears`, nothing else."""
        needed, wanted = cone(self._operands, targets, have), set(targets)
        self._visits -= len(needed) + 10
        if self._sinks:
            steps, most = self.eager(needed, wanted)
            if most <= free:
                return steps
        elif len(needed) <= free:
            return needed + [node for node in reversed(needed) if clears and node not in wanted]
        room = free - self._lines(targets)
        if self._visits < 0 or room < 0 or free == 0 or (free == 1 and not self._sinks):
            raise FullError
        progress.report("planning the lines", 0, 1)
        cut, crossing = self._cut(needed, wanted)
        if len(targets) == 1 or 2 * len(crossing) <= room:
            try:
                early, late = (
                    [x for x in part if x in wanted] for part in (needed[:cut], needed[cut:])
                )
                return self._in_turn(early, late, crossing, have, free, clears)
            except FullError:
                if len(targets) == 1:
                    raise
        half = len(targets) // 2
        ordered = [node for node in needed if node in wanted]
        return self._in_turn(ordered[:half], ordered[half:], [], have, free, clears)

    def eager(self, needed: list[int], wanted: set[int]) -> tuple[list[int], int]:
        """Clear each value as soon as its readers have no more use for it. Gives the lines too."""
        readers, inside = Counter(x for node in needed for x in self._operands[node]), set(needed)
        steps, used, most = [], 0, 0
        for node in needed:
            steps.append(node)
            used += node not in self._sinks
            most, done = max(most, used), [node] * (node in wanted)
            while done:
                for other in self._operands[done.pop()]:
                    readers[other] -= 1
                    if not readers[other] and other in inside and other not in wanted:
                        steps.append(other)
                        done.append(other)
                        used -= 1
        return steps, most

    def _in_turn(
        self,
        early: list[int],
        late: list[int],
        crossing: list[int],
        have: set[int],
        free: int,
        clears: bool,
    ) -> list[int]:
        kept = [*early, *crossing]
        steps = self.reach(kept, have, free, True)
        steps += self.reach(late, have.union(kept), free - self._lines(kept), clears)
        if clears and crossing:
            left = free - self._lines(early + late)
            steps += reversed(self.reach(crossing, have.union(early, late), left, True))
        return steps

    def _cut(self, needed: list[int], wanted: set[int]) -> tuple[int, list[int]]:
        """A place near the middle that few values cross, and those that are no targets."""
        last = {node: at for at, reader in enumerate(needed) for node in self._operands[reader]}
        changes = [0] * (len(needed) + 1)
        for at, node in enumerate(needed):
            if node not in wanted:
                changes[at + 1] += 1
                changes[last[node] + 1] -= 1
        counts = list(accumulate(changes))

        def price(at: int) -> float:
            """The lines that cuts like this one would take, until nothing is left to cut."""
            return (counts[at] + 0.5) / log2(len(needed) / max(at, len(needed) - at))

        cut = min(range(1, len(needed)), key=price)
        return cut, [node for node in needed[:cut] if node not in wanted and last[node] >= cut]

    def thinned(self, steps: list[int], free: int, targets: set[int]) -> list[int]:
        """Keep a value instead of clearing it, where a line is free; and drop what none reads."""
        times: defaultdict[int, list[int]] = defaultdict(list)
        for at, node in enumerate(steps):
            times[node].append(at)
        changes, gaps = np.ones(len(steps), np.int64), list[tuple[int, int]]()
        for node, each in times.items():
            changes[each[1::2]] = -1
            gaps += zip(each[1::2], each[2::2] + [len(steps)] * (not self._sinks), strict=False)
            if node in self._sinks:
                changes[each] = 0
        used, dropped = np.cumsum(changes), set[int]()
        for start, end in sorted(gaps, key=lambda gap: gap[1] - gap[0]):
            if used[start:end].max() < free:
                used[start:end] += 1
                dropped |= {start, end}
        kept: list[int | None] = []
        closing: dict[int, int] = {}  # of a value that nothing has read yet, going backwards
        is_read = set(targets)
        for at in (at for at in reversed(range(len(steps))) if at not in dropped):
            node = steps[at]
            if changes[at] > 0 and node not in is_read:
                if node in closing:
                    kept[closing.pop(node)] = None
                continue
            if changes[at] < 0:
                closing[node] = len(kept)
                is_read.discard(node)
            is_read.update(self._operands[node])
            kept.append(node)
        return [node for node in reversed(kept) if node is not None]


def plan(program: Program, width: int, seeds: Iterable[int] = ()) -> list[int]:
    """The stages to toggle in turn. Raises FullError if no way is found on so many lines.

    For a program of sinks, each of the `seeds` gives a try at evicting too.
    """
    nodes = dict.fromkeys(literal >> 1 for literal in program.outputs if literal >> 1)
    targets = [*(node for node in nodes if node in program.stages), *program.sinks]
    free = width - program.inputs - (len(program.outputs) - len(nodes))
    game, plans = Game(program), []
    with suppress(FullError, RecursionError):
        plans.append(game.reach(targets, set(), free, clears=bool(program.sinks)))
    is_plain = plans and len(plans[0]) + len(program.sinks) <= 2 * len(program.stages)
    for seed in () if is_plain else seeds:
        progress.report("planning the lines", 0, 1)
        with suppress(FullError, RecursionError):
            plans.append(evicting.steps_for(program, free, random.Random(seed)))
    if not plans:
        raise FullError
    for _ in range(_THINNINGS):
        plans = [game.thinned(steps, free, set(targets)) for steps in plans]
    return min(plans, key=program.products_in)


def place(program: Program, steps: Sequence[int], frame: Frame, style: Style) -> Placement:
    allocator, lines = (
        LineAllocator(frame, style._replace(copies=False, restores=True)),
        dict[int, int](),
    )
    for done, node in enumerate(steps):
        if not done % 1024:
            progress.report("placing on lines", done, len(steps))
        if onto := program.sinks.get(node):
            for product in program.stages[node].products:
                allocator.multiply(node, product, onto=onto)
            for other in program.stages[node].linear:
                allocator.copy(other, onto)
            continue
        is_new = node not in lines
        if is_new:
            lines[node] = allocator.new_line(node)
        for product in program.stages[node].products:
            allocator.multiply(node, product)
        allocator.add(node, program.stages[node].linear)
        if is_new:
            allocator.gather(node, lines[node])
        else:
            allocator.release(node, lines.pop(node))
    if program.sinks:
        allocator.straighten()
    return allocator.finish(program.outputs)
