"""Random choices, for use in kernels. The last word of `random_state` is the seeded generator."""

import numpy as np

from revtool.runtime.arrays import Row
from revtool.runtime.intrinsics import count_ones
from revtool.runtime.jit import inner

# Knuth's linear congruential generator. Only its high bits are any good.
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_RANGE = 1 << 31


@inner
def below(random_state: Row, bound: int) -> int:
    """A random number from 0 to bound - 1, for a bound of up to 2^31."""
    random_state[-1] = word = np.int64(np.uint64(random_state[-1]) * _MULTIPLIER + _INCREMENT)
    return (word >> 33 & _RANGE - 1) * bound >> 31  # type: ignore[return-value]


@inner
def fraction(random_state: Row) -> float:
    """A random number from 0 up to 1."""
    return below(random_state, _RANGE) / _RANGE


@inner
def any_bit(random_state: Row, mask: int) -> int:
    """One of the mask's bits, at random."""
    for _ in range(below(random_state, count_ones(mask))):
        mask &= mask - 1
    return mask & -mask


@inner
def accepts(random_state: Row, rise: float, temperature: float) -> bool:
    """Metropolis' rule."""
    return rise <= 0 or fraction(random_state) < np.exp(-rise / temperature)


@inner
def tolerance(random_state: Row, temperature: float) -> float:
    """The largest rise that Metropolis' rule accepts this time."""
    return float(-temperature * np.log(1 - fraction(random_state)))
