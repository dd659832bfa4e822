"""An XAG in which the operations that can overwrite a value are kept whole, as blocks.

A block is a node that reads many literals. Each of its results is a node of its own that reads the
block. All else is ANDs and XORs, so rotations and masks are only wiring.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from revtool.model.xag import Builder, Xag
from revtool.words.operations.sums import Weighted

BLOCK, RESULT = 2, 3  # the kinds of node beside AND and XOR

Literals = tuple[int, ...]


class Term(NamedTuple):
    """A multiple of a number, or of the product of that number and some weighted bits."""

    bits: Literals
    factor: int
    is_signed: bool = False
    is_reduced: bool = True  # It lies below the modulus.
    times: tuple[Weighted, ...] = ()

    @property
    def literals(self) -> Literals:
        return (*self.bits, *(bit for bit, _ in self.times))

    @property
    def is_bit(self) -> bool:
        return not (self.times or any(self.bits[1:]))


class Sum(NamedTuple):
    terms: tuple[Term, ...]
    constant: int
    modulus: int
    targets: tuple[int, ...]  # the terms that it is invertible in

    @property
    def literals(self) -> Literals:
        return tuple(bit for term in self.terms for bit in term.literals)

    @property
    def has_products(self) -> bool:
        """Modulo a power of two. Those take fewer ANDs as logic, and fewer lines as a block."""
        is_binary = self.modulus.bit_count() == 1
        return is_binary and any(x.times or abs(x.factor).bit_count() > 1 for x in self.terms)


class Lookup(NamedTuple):
    """A table that is a permutation."""

    literals: Literals
    graph: Xag


class Choice(NamedTuple):
    """Between two lists of bits.

    The test is the condition and any guards. A guard says that a value is below a bound, and holds
    after the choice just if it did before. So it may read bits that the choice overwrites.
    """

    test: int
    condition: int
    highs: Literals
    lows: Literals
    guarded: Literals = ()  # the bits that the guards read, and the choice leaves as they are

    @property
    def literals(self) -> Literals:
        return self.condition, *self.highs, *self.lows, *self.guarded


class Block(NamedTuple):
    operation: Sum | Lookup | Choice
    word: int  # the place in the program's graph that it stands for
    results: Literals


class Blocks(Builder):
    def __init__(self, inputs: int) -> None:
        super().__init__(inputs)
        self.blocks: dict[int, Block] = {}  # by node

    def block(self, operation: Sum | Lookup | Choice, word: int, width: int) -> list[int]:
        """The literals of its results."""
        node = self.first + len(self.nodes)
        self.nodes += [(BLOCK, 0, 0), *[(RESULT, 2 * node, 0)] * width]
        results = range(2 * node + 2, 2 * (node + width) + 2, 2)
        self.blocks[node] = Block(operation, word, tuple(results))
        return list(results)

    def kind(self, node: int) -> int | None:
        """None for an input."""
        return self.nodes[node - self.first][0] if node >= self.first else None

    def operands(self, node: int) -> list[int]:
        """As nodes, each as often as it is read."""
        if node in self.blocks:
            return nodes_of(self.blocks[node].operation.literals)
        return nodes_of(self.nodes[node - self.first][1:]) if node >= self.first else []


def nodes_of(literals: Iterable[int]) -> list[int]:
    return [literal >> 1 for literal in literals if literal > 1]


@dataclass(frozen=True)
class Network:
    builder: Blocks
    inputs: Sequence[int]  # the literal on each line; a constant where an assert says so
    outputs: Sequence[int]

    @classmethod
    def of(cls, graph: Xag) -> "Network":
        builder = Blocks(graph.inputs)
        return cls(builder, builder.inputs, builder.include(graph, builder.inputs))
