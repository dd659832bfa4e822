"""CNOTs for a matrix of any size, by Gaussian elimination that pairs the most alike rows.

A column is cleared by adding its rows to each other. Two rows that agree far beyond that column
lose all those entries at once, so the pairs with the longest common start go first (de Brugière et
al., "Gaussian elimination versus greedy methods for the synthesis of linear reversible circuits",
2021). That leaves a triangle, whose transpose is cleared in the same way.

Cost: a sort for each column; about n^2 / log n gates.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from revtool.gf2.cnots.circuits import Cnot, Cnots, plain
from revtool.gf2.spans import transposed


def eliminated(matrix: Sequence[int], any_order: bool) -> Cnots:
    rows, width = list(matrix), len(matrix)
    end, pivots = _triangulate(rows, any_order)
    columns = transposed([rows[pivot] for pivot in pivots], width)
    start = [(target, control) for control, target in _triangulate(columns, False)[0]]
    places = sorted(range(width), key=pivots.__getitem__)
    return Cnots(start, places).then(plain(end[::-1], width))


def _triangulate(rows: list[int], any_order: bool) -> tuple[list[Cnot], list[int]]:
    """Adds rows until no two have the same top bit. Gives the additions, and each column's row."""
    by_top = defaultdict[int, list[int]](list)
    for line, row in enumerate(rows):
        by_top[row.bit_length() - 1].append(line)
    pairs, pivots = list[Cnot](), list[int]()
    for column in reversed(range(len(rows))):
        group = by_top.pop(column)
        if not any_order and column not in group:
            by_top[rows[column].bit_length() - 1].remove(column)
            pairs.append((lightest := min(group, key=lambda x: rows[x].bit_count()), column))
            rows[column] ^= rows[lightest]
            group.append(column)
        for kept, cleared in _pairings(rows, group):
            pairs.append((kept, cleared))
            rows[cleared] ^= rows[kept]
            by_top[rows[cleared].bit_length() - 1].append(cleared)
            group.remove(cleared)
        pivots += group
    return pairs, pivots[::-1]


def _pairings(rows: Sequence[int], group: Sequence[int]) -> Iterator[Cnot]:
    """Pairs of a row that stays and one that gains it, until one is left.

    The later row stays, so that rows which form a triangle still do.
    """
    order = sorted(group, key=rows.__getitem__)
    gaps = [(rows[a] ^ rows[b]).bit_length() for a, b in pairwise(order)]
    # Neighbours merge into stretches, each of which knows its other end and its one uncleared row.
    other_end, left = list(range(len(order))), list(order)
    for at in sorted(range(len(gaps)), key=gaps.__getitem__):
        cleared, kept = sorted(left[at : at + 2])
        yield kept, cleared
        first, last = other_end[at], other_end[at + 1]
        other_end[first], other_end[last], left[first], left[last] = last, first, kept, kept
