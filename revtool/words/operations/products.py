"""The product of two numbers, as an XAG.

The schoolbook way takes an AND for each pair of bits, and another to add it in. But 2xy is
x + y - (x XOR y), so the pairs can be XORs, and the rest adds up to four rows. That is Litinski's
multiplier, in which each bit of one factor adds or subtracts the other ("Quantum schoolbook
multiplication with fewer Toffoli gates", arXiv:2410.00899). Each product is proved as a polynomial.

Cost: about n m + 2 (n + m) ANDs for n by m bits.
"""

from functools import lru_cache
from typing import NamedTuple

from revtool.model import polynomials
from revtool.model.xag import FALSE, Builder, Xag, check_size
from revtool.words.operations import sums
from revtool.words.operations.sums import Bits

_FEW_BITS = 5  # With a factor of fewer bits, the four rows cost more than the XORs save.


class Factor(NamedTuple):
    bits: Bits
    is_signed: bool


def product(builder: Builder, a: Factor, b: Factor, width: int) -> list[int]:
    """Its low bits."""
    zeros = [next((i for i, bit in enumerate(x.bits) if bit), width) for x in (a, b)]
    if (rest := width - sum(zeros)) <= 0:
        return [FALSE] * width
    left, right = (x.bits[skipped:][:rest] for x, skipped in zip((a, b), zeros, strict=True))
    pairs = sum(min(len(right), rest - i) for i in range(len(left)))
    check_size(builder.size + (1 + sums.NODES_PER_BIT) * pairs)
    graph = _multiplier(len(left), a.is_signed, len(right), b.is_signed, rest)
    return [FALSE] * sum(zeros) + builder.include(graph, [*left, *right])[-rest:]


@lru_cache(maxsize=64)
def _multiplier(
    left: int, is_left_signed: bool, right: int, is_right_signed: bool, width: int
) -> Xag:
    """Its outputs may begin with a further bit, which is 0."""
    builder = Builder(left + right)
    a = sums.weighted(builder.inputs[:left], 1, is_left_signed)
    b = sums.weighted(builder.inputs[left:], 1, is_right_signed)
    pairs = [(x, y, j * k) for x, j in a for y, k in b if abs(j * k) < 1 << width]
    if is_doubled := min(left, right) >= _FEW_BITS:
        terms = [term for x, y, k in pairs for term in ((x, k), (y, k), (builder.xor(x, y), -k))]
    else:
        terms = [(builder.and_(x, y), k) for x, y, k in pairs]
    graph = builder.finish(sums.compressed(builder, *sums.in_columns(terms, width + is_doubled, 0)))
    factors = (
        [term for bit, k in number for term in polynomials.of_literal(bit, k << shift)]
        for number, shift in ((a, is_doubled), (b, 0))
    )
    return sums.proved(graph, polynomials.product(*factors))
