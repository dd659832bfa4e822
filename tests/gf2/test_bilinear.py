import random

import pytest

from revtool.gf2.bilinear import fewest_terms
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.fields import Ring
from revtool.gf2.spans import Span

AES = Ring(0x11B)


def monomials(terms):
    found = {}
    for a, b, c in terms:
        for i in range(a.bit_length()):
            for j in range(b.bit_length()):
                if i != j and a >> i & b >> j & 1:
                    key = min(i, j), max(i, j)
                    found[key] = found.get(key, 0) ^ c
    return [Term(1 << i, 1 << j, c) for (i, j), c in sorted(found.items()) if c]


def bilinear(first, second, rule):
    cells = [(1 << i, 1 << j) for i in range(first) for j in range(second)]
    return [Term(a, b << first, rule(a, b)) for a, b in cells]


def basis(size, draw):
    while Span(rows := [draw.getrandbits(size) for _ in range(size)]).rank < size:
        pass
    return rows


def rank(terms, flips=0):
    found = fewest_terms(monomials(terms), flips, seed=0)
    assert monomials(found) == monomials(terms)
    return len(found)


@pytest.mark.parametrize("seed", range(3))
def test_a_field_product_is_found_in_any_basis(seed):
    draw, terms = random.Random(seed), bilinear(8, 8, AES.times)
    apart, mixed = basis(8, draw) + [x << 8 for x in basis(8, draw)], basis(16, draw)
    for inputs in (apart, mixed):
        outputs = basis(11, draw)
        assert rank([term.through(inputs, inputs, outputs) for term in terms]) == 24


@pytest.mark.parametrize(
    ("first", "second", "rule", "most"),
    [
        (8, 8, lambda a, b: a * b, 26),
        (8, 6, AES.times, 22),
        (15, 8, lambda a, b: a * b >> 7 & 255, 26),
        (7, 7, Ring(0x81).times, 13),
    ],
)
def test_a_product_of_polynomials_is_found_in_any_order_of_lines(first, second, rule, most):
    lines = [1 << i for i in random.Random(0).sample(range(first + second), first + second)]
    outputs = basis(15, random.Random(1))
    assert rank([x.through(lines, lines, outputs) for x in bilinear(first, second, rule)]) <= most


def test_an_operand_may_be_a_sum_of_inputs():
    doubled = [1 << i | 1 << 16 + i for i in range(16)]
    units = [1 << i for i in range(8)]
    assert rank([x.through(doubled, doubled, units) for x in bilinear(8, 8, AES.times)]) == 24


def test_the_walk_finds_strassens_product_and_the_rank_of_gf32():
    cells = [(i, j, k) for i in (0, 2) for j in (0, 1) for k in (0, 1)]
    assert rank([Term(1 << i + j, 16 << 2 * j + k, 1 << i + k) for i, j, k in cells], 10**6) == 7
    assert rank(bilinear(5, 5, Ring(0b111101).times), 10**7) == 13


def test_one_output_takes_half_its_rank():
    assert rank([Term(1 << i, 1 << j, 1) for i in range(9) for j in range(i)]) == 4
