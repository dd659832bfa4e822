"""Find a product of polynomials, or a product in a field or a ring, behind a bilinear map.

In a ring, dividing the products with one element by those with another leaves a multiplication, and
the powers of that give the ring's own basis and its modulus. That works in any basis. A product of
polynomials shows in the entries that are equal along its diagonals, whatever the order of the bits
and whatever linear map follows. Either is only a guess, until the outputs are found as sums of the
products that `gf2/interpolation.py` gives for it.

Cost: the cube of the bits, in operations on integers.
"""

import random
from collections.abc import Iterator, Sequence

from revtool.gf2 import interpolation
from revtool.gf2.bilinear.terms import Tensor, Term
from revtool.gf2.fields import Ring
from revtool.gf2.interpolation import Pair
from revtool.gf2.spans import Span, dual, inverse, total, transposed
from revtool.model.bits import members

_TRIES = 40  # In a ring, a random guess succeeds about once in 2 to 10 tries.


def recognised(tensor: Tensor, outputs: int, draw: random.Random) -> Iterator[list[Term]]:
    """The tensor has a row for each bit of one operand and a column for each bit of the other.

    None of its rows, columns or outputs is a sum of others.
    """
    if len(tensor) == len(tensor[0]) == outputs and (found := _as_ring(tensor, draw)):
        yield found
    if found := _as_polynomials(tensor, outputs):
        yield found
    # A Toeplitz matrix times a vector is such a product too, with the outputs as an operand.
    for is_flipped, rows in enumerate((tensor, flipped(tensor))):
        if found := _as_polynomials([transposed(row, outputs) for row in rows], len(rows[0])):
            yield [Term(c, a, b) if is_flipped else Term(a, c, b) for a, b, c in found]


def flipped(tensor: Tensor) -> Tensor:
    return [list(column) for column in zip(*tensor, strict=True)]


def _as_ring(tensor: Tensor, draw: random.Random) -> list[Term] | None:
    bits, first, second = len(tensor), _unit(flipped(tensor), draw), _unit(tensor, draw)
    if not (first and second):
        return None
    (one, by_one), (_, by_unit) = first, second
    over_one, over_unit = inverse(by_one), inverse(by_unit)
    for _ in range(_TRIES):
        by_generator, powers = _times(tensor, draw.getrandbits(bits)), [one]
        for _ in range(bits):
            powers.append(total(over_unit, total(by_generator, powers[-1])))
        if (modulus := Span(powers).relations[0]) >> bits:
            others = [total(over_one, total(by_unit, power)) for power in powers[:-1]]
            pairs = interpolation.of_ring(Ring(modulus))
            return _solved(tensor, bits, pairs, dual(powers[:-1]), dual(others))
    return None


def _times(tensor: Tensor, operand: int) -> list[int]:
    """The product of each row's bit with this value of the columns."""
    return [total(row, operand) for row in tensor]


def _unit(tensor: Tensor, draw: random.Random) -> tuple[int, list[int]] | None:
    """A value of the columns by which one can divide, and its products."""
    for operand in (draw.getrandbits(len(tensor)) for _ in range(_TRIES)):
        if not Span(products := _times(tensor, operand)).relations:
            return operand, products
    return None


def _as_polynomials(tensor: Tensor, outputs: int) -> list[Term] | None:
    if min(len(tensor), len(tensor[0])) < 2:
        return None
    columns = flipped(tensor)
    for neighbour in columns[1:]:
        rows = _chain(columns[0], neighbour)
        if rows and (others := _chain(tensor[rows[0]], tensor[rows[1]])):
            pairs = interpolation.of_polynomials(len(rows), len(others))
            units = ([1 << i for i in order] for order in (rows, others))
            return _solved(tensor, outputs, pairs, *units)
    return None


def _chain(entries: Sequence[int], shifted: Sequence[int]) -> list[int]:
    """The order of the places in which `shifted` is `entries` moved on by one, if there is one."""
    places = {entry: i for i, entry in enumerate(entries)}
    following = [places.get(entry) for entry in shifted]
    order = list(set(range(len(entries))).difference(following))
    while len(order) < len(entries) and order and (at := following[order[-1]]) is not None:
        order.append(at)
    return order if len(set(order)) == len(entries) else []


def _solved(
    tensor: Tensor, outputs: int, pairs: Sequence[Pair], first: Sequence[int], second: Sequence[int]
) -> list[Term] | None:
    """Terms with these factors, or None. `first` and `second` give each coordinate as bits."""
    factors, columns = [(total(first, a), total(second, b)) for a, b in pairs], len(tensor[0])
    span = Span(sum(b << columns * i for i in members(a)) for a, b in factors)
    wanted = transposed([entry for row in tensor for entry in row], outputs)
    rests, sets = zip(*map(span.reduced, wanted), strict=True)
    reached = zip(factors, transposed(sets, len(factors)), strict=True)
    return None if any(rests) else [Term(a, b, c) for (a, b), c in reached if c]


def operand_bases(tensor: Tensor, outputs: int, draw: random.Random) -> list[int] | None:
    """For a symmetric tensor whose inputs mix the two operands of a ring: a basis for each in turn.

    Dividing one output's form by another's leaves a multiplication here too. Its powers take any
    vector through the multiples of that vector, among which all products vanish.
    """
    size, slices = len(tensor), [transposed(row, outputs) for row in tensor]
    for _ in range(_TRIES if size == 2 * outputs else 0):
        masks = draw.getrandbits(outputs), draw.getrandbits(outputs)
        divisor, dividend = (_times(slices, mask) for mask in masks)
        if Span(divisor).relations:
            continue
        dividing, basis = inverse(divisor), []
        for _ in range(2):
            basis.append(draw.getrandbits(size))
            for _ in range(outputs - 1):
                basis.append(total(dividing, total(dividend, basis[-1])))
        if not Span(basis).relations:
            return basis
    return None
