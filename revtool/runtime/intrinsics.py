"""The functions that a kernel may call, and that the compiler replaces with its own code."""

from revtool.runtime import late
from revtool.runtime.arrays import Grid


def count_ones(word: int) -> int:
    """The set bits of a 64-bit word. In a kernel this is one instruction."""
    return (int(word) % (1 << 64)).bit_count()


def scratch(*shape: int) -> Grid:
    """In a kernel, a small array of a constant shape on the stack, with any contents."""
    return late.numpy.empty(shape, "int64")
