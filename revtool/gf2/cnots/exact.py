"""The fewest CNOTs on up to five lines, by breadth-first search from both ends.

A matrix is one integer, row after row. One search starts at the matrix, and the other at the
identity or, if any order will do, at every permutation.

Cost: no matrix takes over 12 gates, so each search meets at most 700,000 of the 10 million.
"""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from revtool.gf2.cnots.circuits import Cnot, Cnots, plain
from revtool.model.bits import ones
from revtool.runtime.arrays import Row

EXACT_LINES = 5


def fewest(rows: Sequence[int], any_order: bool) -> Cnots:
    n = len(rows)
    orders = permutations(range(n)) if any_order else [tuple(range(n))]
    goals = {_packed([1 << line for line in order]): list(order) for order in orders}
    ours, theirs = [np.array([_packed(rows)])], [np.array(sorted(goals))]
    while not len(met := np.intersect1d(ours[-1], theirs[-1], assume_unique=True)):
        levels = min(ours, theirs, key=lambda each: len(each[-1]))
        levels.append(_next_level(levels, n))
    (start, goal), (end, _) = (_way_back(levels, int(met[0]), n) for levels in (theirs, ours))
    return Cnots([], goals[goal]).then(plain(start[::-1] + end, n))


def _packed(rows: Sequence[int]) -> int:
    return sum(row << len(rows) * line for line, row in enumerate(rows))


def _after(states: Row, pair: Cnot, n: int) -> Row:
    control, target = pair
    return states ^ (states >> n * control & ones(n)) << n * target


def _next_level(levels: Sequence[Row], n: int) -> Row:
    reached = np.sort(np.ravel([_after(levels[-1], x, n) for x in permutations(range(n), 2)]))
    distinct = reached[np.diff(reached, prepend=-1) > 0]
    return np.setdiff1d(distinct, np.concatenate(levels[-2:]), assume_unique=True)


def _way_back(levels: Sequence[Row], state: int, n: int) -> tuple[list[Cnot], int]:
    """From a state of the last level to one of the first: the gates, and that state."""
    pairs = []
    for level in reversed(levels[:-1]):
        steps = ((x, _after(np.array(state), x, n)) for x in permutations(range(n), 2))
        pair, state = next((x, int(after)) for x, after in steps if after in level)
        pairs.append(pair)
    return pairs, state
