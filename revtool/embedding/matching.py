"""Give words distinct partners at the least total Hamming distance.

BSSSN pays about one gate per bit by which an output differs from its input, so near partners
make short circuits. Hamming distance is a metric, so a word that can be its own partner loses
nothing by it. The rest is a linear assignment problem. That is cubic, so past `_BLOCK` partners
it is solved in blocks of similar words, and is then no longer exactly least.
"""

import numpy as np

from revtool.embedding.words import Words
from revtool.runtime import late

_BLOCK = 1024


def match(words: Words, partners: Words) -> Words:
    """A different one of the `partners`, which are distinct and sorted, for each word."""
    result = words.copy()
    _, served, taken = np.intersect1d(words, partners, return_indices=True)
    waiting = np.delete(np.arange(len(words)), served)
    waiting = waiting[np.argsort(words[waiting], kind="stable")]
    left = np.delete(partners, taken)
    blocks = max(1, -(-len(left) // _BLOCK))
    for rows, block in zip(
        np.array_split(waiting, blocks), np.array_split(left, blocks), strict=True
    ):
        distances = np.bitwise_count(words[rows, None] ^ block).astype(np.int64)
        result[rows] = block[late.scipy_optimize.linear_sum_assignment(distances)[1]]
    return result
