"""XAGs, which are graphs of two-input ANDs and XORs, and the way to build one.

Node 0 is the constant 0, and the inputs come next. A literal is twice a node, plus 1 for its
complement, as in AIGER. Nothing here recurses, so a graph may be as deep as it is large.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.cover import Cube
from revtool.model.errors import LimitError
from revtool.model.table import Table, joined

FALSE, TRUE = 0, 1
AND, XOR = 0, 1

Node = tuple[int, int, int]  # AND or XOR, and two earlier literals

_BLOCK_INPUTS = 16  # tables are built in blocks, so that many live signals fit in memory


@dataclass(frozen=True)
class Xag:
    inputs: int
    nodes: tuple[Node, ...]
    outputs: tuple[int, ...]
    free: "Xag | None" = None  # for each output, where it does not matter

    @property
    def first(self) -> int:
        """The number of the first node that is no input."""
        return self.inputs + 1

    @cached_property
    def ands(self) -> int:
        return sum(kind == AND for kind, _, _ in self.nodes)

    def evaluate(self, signals: Sequence[int], everywhere: int) -> tuple[list[int], list[int]]:
        """The on and care signals of each output, under the given input signals."""
        values, waiting = [0, *signals], self.uses()

        def take(literal: int) -> int:
            value = values[node := literal >> 1]
            waiting[node] -= 1
            if not waiting[node]:
                values[node] = 0
            return value ^ everywhere if literal & 1 else value

        for kind, a, b in self.nodes:
            values.append(take(a) ^ take(b) if kind == XOR else take(a) & take(b))
        free = self.free.evaluate(signals, everywhere)[0] if self.free else [0] * len(self.outputs)
        care = [everywhere ^ each if each else everywhere for each in free]
        return [take(x) & known for x, known in zip(self.outputs, care, strict=True)], care

    def tabulate(self) -> Table:
        low = min(self.inputs, _BLOCK_INPUTS)
        signals, everywhere = counting_signals(low), ones(1 << low)
        bits = range(self.inputs - low)[::-1]
        blocks = [
            self.evaluate([*(everywhere * (k >> bit & 1) for bit in bits), *signals], everywhere)
            for k in range(1 << len(bits))
        ]
        return Table(self.inputs, *(joined(part, low) for part in zip(*blocks, strict=True)))

    def matrix(self) -> list[int]:
        """For an affine function: the mask of the inputs that each output adds up."""
        everywhere = ones(self.inputs + 1)  # In the last pattern every input is 0.
        values = self.evaluate([1 << i for i in range(self.inputs)], everywhere)[0]
        return [value ^ everywhere * (value >> self.inputs) for value in values]

    def uses(self) -> list[int]:
        """How many nodes and outputs read each node."""
        counts = [0] * (self.first + len(self.nodes))
        for _, a, b in self.nodes:
            counts[a >> 1] += 1
            counts[b >> 1] += 1
        for literal in self.outputs:
            counts[literal >> 1] += 1
        return counts


class Builder:
    """Makes an XAG in which equal structure is one node, and constants are folded away."""

    def __init__(self, inputs: int) -> None:
        self.inputs = range(2, 2 * inputs + 2, 2)
        self.first = inputs + 1
        self.nodes: list[Node] = []
        self._known: dict[Node, int] = {}

    @property
    def size(self) -> int:
        return len(self.inputs) + len(self.nodes)

    def and_(self, a: int, b: int) -> int:
        a, b = (a, b) if a < b else (b, a)
        if a == FALSE or a == b ^ 1:
            return FALSE
        return b if a in (TRUE, b) else self._literal((AND, a, b))

    def xor(self, a: int, b: int) -> int:
        sign, a, b = (a ^ b) & 1, a & ~1, b & ~1
        if a == b or not (a and b):
            return a ^ b ^ sign
        return self._literal((XOR, a, b) if a < b else (XOR, b, a)) ^ sign

    def join(self, kind: int, a: int, b: int) -> int:
        return self.xor(a, b) if kind == XOR else self.and_(a, b)

    def or_(self, a: int, b: int) -> int:
        return self.and_(a ^ 1, b ^ 1) ^ 1

    def mux(self, select: int, high: int, low: int) -> int:
        """A multiplexer, with one AND."""
        if min(high, low) > TRUE or high == low:
            return self.xor(low, self.and_(select, self.xor(high, low)))
        if high > TRUE:
            select, high, low = select ^ 1, low, high
        return self.or_(select, low) if high else self.and_(select ^ 1, low)

    def all_of(self, literals: Iterable[int]) -> int:
        return reduce(self.and_, literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return reduce(self.or_, literals, FALSE)

    def sum_of(self, literals: Iterable[int]) -> int:
        return reduce(self.xor, literals, FALSE)

    def literals_of(self, cube: Cube) -> Iterator[int]:
        """Those whose product is the cube, from the last input to the first."""
        return (self.inputs[i] ^ 1 ^ value for i, value in cube.literals())

    def include(self, xag: Xag, inputs: Iterable[int]) -> list[int]:
        """The outputs of a copy of the XAG that reads these literals."""
        images = [FALSE, *inputs]
        for kind, a, b in xag.nodes:
            images.append(self.join(kind, images[a >> 1] ^ a & 1, images[b >> 1] ^ b & 1))
        return [images[literal >> 1] ^ literal & 1 for literal in xag.outputs]

    def finish(self, outputs: Iterable[int]) -> Xag:
        """The XAG of just the nodes that these outputs need."""
        first, outputs = self.first, list(outputs)
        needed = bytearray(first + len(self.nodes))
        for literal in outputs:
            needed[literal >> 1] = True
        for node in reversed(range(first, len(needed))):
            if needed[node]:
                _, a, b = self.nodes[node - first]
                needed[a >> 1] = needed[b >> 1] = True
        images, kept = list(range(0, 2 * first, 2)), list[Node]()
        for node, (kind, a, b) in enumerate(self.nodes, first):
            images.append(2 * (first + len(kept)))
            if needed[node]:
                kept.append((kind, images[a >> 1] | a & 1, images[b >> 1] | b & 1))
        return Xag(first - 1, tuple(kept), tuple(images[x >> 1] | x & 1 for x in outputs))

    def _literal(self, node: Node) -> int:
        if (literal := self._known.get(node)) is None:
            literal = self._known[node] = self._add(node)
        return literal

    def _add(self, node: Node) -> int:
        """The literal for a structure not seen before. A subclass may find an equal one."""
        self.nodes.append(node)
        return 2 * (self.first + len(self.nodes) - 1)


def in_pairs(join: Callable[[int, int], int], literals: Sequence[int], empty: int) -> int:
    """The literals joined in a balanced tree, which needs fewer lines than a chain does."""
    while len(literals) > 1:
        literals = [reduce(join, literals[i : i + 2]) for i in range(0, len(literals), 2)]
    return literals[0] if literals else empty


def check_size(nodes: int, outputs: int = 0, line: int | None = None) -> None:
    if max(nodes, outputs) > limits.NODES:
        what = "outputs" if outputs > nodes else "inputs and gates"
        cause = f"the netlist is over the limit of {limits.NODES:,} {what}; split it"
        raise LimitError(cause, line)
