"""Run the method that chooses its own width, beside the portfolio or in place of it."""

from contextlib import suppress
from functools import partial

from revtool.analysis.chain import CircuitChain
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.embedding.line_limit import LineLimit, has_rows, is_permutation
from revtool.methods.multilevel import NETWORK, proved_circuits
from revtool.methods.problem import Problem
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES
from revtool.model.netlist import Netlist
from revtool.model.options import AUTO
from revtool.model.target import Target
from revtool.passes.reduce import Reduction
from revtool.pipeline import rivals
from revtool.pipeline.portfolio import Candidate, best_candidate, synthesizers
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.targets import for_network, target_for
from revtool.pipeline.work import Work

FEW_INPUTS = 8  # on which the beam search sees most structure
_TIGHT_PARTS = 2  # of the effort, of which the network gets one if it has no work line
_TABLED_INPUTS = 12  # of a netlist; on more, the other methods are slow and need far more gates


def candidates(
    function: Function, limit: LineLimit, request: Target, work: Work
) -> list[Candidate]:
    options, plain = work.options, function.unpinned
    has_rivals = not is_large(plain) or (has_rows(plain) and limit.rule != "any")
    if options.method == NETWORK.name or (options.method == AUTO and not has_rivals):
        return _by_network(function, limit, work, is_alone=True)
    ports = len(plain.inputs) + len(plain.outputs)
    if limit.allowed < ports and not has_rows(plain):
        raise LimitError(f"{options.method} needs {ports} lines here; give --lines max")
    if target_for(options).is_indirect:
        return _for_quantum(function, limit, request, work)
    # Without a line for each output, the searches see all that a small function's graph could show.
    is_small = len(plain.inputs) <= FEW_INPUTS and target_for(options).objective.is_uniform
    if options.method != AUTO or limit.allowed < (ports if is_small else len(plain.inputs) + 1):
        return [best_candidate(function, limit, work)]
    if limit.allowed > ports and len(plain.inputs) > FEW_INPUTS and is_permutation(plain):
        quick = best_candidate(function, limit, work.trial)
        found = _by_network(function, limit, work, is_alone=False, rival=quick)
        if found and rivals.is_far_behind([quick], found, request):
            return found  # `nesting` still solves it in place, where a search may yet win
    try:
        rival = best_candidate(function, limit, work)
    except LimitError:
        if options.lines is None or limit.allowed < ports:  # the caller lifts a default
            raise
        return _by_network(function, limit, work, is_alone=True)
    if rival.optimal_on >= limit.allowed:
        return [rival]
    return [rival, *_by_network(function, limit, work, is_alone=False, rival=rival)]


def is_large(function: Function) -> bool:
    return isinstance(function.definition, Netlist) and len(function.inputs) > _TABLED_INPUTS


def _for_quantum(
    function: Function, limit: LineLimit, request: Target, work: Work
) -> list[Candidate]:
    """Here the network is the likelier to win, so it goes first."""
    plain, found = function.unpinned, []
    if work.options.method == AUTO:
        is_roomy = limit.allowed >= len(plain.inputs) + len(plain.outputs)
        with suppress(LimitError):
            found = _by_network(function, limit, work, is_alone=is_roomy)
    if rivals.is_out_of_reach(found, plain, request):
        return found
    return rivals.joining(found, function, limit, request, work)


def _by_network(
    function: Function, limit: LineLimit, work: Work, is_alone: bool, rival: Candidate | None = None
) -> list[Candidate]:
    work = work.towards(for_network(target_for(work.options)))
    objective, problem = (
        target_for(work.options).objective,
        Problem(function, min(limit.allowed, LINES)),
    )
    is_tight = problem.width <= len(problem.inputs) + len(problem.function.outputs)
    found: list[Candidate] = []
    if rival and is_tight:
        work = work.shared_among(_TIGHT_PARTS)
    for level in work.levels:
        task = partial(_candidates, problem, level, is_alone)
        try:
            new = work.once((NETWORK.name, function, problem.width, level, is_alone), task)
        except LimitError:
            if is_alone and level == work:
                raise
            continue
        found += new
        costs = [objective.rank(each.reduction.circuit)[0] for each in found]
        if rival and new and min(costs) > rivals.CLOSE * objective.rank(rival.reduction.circuit)[0]:
            break
        if rival and not new and is_tight:  # shrinking frees a few lines, and not all of them
            break
    return found


def _candidates(problem: Problem, work: Work, is_alone: bool) -> list[Candidate]:
    chains = list(proved_circuits(problem, work.offer(is_alone)))
    return [_reduced(each, problem, work.shared_among(len(chains))) for each in chains]


def _reduced(chain: CircuitChain, problem: Problem, work: Work) -> Candidate:
    """After the passes, if what they did can be proved."""
    plain = Candidate(NETWORK.name, Reduction(chain.circuit), chain=chain)
    if target_for(work.options).objective is TOFFOLI and work.options.passes is None:
        return plain  # the passes save small gates, which this does not count
    reducer = Reducer(work, synthesizers(work), dont_cares=True, loose=problem.loose)
    reduction = reducer.run(chain.circuit)
    longer = chain.then(reduction.circuit)
    return Candidate(NETWORK.name, reduction, chain=longer) if longer else plain
