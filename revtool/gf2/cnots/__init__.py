"""Few CNOT gates for an invertible matrix, at any size.

The matrix is split into blocks that share no line. A block of up to five lines is solved exactly
(`exact.py`). A larger one is eliminated (`elimination.py`) and searched under several measures
(`beam.py`), and the shortest of those circuits are shortened window by window (`windows.py`).
Where depth counts, `layers.py` then looks for a shallower one.

Cost: the steps that it is given. A step is one move scored, and takes about 10 ns.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from revtool.gf2.cnots import layers, windows
from revtool.gf2.cnots.circuits import Cnot, Cnots, in_order, plain, without_swaps
from revtool.gf2.cnots.constants import with_constant
from revtool.gf2.cnots.elimination import eliminated
from revtool.gf2.cnots.exact import EXACT_LINES, fewest
from revtool.gf2.spans import transposed
from revtool.model.bits import mask_of, members
from revtool.model.gate import Gate
from revtool.runtime.parallel import in_parallel

_COUNTED_GATES = (
    400  # A longer circuit gets the steps of one this long, so that the time has a bound.
)
_SEARCHING_PARTS = 6  # The first searches get the steps divided by this; windows gain more.
_SHORTENING_PARTS = (
    8  # Where depth counts, the search for few gates gets the steps divided by this.
)
_WIDEST_BEAM = 200  # A wider beam finds no shorter circuits.
_RIVALS = (8, 4, 2)  # So many circuits are shortened in each round.
_STEPS_PER_RIVAL = 10**7  # With fewer steps than this for each, fewer circuits are shortened.


def cnots_for(
    rows: Sequence[int],
    steps_per_gate: int,
    any_order: bool = False,
    seed: int = 0,
    known: Sequence[Cnot] = (),
    is_shallow: bool = False,
) -> Cnots:
    """Gates after which a line holds the sum of the inputs in `rows[i]`.

    That is line i, unless any order will do. The search also goes on from any `known` gates that
    give the matrix. If it `is_shallow`, depth counts before the gates do.
    """
    blocks = list(_blocks(rows, any_order, known))
    widths = [len(lines) for lines, _ in blocks if len(lines) > EXACT_LINES]

    @cache
    def solved(block: tuple[int, ...], given: tuple[Cnot, ...]) -> Cnots:
        counted_gates = _COUNTED_GATES * len(block) // max(sum(widths), len(block))
        if len(block) <= EXACT_LINES:
            short = fewest(block, any_order)
        else:
            steps = steps_per_gate // (_SHORTENING_PARTS if is_shallow else 1)
            short = _searched(block, given, steps, counted_gates, any_order, seed)
        steps = steps_per_gate * min(len(short.pairs), counted_gates)
        return layers.shallowest(block, short, steps, any_order, seed) if is_shallow else short

    whole = Cnots([], [0] * len(rows))
    for lines, outputs in blocks:
        local = {line: i for i, line in enumerate(lines)}
        block = tuple(mask_of(local[x] for x in members(rows[i])) for i in outputs)
        part = solved(block, tuple((local[a], local[b]) for a, b in known if a in local))
        whole.pairs.extend((lines[control], lines[target]) for control, target in part.pairs)
        for output, place in zip(outputs, part.places, strict=True):
            whole.places[output] = lines[place]
    return whole


def affine_gates(images: Sequence[int], steps_per_gate: int) -> list[Gate]:
    """For the affine map that has these images of 0, 1, 2, 4 and so on."""
    first, *others = images
    rows = transposed([each ^ first for each in others], len(others))
    return with_constant(cnots_for(rows, steps_per_gate), first, has_negatives=False)


def _blocks(
    rows: Sequence[int], any_order: bool, known: Sequence[Cnot]
) -> Iterator[tuple[list[int], list[int]]]:
    """The lines of each block, and its outputs."""
    joined = [row | (bool(known) or not any_order) << line for line, row in enumerate(rows)]
    for control, target in known:
        joined[target] |= 1 << control
    found: list[tuple[int, int]] = []
    for output, lines in enumerate(joined):
        outputs = 1 << output
        for other_lines, other_outputs in found:
            if other_lines & lines:
                lines, outputs = lines | other_lines, outputs | other_outputs
        found = [*(each for each in found if not each[0] & lines), (lines, outputs)]
    return ((list(members(lines)), list(members(outputs))) for lines, outputs in found)


def _searched(
    rows: Sequence[int],
    known: Sequence[Cnot],
    steps_per_gate: int,
    counted_gates: int,
    any_order: bool,
    seed: int,
) -> Cnots:
    loose = eliminated(rows, any_order=True)
    found = [loose if any_order else in_order(loose), eliminated(rows, any_order=False)]
    found += [(without_swaps if any_order else plain)(known, len(rows))] * bool(known)
    gates = min(len(each.pairs) for each in found)
    steps = steps_per_gate * min(gates, counted_gates)
    found += _first_searches(rows, any_order, gates, steps // _SEARCHING_PARTS, seed)
    found.sort(key=lambda each: len(each.pairs))
    # Each line that changes takes a gate, so a circuit with no more than that is optimal.
    if len(found[0].pairs) == sum(row.bit_count() > 1 for row in rows):
        return found[0]
    steps = steps_per_gate * min(len(found[0].pairs), counted_gates) // len(_RIVALS)
    for most in _RIVALS:
        rivals = found[: max(1, min(most, steps // _STEPS_PER_RIVAL))]
        jobs = [(x, steps // len(rivals), seed << 16 | most << 8 | i) for i, x in enumerate(rivals)]
        found = in_parallel("shortening CNOTs", lambda x: windows.shortened(*x, any_order), jobs)
        found.sort(key=lambda each: len(each.pairs))
    return found[0]


def _first_searches(
    rows: Sequence[int], any_order: bool, gates: int, steps: int, seed: int
) -> list[Cnots]:
    """As many as the steps allow, each for at most so many gates."""
    levels = steps // len(rows) ** 2
    if levels < min(gates, 2 * len(rows)):
        return []
    measures = windows.measures(any_order)[: max(1, levels // gates)]
    beam, depth = max(1, min(levels // gates // len(measures), _WIDEST_BEAM)), min(gates, levels)
    return in_parallel(
        "searching for CNOTs",
        lambda measure: windows.searched(rows, any_order, measure, beam, depth, seed),
        measures,
    )
