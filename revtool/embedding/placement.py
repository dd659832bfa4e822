"""Which line each output ends on.

The paper puts the outputs on the last lines, in order. But an output of the form x XOR g(others)
costs least on x's own line. So the other candidate assigns outputs to lines by influence: the
number of inputs on which flipping x flips the output. Cost: inputs x outputs table operations.
"""

import numpy as np

from revtool.embedding.matching import cheapest_columns
from revtool.model.bits import counting_signals
from revtool.model.table import Table


def placements(table: Table, width: int) -> list[tuple[int, ...]]:
    """The line for each output, in each placement worth trying, the more promising first."""
    in_order = tuple(range(width - len(table.on), width))
    if table.inputs == len(table.on) == width:
        return [in_order]  # a permutation keeps its columns
    # Added lines score highest, so that each takes an output.
    score = np.full((len(table.on), width), 1 << table.inputs)
    for line, is_one in enumerate(counting_signals(table.inputs)):
        stride = 1 << (table.inputs - 1 - line)
        for output, (on, care) in enumerate(zip(table.on, table.care, strict=True)):
            flips = (on ^ on << stride) & care & care << stride & is_one
            score[output, line] = flips.bit_count()
    score *= width
    score[range(len(in_order)), in_order] += 1  # ties go to the paper's order
    lines = cheapest_columns(-score)
    return list(dict.fromkeys([tuple(lines.tolist()), in_order]))
