"""The kernels of BSSSN. `__init__.py` explains the algorithm.

`table` maps an index to the value there, and `where` maps a value to its index. A value is home
when the two agree. Exchanging the arrays turns output translation into input translation.
"""

from revtool.runtime.arrays import Grid, Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import common_kernel, inner

FIRST, LOWEST, RANDOM = range(3)
OUTPUT, INPUT, BOTH = range(3)

# The slots of the state that one call to `sort_some` hands to the next.
FLOOR = 0  # every index below this holds its own value
COMPLEXITY = 1  # C(f)
RECORD = 2  # the least C(f) so far
STALLS = 3  # values brought home since that record
DRAW = 4  # the random generator

PRIME = 2**31 - 1
_FORBIDDEN = 1 << 40
_PATIENCE = 2  # After this many stalls for each line, the `lowest` order takes over.


@inner
def next_flip(table: Row, value: int, lowest: int) -> int:
    """The bit that moves the value in this one's place a step nearer, but not below `lowest`."""
    squatter = table[value]
    best, best_rank = 0, _FORBIDDEN
    bits = squatter ^ value
    while bits:
        bit = bits & -bits
        bits ^= bit
        neighbour = squatter ^ bit
        rank = neighbour + (len(table) if table[neighbour] == neighbour else 0)
        if neighbour >= lowest and rank < best_rank:
            best, best_rank = bit, rank
    return best


@inner
def pair_cost(where: Row, value: int, bit: int, settled: int) -> int:
    """The change in C(f) from exchanging two neighbours; forbidden if one is settled at home."""
    cost = 0
    for one in (value, value ^ bit):
        if one < settled and where[one] == one:
            return _FORBIDDEN
        cost += -1 if (where[one] ^ one) & bit else 1
    return cost


@inner
def droppable_controls(
    where: Row, value: int, bit: int, settled: int, toll: int, sums: Row
) -> tuple[int, int]:
    """The best rank for a gate that flips `bit` of `value`, and the controls dropped to get it.

    Dropping a set also exchanges the pair at value ^ d for each subset d, so one subset-sum
    transform gives the change in C(f) for every set. Each negative control that stays costs `toll`.
    """
    loose, count = 0, 1
    line = 1
    while line < len(where):
        if line != bit and pair_cost(where, value ^ line, bit, settled) < _FORBIDDEN:
            loose |= line
            count *= 2
        line *= 2

    sums[0] = pair_cost(where, value, bit, 0)
    dropped = 0
    for i in range(1, count):
        dropped = (dropped - loose) & loose
        sums[i] = pair_cost(where, value ^ dropped, bit, settled)
    half = 1
    while half < count:
        for start in range(0, count, 2 * half):
            for i in range(start, start + half):
                sums[i + half] += sums[i]
        half *= 2

    best_rank, best, dropped = _FORBIDDEN, 0, 0
    for i in range(count):
        if sums[i] < _FORBIDDEN // 2:
            controls = (len(where) - 1) ^ bit ^ dropped
            negatives = count_ones(controls & ~value)
            # Ties go to fewer controls, and then to fewer negative ones.
            rank = (sums[i] + toll * negatives) * 1024 + count_ones(controls) * 32 + negatives
            if rank < best_rank:
                best_rank, best = rank, dropped
        dropped = (dropped - loose) & loose
    return best_rank, best


@inner
def best_gate(
    table: Row, where: Row, value: int, lowest: int, settled: int, toll: int, sums: Row
) -> tuple[int, int, int]:
    """The rank, bit and dropped controls of the best step for the value in its place."""
    squatter = table[value]
    best_rank, best_bit, best_dropped = 2 * _FORBIDDEN, 0, 0
    bits = squatter ^ value
    while bits:
        bit = bits & -bits
        bits ^= bit
        if squatter ^ bit >= lowest:
            rank, dropped = droppable_controls(where, squatter, bit, settled, toll, sums)
            if rank < best_rank:
                best_rank, best_bit, best_dropped = rank, bit, dropped
    return best_rank, best_bit, best_dropped


@inner
def exchange(table: Row, where: Row, value: int, bit: int, dropped: int, state: Row) -> None:
    """Apply the gate: exchange the pair at value ^ d for each subset d of the dropped controls."""
    subset = 0
    while True:
        a = value ^ subset
        b = a ^ bit
        i, j = where[a], where[b]
        state[COMPLEXITY] += (-1 if (i ^ a) & bit else 1) + (-1 if (j ^ b) & bit else 1)
        state[FLOOR] = min(state[FLOOR], i, j)
        table[i], table[j] = b, a
        where[a], where[b] = j, i
        subset = (subset - dropped) & dropped
        if subset == 0:
            return


@inner
def pick(table: Row, select: int, state: Row) -> int:
    """The misplaced value to bring home next."""
    if select == FIRST:
        return int(table[state[FLOOR]])
    value = state[FLOOR]
    while select == RANDOM:
        state[DRAW] = state[DRAW] * 48271 % PRIME
        value = state[DRAW] * len(table) // PRIME
        if table[value] != value:
            break
    return int(value)


@common_kernel
def sort_some(
    tables: Grid,
    state: Row,
    select: int,
    direction: int,
    reduce_controls: bool,
    prefer_positive: bool,
    gates: Grid,
) -> int:
    """Sort on until done or `gates` is nearly full, and return how many of its rows were filled.

    `tables` holds the permutation, its inverse and a row of scratch space. A gate is the side that
    it acts on, its target bit, its positive controls and its negative ones.
    """
    forward, inverse, sums = tables[OUTPUT], tables[INPUT], tables[-1]
    size = len(forward)
    width = count_ones(size - 1)
    toll = 2 * size if prefer_positive else 0  # more than a gate can change C(f)
    count = 0
    while state[COMPLEXITY] and count + width <= len(gates):
        while forward[state[FLOOR]] == state[FLOOR]:
            state[FLOOR] += 1
        order = LOWEST if state[STALLS] > _PATIENCE * width else select
        side = INPUT if direction == INPUT else OUTPUT
        value = pick(tables[side], order, state)
        lowest = value if order == LOWEST else 0
        settled = state[FLOOR] if order == LOWEST else size
        while forward[value] != value:
            tied = False
            if direction == BOTH:
                # Either side brings the value home, so each step takes the nearer or cheaper one.
                gap = count_ones(inverse[value] ^ value) - count_ones(forward[value] ^ value)
                side, tied = INPUT if gap < 0 else OUTPUT, gap == 0
            table, where = tables[side], tables[1 - side]
            if reduce_controls:
                rank, bit, dropped = best_gate(table, where, value, lowest, settled, toll, sums)
                if tied:
                    other = best_gate(where, table, value, lowest, settled, toll, sums)
                    if other[0] < rank:
                        side, table, where = INPUT, where, table
                        _, bit, dropped = other
            else:
                bit, dropped = next_flip(table, value, lowest), 0
            squatter = table[value]
            exchange(table, where, squatter, bit, dropped, state)
            controls = (size - 1) ^ bit ^ dropped
            gates[count, 0], gates[count, 1] = side, bit
            gates[count, 2], gates[count, 3] = controls & squatter, controls & ~squatter
            count += 1

        state[STALLS] = 0 if state[COMPLEXITY] < state[RECORD] else state[STALLS] + 1
        state[RECORD] = min(state[RECORD], state[COMPLEXITY])
    return count
