"""Integers as sets of bits, and as signals.

A signal holds one wire's value under many input patterns at once: bit k is its value under
pattern k.
"""

from collections.abc import Iterable, Iterator

# The signals of six inputs, the least significant first, as the signed words that kernels hold.
WORD_COLUMNS = tuple(sum(1 << r for r in range(64) if r >> v & 1) - (1 << 64) for v in range(6))


def members(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


def mask_of(positions: Iterable[int]) -> int:
    """The mask with exactly these distinct positions set."""
    mask = 0
    for position in positions:
        mask |= 1 << position
    return mask


def mask_where(flags: Iterable[object]) -> int:
    """The mask with bit i set if flag i is true, in linear time at any width."""
    return int("".join(["1" if flag else "0" for flag in flags][::-1]) or "0", 2)


def subsets(mask: int) -> Iterator[int]:
    """Every subset of the mask, in increasing order."""
    subset = 0
    yield subset
    while subset := (subset - mask) & mask:
        yield subset


def ones(count: int) -> int:
    return (1 << count) - 1


def reverse(word: int, width: int) -> int:
    return int(f"{word:0{width}b}"[::-1], 2)


def halves(signal: int, inputs: int) -> tuple[int, int]:
    """The signal where the first input is 0, and where it is 1."""
    half = 1 << inputs - 1
    return signal & ones(half), signal >> half


def counting_signals(inputs: int) -> list[int]:
    """Signals on which pattern k spells k, with the most significant bit first."""
    signals: list[int] = []
    for done in range(inputs):
        half = 1 << done
        signals = [ones(half) << half, *(signal | signal << half for signal in signals)]
    return signals


def reed_muller(signals: Iterable[int], inputs: int) -> list[int]:
    """Each signal's monomials. Bit m stands for the product of the inputs that are 1 in row m."""
    spectra = list(signals)
    for bit, column in enumerate(reversed(counting_signals(inputs))):
        spectra = [each ^ each << (1 << bit) & column for each in spectra]
    return spectra
