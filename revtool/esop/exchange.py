"""The kernels of the ESOP minimiser. `minimise.py` explains the method.

`cubes` has a column for each cube. Its rows are `words` words of positive literals, as many of
negative ones, and then the outputs. A cube with no output is dead. A move appends cubes and kills
others, so undoing it only means reviving those.
"""

import numpy as np

from revtool.embedding.words import Words
from revtool.runtime.chance import accepts, any_bit, below
from revtool.runtime.jit import as_int, count_ones, kernel

SPARE = 8  # columns that a move may need
_FAR = 99

# The slots of `state`.
COUNT, PRICE, BEST_COUNT, BEST_PRICE, WORDS, PER_OUTPUT, KILLED = range(7)


@kernel
def distances(cubes: Words, a: int, state: Words, dead: Words, out: Words) -> None:
    """To each cube: the variables that differ, and one more if the outputs do."""
    words, count = state[WORDS], state[COUNT]
    for j in range(count):
        out[j] = 0
    for row in range(2 * words, len(cubes)):
        mine = cubes[row, a]
        for j in range(count):
            out[j] |= cubes[row, j] != mine
    for row in range(words):
        positive, negative = cubes[row, a], cubes[words + row, a]
        for j in range(count):
            out[j] += count_ones(cubes[row, j] ^ positive | cubes[words + row, j] ^ negative)
    out[a] = _FAR
    for i in range(state[KILLED]):
        out[dead[i]] = _FAR


@kernel
def price(cubes: Words, a: int, state: Words, prices: Words) -> int:
    literals, outputs = 0, -1
    for row in range(len(cubes)):
        if row < 2 * state[WORDS]:
            literals += count_ones(cubes[row, a])
        else:
            outputs += count_ones(cubes[row, a])
    return int(prices[literals] + state[PER_OUTPUT] * outputs)


@kernel
def is_free(cubes: Words, a: int, care: Words) -> bool:
    """Whether the cube meets no care cube. care[w, 64 * row + bit] has those a bit allows."""
    words = care[0, -1]
    for w in range(len(care)):
        meets = 0
        for row in range(len(cubes) - 1, -1, -1):
            bits = cubes[row, a]
            while bits and (meets or row >= 2 * words):
                allowed = care[w, 64 * row + count_ones((bits & -bits) - 1)]
                meets = meets | allowed if row >= 2 * words else meets & allowed
                bits &= bits - 1
        if meets:
            return False
    return True


@kernel
def link(cubes: Words, walker: int, b: int, new: int, words: int, turn: int) -> None:
    """Move `walker` to agree with b in its `turn`th difference, and put what it lost in `new`."""
    for row in range(len(cubes)):
        cubes[row, new] = cubes[row, walker]
    for row in range(words):
        other = words + row
        differing = cubes[row, new] ^ cubes[row, b] | cubes[other, new] ^ cubes[other, b]
        if turn >= count_ones(differing):
            turn -= count_ones(differing)
            continue
        for _ in range(turn):
            differing &= differing - 1
        bit = differing & -differing
        for plane in (row, other):
            # Of x, x' and no literal, any two add up to the third.
            third = bit & ~(cubes[plane, walker] | cubes[plane, b])
            cubes[plane, new] = cubes[plane, new] & ~bit | third
            cubes[plane, walker] = cubes[plane, walker] & ~bit | cubes[plane, b] & bit
        return
    for row in range(2 * words, len(cubes)):
        cubes[row, new] ^= cubes[row, b]
        cubes[row, walker] = cubes[row, b]


@kernel
def kill(cubes: Words, a: int, state: Words, dead: Words, prices: Words) -> None:
    dead[state[KILLED]] = a
    state[KILLED] += 1
    state[PRICE] -= price(cubes, a, state, prices)


@kernel
def copy(cubes: Words, source: int, target: int) -> None:
    for row in range(len(cubes)):
        cubes[row, target] = cubes[row, source]


@kernel
def admit(cubes: Words, state: Words, dead: Words, prices: Words, care: Words, gaps: Words) -> None:
    """Take in the cube just past the end, merging it with any neighbour."""
    new, scratch = state[COUNT], cubes.shape[1] - 2
    while not (len(care) and is_free(cubes, new, care)):
        distances(cubes, new, state, dead, gaps)
        least = _FAR
        for j in range(new):
            least = min(least, gaps[j])
        if least > 1:
            state[COUNT] += 1
            state[PRICE] += price(cubes, new, state, prices)
            return
        nearest = 0
        while gaps[nearest] != least:
            nearest += 1
        kill(cubes, nearest, state, dead, prices)
        if least == 0:
            return
        copy(cubes, new, scratch)
        link(cubes, scratch, nearest, new, state[WORDS], least - 1)


@kernel
def bury(cubes: Words, state: Words, dead: Words) -> None:
    """Fill each dead column with the last one."""
    for i in range(state[KILLED]):
        state[COUNT] -= 1
        copy(cubes, state[COUNT], dead[i])
        for j in range(i + 1, state[KILLED]):
            if dead[j] == state[COUNT]:
                dead[j] = dead[i]
    state[KILLED] = 0


@kernel
def pick_partner(gaps: Words, count: int, distance: int) -> int:
    """A cube at that distance, the first from a random place on; or -1."""
    start = below(count)
    for j in range(start, count):
        if gaps[j] == distance:
            return j
    for j in range(start):
        if gaps[j] == distance:
            return j
    return -1


@kernel
def invent_partner(cubes: Words, a: int, b: int, words: int, used: Words) -> None:
    """Put in column b a random neighbour of a, or its product on one output."""
    copy(cubes, a, b)
    row = below(words + (len(cubes) - 2 * words) * (used[2 * words] > 1))
    if row >= words:
        for other in range(2 * words, len(cubes)):
            cubes[other, b] = any_bit(used[other]) if other == words + row else 0
        return
    bit = any_bit(used[row])
    if (cubes[row, b] | cubes[words + row, b]) & bit:
        cubes[row, b] ^= bit
        cubes[words + row, b] ^= bit
    else:
        cubes[row + words * below(2), b] |= bit


@kernel
def walk(
    cubes: Words,
    best: Words,
    state: Words,
    prices: Words,
    care: Words,
    used: Words,
    moves: int,
    temperature: float,
    seed: int,
) -> None:
    """Make random moves, and keep the cheapest cubes seen in `best`. `used` masks each row."""
    np.random.seed(seed)
    room, words = cubes.shape[1], state[WORDS]
    dead, gaps = np.empty(room, np.int64), np.empty(room, np.int64)
    walker = room - 1
    for _ in range(moves):
        count, before = state[COUNT], state[PRICE]
        if count == 0:
            return
        a = below(count)
        if len(care) and below(3) == 0:
            # Adding a cube of don't-cares changes nothing that matters.
            b, distance = room - 3, as_int(1)
            invent_partner(cubes, a, b, words, used)
            if not is_free(cubes, b, care) or cubes_equal(cubes, a, b):
                continue
        else:
            distances(cubes, a, state, dead, gaps)
            distance = 2 + (below(3) == 0) + (below(16) == 0)
            b = pick_partner(gaps, count, distance)
            if b < 0:
                distance += 1
                b = pick_partner(gaps, count, distance)
            if b < 0 or count + SPARE > room - 3:
                continue
            kill(cubes, b, state, dead, prices)
        kill(cubes, a, state, dead, prices)
        copy(cubes, a, walker)
        for left in range(distance, 0, -1):
            link(cubes, walker, b, state[COUNT], words, below(left))
            admit(cubes, state, dead, prices, care, gaps)
        if not accepts(state[PRICE] - before, temperature):
            state[COUNT], state[PRICE], state[KILLED] = count, before, 0
            continue
        bury(cubes, state, dead)
        if state[PRICE] < state[BEST_PRICE]:
            state[BEST_COUNT], state[BEST_PRICE] = state[COUNT], state[PRICE]
            for row in range(len(cubes)):
                for j in range(state[COUNT]):
                    best[row, j] = cubes[row, j]


@kernel
def cubes_equal(cubes: Words, a: int, b: int) -> bool:
    differing = 0
    for row in range(len(cubes)):
        differing |= cubes[row, a] ^ cubes[row, b]
    return differing == 0


@kernel
def load(given: Words, cubes: Words, state: Words, prices: Words, care: Words) -> None:
    dead, gaps = np.empty(cubes.shape[1], np.int64), np.empty(cubes.shape[1], np.int64)
    for j in range(given.shape[1]):
        for row in range(len(cubes)):
            cubes[row, state[COUNT]] = given[row, j]
        admit(cubes, state, dead, prices, care, gaps)
        bury(cubes, state, dead)
