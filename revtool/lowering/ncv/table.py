"""The fewest NCV gates for every circuit on three lines, by breadth-first search.

Each line counts quarter turns modulo 4, and a control must be even. So a state is six truth tables
of eight bits: the high bit of each line's count, and then the low bits. Renaming the lines, or
exchanging V and V+, keeps the size. The table therefore holds one state of each class of up to 12.

Hung, Song, Yang, Yang and Perkowski, "Optimal synthesis of multiple output Boolean functions using
a set of quantum gates by symbolic reachability analysis", 2006.

Cost: the 4.6 million states are 410,000 classes, which take a fifth of a second, once.
"""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np

from revtool.lowering.turns import NOT, Turn, V, turn
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel

LINES = 3
IDENTITY = 0xF0CCAA  # Line i holds bit i of the row's number.
TARGET, CONTROL, QUARTERS = range(3)  # the columns of an array of gates
GATES = np.array(
    [(line, -1, NOT) for line in range(LINES)]
    + [(*pair, quarters) for pair in permutations(range(LINES), 2) for quarters in (1, 2, 3)]
)

_LOW = 24  # the shift from a line's high bits to its low bits
_SIZE = 48  # An entry of the table holds a class, and above that its size.
_STATE = (1 << _SIZE) - 1
_SLOTS = 1 << 20
# For exchanging a line with the next: the rows that move up, and the tables that move up.
_ROWS = np.array([0x222222222222, 0x0C0C0C0C0C0C])
_TABLES = np.array([0x0000FF0000FF, 0x00FF0000FF00])


@cache
def sizes() -> Row:
    """The hash table that the kernels take."""
    table = np.zeros(_SLOTS, np.int64)
    _fill(table, GATES, np.empty(_SLOTS, np.int64))
    return table


def sizes_of(images: Grid) -> Row:
    """The fewest gates for each permutation. In its row of images, bit i of a state is line i."""
    found = _states_of(images)
    _look_up(found, sizes())
    return found


def shortest(images: Sequence[int]) -> list[Turn]:
    """A permutation of fewer lines gets no gate on the others."""
    gates = np.empty((16, 3), np.int64)
    usable = GATES[GATES[:, :QUARTERS].max(axis=1) < len(images).bit_length() - 1]
    count = _peel(int(_states_of(np.array([images]))[0]), sizes(), usable, gates)
    return [turn(*gate) for gate in gates[:count][::-1].tolist()]


def _states_of(images: Grid) -> Row:
    rows, count = np.arange(1 << LINES), images.shape[1]
    images = images[:, rows % count] | rows & -count  # Any further line stays as it is.
    states: Row = sum((images >> i & 1) << 8 * i + rows for i in range(LINES)).sum(axis=1)  # type: ignore[union-attr]
    return states


@inner
def is_even(state: int, line: int) -> bool:
    """The control of a NOT gate, which is -1, counts as even."""
    return line < 0 or not state >> _LOW + 8 * line & 0xFF


@inner
def after(state: int, target: int, control: int, quarters: int) -> int:
    fires = (0xFF if control < 0 else state >> 8 * control & 0xFF) << 8 * target
    if quarters == NOT:
        return state ^ fires
    carry = state >> _LOW if quarters == V else ~state >> _LOW
    return state ^ fires & carry ^ fires << _LOW


@inner
def _renamed(state: int, line: int) -> int:
    """With this line and the next exchanged."""
    differing = (state >> (1 << line) ^ state) & _ROWS[line]
    state ^= differing | differing << (1 << line)
    differing = (state >> 8 ^ state) & _TABLES[line]
    return int(state ^ (differing | differing << 8))


@inner
def _class_of(state: int) -> int:
    least = state
    for step in range(6):
        state = _renamed(state, step & 1)
        least = min(least, state, state ^ state >> _LOW)
    return least


@inner
def _slot(least: int, table: Row) -> int:
    """Where the class is or belongs."""
    slot = least * 0x2545F4914F6CDD1D >> 40 & _SLOTS - 1
    while table[slot] and table[slot] & _STATE != least:
        slot = slot + 1 & _SLOTS - 1
    return slot


@inner
def size_of(state: int, table: Row) -> int:
    return int(table[_slot(_class_of(state), table)] >> _SIZE)


@inner
def step_back(state: int, size: int, table: Row, gates: Grid, first: int, readable: int) -> int:
    """From `first` on, a gate that brings the state nearer to the identity, or -1.

    Its control must be in the mask `readable`.
    """
    for offset in range(len(gates)):
        i = (first + offset) % len(gates)
        target, control, quarters = gates[i, TARGET], gates[i, CONTROL], gates[i, QUARTERS]
        is_allowed = is_even(state, control) and (control < 0 or readable >> control & 1)
        if is_allowed and size_of(after(state, target, control, quarters), table) < size:
            return i
    return -1


@kernel
def _fill(table: Row, gates: Grid, queue: Row) -> None:
    queue[0] = table[_slot(IDENTITY, table)] = IDENTITY
    done, count = 0, 1
    while done < count:
        state, size = queue[done] & _STATE, queue[done] >> _SIZE
        done += 1
        for i in range(len(gates)):
            if is_even(state, gates[i, CONTROL]):
                new = after(state, gates[i, TARGET], gates[i, CONTROL], gates[i, QUARTERS])
                least = _class_of(new)
                slot = _slot(least, table)
                if not table[slot]:
                    queue[count] = table[slot] = least | size + 1 << _SIZE
                    count += 1


@kernel
def _look_up(states: Row, table: Row) -> None:
    for i in range(len(states)):
        states[i] = size_of(states[i], table)


@kernel
def _peel(state: int, table: Row, gates: Grid, found: Grid) -> int:
    """Write a shortest circuit, its last gate first, and return its size."""
    size = size_of(state, table)
    for count in range(size):
        i = step_back(state, size - count, table, gates, 0, -1)
        found[count, TARGET], found[count, CONTROL] = gates[i, TARGET], gates[i, CONTROL]
        found[count, QUARTERS] = 4 - gates[i, QUARTERS]
        state = after(state, gates[i, TARGET], gates[i, CONTROL], gates[i, QUARTERS])
    return size
