"""A first ESOP for a function that is known only at some points.

Variables are dropped while the points can still be told apart. The table on the rest is filled in
two ways and expanded. Where the points are too sparse for a table, cubes are grown greedily.
Cost: a pass over the points for each variable, and the expansions; or points^2 for the growing.
"""

from collections.abc import Sequence

import numpy as np

from revtool.embedding.words import Flags, Words, gather
from revtool.esop import kronecker
from revtool.model.bits import members
from revtool.model.cover import Cube
from revtool.runtime.arrays import Grid, Marks, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import common_kernel, inner

_TABLE_VARIABLES = 20
_GROWN_POINTS = 1 << 10


def fit(points: Words, values: Flags, variables: Sequence[int]) -> list[Cube]:
    """Equal points must have equal values."""
    if not values.any():
        return []
    masks = np.array([1 << variable for variable in variables], np.int64)
    seen = np.empty(4 << len(points).bit_length(), np.int64)
    supports = (_support(points, values, order, seen) for order in (masks, masks[::-1].copy()))
    candidates = [
        _expanded(points, values, list(members(support)))
        for support in dict.fromkeys(supports)
        if support.bit_count() <= min(_TABLE_VARIABLES, len(points).bit_length() + 5)
    ]
    if not candidates or len(points) <= _GROWN_POINTS:
        found = np.empty((2, len(points)), np.int64)
        count = _grow(points, values.copy(), sum(1 << v for v in variables), found)
        candidates.append(found[:, :count])
    return list(map(Cube, *min(candidates, key=np.size).tolist()))


def _expanded(points: Words, values: Flags, support: Sequence[int]) -> Words:
    """With 0 for an unknown row, or with the value of a known neighbour."""
    table, known = np.zeros((2, 1 << len(support)), np.bool_)
    rows = gather(points, support)
    table[rows], known[rows] = values, True
    found = [kronecker.literals(kronecker.to_leaves(table), support)]
    if _spread(table, known, len(support)):
        found.append(kronecker.literals(kronecker.to_leaves(table), support))
    return min(found, key=np.size)


@common_kernel
def _spread(table: Marks, known: Marks, variables: int) -> int:
    """Give each unknown row a neighbour's value, and count the rows that became 1."""
    count = 0
    for variable in range(variables):
        for row in range(1 << variables):
            if not known[row] and known[row ^ 1 << variable]:
                table[row], known[row] = table[row ^ 1 << variable], True
                count += table[row]
    return count


@inner
def _are_apart(points: Row, values: Marks, mask: int, seen: Row) -> bool:
    """Whether the masked variables tell the values apart. `seen` is room for a hash table."""
    for slot in range(len(seen)):
        seen[slot] = -1
    for i in range(len(points)):
        key = points[i] & mask
        slot = (key ^ key >> 29) * 0x2545F4914F6CDD1D >> 32 & len(seen) - 1
        while seen[slot] >= 0 and points[seen[slot]] & mask != key:
            slot = slot + 1 & len(seen) - 1
        if seen[slot] >= 0 and values[seen[slot]] != values[i]:
            return False
        seen[slot] = i
    return True


@common_kernel
def _support(points: Row, values: Marks, masks: Row, seen: Row) -> int:
    """The variables that are left when each in turn is dropped, if it can be."""
    support = 0
    for mask in masks:
        support |= mask
    for mask in masks:
        if _are_apart(points, values, support ^ mask, seen):
            support ^= mask
    return support


@common_kernel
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
        found[0, count], found[1, count] = points[seed] & literals, ~points[seed] & literals
        count, seed = count + 1, 0
    return count
