"""Graphs for a table with no structure, in which most products go straight onto the outputs.

The inputs are split in two, and every monomial of each part takes one AND. An output is then a sum,
over the low monomials, of each times a sum of high ones. So with k low inputs of n, and m outputs,
fewer than 2^k + 2^(n-k) ANDs must be uncomputed, and m (2^k - 1) need not be.

Cost: the entries of the table, for each k.
"""

from collections.abc import Iterator
from functools import cache

from revtool.model.bits import members, reed_muller
from revtool.model.table import Table
from revtool.model.xag import TRUE, Builder, Xag

MOST_ENTRIES = 1 << 17  # of a table; each 1 of its polynomials is an XOR


def split_graphs(table: Table) -> Iterator[Xag]:
    """One for each size of the low part."""
    polynomials = reed_muller(table.on, table.inputs)
    for low in range(table.inputs // 2 + 1):
        yield _graph(table.inputs, polynomials, low)


def _graph(inputs: int, polynomials: list[int], low: int) -> Xag:
    builder = Builder(inputs)

    @cache
    def monomial(mask: int) -> int:
        lowest = mask & -mask
        if not mask:
            return TRUE
        return builder.and_(monomial(mask ^ lowest), builder.inputs[-lowest.bit_length()])

    def output(polynomial: int) -> int:
        factors: list[list[int]] = [[] for _ in range(1 << low)]
        for mask in members(polynomial):
            factors[mask % len(factors)].append(monomial(mask >> low << low))
        sums = map(builder.sum_of, factors)
        return builder.sum_of(builder.and_(monomial(mask), x) for mask, x in enumerate(sums))

    return builder.finish(map(output, polynomials))
