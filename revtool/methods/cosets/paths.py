"""The shortest paths of large gates between two permutations of four lines, up to affine maps.

A permutation is one word, as in `exact/four_lines.py`. Its coset is what NOT and CNOT gates after
it can make of it. Seen through those gates, a large gate is a move: it adds a fixed word to the
states of one affine subspace. The cosets are listed from both ends until they meet.

Cost: three moves from one end are 330,000 cosets, or millions if a move may have three controls.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Words
from revtool.methods.exact.four_lines import pack
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel

STATES = 16
_WIDEST = 300  # cosets in one layer; a permutation with more has many equally good paths


class Move(NamedTuple):
    word: int  # what it adds
    fires: frozenset[int]  # the states to which it adds that

    @property
    def images(self) -> list[int]:
        return [x ^ self.word * (x in self.fires) for x in range(STATES)]


@cache
def moves(size: int) -> list[Move]:
    """Those that change so many states: 4 for a Toffoli gate, and 2 for three controls."""
    pairs = [(x, x ^ word) for word in range(1, STATES) for x in range(STATES) if x < x ^ word]
    if size == 2:
        return [Move(a ^ b, frozenset([a, b])) for a, b in pairs]
    parallel = ((one, other) for one, other in combinations(pairs, 2) if _sum(one) == _sum(other))
    return [Move(_sum(one), frozenset(one + other)) for one, other in parallel]


def _sum(pair: tuple[int, int]) -> int:
    return pair[0] ^ pair[1]


def unpacked(word: int) -> list[int]:
    return [word >> 4 * state & 15 for state in range(STATES)]


def cosets_after(cosets: Words, choices: Sequence[Move]) -> Grid:
    """A row for each coset, and a column for each move."""
    found = np.empty((len(cosets), len(choices)), np.int64)
    _extend(cosets, np.array([pack(move.images) for move in choices]), found)
    return found


def layers(images: Sequence[int]) -> list[Words]:
    """From the identity to the permutation, the cosets on paths with the fewest moves.

    An odd permutation takes one move with three controls, and an even one none.
    """
    is_odd = sum(a > b for a, b in combinations(images, 2)) % 2
    # Parallel subspaces lead to the same coset, so those that hold 0 stand for them all.
    toffolis, full = [x for x in moves(4) if 0 in x.fires], moves(2) * is_odd

    def neighbours(cosets: Words, choices: Sequence[Move]) -> Words:
        return cosets_after(cosets, choices).ravel() if choices else cosets[:0]

    # The last level of each side, split by whether the move with three controls has been made.
    starts = (np.array([_coset_of(pack(each))]) for each in (range(STATES), images))
    fronts = [(each, each[:0]) for each in starts]
    sides = [[before] for before, _ in fronts]
    while not len(middle := np.intersect1d(sides[0][-1], sides[1][-1], assume_unique=True)):
        side = len(sides[0]) > len(sides[1])
        before, after = fronts[side]
        after = np.concatenate([neighbours(after, toffolis), neighbours(before, full)])
        fronts[side] = _distinct(neighbours(before, toffolis)), _distinct(after)
        sides[side].append(np.concatenate(fronts[side]))
    halves = []
    for levels in sides:
        halves.append([middle[:_WIDEST]])
        for level in levels[-2::-1]:
            near = _distinct(neighbours(halves[-1][-1], toffolis + full))
            halves[-1].append(np.intersect1d(near, level, assume_unique=True))
    return halves[0][::-1] + halves[1][1:]


def _distinct(words: Words) -> Words:
    words = np.sort(words)
    return np.append(words[:1], words[1:][words[1:] != words[:-1]])


@inner
def _least(word: int) -> int:
    """The first image becomes 0, and each one outside the span of those before it a new bit."""
    names = spanned = found = 0  # Each holds four bits for a state.
    size, known = 1, 1
    for shift in range(4, 64, 4):
        image = (word >> shift ^ word) & 15
        if not known >> image & 1:
            for name in range(size):
                new = spanned >> 4 * name & 15 ^ image
                spanned |= new << 4 * (size + name)
                names |= size + name << 4 * new
                known |= 1 << new
            size *= 2
        found |= (names >> 4 * image & 15) << shift
    return found


@kernel
def _coset_of(word: int) -> int:
    return _least(word)


@kernel
def _extend(cosets: Row, choices: Row, found: Grid) -> None:
    for i in range(len(cosets)):
        for j in range(len(choices)):
            word = 0
            for shift in range(0, 64, 4):
                word |= (choices[j] >> 4 * (cosets[i] >> shift & 15) & 15) << shift
            found[i, j] = _least(word)
