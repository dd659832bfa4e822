"""Run the method that chooses its own width, beside the portfolio or in place of it."""

from collections.abc import Iterator

from revtool.analysis.costs import rank, standing
from revtool.analysis.equivalence import prove_kept
from revtool.embedding.budget import Budget, has_rows
from revtool.methods.interface import Offer
from revtool.methods.multilevel import NETWORK
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES
from revtool.model.netlist import Netlist
from revtool.model.options import AUTO, Objective
from revtool.passes.reduce import Reduction
from revtool.pipeline.portfolio import Candidate, best_candidate, synthesizers
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.work import Work

_TABLED_INPUTS = 12  # of a netlist; on more, the other methods are slow and need far more gates
_CLOSE = 2.5  # times a rival's cost, within which more effort may yet win


def best_of_all(function: Function, budget: Budget, work: Work) -> Candidate:
    options, plain = work.options, function.unpinned
    is_large = isinstance(plain.definition, Netlist) and len(plain.inputs) > _TABLED_INPUTS
    has_rivals = not is_large or (has_rows(plain) and budget.rule != "any")
    if options.needs_network or (options.method == AUTO and not has_rivals):
        return _best(function, budget, work, None)
    ports = len(plain.inputs) + len(plain.outputs)
    if budget.allowed < ports and not has_rows(plain):
        raise LimitError(f"{options.method} needs {ports} lines here; give --lines max")
    if options.method != AUTO or budget.allowed < ports:
        return best_candidate(function, budget, work)
    try:
        rival = best_candidate(function, budget, work)
    except LimitError:
        if options.lines is None:  # the caller lifts the default, rather than squeeze into it
            raise
        rival = None
    if rival and rival.optimal_on >= budget.allowed:
        return rival
    return _best(function, budget, work, rival)


def _best(function: Function, budget: Budget, work: Work, rival: Candidate | None) -> Candidate:
    objective, problem = work.options.objective, Problem(function, min(budget.allowed, LINES))
    found = [rival] if rival else []
    for level in work.levels:
        new = list(_candidates(problem, level, is_alone=not rival, is_last=level == work))
        found += new
        costs = [rank(each.reduction.circuit, objective)[0] for each in found]
        if rival and new and min(costs[1:]) > _CLOSE * costs[0]:
            break
    return min(found, key=lambda each: standing(each.reduction.circuit, objective))


def _candidates(problem: Problem, work: Work, is_alone: bool, is_last: bool) -> Iterator[Candidate]:
    options = work.options
    offer = Offer(options.goal, options.seed, work.steps, work.trial.steps, is_alone, options.bsssn)
    try:
        circuits = list(NETWORK.run(problem, offer))
    except LimitError:
        if is_alone and is_last:
            raise
        return
    for circuit in circuits:
        yield Candidate(NETWORK.name, _reduced(circuit, problem, work.shared_among(len(circuits))))


def _reduced(circuit: Circuit, problem: Problem, work: Work) -> Reduction:
    """After the passes, if what they did can be proved."""
    if work.options.objective is Objective.TOFFOLI and work.options.passes is None:
        return Reduction(circuit)  # the passes save small gates, which this does not count
    reducer = Reducer(work, synthesizers(work), dont_cares=True, loose=problem.loose)
    reduction = reducer.run(circuit)
    is_proved = reduction.circuit is circuit or prove_kept(reduction.circuit, circuit).proved
    return reduction if is_proved else Reduction(circuit)
