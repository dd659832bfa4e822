"""A graph from a table, by the expansion f = f0 + x (f0 + f1).

A product of x is needed only for a difference that is no sum of those met before. So a level has no
more ANDs than the rank of its differences. On a table with no structure, the lower levels then
become the monomials of their inputs, and the upper ones take one AND for each output and monomial.

Cost: for each distinct cofactor, the rank of its level in operations on its table.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from revtool.embedding.words import gather, to_signals, to_words
from revtool.gf2.spans import Span
from revtool.model.bits import halves, members, ones
from revtool.model.errors import LimitError
from revtool.model.table import Table
from revtool.model.xag import Builder, Xag

_TRIED = 64  # finished cofactors that a partial one is compared with


def expanded(table: Table, order: Sequence[int], by_rank: bool, most_nodes: int) -> Xag:
    """Without `by_rank` only equal differences are shared, which takes far fewer XORs."""
    builder = Builder(table.inputs)
    spans = [Span() for _ in order]  # of the differences that have a product
    products: list[list[int]] = [[] for _ in order]

    def times(level: int, signal: int) -> int:
        rest, parts = spans[level].reduced(signal)
        if not rest:
            return builder.sum_of(products[level][k] for k in members(parts))
        product = builder.and_(builder.inputs[order[level]], literal(level + 1, signal))
        if by_rank:
            spans[level].add(signal)
        products[level].append(product)
        return product

    @cache
    def literal(level: int, signal: int) -> int:
        if level == table.inputs or not signal:
            return signal
        if builder.size > most_nodes:
            raise LimitError("the expansion is too large")
        low, high = halves(signal, table.inputs - level)
        return builder.xor(literal(level + 1, low), times(level, low ^ high))

    return builder.finish(literal(0, signal) for signal in _in_order(table, order))


def filled(table: Table) -> Table:
    """With the don't-cares so chosen that cofactors are equal wherever they can be."""
    finished: list[list[int]] = [[] for _ in range(table.inputs + 1)]

    @cache
    def fill(inputs: int, on: int, care: int) -> int:
        everywhere = ones(1 << inputs)
        if on in (0, care) or care == everywhere:
            return everywhere if on == care != 0 else on
        for known in finished[inputs][-_TRIED:]:
            if (known ^ on) & care in (0, care):
                return known ^ everywhere * bool((known ^ on) & care)
        (on0, on1), (care0, care1) = halves(on, inputs), halves(care, inputs)
        if (on0 ^ on1) & care0 & care1:
            low, high = fill(inputs - 1, on0, care0), fill(inputs - 1, on1, care1)
        else:
            low = high = fill(inputs - 1, on0 | on1, care0 | care1)
        finished[inputs].append(low | high << (1 << inputs - 1))
        return finished[inputs][-1]

    pairs = zip(table.on, table.care, strict=True)
    return Table.complete(table.inputs, [fill(table.inputs, on, care) for on, care in pairs])


def _in_order(table: Table, order: Sequence[int]) -> list[int]:
    bits = [table.inputs - 1 - order.index(column) for column in reversed(range(table.inputs))]
    rows = gather(np.arange(1 << table.inputs), bits)
    return [to_signals(to_words([signal], table.inputs, rows), [0])[0] for signal in table.on]
