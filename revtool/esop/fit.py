"""A first ESOP for a function that is known only at some points.

Variables are dropped while the points can still be told apart. The table on the rest is filled in
two ways and expanded. Where the points are too sparse for a table, cubes are grown greedily.
Cost: a sort of the points for each variable, and the expansions; or points^2 for the growing.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from revtool.embedding.words import Flags, Words, gather
from revtool.esop import kronecker
from revtool.esop.terms import Term
from revtool.runtime.arrays import Grid, Marks, Row
from revtool.runtime.jit import count_ones, kernel, scratch

_TABLE_VARIABLES = 20
_GROWN_POINTS = 1 << 10


def fit(points: Words, values: Flags, variables: Sequence[int]) -> list[Term]:
    """Equal points must have equal values."""
    if not values.any():
        return []
    supports = dict.fromkeys(
        tuple(sorted(_support(points, values, order))) for order in (variables, variables[::-1])
    )
    candidates = [
        kronecker.expand(min(_tables(points, values, support), key=kronecker.size), support)
        for support in supports
        if len(support) <= min(_TABLE_VARIABLES, len(points).bit_length() + 5)
    ]
    if not candidates or len(points) <= _GROWN_POINTS:
        found = np.empty((len(points), 2), np.int64)
        count = _grow(points, values.copy(), sum(1 << v for v in variables), found)
        candidates.append([Term(*row) for row in found[:count].tolist()])
    return min(candidates, key=len)


def is_function(points: Words, values: Flags) -> bool:
    """Whether equal points have equal values."""
    keys = np.sort(points << 1 | values)
    return not np.any(keys[1:] ^ keys[:-1] == 1)


def _support(points: Words, values: Flags, variables: Sequence[int]) -> list[int]:
    mask = sum(1 << variable for variable in variables)
    for variable in variables:
        if is_function(points & (mask ^ 1 << variable), values):
            mask ^= 1 << variable
    return [variable for variable in variables if mask >> variable & 1]


def _tables(points: Words, values: Flags, support: Sequence[int]) -> Iterator[kronecker.Leaves]:
    """With 0 for an unknown row, and then with the value of a known neighbour."""
    table, known = np.zeros((2, 1 << len(support)), np.bool_)
    rows = gather(points, support)
    table[rows], known[rows] = values, True
    yield kronecker.to_leaves(table)
    if not known.all():
        for bit in range(len(support)):
            pairs, seen = table.reshape(-1, 2, 1 << bit), known.reshape(-1, 2, 1 << bit)
            pairs |= pairs[:, ::-1] & ~seen
            seen |= seen[:, ::-1]
        yield kronecker.to_leaves(table)


@kernel
def _grow(points: Row, wrong: Marks, variables: int, found: Grid) -> int:
    """From each wrong point, drop literals while that rights at least as many as it spoils."""
    gains = scratch(64)
    count, seed = 0, 0
    while seed < len(points):
        if not wrong[seed]:
            seed += 1
            continue
        literals = variables
        while literals:
            for bit in range(64):
                gains[bit] = 0 if literals >> bit & 1 else -1
            for j in range(len(points)):
                apart = (points[j] ^ points[seed]) & literals
                if count_ones(apart) == 1:
                    gains[count_ones(apart - 1)] += 1 if wrong[j] else -1
            best = 0
            for bit in range(64):
                best = bit if gains[bit] > gains[best] else best
            if gains[best] < 0:
                break
            literals ^= 1 << best
        for j in range(len(points)):
            wrong[j] ^= (points[j] ^ points[seed]) & literals == 0
        found[count, 0], found[count, 1] = points[seed] & literals, ~points[seed] & literals
        count, seed = count + 1, 0
    return count
