"""Quotients and remainders, as XAGs.

Division is the schoolbook's: bring down a bit, and subtract the divisor unless that goes below 0.
A long sum modulo a constant is made short first. Each window of its bits looks up its share of the
remainder, and only the sum of those shares is divided (Gidney, "Windowed quantum arithmetic",
arXiv:1905.07682).

Cost: 2 n ANDs for each bit of the quotient, where the divisor has n bits.
"""

from collections.abc import Sequence

from revtool.model.xag import FALSE, Builder
from revtool.words.operations import lookups, sums
from revtool.words.operations.sums import Bits, Weighted

_WIDEST_WINDOW = 4  # Each further bit doubles the XORs, and saves under a fifth of the ANDs.


def divided(
    builder: Builder, dividend: Bits, divisor: Bits, most: int, least: int
) -> tuple[list[int], list[int]]:
    """The quotient and the remainder, for a dividend up to `most` and a divisor from `least` up."""
    quotient, rest = list[int](), list[int]()
    for place in reversed(range(len(dividend))):
        rest, fits = [dividend[place], *rest], FALSE
        if most >> place >= least:
            terms = [*sums.weighted(rest), *sums.weighted(divisor, -1)]
            *lower, is_negative = sums.total(builder, terms, 1 + max(len(rest), len(divisor)))
            fits, pairs = is_negative ^ 1, zip(lower, rest[: len(divisor)], strict=False)
            rest = [builder.mux(fits, new, old) for new, old in pairs]
        quotient.append(fits)
    return quotient[::-1], rest


def residue(builder: Builder, number: Bits, modulus: int, most: int) -> list[int]:
    """The remainder of a number up to `most`."""
    divisor = sums.constant_bits(modulus, modulus.bit_length())
    return divided(builder, number, divisor, most, modulus)[1]


def residue_of_sum(
    builder: Builder, terms: Sequence[Weighted], constant: int, modulus: int
) -> list[int]:
    """By windows."""
    width, terms = (modulus - 1).bit_length(), [(x, k) for x, k in terms if x and k % modulus]
    size, shares, most = lookups.best_window(width, _WIDEST_WINDOW), list[Weighted](), 0
    for start in range(0, len(terms), size):
        address, weights = zip(*terms[start : start + size], strict=True)
        values = lookups.subset_sums(weights, modulus)
        values = values if start else [(value + constant) % modulus for value in values]
        shares += sums.weighted(lookups.looked_up(builder, values, address, width))
        most += max(values)
    if not terms:
        return sums.constant_bits(constant % modulus, width)
    return residue(builder, sums.total(builder, shares, most.bit_length()), modulus, most)
