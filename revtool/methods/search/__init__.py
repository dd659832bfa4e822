"""Beam search from both ends, for functions with structure.

A gate at either end changes the function that is left, and the beam keeps those with the fewest
Reed-Muller terms, as in Gupta, Agrawal and Jha's synthesis. Wide functions get only small gates,
CNOTs at the least, which peel off their linear parts. What it leaves goes to `cascade.py`.

Gates at the start may also change garbage lines for good. So a function with garbage is first
searched for variables in which its outputs are simpler.

Cost: the steps that the effort allows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from revtool.analysis.costs import likely_cost
from revtool.embedding.words import scatter, to_signals, to_words
from revtool.methods import cascade
from revtool.methods.benes import routing
from revtool.methods.benes.stages import Routes, routes_for, with_garbage_chosen
from revtool.methods.problem import Places, Problem
from revtool.methods.search.beam import Reached, Task, explore
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, moved
from revtool.model.options import Library, Method, SynthOptions
from revtool.runtime.parallel import in_parallel

_STEPS = (10**8, 2 * 10**9, 2 * 10**10, 10**11)  # by effort
_DEPTH = 200
_LINES = 16  # for gates at the end
_CHECKPOINTS = 3
_MANY_TERMS = 2000


def circuits(problem: Problem, options: SynthOptions) -> Iterator[Circuit]:
    if problem.function.table.is_sparse:  # its terms would be those of the filling
        if options.method is Method.SEARCH:
            yield from cascade.circuits(problem, options)
        return
    most = min(routing.placements_worth_trying(problem, options), 1 + 2 * options.effort)
    starts: list[tuple[Places, list[Gate], Routes]] = []
    placements = problem.placements(most, options.seed)
    for places in placements:
        routes = routes_for(problem, places, every_row=True)
        starts.append((places, [], routes))
        part = options.shared_among(3 * len(placements))
        if routes.garbage & mask_of(problem.inputs) and (found := _rename(problem, routes, part)):
            front, renamed = found
            yield problem.circuit(places, front + cascade.route(renamed, problem.inputs, part))
            starts.append((places, front, renamed))
    if problem.width > _LINES:
        if options.method is Method.SEARCH:
            yield from cascade.circuits(problem, options)
        return

    signs = [False, True] if options.library is Library.MPMCT and problem.width <= 8 else [False]
    jobs = list(product(starts, [False, True][: 1 + problem.is_complete], signs))
    part = options.shared_among(len(jobs))

    def run(job: tuple[tuple[Places, list[Gate], Routes], bool, bool]) -> Circuit | None:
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
    problem: Problem, routes: Routes, options: SynthOptions
) -> tuple[list[Gate], Routes] | None:
    """Gates onto garbage inputs that simplify the outputs, and the routes after them."""
    lines = [line for line in range(routes.width) if not routes.garbage >> line & 1]
    if not lines:
        return None
    variables = problem.inputs[::-1]
    targets = mask_of(i for i, line in enumerate(variables) if routes.garbage >> line & 1)
    signals, goals = (to_signals(words, lines) for words in (routes.ends, routes.starts))
    task = Task(signals, goals, len(variables), targets, use_ends=False)
    path = explore(task, False, options.objective, _steps(options), _DEPTH)
    if not path or (path[-1].terms > _MANY_TERMS and not problem.has_room):
        return None
    return _most_promising(problem, routes, lines, path, options)[::2]


def _from_both_ends(
    problem: Problem, routes: Routes, negative: bool, options: SynthOptions
) -> list[Gate] | None:
    lines = [*problem.inputs[::-1], *problem.constants]
    signals, goals = (to_signals(words, lines) for words in (routes.ends, routes.starts))
    inputs = len(problem.inputs)
    task = Task(signals, goals, inputs, (1 << inputs) - 1, use_ends=True)
    path = explore(task, negative, options.objective, _steps(options), _DEPTH)
    # A large function that has kept most of its terms has no structure that the search can see.
    stuck = not path or path[-1].terms > max(_MANY_TERMS, path[0].terms // 2)
    if stuck and options.method is not Method.SEARCH:
        return None
    path = path or [Reached([], [], signals, 0)]
    front, back, rest = _most_promising(problem, routes, lines, path, options)
    return front + cascade.route(rest, problem.inputs, options.shared_among(4)) + back


def _most_promising(
    problem: Problem,
    routes: Routes,
    lines: Sequence[int],
    path: Sequence[Reached],
    options: SynthOptions,
) -> tuple[list[Gate], list[Gate], Routes]:
    """Among a few states on the path, the one that gives the best quick circuit.

    Near its end the search saves single terms, which a minimised ESOP would not have had.
    """
    variables = [*problem.inputs[::-1], *problem.constants]
    quick = replace(options, effort=0)
    found: list[tuple[int, int, list[Gate], list[Gate], Routes]] = []
    for state in path[:: -max(1, len(path) // _CHECKPOINTS)][:_CHECKPOINTS]:
        front, back = ([moved(gate, variables) for gate in side] for side in state[:2])
        rest = routes._replace(
            ends=scatter(to_words(state.signals[::-1], len(problem.inputs)), lines)
        )
        gates = front + cascade.route(rest, problem.inputs, quick) + back
        found.append((likely_cost(gates, problem.width, options), len(found), front, back, rest))
    return min(found)[2:]


def _steps(options: SynthOptions) -> int:
    return int(_STEPS[options.effort] * options.share)
