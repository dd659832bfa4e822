"""A quadratic map as a list of products of two linear forms, and as a tensor."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from revtool.gf2.spans import total
from revtool.model.bits import members


class Term(NamedTuple):
    """The product of the sums of the inputs in `a` and in `b`, added to the outputs in `c`."""

    a: int
    b: int
    c: int

    def through(self, a: Sequence[int], b: Sequence[int], c: Sequence[int]) -> "Term":
        """With each bit of each mask replaced by the mask that is given for it."""
        return Term(total(a, self.a), total(b, self.b), total(c, self.c))


# The entry [i][j] is the mask of the outputs that have the product of the inputs i and j.
Tensor = list[list[int]]


def tensor_of(terms: Iterable[Term], inputs: int) -> Tensor:
    """It is symmetric. A square is linear, so its diagonal is 0."""
    entries = [[0] * inputs for _ in range(inputs)]
    for a, b, c in terms:
        partners = list(members(b))
        for i in members(a):
            for j in partners:
                entries[i][j] ^= c
                entries[j][i] ^= c
    return entries


def merged(terms: Iterable[Term]) -> list[Term]:
    """Those that differ in just one mask become one."""
    found, count = list(terms), -1
    while count != (count := len(found)):
        for _ in range(3):
            sums = defaultdict[tuple[int, int], int](int)
            for a, b, c in found:
                sums[a, b] ^= c
            found = [Term(b, c, a) for (a, b), c in sums.items() if c]
    return [term for term in found if all(term) and term.a != term.b]


def of_one_output(partners: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The fewest products for one output, by Dickson's theorem.

    `partners` has, for each input, the mask of those with which it has a product.
    """
    rows = list(partners)
    for i in range(len(rows)):
        if b := rows[i]:
            yield (a := rows[next(members(b))]), b
            for factor, other in ((a, b), (b, a)):
                for k in members(factor):
                    rows[k] ^= other
