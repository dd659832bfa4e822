"""The ways to share out the address bits and the work lines of a look-up, and what each costs."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple


class Prices(NamedTuple):
    """In Toffoli gates or T gates. The price of an AND includes its erasure."""

    clean_and: int  # on a work line
    known_and: int  # on an address line whose value is known
    product: int  # onto the outputs


class Guard(Enum):
    """How the gates are kept from acting where the selected bits have another value."""

    NONE = auto()  # No bit is selected.
    FLAG = auto()  # A work line holds whether they have this value, and joins each product.
    TWICE = auto()  # All runs twice under a line that changes between just if they have it.


class Shape(NamedTuple):
    """The address is split, from the top, into selected, middle, walked and held bits."""

    cost: int
    guard: Guard
    selected: int  # These take each value in turn, and their lines then serve as work lines.
    middle: int  # Their monomials are made one by one, on the lines of the selected bits.
    held: int  # So many monomials of the low bits stay on lines, counting the constant.

    @property
    def low(self) -> int:
        return (self.held - 1).bit_length()


def shapes_for(bits: int, outputs: int, work: int, prices: Prices) -> list[Shape]:
    """All that fit on so many work lines, the cheapest first. With none, some must be borrowed."""
    found = [*_with_flags(bits, outputs, work, prices)]
    found += borrowing(bits, outputs, work - 1, prices) if work else ()
    return sorted(found, key=lambda shape: shape.cost)


def borrowing(bits: int, outputs: int, spare: int, prices: Prices) -> Iterator[Shape]:
    """Those that need one line of any value, beside so many of a known one."""
    for selected in range(bits):
        for held in _held_counts(bits - selected, outputs):
            low, ands, is_partial = _sizes(held)
            if ands + (walked := bits - selected - low) + is_partial <= selected + spare:
                rows = (1 << walked) * _block(held, outputs, prices.known_and, prices.product)
                once = prices.known_and * (ands + (1 << walked) - 1) + rows
                cost = 2 * (once + _selector(selected, prices)) << selected
                yield Shape(cost, Guard.TWICE, selected, 0, held)


def _with_flags(bits: int, outputs: int, work: int, prices: Prices) -> Iterator[Shape]:
    clean, known, product = prices
    for held in _held_counts(bits, outputs):
        low, ands, is_partial = _sizes(held)
        high, block = bits - low, _block(held, outputs, clean, product)
        if ands + max(high - 1 + is_partial, 0) <= work:
            # The block of the constant takes only CNOTs.
            rows = (block << high) - product * min(outputs, held - 1)
            yield Shape(clean * (ands + _ands(high)) + rows, Guard.NONE, 0, 0, held)
        for selected in range(1, high + 1):
            for middle in range(high - selected + 1):
                walked = high - selected - middle
                flags = 1 + bool(middle) + walked + is_partial
                if flags <= work and flags + ands + max(middle - 1, 0) <= work + selected:
                    own = 2 * _selector(selected, prices) + known * (ands + _ands(middle))
                    cost = (own << selected) + (clean + block << high)
                    yield Shape(cost, Guard.FLAG, selected, middle, held)


def _held_counts(bits: int, outputs: int) -> Iterator[int]:
    """All the monomials of some bits, or so nearly all that the rest take fewer products."""
    for low in range(1, bits + 1):
        yield from range(1 << low, max((1 << low) - outputs, (1 << low - 1) + 1) - 1, -1)


def _sizes(held: int) -> tuple[int, int, bool]:
    """The low bits, the ANDs for their held monomials, and whether any monomial is left over."""
    low = (held - 1).bit_length()
    return low, held - low - 1, held < 1 << low


def _ands(bits: int) -> int:
    return (1 << bits) - bits - 1


def _block(held: int, outputs: int, of_and: int, of_product: int) -> int:
    """Of the rows under one flag. The monomials that are not held take a further flag."""
    left = -held % (1 << (held - 1).bit_length())
    return of_product * (min(outputs, held - 1) + min(outputs, left)) + of_and * bool(left)


def _selector(controls: int, prices: Prices) -> int:
    """Of one large gate on borrowed lines."""
    return prices.known_and * max(2 * controls - 4, 1) * (controls > 1)
