"""Shrink an ESOP, over all its outputs together, by a random walk of cube exchanges.

Two cubes that differ in d places equal d others, in d! ways: the exorlink of Song and Perkowski's
EXORCISM. The outputs count as one place. At distance 0 or 1 that merges cubes. The walk exchanges
cubes at distance 2 to 5, merges what it can, and keeps the move by Metropolis' rule. A cube that
lies among the don't-cares may be added or dropped at any time.

Cost: each move scans the cubes a few times, so `steps` counts cubes scanned.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import Any

import numpy as np

from revtool.embedding.words import Words
from revtool.esop import exchange
from revtool.esop.terms import Prices
from revtool.model.bits import members, ones
from revtool.model.cover import Cube
from revtool.model.limits import WORD_BITS
from revtool.runtime import progress

_MOVE_OVERHEAD = 100  # a move's fixed cost, in steps
_STEPS_PER_CALL = 100_000_000  # keeps Ctrl-C and the progress bar prompt
_ENOUGH = 300  # A small ESOP gains nothing from more than this many moves for each pair of cubes.


def minimise(
    terms: Sequence[Cube], prices: Prices, steps: int, seed: int, care: Sequence[Cube] = ()
) -> list[Cube]:
    """Terms that cost no more. With `care`, they need only agree on those cubes' outputs."""
    if len(terms) < (1 if care else 2):
        return list(terms)
    literals = reduce(or_, (term.positive | term.negative for term in (*terms, *care)), 1)
    outputs = reduce(or_, (term.outputs for term in terms))
    shape = [-(-mask.bit_length() // WORD_BITS) for mask in (literals, literals, outputs)]
    used = _columns([Cube(literals, literals, outputs)], shape)[:, 0].copy()
    given, allowed = (
        _columns(terms, shape),
        _care_bits(_columns(care, shape), shape[0]) if care else np.zeros((0, 1), np.int64),
    )
    cubes = np.zeros((len(given), len(terms) * 5 // 4 + 4 * exchange.SPARE), np.int64)
    table = np.array(prices.by_literals, np.int64)
    state, space = np.zeros(8, np.int64), np.empty((2, cubes.shape[1]), np.int64)
    state[exchange.RANDOM_STATE] = seed % 2**63
    state[exchange.WORDS], state[exchange.PER_OUTPUT] = shape[0], prices.per_extra_output
    exchange.load(given, cubes, state, table, allowed, space)
    state[[exchange.BEST_COUNT, exchange.BEST_PRICE]] = state[[exchange.COUNT, exchange.PRICE]]
    best = cubes.copy()

    calls = max(4, steps // _STEPS_PER_CALL)
    for call in range(calls):
        progress.report("minimising cubes", call, calls)
        count = int(state[exchange.COUNT])
        per_move = count * len(cubes) // 3 + _MOVE_OVERHEAD + 12 * len(allowed)
        moves = min(steps // per_move, _ENOUGH * count * count) // calls
        temperature = prices.temperature * (1 - 0.5 * call / calls)
        exchange.walk(cubes, best, state, table, allowed, used, moves, temperature, space)
    return _terms(best[:, : state[exchange.BEST_COUNT]], shape)


def without_minterms(terms: Sequence[Cube], variables: int, prices: Prices) -> list[Cube]:
    """Exchange pairs of single-output cubes that have every literal, however far apart they are.

    A gate on every line has none to borrow, and can cost more than a dozen with one control less.
    """
    minterms = [term for term in terms if term.size == variables]
    kept = [term for term in terms if term.size < variables]
    while len(minterms) > 1:
        first = minterms.pop()
        second = min(minterms, key=lambda term: (term.positive ^ first.positive).bit_count())
        minterms.remove(second)
        path, positive, negative = [], first.positive, first.negative
        for bit in (1 << i for i in members(first.positive ^ second.positive)):
            path.append(Cube(positive & ~bit, negative & ~bit))
            positive, negative = positive ^ bit, negative ^ bit
        kept += min([first, second], path, key=prices.total)
    return kept + minterms


def _columns(terms: Sequence[Cube], shape: Sequence[int]) -> Words:
    rows = [
        [term[field] >> WORD_BITS * word & ones(WORD_BITS) for term in terms]
        for field, words in enumerate(shape)
        for word in range(words)
    ]
    return np.array(rows, np.int64)


def _terms(columns: Words, shape: Sequence[int]) -> list[Cube]:
    fields: list[Any] = [
        sum(row.astype(object) << WORD_BITS * word for word, row in enumerate(rows))
        for rows in np.split(columns, np.cumsum(shape)[:2])
    ]
    return list(map(Cube, *fields))


def _care_bits(care: Words, words: int) -> Words:
    """For each literal and output, the set of care cubes that allow it, 64 cubes to a row."""
    rows = np.concatenate([~care[words : 2 * words], ~care[:words], care[2 * words :]])
    rows = np.pad(rows, ((0, 0), (0, -care.shape[1] % 64)))
    octets = rows.astype("<i8").view(np.uint8).reshape(*rows.shape, 8)
    bits = np.unpackbits(octets, axis=2, bitorder="little").swapaxes(1, 2)
    packed = np.packbits(bits.reshape(64 * len(rows), rows.shape[1]), axis=1, bitorder="little")
    table = np.ascontiguousarray(packed).view("<i8").T.astype(np.int64, order="C")
    table[:, -1] = words  # no literal uses the last bit, so it tells the kernel the layout
    return table
