"""Find steps that lead from the inputs to the outputs, each of which overwrites a value.

A line can be overwritten once only one node still reads it, and that node is invertible in it: an
XOR, or a block. The node's other operands are computed aside. It then needs no operand any more, so
others may come down to one reader in turn. In a ripple adder that frees the bits from the top down.
No step can block a later one, so none is ever taken back.

Cost: about linear in the nodes.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from heapq import heappop, heappush

from revtool.methods.in_place import cuts
from revtool.methods.in_place.blocks import BLOCK, Block, Blocks, Choice, Lookup, Sum, nodes_of
from revtool.methods.in_place.lines import Lines
from revtool.methods.in_place.steps import Accumulate, Branch, Logic, Permute
from revtool.model.xag import TRUE, XOR


class Search:
    """`held` has the literal on each line that may be used."""

    def __init__(self, network: Blocks, held: Mapping[int, int], outputs: Sequence[int]) -> None:
        self.lines, self._network, self._outputs = Lines(network, held), network, outputs
        self._live = self.lines.line_of  # the nodes that are on lines
        self._placed = set(self._live)  # those that are, or have been
        self.taken: set[int] = set()  # the blocks that have become steps
        self.aside: set[int] = set()  # the blocks whose results were wanted before they were steps
        self._uses = Counter[int]()  # by the outputs, and by the nodes that those still need
        self._readers = defaultdict[int, list[int]](list)
        needed = sorted(self._count(nodes_of(outputs), 1))
        for node in needed:
            for operand in network.operands(node):
                self._readers[operand].append(node)
        # A node is ready once it can be computed from the lines without a block.
        self._unready = {node: len(network.operands(node)) for node in needed}
        self._ready, self._due, self._failed = set[int](), list[tuple[int, int]](), set[int]()
        self._blocks = [node for node in needed if node in network.blocks]
        self._become_ready(self._live)

    def run(self, ends: Sequence[int] | None) -> list[int] | None:
        """The line of each output, or None if no way is found. They go to the `ends`, if given."""
        while (
            self._update() or self._take_a_block() or self._permute() or self._put_a_block_aside()
        ):
            pass
        if set(self._live).difference(nodes_of(self._outputs)):
            return None
        free, lines = self._constant_lines(), list[int]()
        homes = dict(self._live)
        for literal in self._outputs:
            if (line := homes.pop(literal >> 1, None)) is None:
                if not free:
                    return None
                line = free.pop(
                    free.index(ends[len(lines)]) if ends and ends[len(lines)] in free else 0
                )
                self.lines.update(line, literal ^ self.lines.held[line], literal)
            lines.append(line)
        if ends is None:
            return lines
        for line, literal in zip(lines, self._outputs, strict=True):
            self.lines.set_sign(line, literal)
        self.lines.move(lines, ends)
        return list(ends)

    def _constant_lines(self) -> list[int]:
        return [line for line, literal in self.lines.held.items() if literal <= TRUE]

    def _count(self, nodes: Iterable[int], change: int) -> list[int]:
        """Add or take off one use of each. Gives the nodes that thereby become needed or not."""
        waiting, turned = list(nodes), []
        while waiting:
            self._uses[node := waiting.pop()] += change
            if node in self._placed:
                if change < 0 and self._uses[node] == 1:
                    self._offer(node)
            elif self._uses[node] == (change > 0):
                turned.append(node)
                waiting += self._network.operands(node)
        return turned

    def _offer(self, node: int) -> None:
        """Note the XOR that reads this line, if that is its one use and can be computed."""
        if node in self._live and self._uses[node] == 1:
            for reader in self._readers[node]:
                if (
                    self._is_open(reader)
                    and reader in self._ready
                    and self._network.kind(reader) == XOR
                ):
                    heappush(self._due, (reader, node))

    def _is_open(self, node: int) -> bool:
        return self._uses[node] > 0 and node not in self._live

    def _become_ready(self, nodes: Iterable[int]) -> None:
        waiting = list(nodes)
        while waiting:
            if (node := waiting.pop()) not in self._ready:
                self._ready.add(node)
                for reader in self._readers[node]:
                    self._unready[reader] -= 1
                    if not self._unready[reader] and self._network.kind(reader) != BLOCK:
                        waiting.append(reader)
                for operand in (
                    self._network.operands(node) if self._network.kind(node) == XOR else ()
                ):
                    self._offer(operand)

    def _arrive(self, nodes: Sequence[int]) -> None:
        """These nodes have just been put on lines."""
        self._placed.update(nodes)
        needed = [node for node in nodes if self._uses[node]]
        self._count([x for node in needed for x in self._network.operands(node)], -1)
        self._become_ready(nodes)
        for node in nodes:
            self._offer(node)

    def _update(self) -> bool:
        while self._due:
            node, old = heappop(self._due)
            if old in self._live and self._uses[old] == 1 and self._is_open(node):
                line, addend = self._live[old], sum(self._network.operands(node)) - old
                self.lines.update(line, 2 * addend, 2 * node | self.lines.held[line] & 1)
                self._arrive([node])
                return True
        return False

    def _take_a_block(self) -> bool:
        self._blocks = [node for node in self._blocks if self._uses[node]]
        for node in self._blocks:
            block = self._network.blocks[node]
            match block.operation:
                case Sum() as operation:
                    is_taken = not self._unready[node] and self._accumulate(block, operation)
                case Lookup(address, graph):
                    if is_taken := bool(lines := self._overwritten(address)):
                        step = Permute(Logic(lines, graph), block)
                        self.lines.take(step, lines, block.results)
                case Choice() as operation:
                    is_taken = node not in self._failed and self._branch(node, block, operation)
            if is_taken:
                self.taken.add(node)
                self._arrive(nodes_of(block.results))
                return True
        return False

    def _overwritten(self, literals: Sequence[int]) -> tuple[int, ...]:
        """Their lines, if only one block reads them. A constant takes a line that holds one."""
        nodes, free = nodes_of(literals), self._constant_lines()
        are_spent = all(node in self._live and self._uses[node] == 1 for node in nodes)
        if not (nodes and are_spent) or len(literals) - len(nodes) > len(free):
            return ()
        lines = tuple(self._live[x >> 1] if x > TRUE else free.pop() for x in literals)
        for line, literal in zip(lines, literals, strict=True):
            self.lines.set_sign(line, literal)
        return lines

    def _accumulate(self, block: Block, operation: Sum) -> bool:
        for target in operation.targets:
            if lines := self._overwritten(operation.terms[target].bits):
                terms = (term for i, term in enumerate(operation.terms) if i != target)
                others = tuple(self.lines.logic(term.literals) for term in terms)
                self.lines.take(Accumulate(lines, block, target, others), lines, block.results)
                return True
        return False

    def _branch(self, node: int, block: Block, choice: Choice) -> bool:
        """Each way is searched by itself. It may overwrite the lines that only the choice reads."""
        needs = nodes_of([choice.condition, *choice.guarded])
        if not self._ready.issuperset(needs):
            return False
        ways = [nodes_of(choice.highs), nodes_of(choice.lows)]
        cones = [self.lines.cone(way) for way in (choice.highs, choice.lows)]
        if self._network.blocks.keys() & set(cones[0][1]).intersection(cones[1][1]):
            return False  # A block that both ways need must come first.
        leaves = sorted({*cones[0][0], *cones[1][0]})
        self._count(ways[0] + ways[1], -1)
        spent = [leaf for leaf in leaves if not self._uses[leaf]]
        self._count(ways[0] + ways[1], 1)
        is_plain = [set(way) == set(spent) for way in ways]
        is_guarded = choice.test != choice.condition
        can_guard = is_plain[1] and all(x in self._live for x in nodes_of(choice.guarded))
        if len(spent) != len(choice.lows) or (is_guarded and not can_guard):
            return False
        held = {self._live[leaf]: self.lines.held[self._live[leaf]] for leaf in leaves}
        kept = {line: x for line, x in held.items() if x >> 1 not in set(spent)}
        # The way that needs no step goes first, and so decides where each result is.
        order = -1 if is_plain[1] or not is_plain[0] else 1
        first, second = (choice.highs, choice.lows)[::order]
        one = Search(self._network, held, [*first, *kept.values()])
        if lines := (one.run(None) or [])[: len(first)]:
            signs = [one.lines.held[line] ^ x for line, x in zip(lines, first, strict=True)]
            wanted = [x ^ sign for x, sign in zip(second, signs, strict=True)]
            other = Search(self._network, held, [*wanted, *kept.values()])
            if other.run([*lines, *kept]):
                then, otherwise = (one.lines.steps(), other.lines.steps())[::order]
                step = Branch(tuple(lines), block, self.lines.logic([choice.test]), then, otherwise)
                self.lines.take(step, lines, map(int.__xor__, block.results, signs))
                self.taken |= one.taken | other.taken
                self.aside |= one.aside | other.aside
                return True
        self._failed.add(node)
        return False

    def _permute(self) -> bool:
        groups = cuts.bijections(self._network, self.lines, self._uses, self._readers)
        for old, new, kept in groups:
            lines = [self._live[node] for node in (*old, *kept)]
            ends = [*(2 * node for node in new), *(self.lines.held[x] for x in lines[len(old) :])]
            step = Permute(self.lines.logic(ends, lines))
            self.lines.take(step, lines, ends)
            self._arrive(new)
        return bool(groups)

    def _put_a_block_aside(self) -> bool:
        """Go on as if the first block that is stuck were logic, to see which others are not."""
        for node in self._blocks:
            if not self._unready[node] and node not in self._ready:
                self.aside.add(node)
                self._become_ready([node])
                return True
        return False
