"""Show that a function is no bijection, by two inputs that it takes to one output."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from revtool.analysis.equivalence import miter
from revtool.analysis.simulation import graphs, patterns
from revtool.embedding.words import to_words
from revtool.gf2.functions import as_complete_affine
from revtool.gf2.spans import Span, transposed
from revtool.model import limits
from revtool.model.bits import mask_where, ones
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.limits import WORD_BITS
from revtool.model.xag import Builder, Xag

ADVICE = "for any other function give --oracle"

_SOLVED_NODES = 20_000  # On a larger graph the solver takes long, and seldom finds a pair.
_FLIPPED_INPUTS = 2048  # So many inputs are each changed alone.


def refuse_any(function: Function) -> None:
    """Raises InputError if two are found. Up to the limit of a table, any two that exist are."""
    if len(function.inputs) <= limits.EMBEDDED_LINES and len(function.outputs) <= WORD_BITS:
        pair = _in_table(function)
    else:
        graph = graphs.with_dont_cares(function)
        pair = in_kernel(function) or _among(graph, _likely(function)) or _by_sat(graph)
    if pair:
        first, second = (shown(function, each) for each in pair)
        raise InputError(
            f"--clean is for a permutation, but {first} and {second} give the same; {ADVICE}"
        )


def shown(function: Function, word: int) -> str:
    """An input, for a message."""
    if function.program:
        return f"({function.program.signature.call(word)})"
    return f"{word:0{len(function.inputs)}b}"


def in_kernel(function: Function) -> Sequence[int]:
    """Two inputs with one output if the function is affine and singular, and else nothing."""
    affine = as_complete_affine(function)
    relations = Span(transposed(affine.rows, affine.inputs)[::-1]).relations if affine else []
    return [0, relations[0]] if relations else []


def _in_table(function: Function) -> Sequence[int]:
    table = function.table
    rows = np.flatnonzero(to_words(table.care, table.inputs) == ones(len(table.on)))
    values = to_words(table.on, table.inputs)[rows]
    order = np.argsort(values, kind="stable")
    repeats = np.flatnonzero(np.diff(values[order]) == 0)
    return [int(x) for x in rows[order[repeats[0] : repeats[0] + 2]]] if len(repeats) else []


def _likely(function: Function) -> list[int]:
    """Inputs at the edges of a program's constants, and some that differ in one bit."""
    count, samples = len(function.inputs), function.program.samples if function.program else ()
    places = range(count)[:: 1 + count // _FLIPPED_INPUTS]
    near = (
        x ^ bit for x in (0, ones(count), *samples[-1:]) for bit in (0, *(1 << i for i in places))
    )
    return list(dict.fromkeys([*samples, *near]))


def _among(graph: Xag, words: Sequence[int]) -> Sequence[int]:
    on, care = graph.evaluate(patterns.signals_of(words, graph.inputs), ones(len(words)))
    seen: dict[int, int] = {}
    for word, value, known in zip(words, *(_rows(x, len(words)) for x in (on, care)), strict=True):
        if known == ones(len(on)) and seen.setdefault(value, word) != word:
            return seen[value], word
    return []


def _rows(signals: Sequence[int], count: int) -> Iterable[int]:
    return reversed(patterns.signals_of(signals, count))


def _by_sat(graph: Xag) -> Sequence[int]:
    if len(graph.nodes) > _SOLVED_NODES:
        return []
    builder = Builder(2 * graph.inputs)
    halves = builder.inputs[: graph.inputs], builder.inputs[graph.inputs :]
    differ = builder.any_of(map(builder.xor, *(builder.include(graph, half) for half in halves)))
    free = (x for half in halves for x in (builder.include(graph.free, half) if graph.free else ()))
    collide = builder.and_(
        builder.any_of(map(builder.xor, *halves)), builder.any_of([differ, *free]) ^ 1
    )
    with suppress(miter.UndecidedError):
        if bits := miter.example(builder.finish([collide])):
            return [mask_where(x[::-1]) for x in (bits[: graph.inputs], bits[graph.inputs :])]
    return []
