"""Graphs for a table with no structure: the look-up of `words/operations/`, at each split."""

from collections.abc import Iterator

from revtool.model.bits import reed_muller
from revtool.model.table import Table
from revtool.model.xag import Xag
from revtool.words.operations.lookups import split_graph

MOST_ENTRIES = 1 << 17  # of a table; each 1 of its polynomials is an XOR


def split_graphs(table: Table) -> Iterator[Xag]:
    """One for each size of the low part."""
    polynomials = reed_muller(table.on, table.inputs)
    for low in range(table.inputs // 2 + 1):
        yield split_graph(table.inputs, polynomials, low)
