"""The kernels that anneal NCV gates. `annealing.py` explains the method.

`gates` has a row for each gate. The first `state[COUNT]` rows are in use.
"""

import numpy as np

from revtool.lowering.ncv.table import (
    CONTROL,
    IDENTITY,
    QUARTERS,
    TARGET,
    after,
    is_even,
    size_of,
    step_back,
)
from revtool.lowering.turns import NOT
from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import any_bit, below, tolerance

# The slots of `state`. The masks are of all the lines; those that are Boolean at the start and at
# the end of the gates; those that start at 0; and those whose end is garbage.
COUNT, LINES, EVEN_BEFORE, EVEN_AFTER, ZEROS, GARBAGE, RANDOM_STATE = range(7)
ROOM = 64  # spare rows, for the gates that moves add

_HORIZON = 40  # A group is gathered from this many gates.
_LARGEST_GROUP = 10  # Larger groups hardly ever form on three of many lines.
_BEFORE, _MEMBER, _AFTER = range(3)  # where a gate goes when a group is gathered


@inner
def bit_of(line: int) -> int:
    return 0 if line < 0 else 1 << line


@inner
def place_of(line: int, lines: Row) -> int:
    """Its number among the group's three lines. The control of a NOT gate stays -1."""
    return -1 if line < 0 else 0 if line == lines[0] else 1 if line == lines[1] else 2


@inner
def copy(source: Grid, start: int, stop: int, gates: Grid, at: int) -> None:
    for i in range(stop - start):
        for column in range(3):
            gates[at + i, column] = source[start + i, column]


@inner
def chosen_lines(gates: Grid, state: Row, first: int, lines: Row) -> int:
    """Three lines: those of the first gate, and others that nearby gates join to them."""
    mask = bit_of(gates[first, TARGET]) | bit_of(gates[first, CONTROL])
    for i in range(first + 1, min(first + _HORIZON, state[COUNT])):
        own = bit_of(gates[i, TARGET]) | bit_of(gates[i, CONTROL])
        if count_ones(mask) < 3 and own & mask and own & ~mask and below(state, 3):
            mask |= own
    while count_ones(mask) < 3:
        mask |= any_bit(state, state[LINES] & ~mask)
    left = mask
    for i in range(3):
        lines[i] = count_ones((left & -left) - 1)
        left &= left - 1
    return mask


@inner
def gather(
    gates: Grid, state: Row, first: int, mask: int, lines: Row, sides: Row
) -> tuple[int, int, int]:
    """Sort the gates from `first` on into `sides`. Returns the group's state, size and end."""
    most, group, size, stop = 1 + below(state, _LARGEST_GROUP), IDENTITY, 0, first
    read = written = later_read = later_written = 0
    for i in range(first, min(first + _HORIZON, state[COUNT])):
        writes, reads = bit_of(gates[i, TARGET]), bit_of(gates[i, CONTROL])
        control = place_of(gates[i, CONTROL], lines)
        is_blocked = writes & later_read | reads & later_written
        if not (is_blocked or (writes | reads) & ~mask) and is_even(group, control):
            group = after(group, place_of(gates[i, TARGET], lines), control, gates[i, QUARTERS])
            sides[i - first], size, stop = _MEMBER, size + 1, i + 1
            read, written = read | reads, written | writes
            if size == most:
                break
        elif is_blocked or writes & read | reads & written:
            sides[i - first] = _AFTER
            later_read, later_written = later_read | reads, later_written | writes
        else:
            sides[i - first] = _BEFORE
    return group, size, stop


@inner
def arrange(gates: Grid, first: int, stop: int, sides: Row, spare: Grid) -> int:
    """Bring the group together, and return where it starts."""
    copy(gates, first, stop, spare, 0)
    at = start = first
    for side in range(3):
        start = at if side == _MEMBER else start
        for i in range(stop - first):
            if sides[i] == side:
                copy(spare, i, i + 1, gates, at)
                at += 1
    return start


@inner
def is_boolean_at(gates: Grid, state: Row, place: int, line: int) -> bool:
    """Whether it is known to be: the nearest gate that reads it has no V gate before it."""
    for step in (1, -1):
        i = place if step > 0 else place - 1
        while 0 <= i < state[COUNT] and (gates[i, TARGET] != line or gates[i, QUARTERS] == NOT):
            if gates[i, CONTROL] == line:
                return True
            i += step
        if not 0 <= i < state[COUNT] and state[EVEN_AFTER if step > 0 else EVEN_BEFORE] >> line & 1:
            return True
    return False


@inner
def readable_lines(gates: Grid, state: Row, start: int, size: int, lines: Row, group: int) -> int:
    """Those of the three that are Boolean where the group starts."""
    readable = 0
    for i in range(start, start + size):
        readable |= bit_of(place_of(gates[i, CONTROL], lines))
    for place in range(3):
        if not readable >> place & 1 and (
            is_boolean_at(gates, state, start, lines[place])
            or (is_even(group, place) and is_boolean_at(gates, state, start + size, lines[place]))
        ):
            readable |= 1 << place
    return readable


@inner
def resynthesized(
    group: int, readable: int, most: float, table: Row, library: Grid, state: Row, found: Row
) -> int:
    """Up to `most` gates that undo the group: maybe one at random, and then a shortest circuit.

    Their numbers in the library go to `found`. Returns how many they are, or -1.
    """
    count, i = 0, below(state, 2 * len(library))
    if i < len(library):
        control = library[i, CONTROL]
        if is_even(group, control) and not bit_of(control) & ~readable:
            group = after(group, library[i, TARGET], control, library[i, QUARTERS])
            found[0], count = i, 1
    size = size_of(group, table)
    if count + size > most:
        return -1
    for left in range(size, 0, -1):
        i = step_back(group, left, table, library, below(state, len(library)), readable)
        if i < 0:
            return -1
        group = after(group, library[i, TARGET], library[i, CONTROL], library[i, QUARTERS])
        found[count], count = i, count + 1
    return count


@inner
def move(gates: Grid, state: Row, rise: float, table: Row, library: Grid, spare: Grid) -> None:
    """Replace a group on three lines by another circuit, with at most `rise` more gates."""
    lines, sides, found = scratch(3), scratch(_HORIZON), scratch(_HORIZON)
    first = below(state, state[COUNT])
    mask = chosen_lines(gates, state, first, lines)
    group, size, stop = gather(gates, state, first, mask, lines, sides)
    start = arrange(gates, first, stop, sides, spare)
    readable = readable_lines(gates, state, start, size, lines, group)
    count = resynthesized(group, readable, size + rise, table, library, state, found)
    if count < 0:
        return
    if count != size:
        copy(gates, start + size, state[COUNT], spare, 0)
        copy(spare, 0, state[COUNT] - start - size, gates, start + count)
        state[COUNT] += count - size
    for i in range(count):
        gate, at = found[i], start + count - 1 - i
        control = library[gate, CONTROL]
        gates[at, TARGET] = lines[library[gate, TARGET]]
        gates[at, CONTROL] = lines[control] if control >= 0 else -1
        gates[at, QUARTERS] = 4 - library[gate, QUARTERS]


@inner
def invert(gates: Grid, state: Row, spare: Grid) -> None:
    """A group is gathered forwards only, so every other sweep runs on the inverse circuit."""
    count = state[COUNT]
    copy(gates, 0, count, spare, 0)
    for i in range(count):
        copy(spare, count - 1 - i, count - i, gates, i)
        gates[i, QUARTERS] = 4 - gates[i, QUARTERS]
    state[EVEN_BEFORE], state[EVEN_AFTER] = state[EVEN_AFTER], state[EVEN_BEFORE]


@inner
def drop_idle(gates: Grid, state: Row) -> None:
    """Drop the CNOTs whose controls are still 0, and the NOTs and CNOTs that make only garbage."""
    zeros, unread, count = state[ZEROS], state[GARBAGE], 0
    for i in range(state[COUNT] - 1, -1, -1):
        if gates[i, QUARTERS] == NOT and bit_of(gates[i, TARGET]) & unread:
            gates[i, QUARTERS] = 0
        else:
            unread &= ~bit_of(gates[i, CONTROL])
    for i in range(state[COUNT]):
        is_idle = gates[i, QUARTERS] == NOT and bit_of(gates[i, CONTROL]) & zeros
        if gates[i, QUARTERS] and not is_idle:
            zeros &= ~bit_of(gates[i, TARGET])
            copy(gates, i, i + 1, gates, count)
            count += 1
    state[COUNT] = count


@inner
def append_cnot(gates: Grid, state: Row, targets: int, controls: int) -> None:
    """A random one, if the masks allow any."""
    if targets and controls:
        target, control = any_bit(state, targets), any_bit(state, controls)
        if target != control:
            at = state[COUNT]
            gates[at, TARGET], gates[at, CONTROL] = count_ones(target - 1), count_ones(control - 1)
            gates[at, QUARTERS] = NOT
            state[COUNT] += 1


@kernel
def anneal(
    best: Grid,
    state: Row,
    table: Row,
    library: Grid,
    sweeps: int,
    temperatures: tuple[float, float],
    space: Block,
) -> None:
    """Cool from one temperature to the other. The best gates seen end in `best` and `state`."""
    gates, spare, least = space[0], space[1], state[COUNT]
    temperature = temperatures[0]
    cooling = np.exp(np.log(temperatures[1] / temperatures[0]) / sweeps)
    copy(best, 0, least, gates, 0)
    for _ in range(sweeps):
        for is_inverse in range(2):
            # An idle gate is free to add at either end, and a move may put it to use.
            if state[COUNT] < len(gates) - ROOM // 2:
                targets = state[LINES] if is_inverse else state[GARBAGE]
                append_cnot(gates, state, targets, state[ZEROS if is_inverse else EVEN_AFTER])
            for _ in range(state[COUNT]):
                has_room = state[COUNT] < len(gates) - ROOM // 2
                rise = tolerance(state, temperature) if has_room else 0.0
                if state[COUNT]:
                    move(gates, state, rise, table, library, spare)
            invert(gates, state, spare)
        drop_idle(gates, state)
        temperature *= cooling
        if state[COUNT] < least:
            least = state[COUNT]
            copy(gates, 0, least, best, 0)
    state[COUNT] = least
