"""Provably best circuits: by table on three lines, from both ends on four or five, or by SAT.

Only the table knows quantum cost. The others prove the fewest gates. A further search, by affine
classes, proves the fewest Toffoli gates of a permutation on three or four lines.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.embedding.words import on_lines, scatter, to_words
from revtool.methods.exact import affine, four_lines, one_output, three_lines
from revtool.methods.exact.sat import Formula
from revtool.methods.interface import YES, Applicability, Found, Method, cannot
from revtool.methods.problem import Problem, problem_for
from revtool.model.bits import ones, subsets
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import EFFORTS, Proving, StepBudget

_MOST_LINES = 8
# At the largest size that the effort allows, SAT seldom rules out more than six gates. A formula
# larger than that gets only an eighth of the conflicts.
_LIKELY_GATES, _LONG_SHOT = 6, 8
# On four lines, the other methods hardly ever miss the fewest gates by more than this.
_FAR_OFF = 3


class Outcome(NamedTuple):
    circuit: Circuit | None
    # Nothing has fewer gates than the circuit, or than the bound if there is no circuit.
    proved: bool


def at_once(problem: Problem, target: Target, steps: Proving) -> Outcome:
    """What can be proved in a moment, before any other method has run."""
    if problem.width <= three_lines.LINES:
        return Outcome(_from_table(problem, target), True)
    if not target.objective.is_uniform or not _suits_sat(problem, steps):
        return Outcome(None, False)
    for gates in range(steps.sat_gates + 1):
        formula = Formula(problem, target.library, gates)
        if (answer := formula.solve(steps.sat_conflicts)) is not False:
            # The formula keeps each output on its line, so it proves nothing if they may move.
            is_proved = bool(answer) and not problem.may_move
            return Outcome(formula.circuit() if answer else None, is_proved)
    return Outcome(None, False)


def under(bound: int, problem: Problem, library: Library, steps: Proving) -> Outcome:
    """The circuit with the fewest gates, if it has fewer than the bound."""
    if problem.is_complete and problem.width == 4:
        return _from_both_ends(bound, problem, library, steps)
    if (found := _one_output(bound, problem, library)).proved:
        return found
    best, conflicts = None, steps.sat_conflicts
    while bound and bound - 1 <= steps.sat_gates and _suits_sat(problem, steps):
        formula = Formula(problem, library, bound - 1)
        is_large = (bound - 1) * _states(problem) > _LIKELY_GATES * steps.sat_states
        if not (answer := formula.solve(conflicts // _LONG_SHOT if is_large else conflicts)):
            return Outcome(best, answer is False and not problem.may_move)
        conflicts -= formula.conflicts
        best = formula.circuit()
        bound = len(best.gates)
    return Outcome(best, not bound)


def _suits_sat(problem: Problem, steps: Proving) -> bool:
    return problem.width <= _MOST_LINES and _states(problem) <= steps.sat_states


def _states(problem: Problem) -> int:
    return problem.width << len(problem.inputs)


def _from_table(problem: Problem, target: Target) -> Circuit:
    """The best of the permutations that fit, over all constants and lines for the outputs."""
    paths = (
        three_lines.ncv_paths(problem.width)
        if target.library is Library.NCV
        else three_lines.paths(problem.width, target.library, target.objective)
    )
    table = problem.function.table
    on, care = (to_words(signals, table.inputs) for signals in (table.on, table.care))
    starts = scatter(np.arange(1 << table.inputs), problem.inputs[::-1]) | problem.ones
    free = permutations(range(problem.width), len(table.on))
    found = []
    for places in free if problem.pinned is None or problem.may_move else [problem.pinned]:
        wanted, known = scatter(on, places[::-1]), scatter(care, places[::-1])
        for flipped in subsets(problem.loose):
            rows = np.arange(len(paths.images))
            for start, value, mask in zip(starts ^ flipped, wanted, known, strict=True):
                rows = rows[paths.images[rows, start] & mask == value]
            if len(rows):
                row = int(rows[np.argmin(paths.ranks[rows])])
                found.append((paths.ranks[row], flipped, places, row))
    _, flipped, places, row = min(found)
    return problem.circuit(places, paths.circuit(row)).with_constants_flipped(flipped)


def _one_output(bound: int, problem: Problem, library: Library) -> Outcome:
    function, lines = problem.function, one_output.LINES
    is_bare = problem.width == len(function.inputs) == lines and problem.pinned is None
    if not (is_bare and len(function.outputs) == 1 and function.table.is_complete):
        return Outcome(None, False)
    found, proved = one_output.shortest(on_lines(problem.words, 1).on[0], library, bound - 1)
    return Outcome(problem.circuit((found[0],), found[1]) if found else None, proved)


def _from_both_ends(bound: int, problem: Problem, library: Library, steps: Proving) -> Outcome:
    most = min(bound - 1, steps.mct_gates if library is Library.MCT else steps.mpmct_gates)
    if bound > most + _FAR_OFF + problem.may_move:
        most -= 2  # A proof is then out of reach, and two gates fewer take a tenth of the time.
    for size in range(most + 1):
        for places, images in problem.images_by_order.items():
            if (gates := four_lines.table(library).within(images, size)) is not None:
                return Outcome(problem.circuit(places, gates), True)
    return Outcome(None, most == bound - 1)


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Found]:
    circuit, is_proved = at_once(problem_for(spec, target), target, steps.proving)
    if circuit:
        yield Found(circuit, is_optimal=is_proved)


def _improve(spec: Spec, target: Target, steps: StepBudget, gates: int) -> Outcome:
    return under(gates, problem_for(spec, target), target.library, steps.proving)


def _applies(spec: Spec, target: Target) -> Applicability:
    return YES if target.lines <= _MOST_LINES else cannot(f"takes up to {_MOST_LINES} lines")


def _fewest_toffolis(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Found]:
    """An odd permutation also needs one gate on every line, and is then not proved best."""
    width = len(spec.function.inputs)
    problem = problem_for(spec, target.on(width))
    images = problem.images.tolist()
    is_even = width == 3 or sum(a > b for i, a in enumerate(images) for b in images[i:]) % 2 == 0
    last = [] if is_even else [Gate(1, ones(width) - 1)]
    for gate in last:
        images = list(map(gate.image, images))
    circuit = problem.circuit(tuple(range(width)), [*affine.fewest_toffolis(images), *last])
    is_counted = (target.library, target.objective) == (Library.NCT, TOFFOLI)
    yield Found(circuit, is_optimal=is_even and is_counted)


def _applies_to_toffolis(spec: Spec, target: Target) -> Applicability:
    width = len(spec.function.inputs)
    is_small = width in affine.LINES and problem_for(spec, target.on(width)).is_complete
    return YES if is_small and target.is_indirect else cannot(f"takes up to {_MOST_LINES} lines")


EXACT = Method(
    "exact",
    "The proved best, for small functions.",
    _run,
    _applies,
    efforts=EFFORTS[:1],
    steps=lambda budget: budget.proving.sat_conflicts,
    improve=_improve,
)
EXACT_TOFFOLIS = Method(
    EXACT.name,
    EXACT.summary,
    _fewest_toffolis,
    _applies_to_toffolis,
    is_direct=True,
    needs_rows=False,
    efforts=EFFORTS[:1],
)
