"""Affine maps at both ends of a permutation that leave it with few Reed-Muller terms.

An adder whose lines were mixed by CNOTs has thousands of terms, and no method sees its carries.
Annealing over NOT and CNOT gates at both ends undoes the mixing. It counts mainly the nonlinear
terms, so it need not pass near the identity. The outputs are put on their lines afterwards.

Cost: the moves allowed, each an operation on every output's table.
"""

import random
from math import exp, isqrt
from typing import NamedTuple

import numpy as np

from revtool.embedding.matching import cheapest_columns
from revtool.embedding.words import Words, corners, gather, to_signals
from revtool.model.bits import counting_signals, mask_of, reed_muller
from revtool.model.gate import Gate
from revtool.runtime import progress

_GAIN = 2  # The maps must divide the terms by this, or the methods do as well without them.
# After this many moves for each pair of lines, a function with structure has lost terms.
_PROBE = 12
_MOVES = 200  # The annealing takes at most this many moves for each pair of lines.
# All the moves together touch at most this many bits. It is the same at every effort, so that each
# effort works on the same maps.
_BITS = 1 << 33
_CNOT, _ROOT = 2, 100  # the weight of a linear term, and of the root of an output's other terms
_HOT, _COLD = 16.0, 2.0


class AffineForm(NamedTuple):
    """The permutation is an affine map, the images, and another. A map is given at `corners`."""

    before: list[int]
    images: Words
    after: list[int]


class _State(NamedTuple):
    spectra: list[int]  # of the outputs
    sums: tuple[list[int], list[int]]  # the maps at both ends, with the constant in bit 0
    weights: list[int]  # of the outputs

    @property
    def weight(self) -> int:
        return sum(self.weights) + _CNOT * sum(x.bit_count() for rows in self.sums for x in rows)


class _Moves:
    def __init__(self, width: int) -> None:
        self._holding = counting_signals(width)[::-1]  # the terms that have each line
        self._linear = mask_of(1 << line for line in range(width))

    def first(self, images: Words) -> _State:
        lines = range(len(self._holding))
        spectra = reed_muller(to_signals(images, lines), len(lines))
        units = [2 << line for line in lines]
        return _State(spectra, (units, units), list(map(self._weight, spectra)))

    def terms(self, state: _State) -> int:
        return sum(((x & ~self._linear) >> 1).bit_count() for x in state.spectra)

    def after(self, state: _State, at_end: int, gate: Gate) -> _State:
        spectra, weights, rows = list(state.spectra), list(state.weights), list(state.sums[at_end])
        target, control = gate.targets.bit_length() - 1, gate.controls.bit_length() - 1
        rows[target] ^= (gate.controls and rows[control]) ^ (not gate.positive)
        for line in [target] if at_end else range(len(spectra)):
            if at_end:
                change = spectra[control]
            elif change := (spectra[line] & self._holding[target]) >> gate.targets:
                times = (
                    gate.controls and (change ^ change << gate.controls) & self._holding[control]
                )
                change = times if gate.positive else times ^ change
            if change:
                spectra[line] ^= change
                weights[line] = self._weight(spectra[line])
        sums = (state.sums[0], rows) if at_end else (rows, state.sums[1])
        return _State(spectra, sums, weights)

    def _weight(self, spectrum: int) -> int:
        """Concave, so that a small output is not given up for a little of a large one."""
        linear = (spectrum & self._linear).bit_count()
        return isqrt((spectrum.bit_count() - linear - (spectrum & 1)) * _ROOT**2) + _CNOT * linear


def simplest_equivalent(images: Words, seed: int) -> AffineForm | None:
    width, draw = len(images).bit_length() - 1, random.Random(seed)
    moves, count = _Moves(width), min(_MOVES * width**2, _BITS // (width << width))
    state = moves.first(images)
    for line in [*range(width)] * 2:
        state = min(state, moves.after(state, 0, Gate(1 << line)), key=lambda each: each.weight)
    best, first = state, moves.terms(state)
    least = weight = state.weight
    for turn in range(count):
        if turn == _PROBE * width**2 and 10 * moves.terms(best) > 8 * first:
            break
        progress.report("seeking affine maps", turn, count)
        target, control = (1 << line for line in draw.sample(range(width), 2))
        kinds = [(1, control, 0), (0, control, 0), (0, 0, control)] * 3 + [(0, 0, 0)]
        at_end, positive, negative = draw.choice(kinds)
        new = moves.after(state, at_end, Gate(target, positive, negative))
        rise, temperature = new.weight - weight, _HOT * (_COLD / _HOT) ** (turn / count)
        if rise <= 0 or draw.random() < exp(-rise / temperature):
            state, weight = new, weight + rise
            if weight < least:
                best, least = state, weight
    if not 0 < moves.terms(best) <= first // _GAIN:
        return None
    before, undone = _mapped(best.sums[0], np.arange(len(images))), _mapped(best.sums[1], images)
    inner = _in_order(undone[np.argsort(before)])
    after = images[np.argsort(inner[before])]
    return AffineForm(before[corners(width)].tolist(), inner, after[corners(width)].tolist())


def _mapped(rows: list[int], states: Words) -> Words:
    bits = (np.bitwise_count((2 * states + 1) & row).astype(np.int64) & 1 for row in rows)
    return np.array(sum(bit << line for line, bit in enumerate(bits)))


def _in_order(images: Words) -> Words:
    """Each output on the line whose change it follows most often, and 0 where it was."""
    states, lines = np.arange(len(images)), range(len(images).bit_length() - 1)
    changes = (images ^ images[states ^ 1 << line] for line in lines)
    counts = [[x.bit_count() for x in to_signals(change, lines)] for change in changes]
    order = cheapest_columns(-np.array(counts))
    return gather(images ^ images[0], order.tolist())
