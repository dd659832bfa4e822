"""Make an XAG smaller by local rewrites, each proved by the truth tables of its window.

Rewrites that gain nothing are taken too, and on a small graph even some that lose, since they open
the way for others. Where the function has few inputs, some traversals take all of those as the
window, and so can use its don't-cares and every row in which a node's value reaches no output.

Cost: a step is one node in one traversal, about 50 microseconds.
"""

import random
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from revtool.analysis.equivalence.rewrites import Certificate, Rewrites, XagArrays
from revtool.embedding.words import Words, gather, to_words
from revtool.model.table import Table
from revtool.model.xag import Xag
from revtool.network.rewriting import cuts, store, traversal, windows
from revtool.runtime import progress

WHOLE_INPUTS = 12  # Up to this many inputs, the whole function can be one window.

_WINDOWS = (8, 6, 10, 8, 12)
# Past this many nodes times words, a window on the whole function is too slow.
_WHOLE_WORK = 20_000
_SPAN = 4000  # nodes for each call, which keeps Ctrl-C and the progress bar prompt
_TEMPERATURE = 0.15  # At first a rewrite may raise the price by about this part of an AND's.
_HOT_TRAVERSALS = (
    30  # With fewer traversals than this, there is no time to win back a rise in price.
)


class Prices(NamedTuple):
    of_and: int
    of_xor: int

    def total(self, xag: Xag) -> int:
        return xag.ands * self.of_and + (len(xag.nodes) - xag.ands) * self.of_xor


def _price(graph: XagArrays, prices: Prices) -> int:
    return int(np.array(prices)[graph.nodes[:, 0]].sum())


def optimized(
    xag: Xag,
    table: Table | None,
    prices: Prices,
    steps: int,
    seed: int,
    checker: Rewrites | None = None,
) -> Xag:
    """The cheapest graph met on the way.

    It agrees with the table, if there is one, or else with the netlist. The checker is shown how
    each graph came from the one before.
    """
    draw = random.Random(seed)
    best = graph = XagArrays.of(xag)
    spent = turn = 0
    while len(graph.nodes) and (spent < steps or not turn):
        is_hot = steps > _HOT_TRAVERSALS * len(graph.nodes)
        temperature = (
            _TEMPERATURE * prices.of_and * is_hot * max(0, 1 - 1.2 * spent / max(steps, 1))
        )
        window = _WINDOWS[turn % len(_WINDOWS)] if turn else 0
        work = len(graph.nodes) << max(graph.inputs - 6, 0)
        is_whole = turn % 2 == 0 < turn and work <= _WHOLE_WORK and len(graph.nodes) < 1000
        goal = table if is_whole else None
        spent += len(graph.nodes) * (1 + work // 1000 if goal else 1) + 20
        with progress.part(min(spent, steps), steps + 1):
            new, certificate = _traversed(
                graph, goal, prices, graph.inputs if goal else window, temperature, draw
            )
        if checker:
            checker.add(graph, new, certificate)
        graph = new
        best, turn = min(graph, best, key=lambda each: _price(each, prices)), turn + 1
    nodes = tuple(zip(*best.nodes.T.tolist(), strict=True))
    return Xag(best.inputs, nodes, tuple(best.outputs.tolist()))


def _traversed(
    old: XagArrays,
    table: Table | None,
    prices: Prices,
    window: int,
    temperature: float,
    draw: random.Random,
) -> tuple[XagArrays, Certificate]:
    first, count = old.inputs + 1, len(old.nodes)
    graph = store.empty(old.inputs, 3 * count + 3000, prices, draw.getrandbits(63))
    uses = np.bincount(np.append(old.nodes[:, 1:], old.outputs) >> 1, minlength=first + count)
    graph[:first, store.REFS] = uses[:first]
    images = 2 * np.arange(first + count)
    listed = np.zeros((len(graph), cuts.KEPT, cuts.LEAVES + 1), np.int64)
    formulas = cuts.formulas(prices)
    values, goals = _goals(old, table)
    leaves = np.arange(1, window + 1)
    tables = np.empty((windows.SLOTS, (1 << max(window - 6, 0)) + 1), np.int64)
    state = graph, listed, formulas, old.nodes, uses, images
    log = np.zeros((3, count, 1 + max(window, cuts.LEAVES)), np.int64)
    for start in range(0, count, _SPAN):
        progress.report("rewriting the XAG", start, count)
        span = start, min(start + _SPAN, count)
        traversal.advance(*state, span, leaves, tables, temperature, values, goals, log)
    outputs = images[old.outputs >> 1] ^ old.outputs & 1
    shuffled = np.array(draw.sample(outputs.tolist(), len(outputs)), np.int64)
    times = np.zeros(graph[-1, store.COUNT], np.int64)
    store.live_times(graph, shuffled, draw.random() < 0.5, times)
    order = np.flatnonzero(times)
    order = order[np.argsort(times[order], kind="stable")]
    images = 2 * np.arange(len(times))
    images[order] = 2 * np.arange(first, first + len(order))
    nodes = np.ascontiguousarray(graph[order, : store.RIGHT + 1])
    nodes[:, 1:] = images[nodes[:, 1:] >> 1] | nodes[:, 1:] & 1
    certificate = Certificate(graph[: len(times), : store.RIGHT + 1], tuple(log), order)
    return XagArrays(old.inputs, nodes, images[outputs >> 1] | outputs & 1), certificate


def _goals(graph: XagArrays, table: Table | None) -> tuple[Words, Words]:
    """Room for the table of each node, and what the outputs must be. In a window, the first input
    is the lowest bit of a row's number."""
    if table is None:
        return np.zeros((0, 0), np.int64), np.zeros((0, 3, 0), np.int64)
    words = 1 << max(graph.inputs - 6, 0)
    values = np.zeros((graph.inputs + 1 + len(graph.nodes), words), np.int64)
    for i in range(graph.inputs):
        values[i + 1] = [windows.column(i, w) for w in range(words)]
    goals = np.zeros((len(graph.outputs), 3, words), np.int64)
    goals[:, :2], goals[:, 2, 0] = _as_words(table), graph.outputs
    return values, goals


@lru_cache(maxsize=2)
def _as_words(table: Table) -> Words:
    rows = gather(np.arange(1 << table.inputs), range(table.inputs)[::-1])
    signals = [signal for pair in zip(table.on, table.care, strict=True) for signal in pair]
    bits = np.array([to_words([signal], table.inputs, rows) for signal in signals], np.uint8)
    bits = np.tile(bits, max(1, 64 >> table.inputs))
    return np.packbits(bits, 1, "little").view("<i8").reshape(len(table.on), 2, -1)
