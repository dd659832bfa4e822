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
# Up to this many costs, networkx is done before scipy would have loaded. That takes most of a
# second, which is as long as the whole synthesis of a small function.
_FEW_COSTS = 2500


def cheapest_columns(costs: Words) -> Words:
    """A different column for each row, at the least total cost. There are enough columns."""
    if costs.size > _FEW_COSTS:
        return np.array(late.scipy_optimize.linear_sum_assignment(costs)[1], np.int64)
    graph: late.networkx.Graph[int] = late.networkx.Graph()
    rows = len(costs)
    graph.add_weighted_edges_from((i, rows + j, int(x)) for (i, j), x in np.ndenumerate(costs))
    pairs = sorted(map(sorted, late.networkx.min_weight_matching(graph)))
    return np.array([column - rows for _, column in pairs], np.int64)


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
        result[rows] = block[cheapest_columns(distances)]
    return result
