"""Multiply a register by a constant K modulo N, in place.

For each window of its bits, a table has that window's multiple of K, which is added modulo N to a
second register. The inverse of K then erases the first register from the second in the same way
(Gidney, "Windowed quantum arithmetic", arXiv:1905.07682). A control is ANDed onto the window's
bits, so that without it nothing is added. A small power of 2 is also tried as doublings.

Cost for n bits in windows of w: (2n / w)(4n + 2^w) ANDs, on about 3n + 2^w work lines. With windows
of one bit, n + log2(n) + 2 work lines are enough.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from revtool.model.errors import FullError
from revtool.model.xag import TRUE
from revtool.words.operations import lookups, modular_adder, modular_doubler, sums, table
from revtool.words.operations.pieces import (
    Placed,
    Style,
    line_of,
    literal_of,
    swapped,
    undone,
)
from revtool.words.operations.sums import Weighted

_WIDEST_WINDOW = 8  # Beyond this the CNOTs of the tables outweigh the ANDs that are saved.


def multiplied(
    lines: Sequence[int], factor: int, modulus: int, control: int, pool: Sequence[int], style: Style
) -> list[Placed]:
    """For a register below the modulus. Where the control is 0, it may hold anything."""
    found = []
    for way in (_by_windows, _by_doubling):
        with suppress(FullError):
            found.append(way(lines, factor, modulus, control, pool, style))
    if not (found := [each for each in found if each]):
        raise FullError
    return min(found, key=partial(_price, style))


def _price(style: Style, placed: Sequence[Placed]) -> float:
    return sum(each.piece.price(style) for each in placed)


def _by_doubling(
    lines: Sequence[int], factor: int, modulus: int, control: int, pool: Sequence[int], style: Style
) -> list[Placed]:
    """Nothing, unless the factor or its inverse is a small power of 2."""
    for turns in range(1, len(lines) * (modulus % 2)):
        if factor in (power := pow(2, turns, modulus), pow(power, -1, modulus)):
            placed = modular_doubler.doubled(lines, modulus, control, pool, style) * turns
            return placed if factor == power else undone(placed)
    return []


def _by_windows(
    lines: Sequence[int], factor: int, modulus: int, control: int, pool: Sequence[int], style: Style
) -> list[Placed]:
    count = len(lines)
    if len(pool) < count:
        raise FullError
    other, pool = pool[-count:], pool[:-count]

    def product(k: int) -> list[Placed]:
        terms = sums.weighted([*map(literal_of, lines)], k)
        return accumulated(other, terms, modulus, control, pool, style, is_empty=True)

    swaps = [swapped(*pair, control) for pair in zip(lines, other, strict=True)]
    return [*product(factor), *swaps, *undone(product(pow(factor, -1, modulus)))]


def accumulated(
    lines: Sequence[int],
    terms: Sequence[Weighted],
    modulus: int,
    control: int,
    pool: Sequence[int],
    style: Style,
    is_empty: bool = False,
) -> list[Placed]:
    """Add these weighted literals modulo N. If the register `is_empty`, it starts at 0."""
    weights, constant = Counter[int](), 0
    for literal, weight in terms:
        constant += weight * (literal & 1)
        weights[line_of(literal)] += -weight if literal & 1 else weight
    bits = [(line, k % modulus) for line, k in weights.items() if line >= 0 and k % modulus]

    def window(start: int, size: int) -> list[Placed]:
        own = bits[start : start + size]
        return _window(lines, own, modulus, control, pool, style, is_empty and not start)

    prices = {}
    for size in range(1, min(len(bits), _WIDEST_WINDOW) + 1):
        with suppress(FullError):
            # The first window may cost less than the others, for which the last stands.
            first, last = (_price(style, window(start, size)) for start in (0, len(bits) - size))
            prices[size] = first + last * ((len(bits) - 1) // size)
    if bits and not prices:
        raise FullError
    size = min(prices, key=prices.__getitem__, default=1)
    placed = [each for start in range(0, len(bits), size) for each in window(start, size)]
    addend = sums.constant_bits(constant % modulus, len(lines))
    return placed + modular_adder.added(lines, addend, modulus, control, pool, style)


def _window(
    lines: Sequence[int],
    bits: Sequence[tuple[int, int]],
    modulus: int,
    control: int,
    pool: Sequence[int],
    style: Style,
    is_empty: bool,
) -> list[Placed]:
    """`bits` are lines with their weights."""
    values = tuple(lookups.subset_sums([weight for _, weight in bits], modulus))
    read = [*(line for line, _ in bits), *[line_of(control)] * (control > TRUE)]
    count = len(lines) if is_empty or len(bits) > 1 else int(control > TRUE)
    if is_empty:
        return [table.loaded(values, count, control, erases=True).on([*read, *lines], pool)]
    if len(pool) < count:
        raise FullError
    held, rest = pool[:count], pool[count:]
    addend = [*map(literal_of, held)]
    if len(bits) == 1:  # The one bit selects a constant, which needs no lines.
        selector = addend[0] if held else literal_of(read[0])
        addend, values = [selector * x for x in sums.constant_bits(values[1], len(lines))], (0, 1)
    loads = (
        [table.loaded(values, count, control, erases=False).on([*read, *held], rest)]
        if held
        else []
    )
    rest = rest[sum(each.piece.width - each.piece.data for each in loads) :]
    addition = modular_adder.added(lines, addend, modulus, TRUE, rest, style)
    return [*loads, *addition, *undone(loads)]
