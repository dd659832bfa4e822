"""Re-express a node by signals that exist anyway: resubstitution.

A signal, or a pair of them, that settles the node on some rows is peeled off with one AND, and
those rows then no longer matter. This goes on until `spans` can express the rest. Resubstitution
for few ANDs comes from Testa et al., "A logic synthesis toolbox for reducing the multiplicative
complexity in logic networks", DATE 2020.

Cost: for each peeling, the square of the divisors.
"""

from revtool.model.xag import AND
from revtool.network.rewriting import spans, windows
from revtool.network.rewriting.spans import SIGNALS
from revtool.network.rewriting.store import (
    AND_PRICE,
    COUNT,
    LEFT,
    NOTHING,
    ONWARD,
    READER,
    REFS,
    RIGHT,
    SLOT,
    XOR_PRICE,
    join,
    take_back,
)
from revtool.network.rewriting.windows import CARE, CONSTANT, is_inside, slot_of
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import inner
from revtool.runtime.randomness import fraction

_PAIRED = 40  # Only this many of the nearest divisors are tried in pairs.
_READERS = 60  # At most this many readers of a divisor are looked at; an input may have thousands.
_WORDS = 64  # of the widest window
_PEELINGS = 6  # A greedy chain of more literals than this hardly ever beats the present cone.


@inner
def _collect(graph: Grid, tables: Grid, words: int, slots: Row) -> int:
    """The live nodes of the window from the root down, and then those that read only them."""
    count = 0
    for slot in range(graph[-1, SLOT] - 1, CONSTANT, -1):
        if graph[tables[slot, -1], REFS] and count < len(slots):
            slots[count] = slot
            count += 1
    done = 0
    while done < count:
        node = tables[slots[done], -1]
        reader, done = graph[node, READER], done + 1
        for _ in range(_READERS):
            if not reader or count == len(slots):
                break
            a, b = graph[reader, LEFT] >> 1, graph[reader, RIGHT] >> 1
            is_new = graph[reader, REFS] and not is_inside(graph, reader)
            if is_new and is_inside(graph, a) and is_inside(graph, b):
                slots[count] = slot_of(graph, tables, words, reader)
                count += slots[count] != NOTHING
            reader = graph[reader, ONWARD + (b == node)]
    return count


@inner
def _count(tables: Grid, words: int, target: int, i: int, j: int, counts: Row) -> bool:
    """The rows that matter, by the values of two divisors and the target. False if all mix."""
    seen = 0
    for k in range(8):
        counts[k] = 0
    for w in range(words):
        for k in range(4):
            rows = (tables[i, w] ^ (k & 1) - 1) & (tables[j, w] ^ (k >> 1) - 1) & tables[CARE, w]
            on = rows & tables[target, w]
            counts[k] += count_ones(rows ^ on)
            counts[k + 4] += count_ones(on)
            seen |= (rows != on) << k | (on != 0) << k + 4
        if seen == 0xFF:
            return False
    return True


@inner
def _peeling(
    graph: Grid, tables: Grid, words: int, slots: Row, target: int, most: int
) -> tuple[int, int, int]:
    """A literal under which the target is constant, that constant, and the literal's price."""
    counts = scratch(8)
    _count(tables, words, target, target, target, counts)
    totals, highest = (counts[0], counts[7]), 0.0
    best = a = b = value = NOTHING
    for i in range(len(slots)):
        has_pairs = i < _PAIRED and most >= graph[-1, XOR_PRICE]
        for j in range(0 if has_pairs else i, i + 1):
            if not _count(tables, words, target, slots[i], slots[j], counts):
                continue
            for way in range(4 if i == j else 6):  # the four ANDs, and then the two XORs
                one, other = (way, way) if way < 4 else (way - 4, 7 - way)
                price = graph[-1, way >> 2] * (i != j)
                off = counts[one] + counts[other] * (way >= 4)
                on = counts[one + 4] + counts[other + 4] * (way >= 4)
                if (on == 0) != (off == 0) and price <= most:
                    share = (on + off) / totals[int(on > 0)]
                    score = share * (1 + 0.3 * fraction(graph[-1])) / (graph[-1, AND_PRICE] + price)
                    if score > highest:
                        highest, best, a, b, value = score, way, slots[i], slots[j], int(on > 0)
    if best == NOTHING:
        return NOTHING, 0, 0
    kind, x, y = best >> 2, 2 * tables[a, -1], 2 * tables[b, -1]
    literal = join(graph, kind, x ^ ~best & 1, y ^ ~best >> 1 & (kind == AND))
    return literal, value, graph[-1, kind] * (a != b)


@inner
def substitute(graph: Grid, tables: Grid, words: int, leaves: Row, root: int, slack: int) -> int:
    """A literal that agrees with the root in the open window, and costs at most `slack` more."""
    target = slot_of(graph, tables, words, root >> 1)
    if target == NOTHING:
        return root
    mark, care = graph[-1, COUNT], scratch(_WORDS)
    for w in range(words):
        care[w] = tables[CARE, w]
    most = windows.detach(graph, leaves, root, -1) + slack
    slots, peeled = scratch(SIGNALS), scratch(_PEELINGS, 2)
    slots = slots[: _collect(graph, tables, words, slots)]
    count = 0
    while True:
        new = spans.express(graph, tables, words, slots, target, most)
        most -= graph[-1, AND_PRICE]
        if new != NOTHING or most < 0 or count == _PEELINGS:
            break
        literal, value, price = _peeling(graph, tables, words, slots, target, most)
        slot = NOTHING if literal == NOTHING else slot_of(graph, tables, words, literal >> 1)
        if slot == NOTHING:
            break
        for w in range(words):
            tables[CARE, w] &= tables[slot, w] ^ (literal & 1) - 1
        peeled[count, 0], peeled[count, 1] = literal, value
        count, most = count + 1, most - price
    windows.detach(graph, leaves, root, 1)
    for w in range(words):
        tables[CARE, w] = care[w]
    if new != NOTHING:
        for k in range(count - 1, -1, -1):
            new = join(graph, AND, peeled[k, 0] ^ 1, new ^ peeled[k, 1]) ^ peeled[k, 1]
        if windows.gain(graph, tables, words, leaves, root, new ^ root & 1) >= -slack:
            return new ^ root & 1
    take_back(graph, mark)
    return root
