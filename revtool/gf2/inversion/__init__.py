"""Invert in a tower of fields, for a table that is affine-equivalent to inversion.

Over a subfield of q elements, the norm of x is x times its conjugates x^q and so on, and lies in
the subfield. So 1/x is the product of the conjugates, over the norm (Itoh and Tsujii, "A fast
algorithm for computing multiplicative inverses in GF(2^m) using normal bases", 1988). For 8 bits,
the norm takes 9 ANDs, its inverse 5, and the two quotients 18.

Every value is a signal over the table's rows, so only the factors of the ANDs need to be named.
Linear algebra then finds all the XORs, the changes of basis among them.

Cost: a few products in the field for each row, for each basis that is tried.
"""

import random
from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations
from typing import NamedTuple

from revtool.gf2 import interpolation
from revtool.gf2.fields import field
from revtool.gf2.inversion.equivalence import field_elements, inverses
from revtool.gf2.inversion.small import Product, few_products
from revtool.gf2.spans import Span, independent, inverse, sums, total, transposed
from revtool.model.bits import counting_signals, mask_where, members, ones
from revtool.model.table import Table
from revtool.model.xag import TRUE, Builder, Xag

_SUBFIELDS = {4: 2, 6: 3, 8: 4, 9: 3, 10: 5}  # in bits, by those of the field
MOST_BITS = max(_SUBFIELDS)
_BASES = 24  # So many random bases are tried, for the one with the fewest XORs.


class Stage(NamedTuple):
    """Its values are sums of its products, the inputs, 1, and the values of earlier stages."""

    products: list[Product]
    values: list[int]


class Tower(NamedTuple):
    to_norm: list[Stage]  # The values of the last are the norm's bits.
    inverting: Stage  # Only here may one product be a factor of another.
    to_outputs: Stage

    def graph(self, inputs: int) -> Xag:
        builder = Builder(inputs)
        span, literals = (
            Span([ones(1 << inputs), *counting_signals(inputs)]),
            [TRUE, *builder.inputs],
        )

        def literal(signal: int) -> int:
            return builder.sum_of(literals[i] for i in members(span.reduced(signal)[1]))

        for products, values in (*self.to_norm, self.inverting, self.to_outputs):
            for a, b in products:
                literals.append(builder.and_(literal(a), literal(b)))
                span.add(a & b)
            # Later sums are made of a stage's values, and not of all its products again.
            made, count = [*map(literal, values)], len(literals) - len(products)
            span.forget(count)
            literals[count:] = made
            for value in values:
                span.add(value)
        return builder.finish(made)


@lru_cache(maxsize=16)  # The planner and the methods all ask.
def tower_for(table: Table) -> Tower | None:
    """Its outputs may be any sums of the inverse's bits that determine it."""
    if table.inputs not in _SUBFIELDS or not table.is_complete:
        return None
    rows = 1 << table.inputs
    basis = independent([ones(rows), *table.on])[0][1:]
    if len(basis) != table.inputs or not (elements := field_elements(transposed(basis, rows))):
        return None
    draw = random.Random(0)
    towers = (_in_a_random_basis(elements, table, draw) for _ in range(_BASES))
    return min(towers, key=lambda tower: len(tower.graph(table.inputs).nodes))


def _in_a_random_basis(elements: Sequence[int], table: Table, draw: random.Random) -> Tower:
    big, bits = field(table.inputs), _SUBFIELDS[table.inputs]
    degree, scalars = big.bits // bits, big.embedding(bits)
    while True:
        axes = [1, *(draw.getrandbits(big.bits) for _ in range(degree - 1))]
        if not Span(basis := [big.times(x, y) for x in axes for y in scalars]).relations:
            break
    coordinates, scale = sums(inverse(basis)), draw.randrange(1, len(elements))

    def signals(values: Sequence[int]) -> list[list[int]]:
        """For each coordinate in the subfield, those of its bits."""
        found = transposed([coordinates[value] for value in values], big.bits)
        return [found[at : at + bits] for at in range(0, big.bits, bits)]

    def times(a: Sequence[int], b: Sequence[int]) -> list[Product]:
        return [(total(a, x), total(b, y)) for x, y in interpolation.of_ring(field(bits))]

    xs = [big.times(element, scale) for element in elements]
    conjugates = [
        reduce(big.times, (big.frobenius(x, bits * k) for k in range(1, degree))) for x in xs
    ]
    norms, ours, theirs = [*map(big.times, xs, conjugates)], signals(xs), signals(conjugates)
    crossed = [product for a, b in combinations(ours, 2) for product in times(a, b)]
    norm = signals(norms)[0]
    if degree == 2:  # The one conjugate is linear in x.
        to_norm = [Stage(crossed, norm)]
    else:
        parts = (signals([big.times(axis, y) for y in conjugates])[0] for axis in axes)
        summed = [product for a, b in zip(ours, parts, strict=True) for product in times(a, b)]
        to_norm = [Stage(crossed, [x for each in theirs for x in each]), Stage(summed, norm)]
    inverting = _inverting([coordinates[value] for value in norms], bits)
    quotients = [product for each in theirs for product in times(inverting.values, each)]
    return Tower(to_norm, inverting, Stage(quotients, list(table.on)))


def _inverting(norms: Sequence[int], bits: int) -> Stage:
    """From the norm in each row."""

    def spread(signal: int) -> int:
        return mask_where(signal >> norm & 1 for norm in norms)

    products, values = _in_subfield(bits)
    return Stage([(spread(a), spread(b)) for a, b in products], [*map(spread, values)])


@cache
def _in_subfield(bits: int) -> Stage:
    """The inverse, in signals over the subfield's elements."""
    values = transposed(inverses(bits), bits)
    return Stage(few_products(counting_signals(bits), values, ones(1 << bits)), values)
