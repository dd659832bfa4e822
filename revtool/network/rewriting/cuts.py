"""Replace the cone over a cut of four leaves by the cheapest formula for its function.

The formulas come from a search in the order of their price, over all 65,536 functions. Each affine
class of those has a formula with its fewest ANDs, at most three, so a high enough price of an AND
finds that. The rewriting is that of Testa et al., "Reducing the multiplicative complexity in logic
networks for cryptography and security applications", DAC 2019.

Cost: some ten microseconds for a node, and a tenth of a second for the formulas.
"""

from functools import cache

import numpy as np

from revtool.model.xag import AND, XOR
from revtool.network.rewriting import windows
from revtool.network.rewriting.store import COUNT, FIRST, LEFT, NOTHING, RIGHT, join, take_back
from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.intrinsics import scratch
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import below, fraction

LEAVES = 4
KEPT = 10  # cuts of a node; more find hardly any better rewrite

_ALL = 0xFFFF
_LEAF = 2  # in place of a kind; its operand is a variable from 1 up, or 0 for the constant
_STEPS = 64  # room for the longest formula


@cache
def formulas(prices: tuple[int, int]) -> Grid:
    """For each function: a kind, its two operands, and whether the result is complemented."""
    table = np.full((_ALL + 1, 4), NOTHING, np.int64)
    leaves = [0, *(windows.column(variable, 0) & _ALL for variable in range(LEAVES))]
    for number, function in enumerate(leaves):
        table[function], table[function ^ _ALL] = (_LEAF, number, 0, 0), (_LEAF, number, 0, 1)
    by_price, price = {0: np.array(leaves[1:], np.int64)}, 0
    while (unknown := table[::2, 0] == NOTHING).any():
        price += 1
        for kind in (XOR, AND):
            for part, functions in by_price.items():
                if (rest := price - prices[kind] - part) >= part and rest in by_price:
                    _combine(table, kind, functions, by_price[rest])
        if len(found := 2 * np.flatnonzero(unknown & (table[::2, 0] != NOTHING))):
            by_price[price] = found
    return table


@kernel
def _combine(table: Grid, kind: int, firsts: Row, seconds: Row) -> None:
    for first in firsts:
        for second in seconds:
            for signs in range(1 if kind == XOR else 4):
                a, b = first ^ _ALL * (signs & 1), second ^ _ALL * (signs >> 1)
                function = a ^ b if kind == XOR else a & b
                for sign in range(2 * (table[function, 0] == NOTHING)):
                    row = function ^ _ALL * sign
                    table[row, 0], table[row, 1], table[row, 2], table[row, 3] = kind, a, b, sign


@inner
def list_cuts(graph: Grid, cuts: Block, node: int) -> None:
    """From the operands' cuts. A cut has its leaves in falling order, then zeros, then its size."""
    cuts[node, 0, 0], cuts[node, 0, LEAVES] = node, 1
    if node < graph[-1, FIRST]:
        return
    a, b, count = graph[node, LEFT] >> 1, graph[node, RIGHT] >> 1, 1
    for pair in range(KEPT * KEPT):
        one, other = pair // KEPT, pair % KEPT
        if not (cuts[a, one, LEAVES] and cuts[b, other, LEAVES]):
            continue
        i = j = size = 0
        while size <= LEAVES:
            x = cuts[a, one, i] if i < LEAVES else 0
            y = cuts[b, other, j] if j < LEAVES else 0
            if not (x or y):
                break
            cuts[0, 0, size] = max(x, y)  # the constant's row is scratch space
            i, j, size = i + (x >= y), j + (y >= x), size + 1
        if size > LEAVES:
            continue
        place = count if count < KEPT else 1 + below(graph[-1], KEPT - 1)
        for k in range(1, count):
            same = 0
            while same < size and cuts[node, k, same] == cuts[0, 0, same]:
                same += 1
            if same == cuts[node, k, LEAVES]:
                place = 0
        if place and (count < KEPT or size <= cuts[node, place, LEAVES]):
            for k in range(LEAVES):
                cuts[node, place, k] = cuts[0, 0, k] if k < size else 0
            cuts[node, place, LEAVES], count = size, max(count, place + 1)


@inner
def _build(graph: Grid, table: Grid, function: int, leaves: Row) -> int:
    """The formula is listed from its root down, and then joined from its leaves up."""
    steps = scratch(_STEPS)
    steps[0], count, done = function, 1, 0
    while done < count:
        if table[steps[done], 0] != _LEAF:
            steps[count], steps[count + 1] = table[steps[done], 1], table[steps[done], 2]
            count += 2
        done += 1
    for i in range(count - 1, -1, -1):
        kind, number, sign = table[steps[i], 0], table[steps[i], 1], table[steps[i], 3]
        if kind == _LEAF:
            steps[i] = (2 * leaves[number - 1] if 0 < number <= len(leaves) else 0) ^ sign
        else:
            count -= 2
            steps[i] = join(graph, kind, steps[count], steps[count + 1]) ^ sign
    return int(steps[0])


@inner
def rewritten(
    graph: Grid, tables: Grid, cuts: Block, table: Grid, root: int, slack: int, chosen: Row
) -> int:
    """The best literal for the root over any of its cuts, if that costs at most `slack` more.

    `chosen` gets the leaves of that cut.
    """
    node, mark = root >> 1, graph[-1, COUNT]
    leaves = scratch(LEAVES)
    most, best = -float(slack), NOTHING
    for k in range(1, KEPT):
        size = cuts[node, k, LEAVES]
        if not size:
            break
        for i in range(size):  # shuffled, since equal formulas share differently with the rest
            j = below(graph[-1], i + 1)
            leaves[i] = leaves[j]
            leaves[j] = cuts[node, k, i]
        words = windows.open_on(graph, tables, leaves[:size])
        slot = windows.slot_of(graph, tables, words, node)
        if slot == NOTHING:
            continue
        function = (tables[slot, 0] ^ -(root & 1)) & _ALL
        new = _build(graph, table, function, leaves[:size])
        if new != root:
            saved = windows.gain(graph, tables, words, leaves[:size], root, new)
            score = saved + fraction(graph[-1])
            if score > most:
                most, best = score, function
                for i in range(LEAVES):
                    chosen[i] = leaves[i] if i < size else 0
        take_back(graph, mark)
    return root if best == NOTHING else _build(graph, table, best, chosen)
