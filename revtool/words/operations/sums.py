"""Any sum of bits with integer weights, modulo a power of two, as an XAG.

Each weight is written in signed digits, and each digit puts the bit into a column. A full adder
takes three bits of a column and leaves one, with a carry into the next. It needs one AND, since the
carry is c + (a + c)(b + c) (Boyar and Peralta, "Tight bounds for the multiplicative complexity of
symmetric functions", 2008). Two numbers thus give a ripple adder, and their comparison its carries.
Each network of adders is proved as a polynomial, at its own size.

Cost: one AND for each bit in the columns, less the bits of the result.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from revtool.analysis.equivalence.checks import fault
from revtool.model import polynomials
from revtool.model.bits import members, ones
from revtool.model.polynomials import Term
from revtool.model.xag import FALSE, TRUE, Builder, Xag, check_size

Bits = Sequence[int]  # literals, the least significant first
Weighted = tuple[int, int]  # a literal and its weight

NODES_PER_BIT = 5  # of a full adder
_TERMS_PER_NODE = 100  # Ten times what the proof of a network of adders takes.


def constant_bits(number: int, width: int) -> list[int]:
    return [number >> i & 1 for i in range(width)]


def padded(bits: Bits, width: int, fill: int = FALSE) -> list[int]:
    """Cut or extended to this width."""
    return [*bits[:width], *[fill] * (width - len(bits))]


def weighted(bits: Bits, factor: int = 1, is_signed: bool = False) -> list[Weighted]:
    """The bits of a multiple of a number. In two's complement the top one counts negatively."""
    top = len(bits) - 1 if is_signed else None
    return [(bit, (-factor if i == top else factor) << i) for i, bit in enumerate(bits)]


def signed_digits(number: int, width: int) -> Iterator[tuple[int, int]]:
    """The fewest places and signs whose powers of two add up to the number, modulo 2^width."""
    number &= ones(width)
    plus, minus = (3 * number & ~number) >> 1, (number & ~(3 * number)) >> 1
    if (plus & ones(width) | minus).bit_count() >= number.bit_count():
        plus, minus = number, 0
    for place in members(plus & ones(width) | minus):
        yield place, -1 if minus >> place & 1 else 1


def total(builder: Builder, terms: Iterable[Weighted], width: int, constant: int = 0) -> list[int]:
    """The low bits of the constant plus the weighted bits."""
    columns, constant = in_columns(terms, width, constant)
    check_size(builder.size + NODES_PER_BIT * sum(map(len, columns)))
    network = _adders(tuple(map(len, columns)), constant)
    return builder.include(network, (bit for column in columns for bit in column))


def is_less(builder: Builder, a: Bits, b: Bits) -> int:
    """For unsigned numbers."""
    return total(builder, [*weighted(a), *weighted(b, -1)], 1 + max(len(a), len(b)))[-1]


def in_columns(terms: Iterable[Weighted], width: int, constant: int) -> tuple[list[list[int]], int]:
    """The same sum as bits by their places, and a constant. The negative of x is (not x) - 1."""
    weights = Counter[int]()
    for literal, weight in terms:
        constant += weight * (literal & 1)
        weights[literal & ~1] += -weight if literal & 1 else weight
    columns: list[list[int]] = [[] for _ in range(width)]
    for literal, weight in weights.items():
        for place, sign in signed_digits(abs(weight), width) if literal else ():
            is_negative = sign * weight < 0
            columns[place].append(literal ^ is_negative)
            constant -= is_negative << place
    return columns, constant & ones(width)


def compressed(builder: Builder, columns: Sequence[Bits], constant: int) -> list[int]:
    """One bit for each column. The caller must prove the result."""
    result, carries = [], list[int]()
    for place, column in enumerate(columns):
        waiting, carries = deque([*column, *[TRUE] * (constant >> place & 1), *carries]), []
        while len(waiting) > 1:
            a, b, c = (waiting.popleft() if waiting else FALSE for _ in range(3))
            left, right = builder.xor(a, c), builder.xor(b, c)
            waiting.append(builder.xor(a, right))
            carries.append(builder.xor(c, builder.and_(left, right)))
        result.append(waiting.pop() if waiting else FALSE)
    return result


def proved(graph: Xag, value: Iterable[Term]) -> Xag:
    """The graph, once its outputs are proved to be the low bits of this polynomial."""
    terms = [x for bit, k in weighted(graph.outputs, -1) for x in polynomials.of_literal(bit, k)]
    modulus, most = 1 << len(graph.outputs), _TERMS_PER_NODE * len(graph.nodes)
    if not polynomials.vanishes([*terms, *value], graph.nodes, graph.first, modulus, most):
        raise fault()
    return graph


@lru_cache(maxsize=256)
def _adders(heights: tuple[int, ...], constant: int) -> Xag:
    """With an input for each bit of each column."""
    builder = Builder(sum(heights))
    inputs = iter(builder.inputs)
    columns = [[next(inputs) for _ in range(height)] for height in heights]
    terms = [(bit, 1 << place) for place, column in enumerate(columns) for bit in column]
    value = (x for term in [*terms, (TRUE, constant)] for x in polynomials.of_literal(*term))
    return proved(builder.finish(compressed(builder, columns, constant)), value)
