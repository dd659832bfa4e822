"""Take a matrix towards a permutation by adding rows and columns, with a beam search.

A matrix is measured by the weights of its rows and columns, and of those of its inverse. The cost
of a weight is concave, so that finishing one row counts for more than thinning two (de Brugière et
al., "Gaussian elimination versus greedy methods for the synthesis of linear reversible circuits",
2021). Adding a row is a CNOT at the end of the circuit, and adding a column is one at its start.

Cost: beam x n^2 x the mean weight of a row, for each gate.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from revtool.gf2.cnots.circuits import Cnot
from revtool.gf2.spans import inverse, transposed
from revtool.runtime.arrays import Block, Grid, Layout, Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import inner, kernel

Scores = Annotated[NDArray[np.int32], Layout("int32", 2)]
Tables = Annotated[NDArray[np.int32], Layout("int32", 3)]

_PATIENCE = 12  # The search ends after this many levels without a new low.
_UNIT = 1024  # Costs are scaled by this and rounded, so that every machine ranks alike.
_TIE_BITS = 20  # So many bits of a state's hash break the ties between equal scores.
_SEEN_PER_STATE = 512  # The table of hashes has this many places for each state of the beam.

# A state is four views: the rows and the columns of the matrix, and then those of its transposed
# inverse. Each is held as [word, row]. Adding row a to row b of a view adds row b to row a of the
# view two further on.
_VIEWS = 4
# The columns of a candidate. A move is (side * n + a) * n + b, where side 1 adds columns.
_RANK, _HASH, _PARENT, _MOVE = range(4)
# A state's moves are scored in one table for each view. A last table has, at [j, b], how the cost
# of column j changes if its entry in row b flips.
_COLUMN_CHANGES = _VIEWS


class Measure(NamedTuple):
    """A row or column of weight w costs w to this power, or log w if the power is 0."""

    power: float
    inverse: float  # what the inverse counts, if the matrix itself counts 1
    keeps_order: bool = False  # A weight is then the distance from the identity's row, plus 1.


class Reduced(NamedTuple):
    """The matrix is the gates at the start, then the rest, and then the gates at the end."""

    start: list[Cnot]
    rest: list[int]
    end: list[Cnot]


def reduced(rows: Sequence[int], measure: Measure, beam: int, depth: int, seed: int) -> Reduced:
    """By at most `depth` gates. The rest is the lightest matrix that the search has met."""
    n, back = len(rows), inverse(rows)
    words = (n + 63) // 64
    states = np.empty((2 * beam * _VIEWS, words, n), np.int64)
    for at, view in enumerate((rows, transposed(rows, n), transposed(back, n), back)):
        states[at] = _packed(view, words)
    identity = _packed([measure.keeps_order << i for i in range(n)], words)
    keys = np.random.default_rng(seed).integers(1, 1 << 62, (n, n))
    seen = np.zeros(1 << (_SEEN_PER_STATE * beam).bit_length(), np.int64)
    levels, path = np.empty((depth + 1, beam, 4), np.int64), np.empty(depth, np.int64)
    tables = np.empty((_COLUMN_CHANGES + 1, n, n), np.int32)
    count = _search(
        states,
        identity,
        _costs(measure, n),
        keys,
        seen,
        levels,
        tables,
        np.empty((3, n), np.int32),
        path,
    )
    found = Reduced([], list(rows), [])
    for move in path[:count].tolist():
        side, a, b = move // n // n, move // n % n, move % n
        if side:
            found.start.append((b, a))
            found.rest[:] = (row ^ (row >> a & 1) << b for row in found.rest)
        else:
            found.end.append((a, b))
            found.rest[b] ^= found.rest[a]
    found.end.reverse()
    return found


def _packed(rows: Sequence[int], words: int) -> Grid:
    data = b"".join(row.to_bytes(8 * words, "little") for row in rows)
    return np.frombuffer(data, "<i8").reshape(len(rows), words).T.copy()


@cache
def _costs(measure: Measure, n: int) -> Scores:
    """For the matrix and for its inverse, by the bits in which a row differs from its goal."""
    weights = (max(1, count + measure.keeps_order) for count in range(n + 2))
    power = measure.power
    own = [(w**power - 1) / power if power else math.log(w) for w in weights]
    return np.array([[round(_UNIT * k * x) for x in own] for k in (1, measure.inverse)], np.int32)


@kernel
def _search(
    states: Block,
    identity: Grid,
    costs: Scores,
    keys: Grid,
    seen: Row,
    levels: Block,
    tables: Tables,
    space: Scores,
    path: Row,
) -> int:
    """Fills `path` with the moves to the lightest state, and gives their number."""
    beam, count = levels.shape[1], 1
    lowest, best_level, best = _score(states, identity, costs, space), 0, 0
    levels[0, 0, _RANK], levels[0, 0, _HASH] = lowest << _TIE_BITS, 1
    for level in range(1, len(levels)):
        if not (count and lowest) or level > best_level + _PATIENCE:
            break
        old, new, found = (level - 1) % 2 * beam, level % 2 * beam, 0
        for parent in range(count):
            first = (old + parent) * _VIEWS
            for view in range(_VIEWS if costs[1, -1] else 2):
                _score_moves(states, first, view, identity, costs, tables, space)
            found = _offer_moves(
                states, first, parent, level, found, costs, keys, seen, levels, tables
            )
        count = found
        for child in range(count):
            source = (old + levels[level, child, _PARENT]) * _VIEWS
            _make_move(states, source, (new + child) * _VIEWS, levels[level, child, _MOVE])
            if levels[level, child, _RANK] >> _TIE_BITS < lowest:
                lowest, best_level, best = levels[level, child, _RANK] >> _TIE_BITS, level, child
    for level in range(best_level, 0, -1):
        path[level - 1], best = levels[level, best, _MOVE], levels[level, best, _PARENT]
    return best_level


@inner
def _weigh(states: Block, at: int, identity: Grid, weights: Scores, into: int) -> None:
    for row in range(states.shape[2]):
        weights[into, row] = 0
    for word in range(states.shape[1]):
        for row in range(states.shape[2]):
            weights[into, row] += count_ones(states[at, word, row] ^ identity[word, row])


@inner
def _score(states: Block, identity: Grid, costs: Scores, space: Scores) -> int:
    """Of the first state."""
    total = 0
    for view in range(_VIEWS):
        _weigh(states, view, identity, space, 0)
        for row in range(states.shape[2]):
            total += costs[view // 2, space[0, row]]
    return total


@inner
def _score_moves(
    states: Block,
    first: int,
    view: int,
    identity: Grid,
    costs: Scores,
    tables: Tables,
    space: Scores,
) -> None:
    """tables[view, a, b]: how the cost of this view and of its columns changes as b gains row a.

    The rows of `space` hold each row's cost, each column's weight, and each row's new weight.
    """
    words, n = states.shape[1], states.shape[2]
    rows, half = first + view, view >> 1
    _weigh(states, rows, identity, space, 0)
    _weigh(states, rows ^ 1, identity, space, 1)
    for j in range(n):
        space[0, j], weight = costs[half, space[0, j]], space[1, j]
        up = costs[half, weight + 1] - costs[half, weight]
        down = costs[half, max(weight - 1, 0)] - costs[half, weight]
        for b in range(n):
            is_set = (states[rows, j >> 6, b] ^ identity[j >> 6, b]) >> (j & 63) & 1
            tables[_COLUMN_CHANGES, j, b] = down if is_set else up
    for a in range(n):
        for b in range(n):
            space[2, b] = 0
        for word in range(words):
            added = states[rows, word, a]
            for b in range(n):
                space[2, b] += count_ones(states[rows, word, b] ^ identity[word, b] ^ added)
        for b in range(n):
            tables[view, a, b] = costs[half, np.uint32(space[2, b])] - space[0, b]
        for word in range(words):
            left = states[rows, word, a]
            while left:
                j = 64 * word + count_ones(~left & left - 1)
                left &= left - 1
                for b in range(n):
                    tables[view, a, b] += tables[_COLUMN_CHANGES, j, b]


@inner
def _offer_moves(
    states: Block,
    first: int,
    parent: int,
    level: int,
    found: int,
    costs: Scores,
    keys: Grid,
    seen: Row,
    levels: Block,
    tables: Tables,
) -> int:
    """Keeps the best new children in the level's heap, and gives how many it then holds."""
    n, beam = states.shape[2], levels.shape[1]
    score, has_inverse = levels[level - 1, parent, _RANK] >> _TIE_BITS, costs[1, -1] > 0
    bound = (levels[level, 0, _RANK] >> _TIE_BITS) - score if found == beam else 1 << 40
    for side in range(2):
        for a in range(n):
            for b in range(n):
                change = tables[side, a, b] + (tables[side + 2, b, a] if has_inverse else 0)
                if change > bound or a == b:
                    continue
                key = levels[level - 1, parent, _HASH] ^ _hash_change(
                    states, first, side, a, b, keys
                )
                rank = score + change << _TIE_BITS | key >> 62 - _TIE_BITS
                is_worse = found == beam and rank >= levels[level, 0, _RANK]
                if not is_worse and seen[key & len(seen) - 1] != key:
                    seen[key & len(seen) - 1] = key
                    at = _place_in_heap(levels, level, found, rank)
                    levels[level, at, _RANK], levels[level, at, _HASH] = rank, key
                    levels[level, at, _PARENT] = parent
                    levels[level, at, _MOVE] = (side * n + a) * n + b
                    found = min(found + 1, beam)
                    if found == beam:
                        bound = (levels[level, 0, _RANK] >> _TIE_BITS) - score
    return found


@inner
def _hash_change(states: Block, first: int, side: int, a: int, b: int, keys: Grid) -> int:
    """A state's hash is the XOR of one key for each entry that has flipped."""
    change = 0
    for word in range(states.shape[1]):
        left = states[first + side, word, a]
        while left:
            j = 64 * word + count_ones(~left & left - 1)
            left &= left - 1
            change ^= keys[j, b] if side else keys[b, j]
    return change


@inner
def _place_in_heap(levels: Block, level: int, size: int, rank: int) -> int:
    """Makes room for this rank. The worst is on top, and leaves a heap that is full."""
    is_full = size == levels.shape[1]
    at = 0 if is_full else size
    while True:
        if is_full:
            other = 2 * at + 1
            if other + 1 < size and levels[level, other + 1, _RANK] > levels[level, other, _RANK]:
                other += 1
            if other >= size or levels[level, other, _RANK] <= rank:
                return at
        else:
            other = (at - 1) // 2
            if not at or levels[level, other, _RANK] >= rank:
                return at
        for column in range(levels.shape[2]):
            levels[level, at, column] = levels[level, other, column]
        at = other


@inner
def _make_move(states: Block, source: int, target: int, move: int) -> None:
    words, n = states.shape[1], states.shape[2]
    for view in range(_VIEWS):
        for word in range(words):
            for row in range(n):
                states[target + view, word, row] = states[source + view, word, row]
    side, a, b = move // n // n, move // n % n, move % n
    for rows in (target + side, target + side + 2):
        for word in range(words):
            states[rows, word, b] ^= states[rows, word, a]
        for row in range(n):
            states[rows ^ 1, b >> 6, row] ^= (states[rows ^ 1, a >> 6, row] >> (a & 63) & 1) << (
                b & 63
            )
        a, b = b, a
