"""Few CNOT gates for a linear map, by beam search from both ends.

As in greedy synthesis of linear circuits, the measure is concave in the weights of the rows and
columns, of the matrix and of its inverse. Here the weights are distances from the identity, so that
no swaps are left at the end. Elimination finishes what the search leaves.

Cost: beam x n^3 for each gate.
"""

from collections.abc import Sequence
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from revtool.embedding.words import Words
from revtool.gf2.spans import inverse, transposed
from revtool.model.bits import mask_where
from revtool.model.gate import Gate
from revtool.passes.polarity import nots

_PATIENCE = 8  # levels without a new low
_NEVER = 1 << 40  # the score of a gate from a line onto itself

Bits = NDArray[np.int8]


def cnots_for(rows: Sequence[int], beam: int) -> list[Gate]:
    """Gates after which line i holds the sum of the lines in `rows[i]`. No beam, no search."""
    if not beam:
        return _eliminated(rows)
    front, rest, back = _searched(rows, beam)
    return min(_eliminated(rows), front + _eliminated(rest) + back, key=len)


def affine_gates(images: Sequence[int], beam: int) -> list[Gate]:
    """For the affine map that has these images of 0, 1, 2, 4 and so on."""
    first, *others = images
    rows = transposed([each ^ first for each in others], len(others))
    return [*cnots_for(rows, beam), *nots(first)]


def _searched(rows: Sequence[int], beam: int) -> tuple[list[Gate], list[int], list[Gate]]:
    """The gates at each end, and the lightest matrix that was left between them.

    A state is a matrix and its transposed inverse. A gate that adds row a to row b of one of those
    adds row b to row a of the other, and a gate at the start does the same to the columns.
    """
    n = len(rows)
    roots = np.array([isqrt(weight << 20) for weight in range(n + 2)])  # the same on every machine
    pair = (rows, transposed(inverse(rows), n))
    states = np.array([[[[row >> j & 1 for j in range(n)] for row in x] for x in pair]], np.int8)
    mixer = np.random.default_rng(0).integers(1, 1 << 62, n * n)
    identity = np.eye(n, dtype=np.int8)
    history: list[tuple[Words, Words]] = []
    seen: set[int] = set()
    lowest, idle, best = _NEVER, 0, (0, 0, list(rows))
    while idle < _PATIENCE and len(states):
        weights = np.sum([roots[(states ^ identity).sum(i)].sum((1, 2)) for i in (2, 3)], axis=0)
        idle, first = idle + 1, int(np.argmin(weights))
        if weights[first] < lowest:
            lowest, idle = weights[first], 0
            best = len(history), first, list(map(mask_where, states[first, 0]))
        if not lowest:
            break
        sides = _changes(states, roots), _changes(states.swapaxes(2, 3), roots).swapaxes(1, 2)
        scores = np.stack(sides, 1) + weights[:, None, None, None] + _NEVER * (identity > 0)
        count = min(4 * beam, len(states) * 2 * n * (n - 1))
        order = np.flatnonzero(scores <= np.partition(scores.ravel(), count - 1)[count - 1])
        order = order[np.argsort(scores.ravel()[order], kind="stable")[:count]]
        parents, *moves = np.unravel_index(order, scores.shape)
        children = _after(states[parents], *moves)
        keys = children[:, 0].reshape(count, -1) @ mixer
        firsts = np.sort(np.unique(keys, return_index=True)[1])
        kept = firsts[[key not in seen for key in keys[firsts].tolist()]][:beam]
        seen.update(keys[kept].tolist())
        states = children[kept]
        history.append((parents[kept], np.stack(moves, 1)[kept]))

    depth, state, rest = best
    ends: tuple[list[Gate], list[Gate]] = ([], [])
    for parents, chosen in reversed(history[:depth]):
        at_start, control, target = chosen[state].tolist()
        ends[at_start].append(Gate(1 << target, 1 << control))
        state = parents[state]
    return ends[1][::-1], rest, ends[0]


def _changes(states: Bits, roots: Words) -> Words:
    """[state, a, b]: how the measure changes when row a is added to row b of the first matrix."""
    bits = states.astype(np.float64)  # exact, and its products are far quicker than integers'
    wrong = states ^ np.eye(states.shape[2], dtype=np.int8)
    rows, columns = wrong.sum(3)[:, :, None], wrong.sum(2)[:, :, None]
    by_rows = roots[rows + (bits @ (1 - 2 * wrong).swapaxes(2, 3)).astype(np.int64)] - roots[rows]
    steps = np.where(wrong, roots[columns - 1], roots[columns + 1]) - roots[columns]
    both = by_rows + (bits @ steps.swapaxes(2, 3)).astype(np.int64)
    changes: Words = both[:, 0] + both[:, 1].swapaxes(1, 2)
    return changes


def _after(states: Bits, at_start: Words, control: Words, target: Words) -> Bits:
    for side, view in enumerate((states, states.swapaxes(2, 3))):
        i = np.flatnonzero(at_start == side)
        a, b = (target[i], control[i]) if side else (control[i], target[i])
        view[i, 0, b] ^= view[i, 0, a]
        view[i, 1, a] ^= view[i, 1, b]
    return states


def _eliminated(matrix: Sequence[int]) -> list[Gate]:
    rows, gates = list(matrix), list[Gate]()

    def add(control: int, target: int) -> None:
        rows[target] ^= rows[control]
        gates.append(Gate(1 << target, 1 << control))

    for line in range(len(rows)):
        if not rows[line] >> line & 1:
            add(next(i for i in range(line, len(rows)) if rows[i] >> line & 1), line)
        for other in range(len(rows)):
            if other != line and rows[other] >> line & 1:
                add(line, other)
    return gates[::-1]
