"""Permutations that move few values, or differ from an affine map on few: swap those in groups.

A swap of two values in one cycle splits it, so m moved values need fewer than m swaps. One gate
that leaves k lines free makes 2^(k-1) swaps, if their values fill a cube. CNOTs bring any 2^k
independent values to where a line holds each product of the cube's k coordinates, and one Toffoli
gate clears each such line. Only those gates are undone: the next group starts from wherever the
CNOTs have left the values, and takes the ones that need the fewest more. The source of the idea is
cycle-based synthesis, which realizes a permutation as groups of disjoint swaps.

Cost: a few gates for each moved value, and m^2 operations to choose them.
"""

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Words, moved_by
from revtool.gf2.cnots import affine_gates
from revtool.gf2.spans import Span, inverse, total
from revtool.methods.interface import Applicability, Method, cannot, likely_if
from revtool.methods.problem import problem_for
from revtool.model.bits import members, ones
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime import progress
from revtool.runtime.effort import StepBudget

_SPARSE = 4  # This method can beat benes only if at most one value in this many moves.
_MOST_MOVED = 1 << 13
_VOTERS = 64  # The affine map is the one that most of this many sample states agree on.
# A group of swaps fills a cube of at most this dimension; the next needs 31 lines.
_LARGEST_CUBE = 4
_MOST_TRIES = 100
_STEPS_PER_CNOT = 30_000  # The passes go on from there.
_FAR = 1 << 20


class _Group(NamedTuple):
    cnots: list[Gate]
    swaps: list[Gate]
    points: Words  # after the CNOTs
    goals: Words  # after the swaps
    origin: int  # the state at the cube's first corner


class _Sparse(NamedTuple):
    """Each of the `points` goes to the one that `goals` numbers, and then comes an affine map."""

    points: Words
    goals: Words
    columns: list[int]
    inverted: int


def _as_sparse(images: Words) -> _Sparse:
    states, width = np.arange(len(images)), len(images).bit_length() - 1
    voters = np.random.default_rng(0).integers(0, len(images), _VOTERS)
    columns = [_commonest(images[voters] ^ images[voters ^ 1 << line]) for line in range(width)]
    if Span(columns).relations:
        columns = [1 << line for line in range(width)]
    linear = np.zeros(1, np.int64)
    for column in columns:
        linear = np.concatenate([linear, linear ^ column])
    inverted = _commonest(images[voters] ^ linear[voters])
    rest = np.argsort(linear ^ inverted)[images]
    points = np.flatnonzero(rest != states)
    return _Sparse(points, np.searchsorted(points, rest[points]), columns, inverted)


def _gates_for(
    sparse: _Sparse, cube: int, library: Library, tries: int, draw: random.Random
) -> list[Gate]:
    """With groups that fill a cube of up to so many lines. Each is the best of some tries."""
    points, goals, width = sparse.points, sparse.goals, len(sparse.columns)
    gates: list[Gate] = []
    columns = np.array([1 << line for line in range(width)])
    last, counts_nots = ones(width), library is Library.MCT

    def price(group: _Group) -> int:
        """With positive controls, a NOT gate is needed wherever two origins differ."""
        return len(group.cnots) + (group.origin ^ last).bit_count() * counts_nots

    while len(moving := np.flatnonzero(goals != np.arange(len(goals)))):
        progress.report("swapping", len(sparse.points) - len(moving), len(sparse.points))
        points, goals = points[moving], np.searchsorted(moving, goals[moving])
        cycles, origins = _cycles(goals), draw.sample(range(len(points)), len(points))
        if counts_nots:
            origins.sort(key=np.bitwise_count(points ^ last).__getitem__)
        if len(points) == 3 and cube > 1:  # its two swaps meet, so each goes with an idle pair
            points = np.append(points, [state for state in range(5) if state not in points][:2])
            goals, cycles = np.append(goals, [3, 4]), np.append(cycles, [3, 3])
        for size in range(cube, 0, -1):
            groups = (
                _group(points, goals, cycles, origin, size, width) for origin in origins[:tries]
            )
            if found := list(filter(None, groups)):
                break
        best = min(found, key=price)
        gates += best.cnots + best.swaps
        points, goals, last = best.points, best.goals, best.origin
        columns = moved_by(columns, best.cnots)
    rest = [total(sparse.columns, x) ^ sparse.inverted for x in (0, *inverse(columns.tolist()))]
    return gates + affine_gates(rest, _STEPS_PER_CNOT)


def _group(
    points: Words, goals: Words, cycles: Words, origin: int, cube: int, width: int
) -> _Group | None:
    """Fill the cube's corners in order, each with the value that takes the fewest CNOTs."""
    goals, cycles, cnots = goals.copy(), cycles.copy(), list[Gate]()
    is_free = np.ones(len(points), np.bool_)
    is_free[last := origin] = False
    lines: dict[int, int] = {}  # the mask of the line for each product of coordinates
    for corner in range(1, 1 << cube):
        if corner % 2:
            may = is_free & (cycles == cycles[last])
        else:  # it must have a partner left
            may = is_free & (np.bincount(cycles, is_free)[cycles] > 1)
        wanted = sum(mask for product, mask in lines.items() if not product & ~corner)
        wrong = points ^ points[origin] ^ wanted
        outside = wrong & ~sum(lines.values())
        may &= (outside != 0) | (wrong == 0) & (corner == ones(cube))
        if not may.any():
            return None
        chosen = int(np.argmin(np.bitwise_count(wrong) + _FAR * ~may))
        if line := int(outside[chosen] & -outside[chosen]):
            lines[corner], others = line, int(wrong[chosen]) ^ line
            cnots += (Gate(1 << target, line) for target in members(others))
            points = points ^ others * (points & line != 0)
        is_free[chosen] = False
        if corner % 2:
            goals[[last, chosen]] = goals[[chosen, last]]
            _relabel(cycles, goals, last, cycles.max() + 1)
        last = chosen
    state = int(points[origin])
    return _Group(cnots, _swaps(lines, state, width), points, goals, state)


def _swaps(lines: dict[int, int], origin: int, width: int) -> list[Gate]:
    """Clear the products, the largest first, flip the cube along its first side, and go back."""
    clearing = []
    for product in sorted(lines, reverse=True):
        if rest := product & product - 1:
            controls = lines[rest] | lines[product ^ rest]
            clearing.append(Gate(lines[product], controls & ~origin, controls & origin))
    controls = ones(width) ^ sum(lines[product] for product in lines if product.bit_count() == 1)
    return [*clearing, Gate(lines[1], controls & origin, controls & ~origin), *clearing[::-1]]


def _cycles(goals: Words) -> Words:
    """For each value, the least on its cycle."""
    least = np.arange(len(goals))
    for _ in range(len(goals).bit_length()):
        least, goals = np.minimum(least, least[goals]), goals[goals]
    return least


def _relabel(cycles: Words, goals: Words, start: int, label: int) -> None:
    while cycles[start] != label:
        cycles[start], start = label, goals[start]


def _commonest(words: Words) -> int:
    values, counts = np.unique(words, return_counts=True)
    return int(values[np.argmax(counts)])


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    problem = problem_for(spec, target)
    sparse = _as_sparse(problem.images)
    largest = min((problem.width + 1).bit_length() - 1, _LARGEST_CUBE)
    cubes = range(1, largest + 1)
    cubes = cubes[:2] if target.objective.is_uniform else cubes[-2:]
    tries = max(1, min(steps.swapping // (len(sparse.points) + 1), _MOST_TRIES))
    for cube in cubes:
        gates = _gates_for(sparse, cube, target.library, tries, random.Random(seed))
        yield problem.circuit(tuple(range(problem.width)), gates)


def _applies(spec: Spec, target: Target) -> Applicability:
    problem = problem_for(spec, target)
    if not problem.is_complete or (moved := len(_as_sparse(problem.images).points)) > _MOST_MOVED:
        return cannot(f"needs a permutation that moves at most {_MOST_MOVED:,} values")
    return likely_if(moved <= (1 << problem.width) // _SPARSE, "loses where many values move")


CYCLES = Method(
    "cycles",
    "Swaps in groups, for a permutation that moves few values.",
    _run,
    _applies,
    only_fewest_lines=True,
    steps=lambda budget: budget.swapping,
)
