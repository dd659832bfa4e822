"""Complete a function to a permutation on the fewest lines.

Section 3.2 of the BSSSN paper lets the garbage copy the inputs, and XORs each output onto its
constant line. That is not always a bijection; where it is not, the garbage and the unreachable
rows come from matching.

Cost: a few sorts of the 2^lines rows, and the matching.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from revtool.embedding.dont_cares import fill
from revtool.embedding.line_limit import is_permutation
from revtool.embedding.lines import name_lines
from revtool.embedding.matching import match
from revtool.embedding.placement import placements
from revtool.embedding.words import Words, multiplicity, spread, to_table, to_words
from revtool.model import limits
from revtool.model.bits import mask_of, ones
from revtool.model.errors import LimitError, VerificationError
from revtool.model.function import Function
from revtool.model.line import Line
from revtool.runtime import progress


@dataclass(frozen=True)
class _Rows:
    """The rows that can occur: the input, the kept outputs, and which output bits are free."""

    inputs: Words
    outputs: Words
    free: Words


def embed(function: Function) -> Function:
    """A complete permutation on the fewest lines that computes the function."""
    return next(_embeddings(function, limits.EMBEDDED_LINES))


def embeddings(function: Function, most_lines: int) -> list[Function]:
    """The different embeddings on the fewest lines that are worth trying, the likeliest first."""
    return list(dict.fromkeys(_embeddings(function, most_lines)))


def _embeddings(function: Function, most_lines: int) -> Iterator[Function]:
    inputs = len(function.inputs)
    kept = [
        j
        for j in range(len(function.outputs))
        if not (function.lines and function.lines[j].garbage)
    ]
    width = max(inputs, len(kept))
    _check_width(width, most_lines)
    rows = _reachable_rows(function, kept)
    while (filled := fill(rows.outputs, rows.free, 1 << (width - len(kept)))) is None:
        width += 1
        _check_width(width, most_lines)

    if function.lines and is_permutation(function):
        yield function
    for places in [tuple(kept)] if function.lines else placements(function.table, width):
        lines = name_lines(function, places, width)
        yield _complete(rows, filled, places, lines, added=width - inputs)


def _check_width(width: int, most_lines: int) -> None:
    if width > most_lines:
        raise LimitError(
            f"the function needs at least {width} lines, and the limit is {most_lines}; "
            "split it into smaller functions"
        )


def _reachable_rows(function: Function, kept: Sequence[int]) -> _Rows:
    table = function.table
    inputs = np.arange(1 << table.inputs)
    for bit, line in enumerate(reversed(function.lines or ())):
        if line.constant is not None:
            inputs = inputs[inputs >> bit & 1 == line.constant]
    on = to_words([table.on[j] for j in kept], table.inputs)
    care = to_words([table.care[j] for j in kept], table.inputs)
    return _Rows(inputs, on[inputs], ones(len(kept)) ^ care[inputs])


def _complete(
    rows: _Rows, filled: Words, places: Sequence[int], lines: Sequence[Line], added: int
) -> Function:
    """The permutation whose outputs end on `places`. `filled` leaves the garbage enough room."""
    width = len(lines)
    starts = rows.inputs << added
    garbage = mask_of(width - 1 - i for i in range(width) if i not in places)
    outputs, free = spread(rows.outputs, places, width), spread(rows.free, places, width)
    ends = fill(outputs | starts & garbage, free, 1)
    if ends is None:
        ends = _match_garbage(starts, spread(filled, places, width), garbage, width)

    constants = mask_of(width - 1 - i for i in range(width) if lines[i].constant is not None)
    permutation = _extend(starts, ends, constants, width)
    if multiplicity(permutation) > 1 or np.any((permutation[starts] ^ outputs) & ~(free | garbage)):
        raise VerificationError("the embedding failed its check; please report it with this file")
    return Function.on_lines(lines, to_table(permutation))


def _match_garbage(starts: Words, outputs: Words, garbage: int, width: int) -> Words:
    """Among the rows of each output, give every row its own garbage, near to its input."""
    values = np.flatnonzero(np.arange(1 << width) & ~garbage == 0)
    ends = outputs | starts & garbage
    order = np.argsort(outputs, kind="stable")
    in_order = outputs[order]
    clashing = np.unique(np.flatnonzero(np.bincount(ends) > 1) & ~garbage)
    for done, output in enumerate(clashing):
        progress.report("embedding", done, len(clashing))
        first, last = np.searchsorted(in_order, [output, output + 1])
        group = order[first:last]
        ends[group] = output | match(starts[group] & garbage, values)
    return ends


def _extend(starts: Words, ends: Words, constants: int, width: int) -> Words:
    """A permutation that takes the reachable rows to their ends."""
    everything = np.arange(1 << width)
    reached = np.zeros_like(everything)
    reached[starts] = ends
    # The paper's rule: flipping a constant flips the same line at the output.
    flipped = (everything ^ starts[0]) & constants
    permutation: Words = reached[everything ^ flipped] ^ flipped
    if multiplicity(permutation) > 1:
        unreachable = np.flatnonzero(flipped)
        permutation[unreachable] = match(unreachable, np.setdiff1d(everything, ends))
    return permutation
