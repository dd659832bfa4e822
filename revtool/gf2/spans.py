"""Linear algebra over bits. A vector is an integer, and addition is XOR."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import xor

from revtool.model.bits import members


class Span:
    """The sums of the vectors that were added. A set of those is a mask, with bit i for the ith."""

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self._rows: dict[int, tuple[int, int]] = {}  # by top bit: a sum, and its set
        self.relations: list[int] = []  # a basis of the sets that add up to 0
        for vector in vectors:
            self.add(vector)

    @property
    def rank(self) -> int:
        return len(self._rows)

    @property
    def count(self) -> int:
        return len(self._rows) + len(self.relations)

    def add(self, vector: int) -> bool:
        """Whether the vector was new."""
        rest, parts = self.reduced(vector, 1 << self.count)
        if rest:
            self._rows[rest.bit_length()] = rest, parts
        else:
            self.relations.append(parts)
        return bool(rest)

    def reduced(self, vector: int, parts: int = 0) -> tuple[int, int]:
        """What is left of the vector, which is 0 if it is a sum, and the set that was taken off."""
        rows = self._rows
        while row := rows.get(vector.bit_length()):
            vector ^= row[0]
            parts ^= row[1]
        return vector, parts

    def residue(self, vector: int) -> int:
        """The same for any two vectors that differ by a sum, and linear in the vector."""
        for top in sorted(self._rows, reverse=True):
            vector ^= self._rows[top][0] * (vector >> top - 1 & 1)
        return vector

    def __contains__(self, vector: int) -> bool:
        return not self.reduced(vector)[0]

    def forget(self, count: int) -> None:
        """Keep only the first so many vectors."""
        while self.count > count:
            if self.relations and self.relations[-1].bit_length() == self.count:
                self.relations.pop()
            else:
                self._rows.popitem()


def total(vectors: Sequence[int], chosen: int) -> int:
    return reduce(xor, (vectors[i] for i in members(chosen)), 0)


def transposed(rows: Sequence[int], columns: int) -> list[int]:
    digits = "".join(f"{row:0{columns}b}" for row in reversed(rows))
    return [int(digits[j::columns] or "0", 2) for j in reversed(range(columns))]


def inverse(rows: Sequence[int]) -> list[int]:
    span = Span(rows)
    return [span.reduced(1 << i)[1] for i in range(len(rows))]


def dual(basis: Sequence[int]) -> list[int]:
    """For each vector of the basis, the mask of the bits whose sum is that coordinate."""
    return transposed(inverse(basis), len(basis))


def sums(vectors: Iterable[int]) -> list[int]:
    """Every sum of the vectors. The one at index k adds those that the mask k marks."""
    found = [0]
    for vector in vectors:
        found += [each ^ vector for each in found]
    return found


def independent(vectors: Iterable[int]) -> tuple[list[int], list[int]]:
    """Those that are no sums of earlier ones, and each vector as a set of those."""
    span, basis, coordinates = Span(), list[int](), list[int]()
    for vector in vectors:
        rest, parts = span.reduced(vector)
        if rest:
            span.add(vector)
            parts = 1 << len(basis)
            basis.append(vector)
        coordinates.append(parts)
    return basis, coordinates
