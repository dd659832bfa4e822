"""Which line each output ends on.

The paper puts the outputs on the last lines, in order. But an output of the form x XOR g(others)
costs least on x's own line. So the other candidate assigns outputs to lines by influence: the
number of inputs on which flipping x flips the output. Cost: inputs x outputs table operations.
"""

import numpy as np

from revtool.embedding.matching import cheapest_columns
from revtool.embedding.words import Words
from revtool.model.bits import counting_signals
from revtool.model.table import Table


def placements(table: Table, width: int) -> list[tuple[int, ...]]:
    """The line for each output, in each placement worth trying, the more promising first."""
    in_order = tuple(range(width - len(table.on), width))
    if table.inputs == len(table.on) == width:
        return [in_order]  # a permutation keeps its columns
    return list(dict.fromkeys([_assigned(_influences(table, width), in_order), in_order]))


def output_orders(table: Table) -> list[tuple[int, ...]]:
    """For a permutation: by influence, and by how often an output equals an input, or differs."""
    usual, half = tuple(range(table.inputs)), 1 << table.inputs >> 1
    inputs = counting_signals(table.inputs)
    likeness = np.array([[abs((on ^ x).bit_count() - half) for x in inputs] for on in table.on])
    orders = (_assigned(score, usual) for score in (_influences(table, table.inputs), likeness))
    return [each for each in dict.fromkeys(orders) if each != usual]


def _influences(table: Table, width: int) -> Words:
    """Added lines score highest, so that each takes an output."""
    score = np.full((len(table.on), width), 1 << table.inputs)
    for line, is_one in enumerate(counting_signals(table.inputs)):
        stride = 1 << (table.inputs - 1 - line)
        for output, (on, care) in enumerate(zip(table.on, table.care, strict=True)):
            flips = (on ^ on << stride) & care & care << stride & is_one
            score[output, line] = flips.bit_count()
    return score


def _assigned(score: Words, usual: tuple[int, ...]) -> tuple[int, ...]:
    """The line for each output that gives the highest score. Ties go to the usual lines."""
    score = score * score.shape[1]
    score[range(len(usual)), usual] += 1
    return tuple(cheapest_columns(-score).tolist())
