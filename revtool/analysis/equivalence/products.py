"""Prove two graphs equal that differ only in how their bilinear blocks are multiplied out.

Each value is a sum of unknowns: the inputs and some of the ANDs. An AND is expanded into products
of two sums from one basis. If that makes it a sum of earlier ANDs, it is no new unknown. So two
graphs that are equal in this way end with the very same sums.

Cost: an elimination among the factors, and one among the products.
"""

from revtool.model.xag import XOR, Xag


class _Sums:
    """A sum is a mask of unknowns, in which bit 0 is the constant 1."""

    def __init__(self, inputs: int) -> None:
        self._unknowns = inputs + 1
        self._factors: dict[int, int] = {}  # the basis, by top bit
        self._monomials: dict[tuple[int, int], int] = {}  # the bit of each, by its two factors
        self._products: dict[int, tuple[int, int]] = {}  # by top bit: some monomials, and their sum

    def outputs(self, graph: Xag) -> list[int]:
        values = [0, *(1 << node for node in range(1, graph.first))]
        for kind, a, b in graph.nodes:
            x, y = values[a >> 1] ^ a & 1, values[b >> 1] ^ b & 1
            values.append(x ^ y if kind == XOR else self._times(x, y))
        return [values[literal >> 1] ^ literal & 1 for literal in graph.outputs]

    def _times(self, x: int, y: int) -> int:
        value, monomials = x * (y & 1) ^ (y & ~1) * (x & 1), 0
        ours, theirs = self._in_basis(x & ~1), self._in_basis(y & ~1)
        for i in ours:
            for j in theirs:
                if i == j:
                    value ^= self._factors[i]
                else:
                    key = min(i, j), max(i, j)
                    monomials ^= 1 << self._monomials.setdefault(key, len(self._monomials))
        while monomials:
            if (top := monomials.bit_length()) not in self._products:
                self._products[top] = monomials, 1 << self._unknowns
                self._unknowns += 1
            monomials, value = monomials ^ self._products[top][0], value ^ self._products[top][1]
        return value

    def _in_basis(self, value: int) -> list[int]:
        tops = []
        while value:
            tops.append(top := value.bit_length())
            value ^= self._factors.setdefault(top, value)
        return tops


def are_equal(ours: Xag, theirs: Xag) -> bool:
    """False means only that this proof has failed."""
    sums = _Sums(ours.inputs)
    return sums.outputs(theirs) == sums.outputs(ours)
