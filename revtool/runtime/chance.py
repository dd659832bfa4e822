"""Random choices, for use in kernels."""

import numpy as np

from revtool.runtime.jit import count_ones, kernel


@kernel
def below(bound: int) -> int:
    """A random number from 0 to bound - 1. The generator belongs to the thread: seed it first."""
    return int(np.random.random() * bound)


@kernel
def any_bit(mask: int) -> int:
    """One of the mask's bits, at random."""
    for _ in range(below(count_ones(mask))):
        mask &= mask - 1
    return mask & -mask


@kernel
def accepts(rise: float, temperature: float) -> bool:
    """Metropolis' rule."""
    return rise <= 0 or np.random.random() < np.exp(-rise / temperature)
