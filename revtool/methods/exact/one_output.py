"""The fewest gates for one output that replaces one of five inputs, by meeting in the middle.

A gate at the start changes the truth table by exchanging rows. The tables that a few gates make of
the function, and those that they make of a bare line, are listed until the two lists meet.

Cost: with positive controls, three gates from each end are half a million tables.
"""

from collections.abc import Sequence

import numpy as np

from revtool.embedding.words import Words
from revtool.methods.exact.three_lines import all_gates
from revtool.model.bits import counting_signals, mask_where
from revtool.model.gate import Gate, Library

LINES = 5
_MOST_TABLES = 3_000_000  # made for one level

Level = tuple[Words, Words]  # tables; for each, its gate times the tables before, plus its parent


def shortest(
    signal: int, library: Library, most: int
) -> tuple[tuple[int, list[Gate]] | None, bool]:
    """The output's line and the gates, if `most` suffice; and whether that answer is proved.

    The signal has a bit for each state, in which bit i is line i.
    """
    gates = all_gates(LINES, library)
    ours, theirs = ([(np.array(x), np.arange(len(x)))] for x in ([signal], counting_signals(LINES)))
    for size in range(most + 1):
        if size:
            side = ours if size % 2 else theirs
            if len(side[-1][0]) * len(gates) > _MOST_TABLES:
                return None, False
            side.append(_deeper(side[-1][0], gates))
        _, here, there = np.intersect1d(ours[-1][0], theirs[-1][0], True, return_indices=True)
        if len(here):
            front, (first, back) = _path(ours, here[0], gates)[1], _path(theirs, there[0], gates)
            return (LINES - 1 - first, front[::-1] + back), True
    return None, True


def _deeper(tables: Words, gates: Sequence[Gate]) -> Level:
    found = []
    for gate in gates:
        lower = mask_where(gate.image(state) > state for state in range(1 << LINES))
        differing = (tables >> gate.targets ^ tables) & lower
        found.append(tables ^ differing ^ differing << gate.targets)
    return np.unique(np.concatenate(found), return_index=True)


def _path(levels: Sequence[Level], row: int, gates: Sequence[Gate]) -> tuple[int, list[Gate]]:
    """The first table on the way to this one, and the gates, the last first."""
    path = []
    for depth in range(len(levels) - 1, 0, -1):
        gate, row = divmod(int(levels[depth][1][row]), len(levels[depth - 1][0]))
        path.append(gates[gate])
    return int(row), path
