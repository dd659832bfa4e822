"""The fewest Toffoli gates for a permutation of three or four lines, where CNOT and NOT are free.

Seen through CNOTs, a Toffoli gate adds a fixed word to a state if two of its parities are 1. There
are 105 such moves on four lines. A circuit is some moves and then an affine map, so a permutation
is known by the least form that an affine map gives its images. The search lists those forms from
both ends until they meet. Of the ways that it finds, the one with the fewest CNOTs is kept.

Cost: three moves from each end are half a million forms, and a second or two.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, count, islice, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from revtool.analysis.equivalence.checks import fault
from revtool.gf2.spans import total
from revtool.model.bits import mask_where, members
from revtool.model.gate import Gate

LINES = (3, 4)
_WAYS = 200  # This many sequences of moves are turned into gates; more hardly ever save a CNOT.

Images = NDArray[np.uint8]  # a row for each permutation, in which bit i of a state is line i
Rows = tuple[int, ...]  # for each line, the mask of the inputs whose parity it holds


class _Move(NamedTuple):
    word: int
    plane: frozenset[int]  # the masks of the two parities, and their sum


class _Level(NamedTuple):
    images: Images
    keys: NDArray[np.uint64]
    origins: NDArray[np.intp]  # a row of the level before, times the moves, plus a move


def fewest_toffolis(images: Sequence[int]) -> list[Gate]:
    """On four lines, the permutation must be even."""
    width = len(images).bit_length() - 1
    ways = islice(_ways(np.array(images, np.uint8), width), _WAYS)
    return min((_gates_of(way, images, width) for way in ways), key=len)


def _ways(images: Images, width: int) -> Iterator[list[_Move]]:
    """Moves in the order of a circuit, after which an affine map is all that is left."""
    moves = _moves(width)[0]
    ours, theirs = ([_level(x[None], np.zeros(1, np.intp))] for x in (images, np.sort(images)))
    for size in count():
        if size:
            side = theirs if size % 2 else ours
            side.append(_deeper(side[-1], width))
        _, here, there = np.intersect1d(ours[-1].keys, theirs[-1].keys, return_indices=True)
        for i, j in zip(here.tolist(), there.tolist(), strict=True):
            yield [moves[k] for k in [*_path(ours, i, width)[::-1], *_path(theirs, j, width)]]
        if len(here):
            return


def _path(levels: Sequence[_Level], row: int, width: int) -> list[int]:
    """The last move first."""
    path = []
    for level in levels[:0:-1]:
        row, move = divmod(int(level.origins[row]), len(_moves(width)[0]))
        path.append(move)
    return path


@cache
def _moves(width: int) -> tuple[list[_Move], Images]:
    states, moves, images = np.arange(1 << width), [], []
    for word in range(1, 1 << width):
        masks = [mask for mask in range(1, 1 << width) if not (mask & word).bit_count() % 2]
        for a, b in combinations(masks, 2):
            if a ^ b > b:
                moves.append(_Move(word, frozenset({a, b, a ^ b})))
                fires = np.bitwise_count(states & a) & np.bitwise_count(states & b) & 1
                images.append(states ^ word * fires)
    return moves, np.array(images, np.uint8)


def _deeper(level: _Level, width: int) -> _Level:
    images = level.images[:, _moves(width)[1]].reshape(-1, 1 << width)
    return _level(images, np.arange(len(images)))


def _level(images: Images, origins: NDArray[np.intp]) -> _Level:
    """One permutation for each affine class at this depth.

    In it the first image is 0, and each image outside the span of those before it is a new bit.
    """
    forms, rows = images ^ images[:, :1], np.arange(len(images))
    for line in range(images.shape[1].bit_length() - 1):
        first = forms[rows, np.argmax(forms >> line > 0, axis=1)]
        pivot = first >> line << line
        pivot &= -pivot
        has_pivot = forms & pivot[:, None] > 0
        forms ^= has_pivot * (first ^ pivot)[:, None]
        forms ^= (has_pivot != (forms >> line & 1 > 0)) * (pivot ^ 1 << line)[:, None]
    keys = (forms.astype(np.uint64) << 4 * np.arange(images.shape[1], dtype=np.uint64)).sum(axis=1)
    keys, kept = np.unique(keys, return_index=True)
    return _Level(images[kept], keys, origins[kept])


@cache
def _linear_maps(width: int) -> dict[Rows, tuple[Gate, ...]]:
    """Each with its fewest CNOTs, the shortest first."""
    queue = [tuple(1 << line for line in range(width))]
    found: dict[Rows, tuple[Gate, ...]] = {queue[0]: ()}
    for rows in queue:
        for control, target in permutations(range(width), 2):
            new = (*rows[:target], rows[target] ^ rows[control], *rows[target + 1 :])
            if new not in found:
                found[new] = (*found[rows], Gate(1 << target, 1 << control))
                queue.append(new)
    return found


def _gates_of(way: Sequence[_Move], images: Sequence[int], width: int) -> list[Gate]:
    """Each move is one gate between CNOTs, which are left for the next gate to build on.

    A gate on two other parities of its plane differs from the move by CNOTs, so the state that the
    moves alone would have made is tracked beside the real one.
    """
    gates: list[Gate] = []
    real = pure = list(range(1 << width))
    for move in way:
        sources = [real[pure.index(1 << bit)] for bit in range(width)]
        word = total(sources, move.word)
        masks = {_parity(real, pure, mask, width) for mask in move.plane}
        new = _setting_up(word, frozenset(masks), width)
        gates += new
        for gate in new:
            real = list(map(gate.image, real))
        a, b, _ = sorted(move.plane)
        pure = [x ^ move.word * ((x & a).bit_count() & (x & b).bit_count() & 1) for x in pure]
    wanted = [image ^ images[0] for image in images]
    rest = tuple(_parity(real, wanted, 1 << line, width) for line in range(width))
    return [*gates, *_linear_maps(width)[rest], *(Gate(1 << line) for line in members(images[0]))]


def _parity(real: list[int], other: Sequence[int], mask: int, width: int) -> int:
    """The lines whose sum is this parity of the other states, which are a linear map of them."""
    ends = (other[real.index(1 << line)] & mask for line in range(width))
    return mask_where(end.bit_count() % 2 for end in ends)


@cache
def _setting_up(word: int, plane: frozenset[int], width: int) -> list[Gate]:
    """The fewest CNOTs that make a move one Toffoli gate, and that gate."""
    for rows, cnots in _linear_maps(width).items():
        target = mask_where((row & word).bit_count() % 2 for row in rows)
        controls = mask_where(row in plane for row in rows)
        if (target.bit_count(), controls.bit_count()) == (1, 2):
            return [*cnots, Gate(target, controls)]
    raise fault()
