"""Polynomials over GF(2), and the fields that they make. Bit i of one is its coefficient of x^i."""

from collections.abc import Iterator
from functools import cache
from itertools import count
from typing import NamedTuple

from revtool.gf2.spans import Span, sums
from revtool.model.bits import members


def divided(dividend: int, divisor: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        quotient, dividend = quotient | 1 << shift, dividend ^ divisor << shift
    return quotient, dividend


class Ring(NamedTuple):
    """The polynomials modulo one. They are a field if that is irreducible."""

    modulus: int

    @property
    def bits(self) -> int:
        return self.modulus.bit_length() - 1

    def times(self, a: int, b: int) -> int:
        product = 0
        for shift in members(b):
            product ^= a << shift
        return divided(product, self.modulus)[1]

    def powers(self, element: int, number: int) -> list[int]:
        """The first so many, from 1 on."""
        found = [1]
        while len(found) < number:
            found.append(self.times(found[-1], element))
        return found

    def frobenius(self, element: int, squarings: int) -> int:
        for _ in range(squarings):
            element = self.times(element, element)
        return element

    def subfield(self, bits: int) -> list[int]:
        """A basis of the elements that so many squarings leave as they are."""
        units = (1 << i for i in range(self.bits))
        return Span(self.frobenius(unit, bits) ^ unit for unit in units).relations

    @property
    def is_field(self) -> bool:
        """Squaring fixes two elements for each distinct factor, and loses one to a repeated one."""
        squares = Span(self.frobenius(1 << i, 1) for i in range(self.bits))
        return len(self.subfield(1)) == 1 and not squares.relations

    def embedding(self, bits: int) -> list[int]:
        """The images in this field of 1, x, x^2 and so on of `field(bits)`."""
        for root in sums(self.subfield(bits)):
            *basis, top = self.powers(root, bits + 1)
            span = Span(basis)
            if not span.relations and span.reduced(top) == (0, field(bits).modulus ^ 1 << bits):
                return basis
        raise ValueError("there is no such subfield")

    def coprime_parts(self, most_bits: int) -> Iterator["Ring"]:
        """The powers of its factors of up to so many bits, and then the rest of the modulus."""
        rest = self.modulus
        for factor in range(2, 2 << most_bits):
            whole = rest
            while not (division := divided(rest, factor))[1]:
                rest = division[0]
            if rest != whole:
                yield Ring(divided(whole, rest)[0])
        if rest > 1:
            yield Ring(rest)


@cache
def field(bits: int) -> Ring:
    """The one with the least modulus. All of one size are the same but for their basis."""
    return next(ring for ring in map(Ring, count(1 << bits | 1, 2)) if ring.is_field)
