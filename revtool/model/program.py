"""A Python function as a graph of operations on words, which are integers of known ranges."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from revtool.model.signature import Signature


class Op(Enum):
    """As in Python. The operands are a, b and c, and the constant is k."""

    INPUT = auto()  # the k-th number among the parameters
    CONSTANT = auto()  # k
    NARROWED = auto()  # a, where a condition that holds gives it a smaller range
    ADD = auto()
    SCALE = auto()  # k * a
    MULTIPLY = auto()
    QUOTIENT = auto()  # a // b, for a from 0 and b from 1 up
    REMAINDER = auto()  # a % b, for the same
    MODULO = auto()  # a % k, for k above 0
    AND = auto()
    OR = auto()
    XOR = auto()
    SHIFT = auto()  # a >> k
    COUNT = auto()  # a.bit_count(), for a from 0 up
    LESS = auto()
    NONZERO = auto()
    SELECT = auto()  # b if a else c, where a is 0 or 1
    LOOKUP = auto()  # table[a], for a from 0 up


class Word(NamedTuple):
    op: Op
    operands: tuple[int, ...]  # by their places in the graph, which are earlier ones
    low: int
    high: int
    constant: int = 0
    table: tuple[int, ...] = ()

    @property
    def is_signed(self) -> bool:
        return self.low < 0

    @property
    def is_bit(self) -> bool:
        return self.low >= 0 and self.high <= 1

    @property
    def width(self) -> int:
        return width_of(self.low, self.high)


def width_of(low: int, high: int) -> int:
    """The bits for this range, in two's complement if it has negative numbers."""
    return 1 + max(~low, high).bit_length() if low < 0 else high.bit_length()


@dataclass(frozen=True, eq=False)
class Program:
    signature: Signature
    words: Sequence[Word]  # The first are the inputs.
    inputs: tuple[int, ...]  # each number among the parameters, as the asserts have narrowed it
    results: tuple[int, ...]  # each number in the result
    samples: Sequence[int] = ()  # inputs on which Python has been run, and the asserts hold
