"""How many lines a function needs, and how many the user allows.

Inputs that share an output must be told apart by garbage, so the fewest lines are
max(inputs, outputs + ceil(log2 of the largest output multiplicity)).
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from revtool.analysis.equivalence import diagrams
from revtool.embedding import collisions
from revtool.embedding.dont_cares import fill
from revtool.embedding.words import Words, given_rows, multiplicity, to_table, to_words
from revtool.gf2.functions import as_affine, as_complete_affine
from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import PHASE_NAME
from revtool.model.cover import Cover
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.limits import WORD_BITS
from revtool.model.options import LineRule
from revtool.model.spec import Spec
from revtool.model.table import Table
from revtool.model.xag import Xag

_DEFAULT_MINIMUM = 16  # a function that fits in so many lines gets the fewest by default
_BRANCHES = 20_000


class LineLimit(NamedTuple):
    minimum: int | None  # None if it was too hard to find
    allowed: int
    rule: str  # "min", "max", "any" or "N": where `allowed` comes from


_minimums: WeakKeyDictionary[Spec, int | None] = WeakKeyDictionary()


def minimum_lines(spec: Spec) -> int | None:
    """Of any embedding of the function. None if it was too hard to find."""
    if spec not in _minimums:
        minimum, pinned = fewest_lines(spec.function.unpinned), spec.function.lines
        _minimums[spec] = max(minimum or 0, len(pinned)) if pinned else minimum
    return _minimums[spec]


def line_limit_for(spec: Spec, rule: LineRule) -> LineLimit:
    if spec.contract.needs_permutation:
        _check_permutation(spec)
    plain, minimum = spec.function.unpinned, minimum_lines(spec)
    needed = spec.contract.fewest_lines(spec.function, minimum)
    widest = max(len(plain.inputs) + len(plain.outputs), needed or 0)
    if rule is None:
        narrow = minimum is not None and (minimum <= _DEFAULT_MINIMUM or is_permutation(plain))
        rule = "min" if narrow and needed == minimum and spec.contract.name != PHASE_NAME else "max"
    named = {"min": needed, "max": widest, "any": limits.LINES}
    allowed = rule if isinstance(rule, int) else named[rule]
    if allowed and needed and allowed < needed:
        subject = (
            "the function" if needed == minimum else f"with --{spec.contract.name}, the function"
        )
        raise InputError(f"{subject} needs at least {needed} lines; give --lines {needed} or more")
    # The methods for these find what number would do.
    is_graph = isinstance(plain.definition, Xag) or spec.contract.needs_permutation
    is_graph = is_graph or as_affine(plain) is not None
    if allowed is None or (allowed < widest and not has_rows(plain) and not is_graph):
        raise LimitError(
            f"outputs can replace inputs only up to the limit of {limits.EMBEDDED_LINES} inputs; "
            f"give --lines {'any' if is_graph else f'{widest}, or max'}"
        )
    return LineLimit(minimum, allowed, "N" if isinstance(rule, int) else rule)


def _check_permutation(spec: Spec) -> None:
    """A wide function is taken to be one until no steps are found for it."""
    function = spec.function.uncontrolled or spec.function
    inputs, outputs = len(function.inputs), len(function.outputs)
    is_marked = any(x.constant is not None or x.garbage for x in function.lines or ())
    is_square = not is_marked and inputs == outputs
    if is_square and (
        completed(function) if has_rows(function) else not collisions.in_kernel(function)
    ):
        return
    if not is_marked and outputs <= inputs:
        collisions.refuse_any(function)
    sizes = f", but this has {inputs} inputs and {outputs} outputs" * (inputs != outputs)
    raise InputError(f"--{spec.contract.name} is for a permutation{sizes}; {collisions.ADVICE}")


def completed(function: Function) -> Table | None:
    """A permutation that fills in the don't-cares, with inputs left as they are where that fits."""
    table, rows = function.table, np.arange(1 << len(function.inputs))
    if table.is_complete:
        return table if is_permutation(function) else None
    pairs = zip(table.on, table.care, counting_signals(table.inputs), strict=True)
    liked = [on | own & ~care for on, care, own in pairs]
    if (words := filled(table, table.inputs, given := given_rows(table), liked)) is None:
        return None
    images, unused = rows.copy(), np.setdiff1d(rows, words)
    images[given], idle = words, np.setdiff1d(rows, given)
    images[np.setdiff1d(idle, unused)] = np.setdiff1d(unused, idle)
    return to_table(images)


def has_rows(function: Function) -> bool:
    """Whether the function is small enough to be handled row by row."""
    inputs = len(function.inputs)
    return inputs <= limits.EMBEDDED_LINES and len(function.outputs) << inputs <= 1 << 28


def is_permutation(function: Function) -> bool:
    if len(function.inputs) != len(function.outputs) or not has_rows(function):
        return False
    table = function.table
    return table.is_complete and multiplicity(to_words(table.on, table.inputs)) == 1


def fewest_lines(function: Function) -> int | None:
    inputs, outputs = len(function.inputs), len(function.outputs)
    if not has_rows(function):
        if affine := as_complete_affine(function):
            return affine.fewest_lines
        most = _largest_class(function.definition)
        return None if most is None else max(inputs, outputs + (most - 1).bit_length())
    # A row that is all don't-cares can take whichever state the others leave.
    table, rows = function.table, given_rows(function.table)
    most = multiplicity(classes(table.on, inputs, rows))
    width = max(inputs, outputs + (most - 1).bit_length())
    while width > max(inputs, outputs) and filled(table, width - 1, rows) is not None:
        width -= 1
    return width


def linear_outputs(table: Table) -> int:
    """How many outputs are x XOR g(the other inputs), and so can replace x at no cost."""
    halves = [(1 << table.inputs - 1 - i, s) for i, s in enumerate(counting_signals(table.inputs))]
    return sum(
        any(not ~(on ^ on << stride) & care & care << stride & high for stride, high in halves)
        for on, care in zip(table.on, table.care, strict=True)
    )


def classes(signals: Sequence[int], inputs: int, rows: Words) -> Words:
    """A number for each of these rows, equal where the signals all are."""
    numbers = np.zeros_like(rows)
    for start in range(0, len(signals), 32):
        words = numbers << 32 | to_words(signals[start : start + 32], inputs, rows)
        numbers = np.unique(words, return_inverse=True)[1]
    return numbers


def filled(table: Table, width: int, rows: Words, liked: Sequence[int] = ()) -> Words | None:
    """Words for these rows that fit in so many lines: the `liked` signals if they do, or None."""
    if table.is_complete or len(table.on) > WORD_BITS:
        return None
    free = to_words(table.care, table.inputs, rows) ^ ones(len(table.on))
    return fill(to_words(liked or table.on, table.inputs, rows), free, 1 << width - len(table.on))


def _largest_class(definition: Table | Cover | Xag) -> int | None:
    if not isinstance(definition, Cover):
        return None
    orders = diagrams.orders_of(definition)
    return next(diagrams.attempts(partial(_branch, definition), orders, diagrams.FEW_NODES), None)


def _branch(cover: Cover, space: diagrams.Space) -> int | None:
    """Split by one output after another, the larger part first, while a part could need more."""
    on, care = space.of(cover)
    if not all(known.valid() for known in care):
        return None
    best, stack = 1, [(1 << cover.inputs, 0, space.true)]
    for _ in range(_BRANCHES):
        if not stack:
            return best
        size, done, part = stack.pop()
        if (size - 1).bit_length() <= (best - 1).bit_length():
            continue
        if done == len(on):
            best = size
            continue
        high = (part & on[done]).sat_count(cover.inputs)
        halves = [(high, done + 1, part & on[done]), (size - high, done + 1, part & ~on[done])]
        stack += sorted((half for half in halves if half[0]), key=lambda half: half[0])
        space.check()
    return None
