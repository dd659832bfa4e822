"""One step of the stage decomposition: settle a line, with a stage at each end of the circuit."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Flags, Words, gather, scatter
from revtool.esop import kronecker
from revtool.esop.fit import fit
from revtool.methods.benes import colouring
from revtool.methods.problem import Places, Problem
from revtool.model.bits import mask_of, members, ones
from revtool.model.cover import Cube

_ENOUGH_SWEEPS = 200


class Routes(NamedTuple):
    """What is left to do: take each start to its end. Bit i of a word is line i."""

    starts: Words
    ends: Words
    width: int
    garbage: int = 0  # lines whose end is not chosen yet
    settled: int = 0  # lines that are right already, and may be read

    @property
    def is_complete(self) -> bool:
        return len(self.starts) == 1 << self.width


def routes_for(problem: Problem, places: Places, every_row: bool = False) -> Routes:
    """In the order of the table's rows. A row that is all don't-cares needs no route."""
    words = problem.words if every_row else problem.given_words
    rows = np.arange(len(words)) if every_row else problem.rows
    starts = scatter(rows, problem.inputs[::-1]) | problem.ones
    garbage = ones(problem.width) ^ mask_of(places)
    return Routes(starts, scatter(words, places[::-1]), problem.width, garbage)


def with_garbage_chosen(routes: Routes) -> Routes:
    """The same starts, with the ends that the garbage stages would give them."""
    rest = routes
    for line in members(routes.garbage):
        rest = _colour_garbage(rest, line)
    return routes._replace(ends=rest.ends, garbage=0)


class Stage:
    """Flip one line at the marked points, as a function of the other lines."""

    def __init__(self, line: int, points: Words, flips: Flags, variables: Sequence[int]) -> None:
        self.line, self.points, self.flips, self.variables = line, points, flips, variables
        self.is_complete = len(points) == 2 << len(variables)

    @cached_property
    def leaves(self) -> kronecker.Leaves:
        table = np.zeros(1 << len(self.variables), np.bool_)
        table[gather(self.points, self.variables)] = self.flips
        return kronecker.to_leaves(table)

    @cached_property
    def terms(self) -> list[Cube]:
        if not self.flips.any():
            return []
        if self.is_complete:
            return kronecker.expand(self.leaves, self.variables)
        return fit(self.points, self.flips, self.variables)

    @cached_property
    def size(self) -> int:
        return kronecker.size(self.leaves) if self.is_complete else len(self.terms)

    def care(self) -> list[Cube]:
        """The points that matter, or nothing if all do."""
        if self.is_complete:
            return []
        mask = sum(1 << variable for variable in self.variables)
        points = np.unique(self.points & mask).tolist()
        return [Cube(p, p ^ mask) for p in points] if len(points) < 1 << len(self.variables) else []


class Step(NamedTuple):
    first: Stage
    last: Stage
    rest: Routes
    size: int


class Tuning(NamedTuple):
    trials: int  # colourings to try
    odd_cost: int  # in terms, for a stage that needs a gate on every line
    seed: int


def settle(routes: Routes, line: int, variables: Sequence[int], tuning: Tuning) -> Step:
    """Choose the value that each point has on the line between the two stages."""
    before, after = routes.starts >> line & 1, routes.ends >> line & 1

    def step(middle: Words) -> Step:
        wanted = middle if routes.garbage >> line & 1 else after
        first = Stage(line, routes.starts, middle != before, variables)
        last = Stage(line, routes.ends, middle != wanted, variables)
        return Step(first, last, _with_middle(routes, line, middle), first.size + last.size)

    if routes.garbage >> line & 1:
        return step(_colour_garbage(routes, line).starts >> line & 1)
    if is_constant(routes, line):
        return step(after)
    colours, chains = cycles_of(routes, line)
    plain = (step(_nearest(colours, chains, values)) for values in (before, after))
    best = min(plain, key=lambda each: each.size)
    if not (routes.is_complete and tuning.trials and len(variables) >= 4 and best.size > 1):
        return best
    return step(best.rest.starts >> line & 1 ^ _cycles_to_flip(best, chains, tuning)[chains])


def cycles_of(routes: Routes, line: int) -> tuple[Words, Words]:
    """Values for the line between its two stages, and the cycles on which they may be inverted."""
    return _chains(routes, line, _neighbours(routes.ends, line, routes))


def is_constant(routes: Routes, line: int) -> bool:
    return not np.any((routes.starts ^ routes.starts[0]) >> line & 1)


def _with_middle(routes: Routes, line: int, middle: Words) -> Routes:
    starts, ends = (words & ~(1 << line) | middle << line for words in routes[:2])
    return routes._replace(starts=starts, ends=ends, garbage=routes.garbage & ~(1 << line))


def _colour_garbage(routes: Routes, line: int) -> Routes:
    values = routes.starts >> line & 1
    colours, chains = _chains(routes, line, _overfull_pairs(routes, values))
    return _with_middle(routes, line, _nearest(colours, chains, values))


def _chains(routes: Routes, line: int, at_the_end: Words) -> tuple[Words, Words]:
    """One colouring in which all partners differ, and the chain that each point is in."""
    partners = np.stack([_neighbours(routes.starts, line, routes), at_the_end])
    colours, chains = np.zeros_like(at_the_end), np.full_like(at_the_end, -1)
    colouring.chain(partners, np.argsort(partners.min(axis=0) >= 0, kind="stable"), colours, chains)
    return colours, chains


def _nearest(colours: Words, chains: Words, values: Words) -> Words:
    """The colouring that agrees most with these values, chain by chain."""
    return colours ^ (np.bincount(chains, 2 * (colours ^ values) - 1) > 0)[chains]


def _neighbours(points: Words, line: int, routes: Routes) -> Words:
    """For each point, the one that differs from it on this line alone, or -1."""
    if routes.is_complete and not routes.garbage:
        places = np.empty_like(points)
        places[points] = np.arange(len(points))
        return places.take(points ^ 1 << line)
    keys = points & ~(1 << line)
    order = np.argsort(keys, kind="stable")
    left = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
    partners = np.full_like(keys, -1)
    partners[order[left]], partners[order[left + 1]] = order[left + 1], order[left]
    return partners


def _overfull_pairs(routes: Routes, values: Words) -> Words:
    """Pair just enough points of each output that neither colour outgrows the garbage left.

    Points that already differ on the line are paired first, since they need no gate.
    """
    keys = routes.ends & ~routes.garbage
    order = np.lexsort((routes.starts, values, keys))
    _, firsts, groups, sizes = np.unique(
        keys[order], return_index=True, return_inverse=True, return_counts=True
    )
    rank, size = np.arange(len(keys)) - firsts[groups], sizes[groups]
    left = np.flatnonzero(rank < size - (1 << routes.garbage.bit_count() - 1))
    right = left + size[left] - 1 - 2 * rank[left]
    partners = np.full_like(keys, -1)
    partners[order[left]], partners[order[right]] = order[right], order[left]
    return partners


def _cycles_to_flip(step: Step, cycles: Words, tuning: Tuning) -> Words:
    stages = step.first, step.last
    # Each pair of partners has one point at 0 in the middle, which stands for the pair's row.
    points = np.flatnonzero(step.rest.starts >> step.first.line & 1 == 0)
    points = points[np.argsort(cycles[points], kind="stable")]
    rows = np.stack([gather(stage.points[points], stage.variables) for stage in stages])
    bounds = np.concatenate([[0], np.cumsum(np.bincount(cycles[points]))])
    tables = np.stack([stage.leaves for stage in stages])
    count = len(bounds) - 1
    flipped = np.zeros((2, count), np.int64)
    work = (kronecker.leaf_tables()[0], *kronecker.workspace(tables.shape[1]))
    trials = min(tuning.trials, count * min(_ENOUGH_SWEEPS, 1 << min(count, 8)))
    colouring.recolour(tables, rows, bounds, flipped, *work, tuning.odd_cost, trials, tuning.seed)
    return np.array(flipped[0])
