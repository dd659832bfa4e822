"""Gather circuits from the methods, reduce the most promising, and keep the best.

Each effort first does all that the one below does, so more effort is never worse.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from revtool.analysis.chain import CircuitChain
from revtool.embedding.line_limit import LineLimit
from revtool.methods import exact
from revtool.methods.problem import Problem
from revtool.methods.registry import METHODS
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES
from revtool.model.options import AUTO, SynthOptions
from revtool.passes.interface import Synthesizer
from revtool.passes.reduce import Reduction
from revtool.pipeline import widths
from revtool.pipeline.offers import offered
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work

_SPARE_LINES = (1, 3)
_SPARE_GAIN = 4 / 3  # a spare line takes about a third off large gates, and little off a walk
_SLACK = 2  # the passes divide the quantum cost of large cubes by about this
_AFRESH_PARTS = 1.5  # of the effort, of which a pass that synthesizes afresh gets one


class Candidate(NamedTuple):
    method: str
    reduction: Reduction
    optimal_on: int = 0  # the lines on which it is proved that nothing is better
    source: Circuit | None = None  # before the passes
    runner_up: "Candidate | None" = None  # just behind, but with more to gain from a spare line
    chain: CircuitChain | None = None  # the proofs of the steps that made it


def best_candidate(function: Function, limit: LineLimit, work: Work) -> Candidate:
    options = work.options

    def score(candidate: Candidate) -> tuple[int, ...]:
        return target_for(options).objective.standing(candidate.reduction.circuit)

    found: dict[Problem, Candidate] = {}
    for width in widths.worth_trying(function, limit, options.method):
        problem = work.once((function, width), partial(Problem, function, width))
        try:
            found[problem] = work.once((problem, work.trial), partial(_solve, problem, work.trial))
        except LimitError:
            if not found:
                raise
            break
        least = min(score(each)[0] for each in found.values())
        if not widths.is_close(
            score(found[problem])[0], least, problem, target_for(options).objective
        ):
            del found[problem]
            break

    widest, wider = next(iter(found)), list[tuple[Candidate, Problem]]()
    for level in work.levels:
        for problem, earlier in found.items() if level != work.trial else ():
            part = level.shared_among(widths.rivals(problem, limit))
            # What is optimal on the most lines cannot be beaten on fewer.
            is_settled = bool(earlier.optimal_on or found[widest].optimal_on)
            task = partial(_improved, problem, part, earlier, is_settled)
            found[problem] = work.once((problem, part, is_settled), task)
        best = min(found.values(), key=score)
        for each in filter(None, [best, best.runner_up]):
            wider += _with_spare_lines(each, function, limit, level)
        if wider:
            leader, problem = min(wider, key=lambda each: score(each[0]))
            wider = [(_finished(leader, problem, level), problem)]
    proofs = (each.optimal_on for each in found.values() if score(each)[0] == score(best)[0])
    return min([best._replace(optimal_on=max(proofs)), *(each for each, _ in wider)], key=score)


def synthesizers(work: Work) -> list[Synthesizer]:
    """For a pass: the least effort and then the full one, each by every method and pass."""

    def afresh(level: Work, function: Function) -> Circuit:
        width = len(function.inputs)
        return best_candidate(function, LineLimit(width, width, "min"), level).reduction.circuit

    given, goal = work.options, target_for(work.options).for_search
    plain = SynthOptions(
        AUTO, goal.library, goal.objective.name, effort=given.effort, seed=given.seed
    )
    part = Work(plain, work.share).shared_among(_AFRESH_PARTS)
    return [partial(afresh, level) for level in dict.fromkeys([part.trial, part])]


def _improved(problem: Problem, work: Work, earlier: Candidate, is_settled: bool) -> Candidate:
    return _finished(earlier if is_settled else _solve(problem, work, earlier), problem, work)


def _solve(problem: Problem, work: Work, earlier: Candidate | None = None) -> Candidate:
    """The best of the earlier result and of what this effort finds."""
    options = work.options
    use_exact = options.method in (AUTO, exact.NAME)
    goal, steps = target_for(options), work.steps.proving
    if use_exact and not earlier and (circuit := exact.at_once(problem, goal, steps).circuit):
        return Candidate(exact.NAME, Reduction(circuit), problem.width)

    def cost(candidate: Candidate) -> tuple[int, int]:
        return target_for(options).objective.rank(candidate.reduction.circuit)

    kept = [earlier, earlier.runner_up] if earlier else []
    tried = sorted([*filter(None, kept), *_reduced(problem, work, earlier)], key=cost)
    best, slack = tried[0], next((each for each in tried if not _is_tight(each.method)), None)
    if slack and slack is not best:
        is_close = cost(slack)[0] <= _SPARE_GAIN * cost(best)[0]
        best = best._replace(runner_up=slack if is_close else None)
    if use_exact:
        circuit, proved = exact.under(
            len(best.reduction.circuit.gates), problem, goal.library, steps
        )
        if circuit:
            best = min(best, Candidate(exact.NAME, _reducer(problem, work).run(circuit)), key=cost)
        if proved and target_for(options).objective.is_uniform:
            best = best._replace(optimal_on=problem.width)
    return best


def _reduced(problem: Problem, work: Work, earlier: Candidate | None) -> list[Candidate]:
    """The most promising circuits, taken from each method in turn, after the passes."""
    reached = earlier and target_for(work.options).objective.rank(earlier.reduction.circuit)[0]
    costs, steps = offered(problem, work, reached), work.steps
    least = min(cost * (_SLACK if _is_tight(x) else 1) for _, cost, x in costs.values())
    bound = 3 * least // 2 + 6  # in integers, since a wide gate's cost can be beyond any float
    hopeful = [c for c in sorted(costs, key=costs.__getitem__) if costs[c].cost <= bound]
    tight = [c for c in hopeful if _is_tight(costs[c].method)]
    hopeful = [c for c in hopeful if c not in tight]
    totals = accumulate(len(circuit.gates) for circuit in hopeful[: steps.circuits])
    chosen = hopeful[: max(1, sum(total <= steps.circuits_gates for total in totals))] + tight
    reducer = _reducer(problem, work)
    if earlier and not reducer.takes_steps:  # so it would only give the earlier result again
        chosen = [circuit for circuit in chosen if circuit != earlier.source]
    done = reducer.race(chosen)
    return [Candidate(costs[c].method, new, source=c) for c, new in zip(chosen, done, strict=True)]


def _is_tight(method: str) -> bool:
    """Whether the method's circuits leave the passes little to take."""
    return method in METHODS and METHODS[method].floor is not None


def _reducer(problem: Problem, work: Work) -> Reducer:
    return Reducer(work, synthesizers(work), dont_cares=True, loose=problem.loose)


def _finished(candidate: Candidate, problem: Problem, work: Work) -> Candidate:
    return candidate._replace(reduction=_reducer(problem, work).finish(candidate.reduction))


def _with_spare_lines(
    best: Candidate, function: Function, limit: LineLimit, work: Work
) -> Iterator[tuple[Candidate, Problem]]:
    """A gate costs less when it leaves lines free, and the passes can borrow them."""
    circuit = best.reduction.circuit
    if target_for(work.options).objective.is_uniform or all(
        gate.size <= 4 for gate in circuit.gates
    ):
        return
    for width in (len(circuit.lines) + spare for spare in _SPARE_LINES):
        if width <= min(limit.allowed, LINES):
            problem = Problem(function, width)
            added = problem.circuit(circuit.output_order, ()).lines[len(circuit.lines) :]
            wider = replace(circuit, lines=circuit.lines + added)
            task = partial(_reducer(problem, work.shared_among(2)).run, wider)
            yield Candidate(best.method, work.once(("wider", wider, work), task)), problem
