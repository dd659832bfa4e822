"""Beam search from both ends, for functions with structure.

A gate at either end changes the function that is left, and the beam keeps those with the fewest
Reed-Muller terms, as in Gupta, Agrawal and Jha's synthesis. Wide functions get only small gates,
CNOTs at the least, which peel off their linear parts. What it leaves goes to `esop_based.py`.

Gates at the start may also change garbage lines for good. So a function with garbage is first
searched for variables in which its outputs are simpler.

Cost: the steps that the effort allows.
"""

from collections.abc import Generator, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from revtool.analysis.costs import likely_cost
from revtool.embedding.words import scatter, to_signals, to_words
from revtool.methods import esop_based
from revtool.methods.benes import routing
from revtool.methods.benes.stages import Routes, routes_for, with_garbage_chosen
from revtool.methods.interface import Applicability, Method, likely_if
from revtool.methods.problem import Places, Problem, problem_for
from revtool.methods.search.beam import Reached, Task, explore
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library, moved
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import EFFORTS, Searching, StepBudget
from revtool.runtime.parallel import in_parallel

_LINES = 16  # Past this many lines, gates are tried only at the start of the circuit.
_WORSE_CHECKPOINTS = 2  # After so many in a row, the earlier states are worse still.
_MANY_TERMS = 2000
_SMALL_SHARE = 0.3  # With at most this share of the steps, one placement fewer is tried.

Start = tuple[Places, list[Gate], Routes]  # the gates so far, and what is left to do


class _Stopping(NamedTuple):
    patience: int  # The search stops after this many levels that do not lower the count of terms.
    checkpoints: int  # This many states on its path are tried as the place to hand over.


# For the gates of a function with garbage, a search seldom recovers from a stall, and the place at
# which `esop` takes over matters more.
_STOPPING, _STOPPING_WITH_GARBAGE = _Stopping(10, 3), _Stopping(4, 6)


class Settings(NamedTuple):
    beam: Searching
    finish: esop_based.Settings  # for what the search leaves
    trial: esop_based.Settings  # for choosing where it should stop
    insists: bool  # A circuit is wanted even if the search finds no structure.
    stopping: _Stopping = _STOPPING

    def shared_among(self, parts: float) -> "Settings":
        return self._replace(
            beam=self.beam.shared_among(parts),
            finish=self.finish.shared_among(parts),
            trial=self.trial.shared_among(parts),
        )


def circuits(problem: Problem, settings: Settings) -> Iterator[Circuit]:
    starts: list[Start] = []
    if not problem.function.table.is_sparse:  # or its terms would be those of the filling
        starts = yield from _starts(problem, settings)
    if starts and problem.width <= _LINES:
        yield from _searched(problem, starts, settings)
    elif settings.insists:
        yield from esop_based.circuits(problem, settings.finish)


def _starts(problem: Problem, settings: Settings) -> Generator[Circuit, None, list[Start]]:
    """Where to search from. A change of variables also gives a circuit as it stands."""
    most = routing.placements_worth_trying(problem, settings.finish.stages.steps)
    placements = problem.placements(
        min(most, settings.beam.placements + (settings.beam.share > _SMALL_SHARE) - 1) or 1,
        settings.finish.seed,
    )
    part = settings.shared_among(3 * len(placements))
    if problem.width > _LINES:  # no other search follows
        part = part._replace(beam=settings.beam.shared_among(len(placements)))
    starts: list[Start] = []
    for places in placements:
        routes = routes_for(problem, places, every_row=True)
        starts.append((places, [], routes))
        if routes.garbage & mask_of(problem.inputs) and (found := _rename(problem, routes, part)):
            front, renamed = found
            rest = esop_based.route(renamed, problem.inputs, part.finish)
            yield problem.circuit(places, front + rest)
            starts.append((places, front, renamed))
    return starts


def _searched(problem: Problem, starts: Sequence[Start], settings: Settings) -> Iterator[Circuit]:
    is_mixed = settings.finish.target.library is Library.MPMCT
    signs = [False, True] if is_mixed and problem.width <= 8 else [False]
    jobs = list(product(starts, [False, True][: 1 + problem.is_complete], signs))
    # The share ignores the signs, so that both libraries can use the same cached searches.
    part = settings.shared_among(len(jobs) // len(signs))

    def run(job: tuple[Start, bool, bool]) -> Circuit | None:
        (places, front, routes), inverse, negative = job
        routes = with_garbage_chosen(routes)
        if inverse:
            ends = routes.starts[routes.ends.argsort()][routes.starts]
            routes = routes._replace(ends=ends)
        gates = _from_both_ends(problem, routes, negative, part)
        if gates is None:
            return None
        return problem.circuit(places, front + (gates[::-1] if inverse else gates))

    yield from filter(None, in_parallel("searching", run, jobs))


def _rename(
    problem: Problem, routes: Routes, settings: Settings
) -> tuple[list[Gate], Routes] | None:
    """Gates onto garbage inputs that simplify the outputs, and the routes after them."""
    lines = [line for line in range(routes.width) if not routes.garbage >> line & 1]
    if not lines:
        return None
    variables = problem.inputs[::-1]
    targets = mask_of(i for i, line in enumerate(variables) if routes.garbage >> line & 1)
    signals, goals = (to_signals(words, lines) for words in (routes.ends, routes.starts))
    task = Task(tuple(signals), tuple(goals), len(variables), targets, use_ends=False)
    path = _explore(task, False, settings)
    if not path or (path[-1].terms > _MANY_TERMS and not problem.has_room):
        return None
    return _most_promising(problem, routes, lines, path, settings)[::2]


def _from_both_ends(
    problem: Problem, routes: Routes, negative: bool, settings: Settings
) -> list[Gate] | None:
    lines = [*problem.inputs[::-1], *problem.constants]
    signals, goals = (to_signals(words, lines) for words in (routes.ends, routes.starts))
    inputs = len(problem.inputs)
    task = Task(tuple(signals), tuple(goals), inputs, (1 << inputs) - 1, use_ends=True)
    path = _explore(task, negative, settings)
    # A large function that has kept most of its terms has no structure that the search can see.
    stuck = not path or path[-1].terms > max(_MANY_TERMS, path[0].terms // 2)
    if stuck and not settings.insists:
        return None
    path = path or [Reached([], [], signals, 0)]
    front, back, rest = _most_promising(problem, routes, lines, path, settings)
    return front + esop_based.route(rest, problem.inputs, settings.finish.shared_among(4)) + back


def _most_promising(
    problem: Problem,
    routes: Routes,
    lines: Sequence[int],
    path: Sequence[Reached],
    settings: Settings,
) -> tuple[list[Gate], list[Gate], Routes]:
    """Among a few states on the path, the one that gives the best quick circuit.

    Near its end the search saves single terms, which a minimised ESOP would not have had.
    """
    variables = [*problem.inputs[::-1], *problem.constants]
    found: list[tuple[int, int, list[Gate], list[Gate], Routes]] = []
    trial, most = settings.trial, settings.stopping.checkpoints
    count = most - (not path[-1].terms)  # a search that got there was on the right way
    for state in path[:: -max(1, len(path) // most)][:count]:
        front, back = ([moved(gate, variables) for gate in side] for side in state[:2])
        rest = routes._replace(
            ends=scatter(to_words(state.signals[::-1], len(problem.inputs)), lines)
        )
        gates = front + esop_based.route(rest, problem.inputs, trial) + back
        found.append(
            (likely_cost(gates, problem.width, trial.target), len(found), front, back, rest)
        )
        if len(found) > min(found)[1] + _WORSE_CHECKPOINTS:
            break
    return min(found)[2:]


def _explore(task: Task, negative: bool, settings: Settings) -> list[Reached]:
    beam, objective = settings.beam, settings.finish.target.objective
    if not objective.is_uniform:
        beam = beam.shared_among(1 / beam.for_cost)
    steps, widest = beam.part_of(beam.steps), beam.part_of(beam.widest)
    return explore(task, negative, objective, steps, widest, settings.stopping.patience)


def run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    finish, trial = (esop_based.Settings.of(target, seed, each) for each in (steps, steps.least))
    problem = problem_for(spec, target)
    has_garbage = target.objective.is_uniform and not problem.is_complete
    stopping = _STOPPING_WITH_GARBAGE if has_garbage else _STOPPING
    return circuits(problem, Settings(steps.searching, finish, trial, steps.is_alone, stopping))


def _applies(spec: Spec, target: Target) -> Applicability:
    return likely_if(problem_for(spec, target).is_within(_LINES), f"is slow past {_LINES} inputs")


SEARCH = Method(
    "search",
    "Beam search from both ends, for functions with structure.",
    run,
    _applies,
    is_scalable=True,
    steps=lambda budget: budget.searching.part_of(budget.searching.steps),
    efforts=EFFORTS[1:],
)
