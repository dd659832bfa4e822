"""Stage decomposition, as in a Beneš network.

De Vos and Van Rentergem's decomposition by Young subgroups: f = R f' L, where the stages L and R
flip one line as a function of the others and f' leaves that line alone. Two points that differ only
on the line, at either end, must differ on it in between. Those pairs form cycles, each with two
colourings. So n lines take 2n - 1 stages, and a stage is a Toffoli gate for each cube of an ESOP.

Only the states that can occur are routed; the rest are don't-cares of every stage. A constant line
needs one stage, and its output is a variable for the later ones. A garbage line needs one too,
which is empty unless the outputs would otherwise collide.

The order of the lines and the colourings are searched by pseudo-Kronecker size.
Cost: about n 2^n / 10 gates, and 3^(n-5) steps for each colouring tried.
"""

from collections.abc import Iterator

from revtool.methods.benes import routing
from revtool.methods.benes.stages import routes_for
from revtool.methods.interface import Applicability, Method, likely_if
from revtool.methods.problem import Problem, problem_for
from revtool.model.circuit import Circuit
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget

# On more inputs or lines, stages win only for a permutation in place.
_MOST_INPUTS_IN_AUTO, _MOST_LINES_IN_AUTO = 9, 20


def circuits(problem: Problem, settings: routing.Settings) -> Iterator[Circuit]:
    steps = settings.steps
    placements = problem.placements(routing.placements_worth_trying(problem, steps), settings.seed)
    part = settings.shared_among(len(placements))
    found = [
        (plan, places)
        for places in placements
        for plan in routing.plans(routes_for(problem, places), part)
    ]
    found.sort(key=lambda each: each[0].size)
    # Among small plans the estimate is a poor guide, and trying several is cheap.
    count = 1 + min(steps.runners_up, steps.runners_up_terms // (found[0][0].size + 1))
    for plan, places in found[:count]:
        yield problem.circuit(places, routing.gates_of(plan, problem.width, settings))


def run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    settings = routing.Settings(target.objective, seed, steps.routing)
    return circuits(problem_for(spec, target), settings)


def _applies(spec: Spec, target: Target) -> Applicability:
    problem = problem_for(spec, target)
    is_small = problem.is_within(_MOST_INPUTS_IN_AUTO, _MOST_LINES_IN_AUTO)
    return likely_if(problem.is_complete or is_small, "loses to esop on a function this large")


BENES = Method(
    "benes",
    "Stages that each flip one line, for any permutation.",
    run,
    _applies,
    is_scalable=True,
    steps=lambda budget: budget.routing.part_of(
        budget.routing.planning + budget.routing.minimising
    ),
)
