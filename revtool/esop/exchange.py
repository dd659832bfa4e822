"""The kernels of the ESOP minimiser. `minimise.py` explains the method.

`cubes` has a column for each cube. Its rows are `words` words of positive literals, as many of
negative ones, and then the outputs. A cube with no output is dead. A move appends cubes and kills
others, so undoing it only means reviving those. `space` is two rows of scratch space.
"""

from revtool.runtime.arrays import Grid, Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import common_kernel, inner
from revtool.runtime.randomness import accepts, any_bit, below

SPARE = 8  # columns that a move may need
_FAR = 99

# The slots of `state`.
COUNT, PRICE, BEST_COUNT, BEST_PRICE, WORDS, PER_OUTPUT, KILLED, RANDOM_STATE = range(8)


@inner
def distances(cubes: Grid, a: int, state: Row, dead: Row, out: Row) -> None:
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


@inner
def price(cubes: Grid, a: int, state: Row, prices: Row) -> int:
    literals, outputs = 0, -1
    for row in range(len(cubes)):
        if row < 2 * state[WORDS]:
            literals += count_ones(cubes[row, a])
        else:
            outputs += count_ones(cubes[row, a])
    return int(prices[literals] + state[PER_OUTPUT] * outputs)


@inner
def is_free(cubes: Grid, a: int, care: Grid) -> bool:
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


@inner
def link(cubes: Grid, walker: int, b: int, new: int, words: int, turn: int) -> None:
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


@inner
def kill(cubes: Grid, a: int, state: Row, dead: Row, prices: Row) -> None:
    dead[state[KILLED]] = a
    state[KILLED] += 1
    state[PRICE] -= price(cubes, a, state, prices)


@inner
def copy(cubes: Grid, source: int, target: int) -> None:
    for row in range(len(cubes)):
        cubes[row, target] = cubes[row, source]


@inner
def admit(cubes: Grid, state: Row, dead: Row, prices: Row, care: Grid, gaps: Row) -> None:
    """Take in the cube just past the end, merging it with any neighbour."""
    new, walker = state[COUNT], cubes.shape[1] - 2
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
        copy(cubes, new, walker)
        link(cubes, walker, nearest, new, state[WORDS], least - 1)


@inner
def bury(cubes: Grid, state: Row, dead: Row) -> None:
    """Fill each dead column with the last one."""
    for i in range(state[KILLED]):
        state[COUNT] -= 1
        copy(cubes, state[COUNT], dead[i])
        for j in range(i + 1, state[KILLED]):
            if dead[j] == state[COUNT]:
                dead[j] = dead[i]
    state[KILLED] = 0


@inner
def pick_partner(gaps: Row, state: Row, distance: int) -> int:
    """A cube at that distance, the first from a random place on; or -1."""
    count = state[COUNT]
    start = below(state, count)
    for j in range(start, count):
        if gaps[j] == distance:
            return j
    for j in range(start):
        if gaps[j] == distance:
            return j
    return -1


@inner
def invent_partner(cubes: Grid, a: int, b: int, state: Row, used: Row) -> None:
    """Put in column b a random neighbour of a, or its product on one output."""
    copy(cubes, a, b)
    words = state[WORDS]
    row = below(state, words + (len(cubes) - 2 * words) * (used[2 * words] > 1))
    if row >= words:
        for other in range(2 * words, len(cubes)):
            cubes[other, b] = any_bit(state, used[other]) if other == words + row else 0
        return
    bit = any_bit(state, used[row])
    if (cubes[row, b] | cubes[words + row, b]) & bit:
        cubes[row, b] ^= bit
        cubes[words + row, b] ^= bit
    else:
        cubes[row + words * below(state, 2), b] |= bit


@common_kernel
def walk(
    cubes: Grid,
    best: Grid,
    state: Row,
    prices: Row,
    care: Grid,
    used: Row,
    moves: int,
    temperature: float,
    space: Grid,
) -> None:
    """Make random moves, and keep the cheapest cubes seen in `best`. `used` masks each row."""
    room, words = cubes.shape[1], state[WORDS]
    dead, gaps = space[0], space[1]
    walker = room - 1
    for _ in range(moves):
        count, before = state[COUNT], state[PRICE]
        if count == 0:
            return
        a = below(state, count)
        if len(care) and below(state, 3) == 0:
            # Adding a cube of don't-cares changes nothing that matters.
            b, distance = room - 3, 1
            invent_partner(cubes, a, b, state, used)
            if not is_free(cubes, b, care) or cubes_equal(cubes, a, b):
                continue
        else:
            distances(cubes, a, state, dead, gaps)
            distance = 2 + (below(state, 3) == 0) + (below(state, 16) == 0)
            b = pick_partner(gaps, state, distance)
            if b < 0:
                distance += 1
                b = pick_partner(gaps, state, distance)
            if b < 0 or count + SPARE > room - 3:
                continue
            kill(cubes, b, state, dead, prices)
        kill(cubes, a, state, dead, prices)
        copy(cubes, a, walker)
        for left in range(distance, 0, -1):
            link(cubes, walker, b, state[COUNT], words, below(state, left))
            admit(cubes, state, dead, prices, care, gaps)
        if not accepts(state, state[PRICE] - before, temperature):
            state[COUNT], state[PRICE], state[KILLED] = count, before, 0
            continue
        bury(cubes, state, dead)
        if state[PRICE] < state[BEST_PRICE]:
            state[BEST_COUNT], state[BEST_PRICE] = state[COUNT], state[PRICE]
            for row in range(len(cubes)):
                for j in range(state[COUNT]):
                    best[row, j] = cubes[row, j]


@inner
def cubes_equal(cubes: Grid, a: int, b: int) -> bool:
    differing = 0
    for row in range(len(cubes)):
        differing |= cubes[row, a] ^ cubes[row, b]
    return differing == 0


@common_kernel
def load(given: Grid, cubes: Grid, state: Row, prices: Row, care: Grid, space: Grid) -> None:
    dead, gaps = space[0], space[1]
    for j in range(given.shape[1]):
        for row in range(len(cubes)):
            cubes[row, state[COUNT]] = given[row, j]
        admit(cubes, state, dead, prices, care, gaps)
        bury(cubes, state, dead)
