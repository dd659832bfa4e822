"""A graph for a function that asks of some inputs only how many of them are 1.

Full adders count n inputs with n minus the ones of n in ANDs, which is the fewest possible (Boyar
and Peralta, "Tight bounds for the multiplicative complexity of symmetric functions", 2008). What is
left is a smaller function of the counts.

Cost: a pass over the table for each input and each group found.
"""

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from revtool.embedding.words import at_rows, to_words
from revtool.model.bits import counting_signals, mask_of
from revtool.model.table import Table
from revtool.model.xag import FALSE, Builder, Xag


def counted(table: Table, rest: Callable[[Table], Xag]) -> Xag | None:
    """None if no three inputs are alike. `rest` makes the graph for the function of the counts."""
    groups = _groups(table)
    if all(len(group) < 3 for group in groups):
        return None
    builder, rows = Builder(table.inputs), np.arange(1 << table.inputs)
    literals, counts = list[int](), np.zeros_like(rows)
    for group in groups:
        bits = _count(builder, [builder.inputs[column] for column in group])
        mask = mask_of(table.inputs - 1 - column for column in group)
        literals, counts = (
            literals + bits[::-1],
            counts << len(bits) | np.bitwise_count(rows & mask),
        )
    parts = [at_rows(to_words([x], table.inputs), [0], counts, len(literals)) for x in table.on]
    smaller = Table(len(literals), tuple(x.on[0] for x in parts), tuple(x.care[0] for x in parts))
    return builder.finish(builder.include(rest(smaller), literals))


def _groups(table: Table) -> list[list[int]]:
    """The inputs, grouped so that swapping two of a group changes no output."""
    columns = counting_signals(table.inputs)

    def are_alike(i: int, j: int) -> bool:
        rows, shift = (
            columns[j] & ~columns[i],
            (1 << table.inputs - 1 - i) - (1 << table.inputs - 1 - j),
        )
        return not any((signal ^ signal >> shift) & rows for signal in table.on)

    groups: list[list[int]] = []
    for column in range(table.inputs):
        if group := next((each for each in groups if are_alike(each[0], column)), None):
            group.append(column)
        else:
            groups.append([column])
    return groups


def _count(builder: Builder, literals: Sequence[int]) -> list[int]:
    """The bits of how many are 1, the lowest first."""
    bits, column = [], deque(literals)
    while column:
        carries: deque[int] = deque()
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
            differs = builder.xor(a, c)
            carries.append(builder.xor(builder.and_(differs, builder.xor(b, c)), c))
            column.appendleft(builder.xor(differs, b))
        bits.append(column[0])
        column = carries
    return bits
