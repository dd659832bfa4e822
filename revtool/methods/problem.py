"""What a method is given: a function, a number of lines, and the ways to put one on the other."""

import random
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import permutations
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.embedding.line_limit import filled, is_permutation
from revtool.embedding.lines import name_lines, with_outputs_moved
from revtool.embedding.placement import placements
from revtool.embedding.words import Words, gather, given_rows, scatter, to_words
from revtool.esop.network import terms_for
from revtool.esop.terms import as_cover
from revtool.model.bits import mask_of, ones
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.limits import WORD_BITS
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.runtime.effort import Minimising

Places = tuple[int, ...]  # the line on which each output ends

TINY_INPUTS = 5  # On these luck decides between two searches, and each takes under a second.
FEW_INPUTS = 8  # On these the beam search sees most structure, and every method is quick.
MANY_INPUTS = 12  # Past these the methods that work from a table are slow, and take many gates.

# The same at every effort, so that each effort works on the same filling.
_SMOOTHING = Minimising(share=1, steps=10**8, steps_per_term=160_000, walks=1)


class Problem:
    """The function on exactly `width` lines."""

    def __init__(self, source: Function, width: int, any_order: bool = False) -> None:
        self.source, self.width = source, width
        self.function = source.unpinned
        self.is_permutation = is_permutation(self.function)
        count = len(self.function.inputs)
        self.inputs: Sequence[int] = range(count)
        self.pinned: Places | None = tuple(range(count)) if self.is_permutation else None
        if source.lines:
            self.inputs = [i for i, line in enumerate(source.lines) if line.constant is None]
            self.pinned = tuple(i for i, line in enumerate(source.lines) if not line.garbage)
        # Most methods keep to the pinned lines even so, since a transform tries other orders.
        self.may_move = any_order and self.pinned is not None
        # The constant lines that start at 1, and those whose value is ours to choose.
        self.ones = mask_of(i for i, line in enumerate(source.lines or ()) if line.constant)
        self.loose = ones(width) & ~ones(len(source.inputs))

    @cached_property
    def constants(self) -> list[int]:
        return sorted(set(range(self.width)) - set(self.inputs))

    @property
    def is_complete(self) -> bool:
        """Whether every state of the lines has its image given."""
        return self.is_permutation and not self.constants

    @property
    def has_room(self) -> bool:
        """Whether every output can be computed on a constant line."""
        return len(self.constants) >= len(self.function.outputs)

    def is_within(self, inputs: int, lines: int = WORD_BITS) -> bool:
        return len(self.inputs) <= inputs and self.width <= lines

    def circuit(self, places: Places, gates: Iterable[Gate], width: int = 0) -> Circuit:
        """On all the lines, or on the first so many."""
        usual = self.pinned if self.may_move and self.pinned else places
        lines = name_lines(self.source, usual, width or self.width)
        circuit = Circuit(tuple(lines), cast(Sequence[Gate], gates), output_order=usual)
        if usual == places:
            return circuit
        old, new = ([*x, *(i for i in range(len(lines)) if i not in x)] for x in (usual, places))
        return with_outputs_moved(
            circuit, [place for _, place in sorted(zip(old, new, strict=True))]
        )

    def placements(self, most: int, seed: int) -> list[Places]:
        """The likeliest first. Every constant line takes an output, while there are any."""
        outputs = len(self.function.outputs)
        if self.pinned is not None:
            return [self.pinned]
        if self.has_room:
            return [tuple(self.constants[:outputs])]
        found, draw = placements(self.function.table, self.width), random.Random(seed)
        for _ in range(4 * most):
            lines = [*self.constants, *draw.sample(self.inputs, outputs - len(self.constants))]
            found.append(tuple(draw.sample(lines, outputs)))
        # Which constant line an output has makes no difference.
        kinds = [tuple(min(line, len(self.inputs)) for line in places) for places in found]
        return [found[kinds.index(kind)] for kind in dict.fromkeys(kinds)][:most]

    @cached_property
    def rows(self) -> Words:
        """The rows in which some output matters."""
        return given_rows(self.function.table)

    @cached_property
    def given_words(self) -> Words:
        """The outputs in those rows, with the don't-cares filled so that the lines suffice."""
        return self.words if len(self.rows) == 1 << len(self.inputs) else self._filled(self.rows)

    @cached_property
    def words(self) -> Words:
        """The same for every row, for a method that needs a whole table."""
        return self._filled(np.arange(1 << len(self.inputs)))

    @cached_property
    def images(self) -> Words:
        """Of a complete permutation, as gates have them: bit i of a state is line i."""
        mirror = range(self.width)[::-1]
        return gather(self.words, mirror)[gather(np.arange(1 << self.width), mirror)]

    @cached_property
    def images_by_order(self) -> dict[Places, list[int]]:
        """The same for each order of the outputs that is allowed, on few lines."""
        lines = tuple(range(self.width))
        orders = permutations(lines) if self.may_move else [lines]
        return {places: scatter(self.images, places).tolist() for places in orders}

    def _filled(self, rows: Words) -> Words:
        table = self.function.table
        has_gaps = any(care.bit_count() < len(rows) for care in table.care)
        found = filled(table, self.width, rows, self._smoothed) if has_gaps else None
        return to_words(table.on, table.inputs, rows) if found is None else found

    @cached_property
    def _smoothed(self) -> list[int]:
        """The outputs, with the don't-cares as a small ESOP has them."""
        terms = terms_for(self.function, self.width, TOFFOLI, 0, _SMOOTHING)
        return list(as_cover(terms, len(self.inputs), len(self.function.outputs)).tabulate().on)


def is_tiny(spec: Spec) -> bool:
    return len(spec.function.unpinned.inputs) <= TINY_INPUTS


def is_large_netlist(function: Function) -> bool:
    return isinstance(function.definition, Xag) and len(function.inputs) > MANY_INPUTS


_problems: WeakKeyDictionary[Spec, dict[int, Problem]] = WeakKeyDictionary()


def problem_for(spec: Spec, target: Target) -> Problem:
    """On the target's lines. All the jobs on those share it, and with it the tables."""
    known = _problems.setdefault(spec, {})
    if target.lines not in known:
        known[target.lines] = Problem(spec.function, target.lines, spec.any_order)
    return known[target.lines]
