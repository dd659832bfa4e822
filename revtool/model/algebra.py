"""The values on a circuit's lines, in a form in which two are equal only if proved so.

A value is a literal: twice a number, plus 1 for its complement, with 0 and 1 for the constants.
With few free lines the number is the truth table. Otherwise it is a node of a graph in which sums
cancel however they are grouped, which is enough to see that a value has been uncomputed.
"""

from revtool.model.bits import counting_signals, ones
from revtool.model.regrouping import Regrouping

_TABLED_LINES = 12
_TABLED_BITS = 1 << 29  # gates times rows


class Tables:
    def __init__(self, inputs: int) -> None:
        self.inputs = [2 * signal for signal in counting_signals(inputs)]
        self._complement = 2 * ones(1 << inputs) + 1

    def xor(self, a: int, b: int) -> int:
        return a ^ b

    def word(self, value: int) -> int:
        """Linear in the value, and the same for its complement."""
        return value >> 1

    def and_(self, a: int, b: int) -> int:
        """Each is 0 in the first row, so a literal's number is its table if it is not negated."""
        product = (a ^ self._complement * (a & 1)) & (b ^ self._complement * (b & 1))
        return product ^ self._complement * (a & b & 1)


class Graph(Regrouping):
    def word(self, value: int) -> int:
        """As for tables, though equal words only suggest equal values."""
        return self._sums[value >> 1]

    def and_(self, a: int, b: int) -> int:
        """Multiplied out, so that a b and a (not b) are seen to add up to a."""
        product = self.xor(super().and_(a & ~1, b & ~1), (b & ~1) * (a & 1))
        return self.xor(product, a * (b & 1))


Algebra = Tables | Graph


def algebra_for(free_lines: int, gates: int) -> Algebra:
    is_small = free_lines <= _TABLED_LINES and gates << free_lines <= _TABLED_BITS
    return Tables(free_lines) if is_small else Graph(free_lines)
