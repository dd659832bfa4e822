import pytest

from revtool.gf2 import interpolation
from revtool.gf2.fields import Ring, field
from revtool.gf2.spans import Span


def gives(pairs, first, second, times):
    cells = [(1 << i, 1 << j) for i in range(first) for j in range(second)]

    def table(rule):
        return sum(bool(rule(x, y)) << k for k, (x, y) in enumerate(cells))

    span = Span(table(lambda x, y, a=a, b=b: x & a and y & b) for a, b in pairs)
    return all(table(lambda x, y, k=k: times(x, y) >> k & 1) in span for k in range(first + second))


def test_the_fields_are_those_of_the_irreducible_polynomials():
    counts = [sum(Ring(x).is_field for x in range(1 << n, 2 << n)) for n in range(1, 9)]
    assert counts == [2, 1, 2, 3, 6, 9, 18, 30]


@pytest.mark.parametrize(
    ("bits", "ands"),
    [(1, 1), (2, 3), (3, 6), (4, 9), (6, 15), (7, 22), (8, 24), (9, 30), (10, 33), (16, 60)],
)
def test_a_field_takes_few_ands_under_any_polynomial(bits, ands):
    last = next(x for x in map(Ring, range(2 << bits)[::-1]) if x.is_field)
    for ring in (field(bits), last):
        assert len(pairs := interpolation.of_ring(ring)) == ands
        assert gives(pairs, bits, bits, ring.times)


@pytest.mark.parametrize(("modulus", "ands"), [(1 << 7 | 1, 13), (1 << 15 | 1, 31), (1 << 4, 10)])
def test_a_ring_is_split_by_its_factors(modulus, ands):
    ring = Ring(modulus)
    assert len(pairs := interpolation.of_ring(ring)) == ands
    assert gives(pairs, ring.bits, ring.bits, ring.times)


@pytest.mark.parametrize(("first", "second", "ands"), [(2, 2, 3), (8, 8, 26), (5, 12, 30)])
def test_polynomials_of_any_lengths(first, second, ands):
    assert len(pairs := interpolation.of_polynomials(first, second)) <= ands
    assert gives(pairs, first, second, lambda x, y: x * y)
