"""Fill in don't-cares so that no output word occurs too often.

Each row may take any word of its cube, and each word has room for `capacity` rows. That is a
transportation problem, so one maximum flow gives a filling or proves that there is none.
Equal rows share a node. Cost: Dinic's algorithm, with an edge per distinct row and choice.
"""

from itertools import islice

import numpy as np

from revtool.embedding.words import Words, multiplicity
from revtool.model import limits
from revtool.model.bits import subsets
from revtool.model.errors import LimitError
from revtool.runtime import late


def fill(values: Words, free: Words, capacity: int) -> Words | None:
    """Words that differ from `values` only in `free` bits, each at most `capacity` times."""
    if multiplicity(values) <= capacity:
        return values
    cubes, cube_of, demand = np.unique(
        np.stack([free, values & ~free], axis=1), axis=0, return_inverse=True, return_counts=True
    )
    cube_of = cube_of.ravel()
    choices = 1 << np.minimum(np.bitwise_count(cubes[:, 0]), 30).astype(np.int64)
    if np.any(demand > choices * capacity):
        return None
    # A short list of choices is usually enough. A list that all the rows together could not
    # fill is as good as the whole cube, so failing with that is a proof.
    complete = min(int(choices.max()), len(values) // capacity + 1)
    offered = 4
    while (words := _transport(cubes, demand, capacity, np.minimum(choices, offered))) is None:
        if offered >= complete:
            return None
        offered *= 4
    result = np.empty_like(values)
    result[np.argsort(cube_of, kind="stable")] = words
    return result


def _transport(cubes: Words, demand: Words, capacity: int, offered: Words) -> Words | None:
    """A word for each row, in the order of the cubes, from the first `offered` of each cube."""
    if offered.sum() > limits.DONT_CARE_CHOICES:
        raise LimitError(
            f"the don't-cares leave more than the limit of {limits.DONT_CARE_CHOICES:,} choices "
            "to weigh; give some of them a value"
        )
    options = np.fromiter(
        (
            value | dashes
            for (free, value), count in zip(cubes.tolist(), offered.tolist(), strict=True)
            for dashes in islice(subsets(free), count)
        ),
        np.int64,
    )
    words, word_of = np.unique(options, return_inverse=True)
    cube_nodes = np.arange(len(cubes))
    word_nodes = len(cubes) + np.arange(len(words))
    source = len(cubes) + len(words)
    sink = source + 1
    owners = np.repeat(cube_nodes, offered)
    tails = np.concatenate([np.full(len(cubes), source), owners, word_nodes])
    heads = np.concatenate([cube_nodes, word_nodes[word_of], np.full(len(words), sink)])
    room = np.concatenate([demand, demand[owners], np.full(len(words), capacity)])
    network = late.sparse.csr_array(
        (room.astype(np.int32), (tails.astype(np.int32), heads.astype(np.int32))),
        shape=(sink + 1, sink + 1),
    )
    result = late.csgraph.maximum_flow(network, source, sink)
    if result.flow_value < demand.sum():
        return None
    return np.repeat(options, result.flow[owners, word_nodes[word_of]].astype(np.int64))
