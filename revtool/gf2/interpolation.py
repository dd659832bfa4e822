"""Multiply polynomials, or elements of a field, with few ANDs, by evaluation and interpolation.

A product is fixed by its residues at places whose degrees add up to its length (Winograd, "Some
bilinear forms whose multiplicative complexity depends on the field of constants", 1977). A residue
is a product in a smaller field, which is found in the same way. Karatsuba's rule is the case of the
places 0, 1 and infinity. A large field is a ring of polynomials over whichever subfield takes the
fewest ANDs.

Only the two sums that each AND multiplies are given here. Linear algebra finds the outputs.

Cost: about the square of the bits, for each AND.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from revtool.gf2.fields import Ring, field
from revtool.gf2.spans import dual, total, transposed

Pair = tuple[int, int]  # the masks of the bits of each operand whose sums an AND multiplies

_PLACE_BITS = 10  # The places in fields up to this size suffice for thousands of coefficients.
_SUBFIELD_BITS = 8
# The products that give the first 0, 1, 2, 3 or 4 coefficients of a product at one place.
_PRODUCTS = (0, 1, 3, 5, 8)


def of_ring(ring: Ring) -> list[Pair]:
    if ring.is_field:
        return _of_field(ring)
    if len(parts := list(ring.coprime_parts(_PLACE_BITS))) == 1:
        return of_polynomials(ring.bits, ring.bits)
    found = []
    for part in parts:
        residues = transposed([part.times(1 << i, 1) for i in range(ring.bits)], part.bits)
        found += _through(of_ring(part), residues, residues)
    return found


def of_polynomials(first: int, second: int) -> list[Pair]:
    """With so many coefficients."""
    return list(_over_subfield(1, first, second, _PLACE_BITS))


@cache
def _of_field(ring: Ring) -> list[Pair]:
    if ring.bits == 1:
        return [(1, 1)]
    bits = _best_subfield(ring.bits)[1]
    length, scalars = ring.bits // bits, ring.embedding(bits)
    coordinates = dual([ring.times(x, 1 << j) for j in range(length) for x in scalars])
    pairs = _over_subfield(bits, length, length, min(ring.bits - 1, _PLACE_BITS))
    return _through(list(pairs), coordinates, coordinates)


def _through(pairs: Sequence[Pair], first: Sequence[int], second: Sequence[int]) -> list[Pair]:
    """Where bit i of each operand is itself the sum that is given for it."""
    return [(total(first, a), total(second, b)) for a, b in pairs]


@cache
def _best_subfield(bits: int) -> tuple[int, int]:
    """The ANDs of a product in the field of so many bits, and the bits of the subfield for that."""
    most = min(bits - 1, _PLACE_BITS)
    divisors = (x for x in range(1, min(most, _SUBFIELD_BITS) + 1) if not bits % x)
    return min(((_plan(x, 2 * bits // x - 1, most)[0], x) for x in divisors), default=(1, 1))


@cache
def _places(bits: int, degree: int) -> list[int | None]:
    """One root of each polynomial of this degree that is irreducible over the subfield.

    None stands for infinity.
    """
    larger, found = field(bits * degree), list[int | None]([None] * (degree == 1))
    for root in range(1 << larger.bits):
        if all(larger.frobenius(root, bits * turn) > root for turn in range(1, degree)):
            found.append(root)
    return found


def _multiplicities(places: int, uses: int) -> list[int]:
    """Spread evenly, since each further use of a place costs more."""
    return [uses // places + (i < uses % places) for i in range(min(places, uses))]


@cache
def _plan(bits: int, length: int, most_bits: int) -> tuple[int, tuple[int, ...]]:
    """The fewest ANDs for a product of this length, and the uses of the places of each degree."""
    plans = {0: (0, tuple[int, ...]())}  # by the degrees that they add up to
    for degree in range(1, min(most_bits // bits, length) + 1):
        places, each = len(_places(bits, degree)), _best_subfield(bits * degree)[0]
        most = min(places * (len(_PRODUCTS) - 1), length // degree + 1)
        earlier, plans = plans, {}
        for uses in range(most + 1):
            added = each * sum(_PRODUCTS[x] for x in _multiplicities(places, uses))
            for reached, (ands, chosen) in earlier.items():
                key, plan = min(reached + uses * degree, length), (ands + added, (*chosen, uses))
                plans[key] = min(plans.get(key, plan), plan)
    return plans.get(length, (length**2 * bits**2, ()))


def _over_subfield(bits: int, first: int, second: int, most_bits: int) -> Iterator[Pair]:
    """For polynomials over the subfield, whose coefficients take so many bits each."""
    for degree, uses in enumerate(_plan(bits, first + second - 1, most_bits)[1], 1):
        larger, places = field(bits * degree), _places(bits, degree)
        for place, count in zip(places, _multiplicities(len(places), uses), strict=False):
            operands = (_factors(larger, bits, x, place, count) for x in (first, second))
            for ours, theirs in zip(*operands, strict=True):
                yield from _through(_of_field(larger), ours, theirs)


def _factors(
    larger: Ring, bits: int, length: int, place: int | None, count: int
) -> Iterator[list[int]]:
    """The first so many Taylor coefficients at the place, and the sums of two that are needed.

    Each is given by the mask of the polynomial's bits that each of its own bits adds up.
    """
    scalars, powers = larger.embedding(bits), larger.powers(place or 0, length)
    exponents = range(length)[:: -1 if place is None else 1]
    coefficients = [
        # By Lucas' theorem, j choose k is odd just if j has all the bits of k.
        [larger.times(x, powers[j - k]) if j & k == k else 0 for j in exponents for x in scalars]
        for k in range(count)
    ]
    yield from (transposed(images, larger.bits) for images in coefficients)
    for (i, ours), (j, theirs) in combinations(enumerate(coefficients), 2):
        if i + j < count:
            yield transposed([a ^ b for a, b in zip(ours, theirs, strict=True)], larger.bits)
