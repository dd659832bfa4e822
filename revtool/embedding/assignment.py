"""Give each row of a matrix a different column, at the least total cost.

Shortest augmenting paths, as in Crouse, "On implementing 2D rectangular assignment algorithms".
scipy has the same method and breaks ties alike, but loading it takes longer than a small synthesis.

Cost: rows^2 operations on a row, at worst.
"""

import numpy as np

from revtool.embedding.words import Words
from revtool.runtime import late

_SMALL = 128  # rows, past which scipy repays its loading


def cheapest_columns(costs: Words) -> Words:
    """There must be at least as many columns as rows."""
    if len(costs) > _SMALL:
        return np.array(late.scipy_optimize.linear_sum_assignment(costs)[1], np.int64)
    reduced = costs.astype(np.int64)  # less the potentials, so that each chosen pair costs 0
    chosen, owners = (np.full(count, -1) for count in costs.shape)
    for start in range(len(costs)):
        column, distances, parents, settled = _nearest_free(reduced, owners, start)
        gains = distances[column] - distances[settled]
        reduced[start] -= distances[column]
        reduced[owners[settled]] -= gains[:, None]
        reduced[:, settled] += gains
        while column >= 0:
            row = owners[column] = parents[column]
            chosen[row], column = column, chosen[row]
    return chosen


def _nearest_free(reduced: Words, owners: Words, row: int) -> tuple[int, Words, Words, list[int]]:
    """Dijkstra's search: that column, each one's distance and parent, and those passed."""
    left, settled = np.arange(len(owners))[::-1].copy(), list[int]()
    distances, parents, reach = np.full(len(left), 1 << 62), np.full(len(left), -1), 0
    while True:
        offers = reach + reduced[row, left]
        is_nearer = offers < distances[left]
        distances[left[is_nearer]], parents[left[is_nearer]] = offers[is_nearer], row
        reach = distances[left].min()
        nearest = np.flatnonzero(distances[left] == reach)
        if len(free := nearest[owners[left[nearest]] < 0]):
            return int(left[free[-1]]), distances, parents, settled
        settled.append(int(left[nearest[0]]))
        left[nearest[0]], left, row = left[-1], left[:-1], owners[settled[-1]]
