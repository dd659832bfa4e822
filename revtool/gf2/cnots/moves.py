"""The moves that take a matrix towards a permutation, and what each gains.

A matrix is measured by the weights of its rows and columns, and of those of its inverse. The cost
of a weight is concave, so that finishing one row counts for more than thinning two (de Brugière et
al., "Gaussian elimination versus greedy methods for the synthesis of linear reversible circuits",
2021). Adding a row is a CNOT at the end of the circuit, and adding a column is one at its start.
A move is (side * n + a) * n + b, where b gains a, and side 1 adds columns.

Cost: n^2 x the mean weight of a row, to score all the moves of a state.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from revtool.gf2.cnots.circuits import Cnot
from revtool.gf2.spans import inverse, transposed
from revtool.runtime.arrays import Block, Grid, Layout
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import inner

Scores = Annotated[NDArray[np.int32], Layout("int32", 2)]
Tables = Annotated[NDArray[np.int32], Layout("int32", 3)]

_UNIT = 1024  # Costs are scaled by this and rounded, so that every machine ranks alike.

# A state is four views: the rows and the columns of the matrix, and then those of its transposed
# inverse. Each is held as [word, row]. Adding row a to row b of a view adds row b to row a of the
# view two further on.
VIEWS = 4
# A state's moves are scored in one table for each view. A last table has, at [j, b], how the cost
# of column j changes if its entry in row b flips.
_COLUMN_CHANGES, TABLES = VIEWS, VIEWS + 1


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


def first_state(rows: Sequence[int], measure: Measure, room: int) -> tuple[Block, Grid]:
    """With room for so many states. Also gives the rows that the weights are distances from."""
    n, back = len(rows), inverse(rows)
    words = (n + 63) // 64
    states = np.empty((room * VIEWS, words, n), np.int64)
    for at, view in enumerate((rows, transposed(rows, n), transposed(back, n), back)):
        states[at] = _packed(view, words)
    identity = _packed([measure.keeps_order << i for i in range(n)], words)
    return states, identity


def after_moves(rows: Sequence[int], moves: Iterable[int]) -> Reduced:
    n, found = len(rows), Reduced([], list(rows), [])
    for move in moves:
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
def costs_for(measure: Measure, n: int) -> Scores:
    """For the matrix and for its inverse, by the bits in which a row differs from its goal."""
    weights = (max(1, count + measure.keeps_order) for count in range(n + 2))
    power = measure.power
    own = [(w**power - 1) / power if power else math.log(w) for w in weights]
    return np.array([[round(_UNIT * k * x) for x in own] for k in (1, measure.inverse)], np.int32)


@inner
def _weigh(states: Block, at: int, identity: Grid, weights: Scores, into: int) -> None:
    for row in range(states.shape[2]):
        weights[into, row] = 0
    for word in range(states.shape[1]):
        for row in range(states.shape[2]):
            weights[into, row] += count_ones(states[at, word, row] ^ identity[word, row])


@inner
def score_of(states: Block, identity: Grid, costs: Scores, space: Scores) -> int:
    """Of the first state."""
    total = 0
    for view in range(VIEWS):
        _weigh(states, view, identity, space, 0)
        for row in range(states.shape[2]):
            total += costs[view // 2, space[0, row]]
    return total


@inner
def score_moves(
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
def make_move(states: Block, source: int, target: int, move: int) -> None:
    words, n = states.shape[1], states.shape[2]
    for view in range(VIEWS):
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
