"""Between a table's signals, one per column, and its words, one integer per row."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from revtool.model.bits import ones
from revtool.model.table import Table

Words = NDArray[np.int64]


def to_words(signals: Sequence[int], inputs: int) -> Words:
    """The first signal gives each word's most significant bit."""
    rows = 1 << inputs
    words = np.zeros(rows, np.int64)
    for signal in signals:
        packed = np.frombuffer(signal.to_bytes((rows + 7) // 8, "little"), np.uint8)
        words = words << 1 | np.unpackbits(packed, count=rows, bitorder="little")
    return words


def to_table(permutation: Words) -> Table:
    width = len(permutation).bit_length() - 1
    columns = (
        np.packbits(permutation >> bit & 1, bitorder="little") for bit in reversed(range(width))
    )
    on = tuple(int.from_bytes(column.tobytes(), "little") for column in columns)
    return Table(width, on, (ones(len(permutation)),) * width)


def spread(words: Words, lines: Sequence[int], width: int) -> Words:
    """Words of `width` bits that carry column j of the given words on lines[j], and 0 elsewhere."""
    result = np.zeros_like(words)
    for bit, line in enumerate(reversed(lines)):
        result |= (words >> bit & 1) << (width - 1 - line)
    return result


def multiplicity(words: Words) -> int:
    """How often the commonest word occurs."""
    return int(np.bincount(words).max())
