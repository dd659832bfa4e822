"""Gather the methods' circuits for one width, and spend the steps on the methods that can win.

Those that search first run a heat, on a small part of their steps. Only a method that ends near the
best, and has gained on its quick try, then runs in full.
"""

from functools import partial
from typing import NamedTuple, cast

from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.costs import likely_cost
from revtool.methods.bsssn import BSSSN, with_choices
from revtool.methods.interface import Method
from revtool.methods.problem import Problem
from revtool.methods.registry import METHODS
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work

_HEAT_PARTS = 8
_TINY = 5  # inputs, on which the beam finds the fewest gates, and the rest need only a heat
_FEW_INPUTS = 7  # on which a heat takes nearly as long as the race
# Per cent of the best cost. The passes change quantum cost the more, so its guess is rougher.
_NEAR = {True: 115, False: 150}
_LONG = 500  # gates; on a permutation that needs more, a late starter must lead its heat
_HOPELESS = 6  # times the best quick try; no method gains that much from more steps

Costs = dict[Circuit, int]


class Offered(NamedTuple):
    turn: int  # among its method's, the cheapest first
    cost: int  # that it is likely to have after the passes
    method: str


def offered(problem: Problem, work: Work, reached: int | None) -> dict[Circuit, Offered]:
    """`reached` is the cost of the best circuit from a lower effort."""
    methods = _methods(problem, work)
    if work.options.method in METHODS:
        work = work.shared_among(1 / work.steps.alone)
    is_slow = len(problem.inputs) > _FEW_INPUTS and work.share * _HEAT_PARTS > 2
    has_heats = reached is not None and len(methods) > 1 and is_slow
    is_tiny = len(problem.inputs) <= _TINY and target_for(work.options).objective.is_uniform
    is_tiny &= len(methods) > 1
    quick: dict[Method, int] = work.once(("quick", problem, target_for(work.options)), dict)
    found: dict[Method, Costs] = {}
    known, refusals = [] if reached is None else [reached], list[LimitError]()
    for method in methods:
        if (
            method.floor
            and any(found.values())
            and min(known) < method.floor(_request(problem, work)[1])
        ):
            continue
        if method in quick and quick[method] > _HOPELESS * (min(quick.values()) + 2):
            continue
        is_brief = method.is_scalable and (has_heats or (is_tiny and method in quick))
        level = work.shared_among(_HEAT_PARTS) if is_brief else work
        try:
            found[method] = _run(method, problem, level)
        except LimitError as error:  # an ESOP may be too large where `linear` finds a small one
            refusals.append(error)
        known += found.get(method, {}).values()
    least = {method: min(costs.values()) for method, costs in found.items() if costs}
    if not least:
        raise refusals[0]
    if reached is None:
        quick.update(least)
    best, objective = min(least.values()) + 2, target_for(work.options).for_search.objective
    is_long = problem.is_complete and objective.is_uniform and best > _LONG
    for method, cost in least.items() if has_heats else ():
        near = 100 if is_long and method not in quick else _NEAR[objective.is_uniform]
        if method.is_scalable and 100 * cost <= near * best and cost != quick.get(method):
            found[method] = _run(method, problem, work) | found[method]
    return _in_turns(found)


def _in_turns(found: dict[Method, Costs]) -> dict[Circuit, Offered]:
    offers: dict[Circuit, Offered] = {}
    for method, costs in found.items():
        for turn, circuit in enumerate(sorted(costs, key=costs.__getitem__)):
            offers.setdefault(circuit, Offered(turn, costs[circuit], method.name))
    return offers


def _run(method: Method, problem: Problem, work: Work) -> Costs:
    steps = work.steps._replace(is_alone=work.options.method in METHODS)
    method = with_choices(work.options.bsssn) if method is BSSSN else method
    run = partial(method.run, *_request(problem, work), steps, work.options.seed)
    return _costs(
        work.once((method.name, problem, work), lambda: cast(list[Circuit], list(run()))), work
    )


def _request(problem: Problem, work: Work) -> tuple[Spec, Target]:
    spec = work.once(("spec", problem), lambda: Spec(problem.source, EMBED))
    return spec, target_for(work.options).on(problem.width)


def _costs(circuits: list[Circuit], work: Work) -> Costs:
    return {x: likely_cost(x.gates, len(x.lines), target_for(work.options)) for x in circuits}


def _methods(problem: Problem, work: Work) -> list[Method]:
    request = _request(problem, work)
    if method := METHODS.get(work.options.method):
        if not (answer := method.answer(*request)).is_able:
            raise LimitError(f"{method.name} {answer.reason}; use --method auto")
        return [method]
    wanted = (each for each in METHODS.values() if work.options.effort in each.efforts)
    return [each for each in wanted if each.answer(*request).is_likely]
