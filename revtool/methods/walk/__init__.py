"""Large permutations from Toffoli gates of two controls, for a low quantum cost.

The stages are those of `benes/`, but they are not written as cubes, whose many controls are dear.
Random Toffoli gates walk the other lines through ever new functions. After each step, one more
Toffoli gate may add the new line times any sum of the others to the stage's line. Those products
soon span every function, so Gaussian elimination finds the sums that make up the stage.

Steps onto lines that are not settled yet need not be undone, since the later stages are planned
from wherever the states then are. The colouring of the cycles gives columns that cost nothing.
The construction is our own.

Cost: on n lines, a quantum cost of about 2.3 n 2^n whatever the function, and n 8^n bit operations.
"""

import random
from collections.abc import Iterator, Sequence

import numpy as np

from revtool.embedding.words import Words, gather, moved_by, to_signals
from revtool.methods.benes.stages import Routes, cycles_of, routes_for
from revtool.methods.interface import Applicability, Method, cannot, likely_if
from revtool.methods.problem import problem_for
from revtool.methods.walk.stage import stage
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, moved
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime import progress
from revtool.runtime.effort import StepBudget

# On fewer lines a step brings no new product, and on more the method takes hours.
_LINES = range(5, 15)
# On fewer lines than this, ESOP-based stages are cheaper once they are annealed.
_WINNING_LINES = 8
_NUDGES = 12  # So many random gates are tried to make a level even. Each has about even odds.


def _gates_for(routes: Routes, draw: random.Random) -> list[Gate]:
    """The routes must be complete."""
    front: list[Gate] = []
    back: list[Gate] = []
    lines = range(routes.width)
    while left := [i for i in lines if np.any((routes.starts ^ routes.ends) >> i & 1)]:
        progress.report("walking", routes.width - len(left), routes.width)
        nudge, line = _even_level(routes, left, draw)
        routes = routes._replace(starts=moved_by(routes.starts, nudge))
        order = [*(i for i in left if i != line), *(i for i in lines if i not in left), line]
        colours, cycles = routes.ends >> line & 1, None
        if len(left) > 1:  # the last line needs only one stage
            colours, cycles = cycles_of(routes, line)
        first = _stage(routes.starts, colours, cycles, order, len(left) - 1, draw)
        starts = moved_by(routes.starts, first)
        last = _stage(routes.ends, starts >> line & 1, None, order, len(left) - 1, draw)
        routes = routes._replace(starts=starts, ends=moved_by(routes.ends, last))
        front += nudge + first
        back += last
    return front + back[::-1]


def _even_level(routes: Routes, left: Sequence[int], draw: random.Random) -> tuple[list[Gate], int]:
    """A gate or none, and a line whose two stages are then even: an odd one needs every control."""
    for turn in range(_NUDGES if len(left) > 1 else 0):
        target, control = draw.sample(left, 2)
        other = draw.choice([i for i in range(routes.width) if i not in (target, control)])
        nudge = [Gate(1 << target, mask_of([control, other]))] * bool(turn)
        nudged = routes._replace(starts=moved_by(routes.starts, nudge))
        even = {}
        for line in left:
            colours, cycles = cycles_of(nudged, line)
            first, last = (np.sum(colours ^ x >> line & 1) // 2 % 2 for x in nudged[:2])
            if first == last and (not first or np.any(np.bincount(cycles) // 2 % 2)):
                even[line] = int(cycles.max())
        if even:
            return nudge, max(even, key=even.__getitem__)
    return [], left[0]


def _stage(
    points: Words,
    wanted: Words,
    cycles: Words | None,
    order: Sequence[int],
    unsettled: int,
    draw: random.Random,
) -> list[Gate]:
    """Give the last line of the order these values, or on any of the cycles their opposites."""
    lines = len(order) - 1
    rows = np.argsort(gather(points, order))[: 1 << lines]  # where that line is 0
    numbers = np.empty(0, np.int64) if cycles is None else cycles[rows]
    free = [to_signals(numbers == number, [0])[0] for number in np.unique(numbers)]
    signal = to_signals(wanted[rows], [0])[0]
    return [moved(gate, order) for gate in stage(signal, lines, unsettled, free, draw)]


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    problem = problem_for(spec, target)
    if steps.is_alone or problem.width <= steps.walked_lines:
        places = tuple(range(problem.width))
        yield problem.circuit(places, _gates_for(routes_for(problem, places), random.Random(seed)))


def _applies(spec: Spec, target: Target) -> Applicability:
    problem = problem_for(spec, target)
    if not (problem.is_complete and problem.width in _LINES):
        return cannot(f"needs a permutation of {_LINES[0]} to {_LINES[-1]} lines")
    if target.objective.is_uniform:
        return likely_if(False, "takes many gates, which pays only where small ones are cheap")
    return likely_if(problem.width >= _WINNING_LINES, f"loses on under {_WINNING_LINES} lines")


WALK = Method(
    "walk",
    "Stages of small gates, for the quantum cost of a large permutation.",
    _run,
    _applies,
    only_fewest_lines=True,
    floor=lambda target: target.lines << target.lines,
)
