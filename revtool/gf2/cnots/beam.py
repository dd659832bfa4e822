"""Take a matrix towards a permutation with a beam search over the moves of `moves.py`.

Cost: beam x n^2 x the mean weight of a row, for each gate.
"""

from collections.abc import Sequence

import numpy as np

from revtool.gf2.cnots.moves import (
    TABLES,
    VIEWS,
    Measure,
    Reduced,
    Scores,
    Tables,
    after_moves,
    costs_for,
    first_state,
    make_move,
    score_moves,
    score_of,
)
from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import inner, kernel

_PATIENCE = 12  # The search ends after this many levels without a new low.
_TIE_BITS = 20  # So many bits of a state's hash break the ties between equal scores.
_SEEN_PER_STATE = 512  # The table of hashes has this many places for each state of the beam.

# The columns of a candidate.
_RANK, _HASH, _PARENT, _MOVE = range(4)


def reduced(rows: Sequence[int], measure: Measure, beam: int, depth: int, seed: int) -> Reduced:
    """By at most `depth` gates. The rest is the lightest matrix that the search has met."""
    n, (states, identity) = len(rows), first_state(rows, measure, 2 * beam)
    keys = np.random.default_rng(seed).integers(1, 1 << 62, (n, n))
    seen = np.zeros(1 << (_SEEN_PER_STATE * beam).bit_length(), np.int64)
    levels, path = np.empty((depth + 1, beam, 4), np.int64), np.empty(depth, np.int64)
    tables = np.empty((TABLES, n, n), np.int32)
    count = _search(
        states,
        identity,
        costs_for(measure, n),
        keys,
        seen,
        levels,
        tables,
        np.empty((3, n), np.int32),
        path,
    )
    return after_moves(rows, path[:count].tolist())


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
    lowest, best_level, best = score_of(states, identity, costs, space), 0, 0
    levels[0, 0, _RANK], levels[0, 0, _HASH] = lowest << _TIE_BITS, 1
    for level in range(1, len(levels)):
        if not (count and lowest) or level > best_level + _PATIENCE:
            break
        old, new, found = (level - 1) % 2 * beam, level % 2 * beam, 0
        for parent in range(count):
            first = (old + parent) * VIEWS
            for view in range(VIEWS if costs[1, -1] else 2):
                score_moves(states, first, view, identity, costs, tables, space)
            found = _offer_moves(
                states, first, parent, level, found, costs, keys, seen, levels, tables
            )
        count = found
        for child in range(count):
            source = (old + levels[level, child, _PARENT]) * VIEWS
            make_move(states, source, (new + child) * VIEWS, levels[level, child, _MOVE])
            if levels[level, child, _RANK] >> _TIE_BITS < lowest:
                lowest, best_level, best = levels[level, child, _RANK] >> _TIE_BITS, level, child
    for level in range(best_level, 0, -1):
        path[level - 1], best = levels[level, best, _MOVE], levels[level, best, _PARENT]
    return best_level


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
