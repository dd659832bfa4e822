"""Find a function as a sum of known signals, or as such a sum plus one product.

Both are questions of linear algebra over GF(2). The first is whether the function lies in the span
of the signals. The second is the same with the products of one signal by the others thrown in,
which finds multiplexers and majorities too. Each table is hashed to one word by a linear map, so
an elimination step is one instruction. A hash may mislead, so the caller proves the result.

Cost: signals x factors x (words + rank).
"""

from revtool.model.xag import AND, FALSE, TRUE, XOR
from revtool.network.rewriting.store import AND_PRICE, NOTHING, XOR_PRICE, join
from revtool.network.rewriting.windows import CARE, CONSTANT
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import inner
from revtool.runtime.randomness import fraction

# Together these leave 16 bits of a hash to tell a true answer from a chance one.
_RANK = 32
_FACTORS = 16
_BASIS = _RANK + _FACTORS
SIGNALS = 250  # at most
# Only this many of the nearest signals are tried as factors; a far one seldom serves.
_MULTIPLIERS = 48

# The rows of a basis: a reduced hash, its pivot, and the members that add up to it.
_HASH, _PIVOT, _PARTS = range(3)


@inner
def _hash(tables: Grid, words: int, i: int, j: int, sign: int) -> int:
    """Of the product of two tables, each complemented by the sign, where it matters."""
    total = 0
    for w in range(words):
        total ^= total << 13
        total ^= total >> 7 & (1 << 57) - 1
        total ^= total << 17
        total ^= (tables[i, w] & tables[j, w] ^ sign) & tables[CARE, w]
    return total


@inner
def _reduced(basis: Grid, rank: int, word: int) -> tuple[int, int]:
    """What is left of the word, and the members that were taken from it."""
    parts = 0
    for k in range(rank):
        has = -int(word & basis[_PIVOT, k] != 0)
        word, parts = word ^ basis[_HASH, k] & has, parts ^ basis[_PARTS, k] & has
    return word, parts


@inner
def _extend(basis: Grid, rank: int, word: int, parts: int) -> None:
    basis[_HASH, rank], basis[_PIVOT, rank], basis[_PARTS, rank] = word, word & -word, parts


@inner
def _sum(graph: Grid, literals: Row, sums: Row, parts: int, builds: bool) -> int:
    """The sum of these members from few signals: its literal, or else just its number of XORs.

    `sums` has each signal as members. Member 0 is the constant, which is free.
    """
    total, count = FALSE, 0
    while parts >> 1:
        best, fewest = 0, 64
        for i in range(len(sums)):
            left = count_ones((parts ^ sums[i]) >> 1)
            if left < fewest:
                best, fewest = i, left
        parts, count = parts ^ sums[best], count + 1
        total = join(graph, XOR, total, literals[best]) if builds else total
    return total ^ parts & TRUE if builds else max(count - 1, 0)


@inner
def express(graph: Grid, tables: Grid, words: int, slots: Row, target: int, most: int) -> int:
    """A literal for the table in `target`, from those in `slots`, at a price of at most `most`."""
    basis, members = scratch(3, _BASIS), scratch(_RANK)
    literals, sums = scratch(SIGNALS), scratch(SIGNALS)[: len(slots)]
    wanted = _hash(tables, words, target, target, 0)
    everywhere = _hash(tables, words, CONSTANT, CONSTANT, -1)
    if wanted in (0, everywhere):
        return int(wanted != 0)
    _extend(basis, 0, everywhere, 1)
    rank = 1
    for i in range(len(slots)):
        literals[i], word = 2 * tables[slots[i], -1], _hash(tables, words, slots[i], slots[i], 0)
        if word in (wanted, wanted ^ everywhere):
            return int(literals[i] ^ (word != wanted))
        word, parts = _reduced(basis, rank, word)
        sums[i] = 0 if word else parts
        if word and rank < _RANK:
            _extend(basis, rank, word, parts | 1 << rank)
            sums[i], members[rank] = 1 << rank, slots[i]
            rank += 1
    left, parts = _reduced(basis, rank, wanted)
    if not left and _sum(graph, literals, sums, parts, False) * graph[-1, XOR_PRICE] <= most:
        return _sum(graph, literals, sums, parts, True)

    least = most - graph[-1, AND_PRICE] + 1.0
    multiplier = factor = rest = NOTHING
    for i in range(min(len(slots), _MULTIPLIERS) * (least >= 1)):
        full = rank
        for k in range(1, min(rank, _FACTORS + 1) * (sums[i] > 1)):
            word, parts = _reduced(basis, full, _hash(tables, words, slots[i], members[k], 0))
            if word:
                _extend(basis, full, word, parts | 1 << _RANK + k)
                full += 1
        left, parts = _reduced(basis, full, wanted)
        # With a for the signal: ab + r = a(b + 1) + r + a = a(b + a + 1) + r = (a + 1)b + r + b.
        for way in range(8 * (not left and parts >> _RANK != 0)):
            b = parts >> _RANK ^ way & 1 ^ (sums[i] ^ 1) * (way >> 1 & 1)
            r = parts & (1 << _RANK) - 1 ^ sums[i] * (way & 1) ^ b * (way >> 2)
            xors = (
                _sum(graph, literals, sums, b, False)
                + _sum(graph, literals, sums, r, False)
                + (r > 1)
            )
            price = xors * graph[-1, XOR_PRICE] + fraction(graph[-1])
            if price < least:
                least, multiplier, factor, rest = price, literals[i] ^ way >> 2, b, r
    if multiplier == NOTHING:
        return NOTHING
    product = join(graph, AND, multiplier, _sum(graph, literals, sums, factor, True))
    return join(graph, XOR, product, _sum(graph, literals, sums, rest, True))
