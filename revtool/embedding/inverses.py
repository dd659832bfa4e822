"""The inverse of a permutation: from its table, or as the user gave it."""

from functools import lru_cache

import numpy as np

from revtool.analysis.equivalence import provers
from revtool.analysis.simulation import graphs, patterns
from revtool.embedding import collisions
from revtool.embedding.line_limit import completed
from revtool.embedding.words import given_rows, to_table, to_words
from revtool.model.bits import mask_where, members, ones
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.model.xag import FALSE, Builder, Xag


def of_table(function: Function) -> tuple[Function, Function]:
    """The function and its inverse. Only where an assert fails are both left free."""
    table = completed(function)
    assert table
    images = to_words(table.on, table.inputs)
    inverse = to_table(np.argsort(images))
    if function.ruled_out:
        is_reached = np.zeros(len(images), bool)
        is_reached[images[given_rows(table := function.table)]] = True
        care = mask_where(is_reached)
        inverse = Table(table.inputs, tuple(x & care for x in inverse.on), (care,) * table.inputs)
    return Function.from_table(table), Function.from_table(inverse)


def checked(function: Function, inverse: Function) -> Function:
    """The inverse, if it has the function's width."""
    sizes = {
        len(x)
        for each in (function.unpinned, inverse.unpinned)
        for x in (each.inputs, each.outputs)
    }
    if len(sizes) > 1:
        raise InputError("the function and its --inverse must take and give equally many bits")
    return inverse


@lru_cache(maxsize=1)  # Each number of lines that is tried asks again.
def gap(function: Function, inverse: Function) -> str:
    """Nothing if it is proved to undo the function, or else that link. Raises InputError if not."""
    there, back = (graphs.with_dont_cares(each.unpinned) for each in (function, inverse))
    builder = Builder(there.inputs)
    images = builder.include(there, builder.inputs)
    wrong = [*map(builder.xor, builder.include(back, images), builder.inputs)]
    wrong += builder.include(back.free, images) if back.free else ()
    free = builder.include(there.free, builder.inputs) if there.free else [FALSE]
    graph = builder.finish([builder.and_(builder.any_of(wrong), builder.all_of(free) ^ 1)])
    batch = patterns.with_samples(patterns.of_each_density(graph.inputs), function)
    failures = members(graph.evaluate(batch.signals, ones(batch.width))[0][0])
    if bits := next(([x >> at & 1 for x in batch.signals] for at in failures), None):
        _refuse(function, bits)
    if not (answer := provers.between_graphs(graph, Xag(graph.inputs, (), (FALSE,)), True)):
        return "that the inverse undoes the function"
    if answer[0]:
        _refuse(function, answer[0])
    return ""


def _refuse(function: Function, bits: list[int]) -> None:
    plain = (function.uncontrolled or function).unpinned
    collisions.refuse_any(plain)
    start = collisions.shown(plain, mask_where(bits[::-1][: len(plain.inputs)]))
    raise InputError(f"--inverse does not undo the function for {start}; mend one of the two")
