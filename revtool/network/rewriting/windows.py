"""The truth tables of the nodes above a cut, and the proof of a rewrite by those tables."""

from revtool.model.bits import WORD_COLUMNS
from revtool.model.xag import XOR
from revtool.network.rewriting.store import (
    FIRST,
    KIND,
    LEFT,
    NOTHING,
    REFS,
    RIGHT,
    SLOT,
    STACK,
    STAMP,
    refer,
)
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import fraction

# Each row of `tables` is a table, and then the node that it belongs to. Two rows come first.
CARE, CONSTANT = 0, 1
SLOTS = 2048
WRONG = -(1 << 40)  # the gain of a rewrite that fails its proof

_CONE = 100  # A cut is grown at most this many times, since more would outlast the search in it.


@kernel
def column(variable: int, word: int) -> int:
    """One word of the truth table of a variable."""
    return int(WORD_COLUMNS[variable] if variable < 6 else -(word >> variable - 6 & 1))


@inner
def _claim(graph: Grid, tables: Grid, node: int) -> int:
    slot: int = graph[-1, SLOT]
    graph[-1, SLOT] += 1
    graph[node, STAMP], graph[node, SLOT], tables[slot, -1] = graph[-1, STAMP], slot, node
    return slot


@inner
def open_on(graph: Grid, tables: Grid, leaves: Row) -> int:
    """Start a window in which every row matters. The result is the words of each table."""
    words = 1 << max(len(leaves) - 6, 0)
    graph[-1, STAMP] += 1
    graph[-1, SLOT] = CONSTANT
    _claim(graph, tables, 0)
    for w in range(words):
        tables[CARE, w], tables[CONSTANT, w] = -1, 0
    for i in range(len(leaves)):
        slot = _claim(graph, tables, leaves[i])
        for w in range(words):
            tables[slot, w] = column(i, w)
    return words


@inner
def is_inside(graph: Grid, node: int) -> bool:
    return bool(graph[node, STAMP] == graph[-1, STAMP])


@inner
def slot_of(graph: Grid, tables: Grid, words: int, root: int) -> int:
    """The row with the node's table, or NOTHING if the node reads more than the leaves."""
    graph[0, STACK], depth = root, int(not is_inside(graph, root))
    while depth:
        node = graph[depth - 1, STACK]
        if node < graph[-1, FIRST] or graph[-1, SLOT] == SLOTS:
            return NOTHING
        a, b = graph[node, LEFT], graph[node, RIGHT]
        waiting = b >> 1 if is_inside(graph, a >> 1) else a >> 1
        if not is_inside(graph, waiting):
            graph[depth, STACK] = waiting
            depth += 1
            continue
        depth -= 1
        slot, i, j = _claim(graph, tables, node), graph[a >> 1, SLOT], graph[b >> 1, SLOT]
        is_xor = graph[node, KIND] == XOR
        for w in range(words):
            x, y = tables[i, w] ^ -(a & 1), tables[j, w] ^ -(b & 1)
            tables[slot, w] = x ^ y if is_xor else x & y
    return int(graph[root, SLOT])


@inner
def grow(graph: Grid, root: int, leaves: Row) -> int:
    """Fill in a cut below the node, always opening the leaf that adds the fewest. Counts them."""
    graph[-1, STAMP] += 1
    leaves[0], count = root, 1
    for _ in range(_CONE):
        best, least = NOTHING, min(2, len(leaves) - count) + 1.0
        for i in range(count):
            if leaves[i] >= graph[-1, FIRST]:
                a, b = graph[leaves[i], LEFT] >> 1, graph[leaves[i], RIGHT] >> 1
                added = 1 - is_inside(graph, a) - is_inside(graph, b)
                # A leaf that nothing else reads would be freed too, so it goes first.
                rank = added + 0.5 * fraction(graph[-1]) + 0.5 * (graph[leaves[i], REFS] > 1)
                if rank < least:
                    best, least = i, rank
        if best == NOTHING:
            break
        node = leaves[best]
        count -= 1
        leaves[best] = leaves[count]
        for side in range(LEFT, RIGHT + 1):
            operand = graph[node, side] >> 1
            if not is_inside(graph, operand):
                graph[operand, STAMP], leaves[count] = graph[-1, STAMP], operand
                count += 1
    return count


@inner
def detach(graph: Grid, leaves: Row, root: int, change: int) -> int:
    """With -1, let the nodes die that only the root needs, down to the leaves. With 1, undo it."""
    price = refer(graph, root, change) if change > 0 else 0
    for leaf in leaves:
        graph[leaf, REFS] -= change
    return price if change > 0 else refer(graph, root, change)


@inner
def gain(graph: Grid, tables: Grid, words: int, leaves: Row, old: int, new: int) -> int:
    """What replacing one literal by the other saves, once they are proved to agree."""
    i, j = slot_of(graph, tables, words, old >> 1), slot_of(graph, tables, words, new >> 1)
    if min(i, j) == NOTHING:
        return WRONG
    for w in range(words):
        if (tables[i, w] ^ tables[j, w] ^ -((old ^ new) & 1)) & tables[CARE, w]:
            return WRONG
    saved = detach(graph, leaves, old, -1) - refer(graph, new, 1)
    refer(graph, new, -1)
    detach(graph, leaves, old, 1)
    return saved
