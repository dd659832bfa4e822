"""The kernels of the annealer. `__init__.py` explains the method.

`gates` has a column for each gate, and the rows below. A move leaves holes, with no target and no
control, which commute with everything. NOT gates are not stored: they are pushed to the end,
inverting the controls that they pass, and `state[OWED]` is the mask of their lines.
"""

import numpy as np

from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import common_kernel, inner
from revtool.runtime.randomness import any_bit, below, tolerance

TARGET, POSITIVE, NEGATIVE, FRESH = range(4)

# The slots of `state`. A line in GARBAGE may end either way, and one in LOOSE may start so.
COUNT, OWED, GARBAGE, LOOSE, NOT_PRICE, NEGATIVE_PRICE, POSITIVE_ONLY, SPLITS, RANDOM_STATE = range(
    9
)

SLOTS = 4  # the most gates that a move writes

BORROW_NOT, SPLIT, FACTOR, NEAR_EXCHANGE, FAR_EXCHANGE, PASS_BLOCKER = range(6)

# How many of 16 draws each move gets. Factoring adds a gate and drops controls, so quantum cost
# draws it more often. A borrowing or a split that does not apply becomes a factoring.
_ODDS_FOR_GATES = (1, 1, 2, 8, 3, 1)
_ODDS_FOR_COST = (1, 1, 5, 5, 3, 1)
_DRAWS = np.array([np.repeat(range(6), odds) for odds in (_ODDS_FOR_GATES, _ODDS_FOR_COST)])

# The lines on which a partner's controls may differ. An exchange writes a gate for each.
_NEAR, _FAR, _ANY_DISTANCE = 2, 3, 64

_RELOCATING = 3  # One in this many moves only slides a gate.
# One in this many moves that add gates is still tried, for the NOT gates it may save.
_LONG_SHOTS = 20


@inner
def price(gates: Grid, state: Row, prices: Row) -> int:
    """With positive controls only, a line needs a NOT gate whenever its polarity changes."""
    needed, wanted, total, flips = ~state[GARBAGE], state[OWED], 0, 0
    count = np.uint64(state[COUNT])
    for back in range(count):
        i = count - back - np.uint64(1)
        if gates[TARGET, i] & needed:
            negative = gates[NEGATIVE, i]
            controls = gates[POSITIVE, i] | negative
            total += prices[np.uint64(count_ones(controls))]
            total += state[NEGATIVE_PRICE] * (controls == negative)
            flips += count_ones((wanted ^ negative) & controls & needed)
            wanted, needed = wanted & ~controls | negative, needed | controls
    if state[POSITIVE_ONLY]:
        flips += count_ones(wanted & needed & ~state[LOOSE])
    else:
        flips = count_ones(state[OWED] & ~state[GARBAGE] & ~state[LOOSE])
    return int(total + state[NOT_PRICE] * flips)


@inner
def scan(gates: Grid, count: int, i: int, step: int, reach: int, found: Row) -> tuple[int, int]:
    """Slide gate i until a gate blocks it. Returns that place, and how many partners were `found`.

    A partner has the same target, and controls that differ on at most `reach` lines.
    """
    target, positive, negative = gates[TARGET, i], gates[POSITIVE, i], gates[NEGATIVE, i]
    j, partners = i + step, 0
    while 0 <= j < count:
        at = np.uint64(j)
        other, ones, zeros = gates[TARGET, at], gates[POSITIVE, at], gates[NEGATIVE, at]
        if other == target:
            found[np.uint64(partners)] = j
            partners += count_ones(ones ^ positive | zeros ^ negative) <= reach
        elif (other & (positive | negative) | target & (ones | zeros)) and not (
            positive & zeros | negative & ones
        ):
            break
        j += step
    return j, partners


@inner
def put(gates: Grid, i: int, target: int, positive: int, negative: int) -> None:
    gates[TARGET, i], gates[POSITIVE, i], gates[NEGATIVE, i] = target, positive, negative
    gates[FRESH, i] = target


@inner
def link(
    gates: Grid, state: Row, slot: int, target: int, a: tuple[int, int], b: tuple[int, int]
) -> None:
    """From `slot` on, write one gate for each difference of cubes a and b, adding up to them."""
    positive, negative = a
    differing = positive ^ b[0] | negative ^ b[1]
    for i in range(slot, slot + count_ones(differing)):
        bit = any_bit(state, differing)
        # Of x, x' and no literal, any two add up to the third.
        ones, zeros = bit & ~(positive | b[0]), bit & ~(negative | b[1])
        put(gates, i, target, positive & ~bit | ones, negative & ~bit | zeros)
        positive, negative = positive & ~bit | b[0] & bit, negative & ~bit | b[1] & bit
        differing ^= bit


@inner
def invert(gates: Grid, state: Row, start: int, line: int) -> None:
    """Push a NOT gate from `start` to the end."""
    for j in range(start, state[COUNT]):
        flip = (gates[POSITIVE, j] | gates[NEGATIVE, j]) & line
        gates[POSITIVE, j] ^= flip
        gates[NEGATIVE, j] ^= flip
    state[OWED] ^= line


@inner
def settle(gates: Grid, state: Row, i: int, found: Row) -> None:
    """Merge gate i with any neighbouring cube that it can reach, and so on."""
    target = gates[TARGET, i]
    while gates[TARGET, i]:
        mine = gates[POSITIVE, i], gates[NEGATIVE, i]
        if not mine[0] | mine[1]:
            put(gates, i, 0, 0, 0)
            invert(gates, state, i, target)
            return
        count = state[COUNT]
        if not (scan(gates, count, i, 1, 1, found)[1] or scan(gates, count, i, -1, 1, found)[1]):
            return
        put(gates, i, 0, 0, 0)
        i = found[0]
        theirs = gates[POSITIVE, i], gates[NEGATIVE, i]
        put(gates, i, 0, 0, 0)
        link(gates, state, i, target, mine, theirs)


@inner
def rotate(gates: Grid, source: int, target: int) -> None:
    """Move one gate, shifting those between."""
    step = 1 if target > source else -1
    for row in range(4):
        moved = gates[row, source]
        for j in range(source, target, step):
            gates[row, np.uint64(j)] = gates[row, np.uint64(j + step)]
        gates[row, target] = moved


@inner
def polarity(gates: Grid, start: int, stop: int, step: int, lines: int, beyond: int) -> int:
    """Which of the lines are negative in the first gate on the way that reads them."""
    negative, j = 0, start
    while lines and j != stop:
        negative |= gates[NEGATIVE, np.uint64(j)] & lines
        lines &= ~(gates[POSITIVE, np.uint64(j)] | gates[NEGATIVE, np.uint64(j)])
        j += step
    return negative | beyond & lines


@inner
def relocate(gates: Grid, state: Row, i: int, found: Row) -> None:
    """Move gate i to where it needs the fewest NOT gates, choosing at random among equals."""
    target, positive, negative = gates[TARGET, i], gates[POSITIVE, i], gates[NEGATIVE, i]
    count = state[COUNT]
    low, high = scan(gates, count, i, -1, -1, found)[0], scan(gates, count, i, 1, -1, found)[0]
    put(gates, i, 0, 0, 0)
    mine = (positive | negative) * state[POSITIVE_ONLY]
    after = polarity(gates, high, count, 1, mine, state[OWED])
    for back in range(high - low - 1):
        j = np.uint64(high - 1 - back)
        found[j] = after  # the polarities that come after place j
        after = after & ~gates[POSITIVE, j] | gates[NEGATIVE, j]
    before, least, salt = polarity(gates, low, -1, -1, mine, 0), 1 << 60, below(state, 1 << 20) | 1
    for place in range(low + 1, high):
        # Moving left it lands before gate j, and moving right after it.
        j = np.uint64(place)
        earlier, later = before, found[j]
        before = before & ~gates[POSITIVE, j] | gates[NEGATIVE, j]
        if place < i:
            later = later & ~gates[POSITIVE, j] | gates[NEGATIVE, j]
        else:
            earlier = before
        flips = count_ones(mine & (negative ^ earlier) & (negative ^ later))
        least = min(least, flips << 48 | ((place + 77) * salt >> 4 & 0xFFFF) << 32 | place)
    best = least & 0xFFFFFFFF
    rotate(gates, i, best)
    put(gates, best, target, positive, negative)
    gates[FRESH, best] = 0


@inner
def open_gap(source: Grid, gates: Grid, state: Row, at: int) -> None:
    """Copy the gates, with holes for a move's gates before place `at`."""
    for row in range(4):
        old, new = source[row, at:], gates[row, at + SLOTS :]
        for j in range(at):
            gates[row, j] = source[row, j]
        for j in range(SLOTS):
            gates[row, at + j] = 0
        for j in range(state[COUNT] - at):
            new[j] = old[j]
    state[COUNT] += SLOTS


@inner
def compact(source: Grid, gates: Grid, state: Row) -> None:
    """Copy the gates without the holes."""
    count = np.uint64(0)
    for j in range(state[COUNT]):
        for row in range(3):
            gates[row, count] = source[row, j]
        count += np.uint64(source[TARGET, j] != 0)
    state[COUNT] = count


@inner
def conjugate(gates: Grid, slot: int, line: int, middle: Row, outer: tuple[int, int]) -> None:
    """Write the `middle` gate between two gates that flip its control `line`."""
    put(gates, slot, line, outer[0], outer[1])
    put(gates, slot + 1, middle[0], middle[1], middle[2])
    put(gates, slot + 2, line, outer[0], outer[1])


@inner
def borrow_not(kept: Grid, gates: Grid, state: Row, i: int) -> None:
    """Exchange gate i with a NOT gate that is borrowed from the end."""
    target = kept[TARGET, i]
    open_gap(kept, gates, state, i)
    put(gates, i + SLOTS, 0, 0, 0)
    link(gates, state, i, target, (kept[POSITIVE, i], kept[NEGATIVE, i]), (0, 0))
    invert(gates, state, i, target)


@inner
def split(kept: Grid, gates: Grid, state: Row, i: int, step: int, spare: int, middle: Row) -> None:
    """Split gate i's controls in two, and join the halves through one of the `spare` lines."""
    positive, negative = kept[POSITIVE, i], kept[NEGATIVE, i]
    line, half = any_bit(state, spare), (positive | negative) & below(state, 1 << 30) * 0x100000001
    middle[0], middle[1], middle[2] = kept[TARGET, i], positive & ~half | line, negative & ~half
    open_gap(kept, gates, state, i)
    put(gates, i + SLOTS, 0, 0, 0)
    conjugate(gates, i + (step < 0), line, middle, (positive & half, negative & half))
    put(gates, i + 3 * (step > 0), middle[0], middle[1], middle[2])


@inner
def propose(kept: Grid, gates: Grid, state: Row, lines: int, found: Row) -> int:
    """Copy `kept` to `gates` with one identity applied. Returns its first slot, or -1."""
    count = state[COUNT]
    i, move = below(state, count), _DRAWS[state[SPLITS], below(state, _DRAWS.shape[1])]
    target, positive, negative = kept[TARGET, i], kept[POSITIVE, i], kept[NEGATIVE, i]
    controls, step = positive | negative, 2 * below(state, 2) - 1
    if move == BORROW_NOT and count_ones(controls) <= _FAR:
        borrow_not(kept, gates, state, i)
        return i
    spare = lines & ~(controls | target)
    if move == SPLIT and state[SPLITS] and spare and count_ones(controls) > 2:
        split(kept, gates, state, i, step, spare, found)
        return i

    factoring = move <= FACTOR
    reach = _ANY_DISTANCE if factoring else _NEAR if move == NEAR_EXCHANGE else _FAR
    blocker, partners = scan(kept, count, i, step, reach, found)
    j = blocker if move == PASS_BLOCKER or not partners else found[below(state, partners)]
    if factoring:
        for k in range(partners):
            other = found[(k + i) % partners]
            lone = positive & ~kept[POSITIVE, other] | negative & ~kept[NEGATIVE, other]
            if count_ones(lone) == 1 and not lone & (kept[POSITIVE, other] | kept[NEGATIVE, other]):
                j = other
                break
    if not 0 <= j < count:
        return -1
    other, ones, zeros = kept[TARGET, j], kept[POSITIVE, j], kept[NEGATIVE, j]
    lone = positive & ~ones | negative & ~zeros
    factoring = factoring and count_ones(lone) == 1 and not lone & (ones | zeros)
    if other == target and not factoring and count_ones(ones ^ positive | zeros ^ negative) > _FAR:
        return -1
    if other & controls and target & (ones | zeros):
        return -1

    open_gap(kept, gates, state, j)
    put(gates, j + SLOTS, 0, 0, 0)
    put(gates, i + SLOTS * (i > j), 0, 0, 0)
    if other != target:
        # One gate passes another that reads its target, at the price of a third.
        put(gates, j + (step > 0), target, positive, negative)
        put(gates, j + (step < 0), other, ones, zeros)
        joint, reader = ~(target | other), target if other & controls else other
        put(gates, j + 2, reader, (positive | ones) & joint, (negative | zeros) & joint)
    elif factoring:
        # Cx + CD = C(x + D)
        found[0], found[1], found[2] = target, positive, negative
        conjugate(gates, j, lone, found, (ones & ~positive, zeros & ~negative))
    else:
        link(gates, state, j, target, (positive, negative), (ones, zeros))
    return j


@inner
def judged(
    gates: Grid,
    state: Row,
    prices: Row,
    first: int,
    count: int,
    cost: int,
    allowed: float,
    found: Row,
) -> int:
    """The price after a move on `count` gates. Placing its gates well takes most of the time, so
    that is left out if it has added more of them than is `allowed`."""
    grown, written = -count, 0
    for j in range(state[COUNT]):
        grown += gates[TARGET, np.uint64(j)] != 0
    for slot in range(first, first + SLOTS):
        written |= gates[TARGET, slot]
    is_hopeful = (
        state[SPLITS] or cost + grown * prices[0] <= allowed or not below(state, _LONG_SHOTS)
    )
    if not (is_hopeful or written & state[GARBAGE]):  # a gate onto garbage may be idle, and free
        return 1 << 60
    new = price(gates, state, prices)
    if not (is_hopeful and state[POSITIVE_ONLY] and new > cost):
        return new
    for j in range(state[COUNT]):
        while gates[FRESH, j]:
            relocate(gates, state, j, found)
    return price(gates, state, prices)


@common_kernel
def anneal(
    best: Grid,
    state: Row,
    prices: Row,
    lines: int,
    moves: int,
    temperatures: tuple[float, float],
    space: Block,
) -> None:
    """Cool from one temperature to the other. The best gates seen end in `best` and `state`."""
    room = best.shape[1]
    kept, gates, found = space[0], space[1], space[2, 0]
    temperature, cooling = temperatures[0], (temperatures[1] / temperatures[0]) ** (1 / moves)
    compact(best, kept, state)
    cost = least = price(kept, state, prices)
    best_count, best_owed = state[COUNT], state[OWED]
    for move in range(moves):
        count, owed, temperature = state[COUNT], state[OWED], temperature * cooling
        if not count:
            break
        if move % _RELOCATING == 0:
            relocate(kept, state, below(state, count), found)
            new = price(kept, state, prices)
        else:
            first = propose(kept, gates, state, lines, found) if count + SLOTS < room else -1
            if first < 0:
                continue
            for slot in range(first, first + SLOTS):
                settle(gates, state, slot, found)
            allowed = cost + tolerance(state, temperature)
            new = judged(gates, state, prices, first, count, cost, allowed, found)
            if new > allowed:
                state[COUNT], state[OWED] = count, owed
                continue
            compact(gates, kept, state)
        cost = new
        if cost < least:
            least, best_count, best_owed = cost, state[COUNT], state[OWED]
            compact(kept, best, state)
    state[COUNT], state[OWED] = best_count, best_owed
