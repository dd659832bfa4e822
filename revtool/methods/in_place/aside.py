"""Find steps for an oracle. They overwrite values as the source does, and are undone at the end.

The search is that for a bijection. Where it is stuck, the next value that is worth keeping gets a
new line, and the next sum a new register. A short XOR of lines is not worth one, so the mixing in a
key schedule is done afresh for each reader, and the keys stay updates of each other.

Cost: about linear in the nodes.
"""

from collections.abc import Sequence

from revtool.methods.in_place.blocks import BLOCK, Network, Sum, nodes_of
from revtool.methods.in_place.search import Search
from revtool.methods.in_place.steps import Accumulate, Logic
from revtool.model.xag import AND, FALSE
from revtool.network.stages import cone


class AsideSearch(Search):
    """New lines count from `first_new`.

    If it `spares_sinks`, what only the outputs read gets no step, so it need not be undone. An XOR
    of up to `short` lines gets no new line.
    """

    def __init__(self, network: Network, first_new: int, spares_sinks: bool, short: int) -> None:
        blocks, self.width = network.builder, first_new
        operands = {x: blocks.operands(x) for x in range(blocks.first, blocks.size + 1)}
        self._order = sorted(cone(operands, nodes_of(network.outputs), ()))
        products = [x for x in self._order if blocks.kind(x) in (AND, BLOCK)]
        self._inner = set(cone(operands, (y for x in products for y in operands[x]), ()))
        self._spares_sinks, self._short, self._reached = spares_sinks, short, 0
        super().__init__(blocks, dict(enumerate(network.inputs)), network.outputs)

    def outputs(self) -> Logic:
        """Take all the steps. The result gives the outputs from the lines after those."""
        for node in self._order:
            self._reached = node
            for operand in self._network.operands(node):
                self._offer(operand)
            while self._update():
                pass
            if node in self._network.blocks:
                self._blocks = [node]
                if self._uses[node] and not self._take_a_block():
                    self._on_a_new_register(node)
            elif self._is_worth_a_line(node):
                self.lines.start(self._new_lines(1)[0], 2 * node)
                self._arrive([node])
        return self.lines.logic(self._outputs)

    def _is_open(self, node: int) -> bool:
        """A step ahead of the source's order would read values that are yet to get their lines."""
        is_wanted = node in self._inner or not self._spares_sinks
        return node <= self._reached and is_wanted and super()._is_open(node)

    def _is_worth_a_line(self, node: int) -> bool:
        if self._uses[node] < 2 or node in self._placed or not self._is_open(node):
            return False
        leaves, between = self.lines.cone([2 * node])
        return len(leaves) > self._short or any(self._network.kind(x) == AND for x in between)

    def _on_a_new_register(self, node: int) -> None:
        block = self._network.blocks[node]
        if not isinstance(block.operation, Sum):
            self.aside.add(node)
            self._become_ready([node])
            return
        lines, (*terms, _) = self._new_lines(len(block.results)), block.operation.terms
        others = tuple(self.lines.logic(term.literals) for term in terms)
        self.lines.take(Accumulate(tuple(lines), block, len(terms), others), lines, block.results)
        self.taken.add(node)
        self._arrive(nodes_of(block.results))

    def _new_lines(self, count: int) -> Sequence[int]:
        lines = range(self.width, self.width + count)
        self.lines.held |= dict.fromkeys(lines, FALSE)
        self.width = lines.stop
        return lines
