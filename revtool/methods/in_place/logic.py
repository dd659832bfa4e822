"""Gates for the logic of a step: values that are computed aside, and erased before they go stale.

The stages and their pebbling are those of `network/`. What is new is that the inputs change. With
lines enough, each stage is erased after its last use, which is before any line that it reads is
overwritten. With fewer, the updates are split in two, and the first half keeps only the stages that
it cannot make stale.

Cost: each halving computes the stages once more.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from heapq import heappop, heappush

from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.model.xag import TRUE, Xag
from revtool.network import pebbling
from revtool.network.gathering import product_onto, sum_onto
from revtool.network.stages import (
    Form,
    Product,
    Program,
    Stage,
    cone,
    form_of,
    inlined,
    staged,
)
from revtool.words.operations.pieces import literal_of


class StaleError(Exception):
    """A rewritten graph reads a line at a time when that holds another value."""


class _Writer:
    def __init__(self, lines: dict[int, int], first_free: int) -> None:
        self.lines, self.gates = lines, list[Pins]()  # the line of each node
        self._free, self._next = list[int](), first_free

    def toggle(self, node: int, stage: Stage) -> None:
        """Compute the stage on a free line, or erase it."""
        if node in self.lines:
            heappush(self._free, line := self.lines.pop(node))
            self.gates += self.adding(stage, line)[::-1]
            return
        line = heappop(self._free) if self._free else self._next
        self.lines[node], self._next = line, max(self._next, line + 1)
        self.gates += self.adding(stage, line)

    def adding(self, stage: Stage, line: int) -> list[Pins]:
        if not all(node in self.lines for node in stage.operands()):
            raise StaleError
        products = [
            gate for each in stage.products for gate in product_onto(line, each, self.lines)
        ]
        return [*products, *sum_onto(line, stage.linear, self.lines)]


def computing(graph: Xag, spare: int) -> tuple[list[Pins], list[int]]:
    """Gates that leave the outputs on lines, with garbage; and their literals. Raises FullError."""
    program = inlined(staged(graph, 2))
    wanted = tuple(dict.fromkeys(x & ~1 for x in graph.outputs if x >> 1 in program.stages))
    writer = _Writer({i + 1: i for i in range(graph.inputs)}, graph.inputs)
    for node in pebbling.plan(program._replace(outputs=wanted), graph.inputs + spare):
        writer.toggle(node, program.stages[node])
    return writer.gates, [
        x if x <= TRUE else literal_of(writer.lines[x >> 1]) | x & 1 for x in graph.outputs
    ]


def updating(addends: Xag, targets: Sequence[int], spare: int) -> list[Pins]:
    """As the step `Updates` has them. Raises FullError or StaleError."""
    width = addends.inputs - len(targets)
    # A short sum that is an addend itself can be inlined only once the addends are sinks.
    program = inlined(_with_a_sink_each(inlined(staged(addends, 2))))
    sinks, versions = list(program.sinks), [*range(1, width + 1)]
    replaced = {}  # for each sink, the input that it overwrites and the one that it makes
    for i, (sink, line) in enumerate(zip(sinks, targets, strict=True)):
        replaced[sink] = versions[line], width + 1 + i
        versions[line] = width + 1 + i
    try:
        steps = _Planner(program, replaced).plan(sinks, set(), spare)
    except RecursionError:
        raise FullError from None
    writer = _Writer({i + 1: i for i in range(width)}, width)
    for node in steps:
        if node in replaced:
            old, new = replaced[node]
            line = writer.lines.pop(old)
            writer.gates += writer.adding(program.stages[node], line)
            writer.lines[new] = line
        else:
            writer.toggle(node, program.stages[node])
    return writer.gates


def _with_a_sink_each(program: Program) -> Program:
    """An output becomes a stage that takes no line, with the stages that nothing else reads."""
    stages = dict(program.stages)
    readers = Counter(x for stage in stages.values() for form in stage.forms() for x in form)
    readers.update(literal >> 1 for literal in program.outputs)
    sinks = dict(enumerate(program.outputs, 1 + max(stages, default=program.inputs)))
    for sink, literal in sinks.items():
        linear, products, waiting = Form(), list[Product](), list(form_of(literal))
        while waiting:
            if (node := waiting.pop()) in stages and readers[node] == 1:
                own = stages.pop(node)
                waiting += own.linear
                products += own.products
            else:
                linear ^= {node}
        stages[sink] = Stage(linear, tuple(products))
    return Program(program.inputs, stages, (), dict.fromkeys(sinks, ()))


class _Planner:
    def __init__(self, program: Program, replaced: dict[int, tuple[int, int]]) -> None:
        self._program, self._replaced = program, replaced
        self._operands = {node: stage.operands() for node, stage in program.stages.items()}

    def plan(self, sinks: Sequence[int], have: set[int], free: int) -> list[int]:
        """The stages to toggle, so that the sinks are done in order and no other stage is left."""
        game, needed = pebbling.Game(self._program), cone(self._operands, sinks, have)
        steps, most = game.eager(needed, set(sinks))
        if most <= free:
            return steps
        if not self._stale(needed, sinks):
            return game.thinned(game.reach(sinks, have, free, clears=True), free, set(sinks))
        early, late = sinks[: len(sinks) // 2], sinks[len(sinks) // 2 :]
        if not early:
            raise StaleError
        return [*self._with_lasting_stages(early, have, free), *self.plan(late, have, free)]

    def _with_lasting_stages(self, sinks: Sequence[int], have: set[int], free: int) -> list[int]:
        needed = cone(self._operands, sinks, have)
        stale = self._stale(needed, sinks)
        read = (
            x for node in needed if node in stale or node in sinks for x in self._operands[node]
        )
        lasting = sorted(set(read).intersection(needed) - stale)
        if stale and lasting and 2 * len(lasting) <= free:
            with suppress(FullError):
                toggles = pebbling.Game(self._program).reach(lasting, have, free, clears=True)
                inner = self.plan(sinks, have.union(lasting), free - len(lasting))
                return [*toggles, *inner, *toggles[::-1]]
        return self.plan(sinks, have, free)

    def _stale(self, needed: Sequence[int], sinks: Sequence[int]) -> set[int]:
        """The stages that read a value which these sinks overwrite or make."""
        changing, found = {x for sink in sinks for x in self._replaced[sink]}, set[int]()
        for node in needed:
            if any(x in changing or x in found for x in self._operands[node]):
                found.add(node)
        return found
