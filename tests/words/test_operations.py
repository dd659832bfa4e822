"""The XAG of each operation, against Python's integers."""

from itertools import product

import pytest

from revtool.model.errors import VerificationError
from revtool.model.xag import Builder
from revtool.words.operations import division, lookups, products, sums
from revtool.words.operations.products import Factor


def values(builder, bits):
    """For each input in turn, where input i is bit i."""
    graph, count = builder.finish(bits), len(builder.inputs)
    rows = (graph.evaluate([x >> i & 1 for i in range(count)], 1)[0] for x in range(1 << count))
    return [sum(bit << i for i, bit in enumerate(row)) for row in rows]


def signed(number, width):
    return number - (number >> width - 1 << width)


def test_signed_digits_add_up_and_are_few():
    for number in range(256):
        digits = list(sums.signed_digits(number, 8))
        assert sum(sign << place for place, sign in digits) % 256 == number
        assert len(digits) <= 4


def test_weighted_sums():
    builder, weights = Builder(6), [1, -7, 12, 45, -2, 3]
    terms = [*zip(builder.inputs, weights, strict=True), (builder.inputs[0] ^ 1, 9)]
    assert values(builder, sums.total(builder, terms, 7, 5)) == [
        (5 + 9 * (~x & 1) + sum(k for i, k in enumerate(weights) if x >> i & 1)) % 128
        for x in range(64)
    ]


@pytest.mark.parametrize(("left", "right", "width"), [(2, 3, 5), (5, 5, 10), (5, 6, 7), (6, 5, 13)])
@pytest.mark.parametrize("signs", list(product((False, True), repeat=2)))
def test_products(left, right, width, signs):
    builder = Builder(left + right)
    a, b = Factor(builder.inputs[:left], signs[0]), Factor(builder.inputs[left:], signs[1])
    assert values(builder, products.product(builder, a, b, width)) == [
        (signed(x, left) if signs[0] else x) * (signed(y, right) if signs[1] else y) % 2**width
        for y in range(1 << right)
        for x in range(1 << left)
    ]


def test_the_ands_of_an_adder_a_comparison_and_a_product():
    builder = Builder(32)
    a, b = builder.inputs[:16], builder.inputs[16:]
    both = sums.total(builder, [*sums.weighted(a), *sums.weighted(b)], 16)
    assert builder.finish(both).ands == 15
    assert builder.finish([sums.is_less(builder, a, b)]).ands == 16
    assert (
        builder.finish(products.product(builder, Factor(a, False), Factor(b, False), 32)).ands
        <= 323
    )


def test_division():
    builder = Builder(8)
    results = division.divided(builder, builder.inputs[:5], builder.inputs[5:], 31, 1)
    quotients, remainders = (values(builder, bits)[32:] for bits in results)
    expected = [divmod(x, y) for y in range(1, 8) for x in range(32)]
    assert list(zip(quotients, remainders, strict=True)) == expected


@pytest.mark.parametrize("modulus", [3, 21, 1000])
def test_residues(modulus):
    builder = Builder(9)
    bits = division.residue_of_sum(builder, sums.weighted(builder.inputs, -77), 5, modulus)
    assert values(builder, bits) == [(5 - 77 * x) % modulus for x in range(512)]


def test_a_short_table_ends_in_zeros():
    builder = Builder(3)
    bits = lookups.looked_up(builder, [5, -1, 2, 9, 4], builder.inputs, 4)
    assert values(builder, bits) == [5, 15, 2, 9, 4, 0, 0, 0]


def test_a_wrong_network_of_adders_fails_its_proof(monkeypatch):
    right = sums.compressed
    monkeypatch.setattr(sums, "compressed", lambda b, columns, k: right(b, columns, k ^ 1 << 70))
    builder = Builder(154)
    with pytest.raises(VerificationError):
        sums.total(
            builder, [*sums.weighted(builder.inputs[:77]), *sums.weighted(builder.inputs[77:])], 77
        )
