"""Fewer products for any bilinear map, by a random walk on its flip graph.

Two terms with an equal factor can be written anew: a b c + a b' c' = a (b + b') c + a b' (c + c').
A term goes when one of its factors becomes 0 (Kauers and Moosbauer, "Flip graphs for matrix
multiplication", 2023). A walk that is stuck makes three terms of two (Arai, Ichikawa and Hukushima,
"Adaptive flip graph algorithm for matrix multiplication", 2024).

Cost: a scan of the terms for each flip.
"""

from collections.abc import Sequence

import numpy as np

from revtool.gf2.bilinear.terms import Term
from revtool.model.limits import WORD_BITS
from revtool.runtime import progress
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import below

_MARGIN = 2  # The walk may have this many more terms than its best.
_PATIENCE = 100  # flips for each term, after which a term is added
_FULL_TERMS = 16  # Fewer terms get fewer flips, by the fourth power of their share of these.
_MOST_TERMS = 200  # On more terms, a walk finds nothing in the time that it has.
_PER_CALL = 1 << 20  # flips, which keeps Ctrl-C prompt
_COUNT, _FEWEST = range(2)  # the first words of the walk's state; the last is the random state


def walked(terms: Sequence[Term], floor: int, flips: int, seed: int) -> list[Term]:
    """The fewest terms that so many flips find. It stops at `floor`, a positive lower bound."""
    if not floor < len(terms) <= _MOST_TERMS or max(map(max, terms)) >> WORD_BITS:
        return list(terms)
    flips = flips * min(len(terms), _FULL_TERMS) ** 4 // _FULL_TERMS**4
    masks = np.zeros((3, len(terms) + _MARGIN), np.int64)
    masks[:, : len(terms)] = np.transpose(terms)
    best, state = masks.copy(), np.array([len(terms), len(terms), seed % (1 << WORD_BITS)])
    for done in range(0, flips, _PER_CALL):
        progress.report("seeking fewer products", done, flips)
        _walk(masks, best, state, floor, min(_PER_CALL, flips - done))
    return [Term(*each) for each in best[:, : state[_FEWEST]].T.tolist()]


@kernel
def _walk(masks: Grid, best: Grid, state: Row, floor: int, flips: int) -> None:
    count, idle = state[_COUNT], 0
    for _ in range(flips):
        if state[_FEWEST] <= floor:
            break
        one, idle = below(state, count), idle + 1
        same = below(state, 3)
        second = (same + 1 + below(state, 2)) % 3
        third = 3 - same - second
        if idle > _PATIENCE * count and count < state[_FEWEST] + _MARGIN:
            other = (one + 1 + below(state, count - 1)) % count
            # The other term is split in two, of which one has a factor in common with this term.
            masks[same, count] = masks[same, one] ^ masks[same, other]
            masks[second, count], masks[third, count] = masks[second, other], masks[third, other]
            masks[same, other], idle = masks[same, one], 0
            count += masks[same, count] != 0
        else:
            other = _partner(masks, count, same, one, state)
        if other == one:
            continue
        masks[second, one] ^= masks[second, other]
        masks[third, other] ^= masks[third, one]
        if masks[second, one] and masks[third, other]:
            continue
        count = _without_zeros(masks, count)
        if count < state[_FEWEST]:
            state[_FEWEST], idle = count, 0
            for axis in range(3):
                for term in range(count):
                    best[axis, term] = masks[axis, term]
    state[_COUNT] = count


@inner
def _partner(masks: Grid, count: int, axis: int, term: int, state: Row) -> int:
    """A random other term with the same factor on this axis, or else the term itself."""
    equal = 0
    for other in range(count):
        equal += masks[axis, other] == masks[axis, term]
    left = below(state, equal - 1)
    for other in range(count if equal > 1 else 0):
        left -= other != term and masks[axis, other] == masks[axis, term]
        if left < 0:
            return other
    return term


@inner
def _without_zeros(masks: Grid, count: int) -> int:
    for term in range(count - 1, -1, -1):
        if not (masks[0, term] and masks[1, term] and masks[2, term]):
            count -= 1
            for axis in range(3):
                masks[axis, term] = masks[axis, count]
    return count
