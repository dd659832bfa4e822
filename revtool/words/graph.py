"""Build a graph of words, and work out the range of each.

Equal structure is one word, and a word with one possible value is a constant. The few rules here
are identities on integers, so they hold at any width.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from revtool.model import limits
from revtool.model.bits import ones
from revtool.model.errors import LimitError
from revtool.model.program import Op, Word, width_of

_MOST_TERMS = 8  # A longer sum is taken as one term, since the idioms that look at sums are short.


class Linear(NamedTuple):
    """A sum of multiples of words, and a constant."""

    terms: dict[int, int]
    constant: int

    def plus(self, other: "Linear", factor: int = 1) -> "Linear":
        terms = Counter(self.terms)
        terms.update({word: factor * k for word, k in other.terms.items()})
        return Linear(
            {x: k for x, k in terms.items() if k}, self.constant + factor * other.constant
        )


class Graph:
    """A word is known by its place in `words`."""

    def __init__(self) -> None:
        self.words: list[Word] = []
        self._places: dict[Word, int] = {}
        self._linear: list[Linear] = []

    def make(
        self,
        op: Op,
        operands: Sequence[int],
        low: int,
        high: int,
        constant: int = 0,
        table: tuple[int, ...] = (),
    ) -> int:
        if low == high and op is not Op.CONSTANT:
            return self.constant(low)
        check_width(width_of(low, high))
        word = Word(op, tuple(operands), low, high, constant, table)
        if (place := self._places.setdefault(word, len(self.words))) == len(self.words):
            if place >= limits.WORDS:
                cause = f"the function is over the limit of {limits.WORDS:,} operations"
                raise LimitError(f"{cause}; unroll fewer rounds")
            self.words.append(word)
            self._linear.append(self._as_linear(place))
        return place

    def constant(self, number: int) -> int:
        return self.make(Op.CONSTANT, (), number, number, number)

    def value(self, a: int) -> int | None:
        """Of a constant."""
        return self.words[a].constant if self.words[a].op is Op.CONSTANT else None

    def bounds(self, a: int) -> tuple[int, int]:
        return self.words[a].low, self.words[a].high

    def is_bit(self, a: int) -> bool:
        return self.words[a].is_bit

    def linear(self, a: int) -> Linear:
        return self._linear[a]

    def narrowed(self, a: int, low: int, high: int) -> int:
        """For use only where the word is known to lie in this range."""
        bounds = max(low, self.words[a].low), min(high, self.words[a].high)
        if bounds == self.bounds(a) or bounds[0] > bounds[1]:
            return a
        return self.make(Op.NARROWED, [self.original(a)], *bounds)

    def original(self, a: int) -> int:
        return self.words[a].operands[0] if self.words[a].op is Op.NARROWED else a

    def add(self, a: int, b: int) -> int:
        if 0 in (self.value(a), self.value(b)):
            return a if self.value(b) == 0 else b
        x, y = self.words[a], self.words[b]
        return self.make(Op.ADD, sorted([a, b]), x.low + y.low, x.high + y.high)

    def plus(self, a: int, number: int) -> int:
        return self.add(a, self.constant(number))

    def scale(self, a: int, factor: int) -> int:
        if (x := self.words[a]).op is Op.SCALE:
            return self.scale(x.operands[0], factor * x.constant)
        low, high = sorted([factor * x.low, factor * x.high])
        return a if factor == 1 else self.make(Op.SCALE, [a], low, high, factor)

    def subtract(self, a: int, b: int) -> int:
        return self.add(a, self.scale(b, -1))

    def multiply(self, a: int, b: int) -> int:
        for x, y in ((a, b), (b, a)):
            if (factor := self.value(y)) is not None:
                return self.scale(x, factor)
        ends = [x * y for x in self.bounds(a) for y in self.bounds(b)]
        return self.make(Op.MULTIPLY, sorted([a, b]), min(ends), max(ends))

    def modulo(self, a: int, modulus: int) -> int:
        """For a modulus above 0."""
        low, high = self.bounds(a)
        if low // modulus == high // modulus:
            return self.plus(a, low % modulus - low)
        if modulus.bit_count() == 1:
            return self.bitwise(Op.AND, a, self.constant(modulus - 1))
        return self.make(Op.MODULO, [a], 0, modulus - 1, modulus)

    def quotient(self, a: int, b: int) -> int:
        """For a from 0 and b from 1 up."""
        x, y = self.words[a], self.words[b]
        return self.make(Op.QUOTIENT, [a, b], x.low // y.high, x.high // y.low)

    def remainder(self, a: int, b: int) -> int:
        """For a from 0 and b from 1 up."""
        return self.make(Op.REMAINDER, [a, b], 0, min(self.words[a].high, self.words[b].high - 1))

    def shift(self, a: int, places: int) -> int:
        """To the right."""
        low, high = self.bounds(a)
        return self.make(Op.SHIFT, [a], low >> places, high >> places, places) if places else a

    def bitwise(self, op: Op, a: int, b: int) -> int:
        a, b = (b, a) if self.value(a) is not None else (a, b)
        x, y, mask = self.words[a], self.words[b], self.value(b)
        if x.op is Op.CONSTANT and mask is not None:
            numbers = {Op.AND: x.low & mask, Op.OR: x.low | mask, Op.XOR: x.low ^ mask}
            return self.constant(numbers[op])
        if mask is not None and (plain := self._masked(op, a, mask)) is not None:
            return plain
        low, high = min(x.low, y.low, 0), ones(max(~x.low, ~y.low, x.high, y.high).bit_length())
        low = ~high if low else 0
        if op is Op.AND and (positive := [each.high for each in (x, y) if not each.is_signed]):
            low, high = 0, min(positive)
        return self.make(op, [a, b] if mask is not None else sorted([a, b]), low, high)

    def _masked(self, op: Op, a: int, mask: int) -> int | None:
        """The simpler word that an operation with this constant comes to, if there is one."""
        x = self.words[a]
        if op is not Op.AND:
            is_undone = op is x.op is Op.XOR and self.value(x.operands[1]) == mask
            return x.operands[0] if is_undone else a if mask == 0 else None
        if mask == -1 or (not x.is_signed and not ones(x.width) & ~mask):
            return a
        return self.scale(a, -mask) if self.bounds(a) == (-1, 0) else None

    def not_(self, a: int) -> int:
        """Of a bit."""
        return self.bitwise(Op.XOR, a, self.constant(1))

    def negated(self, a: int) -> int | None:
        """The bit of which this is the opposite, if it was made as such."""
        x = self.words[a]
        is_not = x.op is Op.XOR and self.value(x.operands[1]) == 1 and self.is_bit(a)
        return x.operands[0] if is_not else None

    def less(self, a: int, b: int) -> int:
        """A constant always comes second."""
        x, y = self.words[a], self.words[b]
        if x.op is Op.CONSTANT and y.op is not Op.CONSTANT:
            return self.not_(self.less(b, self.constant(x.constant + 1)))
        return self.make(Op.LESS, [a, b], int(x.high < y.low), int(x.low < y.high))

    def nonzero(self, a: int) -> int:
        low, high = self.bounds(a)
        return a if self.is_bit(a) else self.make(Op.NONZERO, [a], int(not low <= 0 <= high), 1)

    def differs(self, a: int, b: int) -> int:
        x, y = self.words[a], self.words[b]
        if x.high < y.low or y.high < x.low:
            return self.constant(1)
        return self.nonzero(self.bitwise(Op.XOR, a, b))

    def count(self, a: int) -> int:
        """The ones in a word from 0 up."""
        return self.make(Op.COUNT, [a], 0, self.words[a].width)

    def lookup(self, table: Sequence[int], a: int) -> int:
        """For a word that is known to be an index from 0 up."""
        reached = table[self.words[a].low : (end := self.words[a].high + 1)]
        return self.make(Op.LOOKUP, [a], min(reached), max(reached), table=tuple(table[:end]))

    def select(self, condition: int, a: int, b: int) -> int:
        if (known := self.value(condition)) is not None:
            return a if known else b
        if (opposite := self.negated(condition)) is not None:
            return self.select(opposite, b, a)
        if a == b or self.original(a) == self.original(b):
            return a if a == b else self.original(a)
        x, y = self.words[a], self.words[b]
        if x.op is y.op is Op.CONSTANT:
            return self.plus(self.scale(condition, x.low - y.low), y.low)
        return self.make(Op.SELECT, [condition, a, b], min(x.low, y.low), max(x.high, y.high))

    def _as_linear(self, place: int) -> Linear:
        word, nothing = self.words[place], Linear({}, 0)
        parts = [self._linear[each] for each in word.operands]
        match word.op:
            case Op.CONSTANT:
                return Linear({}, word.constant)
            case Op.NARROWED:
                return parts[0]
            case Op.SCALE:
                return nothing.plus(parts[0], word.constant)
            case Op.ADD if len(parts[0].terms) + len(parts[1].terms) <= _MOST_TERMS:
                return parts[0].plus(parts[1])
            case Op.XOR if self.negated(place) is not None:
                return Linear({}, 1).plus(parts[0], -1)
        return Linear({place: 1}, 0)


def check_width(bits: int) -> None:
    if bits > limits.VALUE_BITS:
        cause = f"a value here may have over {limits.VALUE_BITS:,} bits, which is the limit"
        raise LimitError(f"{cause}; cut it with a mask or with %")
