"""The 20,160 invertible linear maps of four lines, by number.

Row i of a map is the mask of the bits whose sum is its bit i.
"""

from collections.abc import Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Words
from revtool.methods.cosets.paths import STATES, Move
from revtool.model.gate import Gate

LINES = 4
CNOTS = [Gate(1 << target, 1 << control) for target, control in permutations(range(LINES), 2)]


class Maps(NamedTuple):
    rows: Words  # for each map
    images: Words  # for each state, and each map
    after_cnot: Words  # for each of `CNOTS`, and each map
    numbers: Words  # for each matrix, as its rows in one word

    def number(self, rows: Words) -> Words:
        found: Words = self.numbers[rows @ STATES ** np.arange(LINES)]
        return found

    def after(self, chosen: Words, columns: Sequence[int]) -> Words:
        """The chosen maps, each applied after the one that has these columns."""
        parities = np.bitwise_count(np.arange(STATES)[:, None] & np.array(columns)) & 1
        return self.number((parities @ 2 ** np.arange(LINES))[self.rows[chosen]])


@cache
def maps() -> Maps:
    lines = np.arange(LINES)
    rows = np.arange(STATES**LINES)[:, None] >> LINES * lines & STATES - 1
    images = np.stack([(np.bitwise_count(rows & x) & 1) @ 2**lines for x in range(STATES)])
    is_invertible = images[1:].all(axis=0)
    rows, images = rows[is_invertible], images[:, is_invertible]
    found = Maps(rows, images, rows, np.cumsum(is_invertible) - 1)
    changed = (rows ^ rows[:, gate.lines[:1]] * (lines == gate.lines[1]) for gate in CNOTS)
    return found._replace(after_cnot=np.stack([found.number(each) for each in changed]))


@cache
def controls_of(move: Move) -> Words:
    """For each map, the lines that hold the same on all the states that the move changes."""
    images = maps().images[sorted(move.fires)]
    controls: Words = np.bitwise_and.reduce(~(images ^ images[0])) & STATES - 1
    return controls


@cache
def fitting(move: Move) -> Words:
    """The maps after which the move is one gate."""
    controls = LINES - len(move.fires).bit_length() + 1
    has_one_target = np.bitwise_count(maps().images[move.word]) == 1
    return np.flatnonzero(has_one_target & (np.bitwise_count(controls_of(move)) == controls))
