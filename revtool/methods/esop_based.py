"""ESOP-based synthesis: the outputs go on constant lines, from one ESOP for them all.

Fazel, Thornton and Rice's circuit has a gate for each cube and output. Here a cube has one gate,
and CNOTs pass it on. With a constant line for every output no truth table is needed. With fewer,
the remaining outputs replace inputs by stages (`benes/`), which may read the finished ones.

Cost: the minimiser's steps, and the stages'.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from revtool.analysis.costs import likely_cost
from revtool.embedding.line_limit import classes, has_rows
from revtool.embedding.words import at_rows, gather
from revtool.esop.network import networks, terms_for
from revtool.methods.benes import routing
from revtool.methods.benes.stages import Routes, routes_for
from revtool.methods.interface import Applicability, Method, likely_if
from revtool.methods.problem import Places, Problem, problem_for
from revtool.model.bits import mask_of, members, ones
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.limits import WORD_BITS
from revtool.model.spec import Spec
from revtool.model.table import Table
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.passes.polarity import nots
from revtool.runtime.effort import Minimising, StepBudget


class Settings(NamedTuple):
    target: Target
    seed: int
    minimising: Minimising
    stages: routing.Settings

    @classmethod
    def of(cls, target: Target, seed: int, steps: StepBudget) -> "Settings":
        return cls(
            target, seed, steps.minimising, routing.Settings(target.objective, seed, steps.routing)
        )

    def shared_among(self, parts: float) -> "Settings":
        minimising, stages = self.minimising.shared_among(parts), self.stages.shared_among(parts)
        return self._replace(minimising=minimising, stages=stages)


def circuits(problem: Problem, settings: Settings) -> Iterator[Circuit]:
    most = routing.placements_worth_trying(problem, settings.stages.steps)
    placements = problem.placements(most, settings.seed)
    if (lines := _scratch_lines(problem, placements[0])) is not None:
        places = placements[0]
        before = list(nots(problem.ones & mask_of(lines)))
        after = [
            Gate(1 << line, 1 << control)
            for scratch, place in zip(lines, places, strict=True)
            for control, line in ((place, scratch), (scratch, place))
            if scratch != place
        ]
        for gates in _networks(problem.function, problem.inputs, lines, problem.width, settings):
            yield problem.circuit(places, [*before, *gates, *after])
    elif problem.width > WORD_BITS:
        yield _by_parts(problem, settings)
    else:
        part = settings.shared_among(len(placements))
        for places in placements:
            yield problem.circuit(places, route(routes_for(problem, places), problem.inputs, part))


def route(routes: Routes, inputs: Sequence[int], settings: Settings) -> list[Gate]:
    """Gates for routes whose starts differ only on the inputs, and so are rows of a table."""
    fresh = ones(routes.width) & ~mask_of(inputs) & ~routes.garbage
    gates: list[Gate] = []
    if lines := list(members(fresh)):
        rows = gather(routes.starts, inputs[::-1])
        table = at_rows(routes.ends ^ routes.starts, lines, rows, len(inputs))
        gates = _onto(table, inputs, lines, routes.width, settings, not routes.starts[0] & fresh)
        routes = routes._replace(starts=routes.starts & ~fresh | routes.ends & fresh, settled=fresh)
    plan = routing.plans(routes, settings.stages)[0]
    return gates + routing.gates_of(plan, routes.width, settings.stages)


def _onto(
    table: Table,
    inputs: Sequence[int],
    lines: Sequence[int],
    width: int,
    settings: Settings,
    clean: bool = True,
) -> list[Gate]:
    found = _networks(Function.from_table(table), inputs, lines, width, settings, clean)
    return min(found, key=lambda gates: likely_cost(gates, width, settings.target))


def _networks(
    function: Function,
    inputs: Sequence[int],
    lines: Sequence[int],
    width: int,
    settings: Settings,
    clean: bool = True,
) -> list[list[Gate]]:
    terms = terms_for(
        function, width, settings.target.objective, settings.seed, settings.minimising
    )
    return networks(terms, inputs, lines, settings.target.library, clean)


def _scratch_lines(problem: Problem, places: Places) -> list[int] | None:
    """A constant line for each output: its own, or one from which it can move to its own."""
    constants = set(problem.constants)
    spare = iter(sorted(constants - set(places)))
    lines = [place if place in constants else next(spare, -1) for place in places]
    return None if -1 in lines else lines


def _by_parts(problem: Problem, settings: Settings) -> Circuit:
    """Stages need the lines to fit a word, so outputs that tell no rows apart are set aside."""
    table, inputs = problem.function.table, len(problem.inputs)
    telling: list[int] = []
    others: list[int] = []
    distinct = 0
    for j in range(len(table.on)):
        now = int(classes([table.on[k] for k in (*telling, j)], inputs, problem.rows).max())
        needed = now > distinct or len(others) == len(problem.constants)
        (telling if needed else others).append(j)
        distinct = now
    width = problem.width - len(others)
    if width > WORD_BITS or problem.pinned:
        raise LimitError(f"stages would pass the limit of {WORD_BITS} lines; give --lines max")

    def part(outputs: Sequence[int]) -> Table:
        return Table(inputs, tuple(table.on[j] for j in outputs), (table.given,) * len(outputs))

    core = Function.from_table(part(telling))
    inner = next(circuits(Problem(core, width), settings.shared_among(2)))
    aside = range(width, problem.width)
    gates = _onto(part(others), problem.inputs, aside, problem.width, settings)
    places = dict(zip([*telling, *others], [*inner.output_order, *aside], strict=True))
    return problem.circuit(tuple(places[j] for j in sorted(places)), [*gates, *inner.gates])


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    return circuits(problem_for(spec, target), Settings.of(target, seed, steps))


def _applies(spec: Spec, target: Target) -> Applicability:
    problem = problem_for(spec, target)
    if isinstance(problem.function.definition, Xag) and not has_rows(problem.function):
        return likely_if(False, "would take far too many cubes for a netlist this large")
    return likely_if(not problem.is_complete, "does as benes does on a permutation in place")


ESOP = Method(
    "esop",
    "One ESOP for all the outputs, at any width.",
    _run,
    _applies,
    needs_rows=False,
    computes_aside=True,
    is_scalable=True,
    steps=lambda budget: budget.minimising.part_of(budget.minimising.steps),
)
