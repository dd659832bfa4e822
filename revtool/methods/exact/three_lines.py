"""Optimal circuits on up to three lines, from the shortest paths to all 40,320 permutations.

A permutation is one integer, with three bits for each image. Cost: a tenth of a second, once.
"""

from collections.abc import Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Words
from revtool.lowering.ncv import table as ncv_table
from revtool.model.bits import subsets
from revtool.model.gate import Gate, Kind, Library
from revtool.model.target import CostModel

LINES = 3


class Paths(NamedTuple):
    """For every permutation, a row of `images`: its rank, and the last gate of a best circuit."""

    images: Words  # bit i of a state is line i
    ranks: Words
    last: Words
    gates: Sequence[Gate]
    neighbours: Words

    def circuit(self, row: int) -> list[Gate]:
        found = []
        while row:
            found.append(self.gates[self.last[row]])
            row = self.neighbours[self.last[row], row]
        return found[::-1]

    def row_of(self, images: Sequence[int]) -> int:
        """Rows are in lexicographic order."""
        row = 0
        for i, image in enumerate(images):
            row = row * (len(images) - i) + sum(later < image for later in images[i:])
        return row


def all_gates(width: int, library: Library) -> list[Gate]:
    peres = [
        Gate(1 << target, 1 << a | 1 << b, 0, kind, 1 << b)
        for a, b, target in permutations(range(width), 3)
        for kind in (Kind.PERES, Kind.PERES_INVERSE)
    ]
    return peres * (library is Library.MCT_PERES) + [
        Gate(1 << target, controls ^ negative, negative)
        for target in range(width)
        for controls in subsets((1 << width) - 1 ^ 1 << target)
        for negative in subsets(controls if library is Library.MPMCT else 0)
    ]


class NcvPaths(NamedTuple):
    """The same for NCV gates, which have a table of their own."""

    images: Words
    ranks: Words

    def circuit(self, row: int) -> list[Gate]:
        return [gate.pins().gate() for gate in ncv_table.shortest(self.images[row].tolist())]


@cache
def ncv_paths(width: int) -> NcvPaths:
    images = np.array(list(permutations(range(1 << width))))
    return NcvPaths(images, ncv_table.sizes_of(images))


@cache
def paths(width: int, library: Library, objective: CostModel) -> Paths:
    images = np.array(list(permutations(range(1 << width))))
    weights = 8 ** np.arange(1 << width)[::-1]
    keys, gates = images @ weights, all_gates(width, library)
    # A row's neighbour is what is left of it when its last gate is undone.
    moves = (np.array([x.inverse().image(state) for state in range(1 << width)]) for x in gates)
    neighbours = np.stack([np.searchsorted(keys, move[images] @ weights) for move in moves])
    tolls = np.array([objective.weights(gate, width) for gate in gates]) @ [[1000], [1]]
    ranks = np.where(np.arange(len(images)), 1 << 40, 0)
    while True:  # Bellman and Ford
        totals = ranks[neighbours] + tolls
        better = np.minimum(ranks, totals.min(axis=0))
        if np.array_equal(better, ranks):
            return Paths(images, ranks, totals.argmin(axis=0), gates, neighbours)
        ranks = better
