"""Gather circuits from the methods, reduce the most promising, and prove the best.

Each effort first does all that the one below does, so more effort is never worse.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from revtool.analysis.costs import likely_cost, rank
from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.budget import Budget, budget_for, has_rows
from revtool.methods import exact
from revtool.methods.bsssn import BSSSN
from revtool.methods.cascade import ESOP
from revtool.methods.exact.groups import solve_group
from revtool.methods.interface import Method, Offer
from revtool.methods.problem import Problem
from revtool.methods.registry import METHODS
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES, WORD_BITS
from revtool.model.options import AUTO, BsssnChoices, Objective, SynthOptions
from revtool.passes import interface as pass_interface
from revtool.passes.reduce import Reduction, reduce
from revtool.passes.registry import PASSES
from revtool.pipeline import widths
from revtool.pipeline.oracle import oracle
from revtool.runtime.effort import allowance
from revtool.runtime.parallel import in_parallel

_SPARE_LINES = (1, 3)


class Candidate(NamedTuple):
    method: str
    reduction: Reduction
    optimal_on: int = 0  # the lines on which it is proved that nothing is better


@dataclass(frozen=True)
class Synthesis:
    method: str
    reduction: Reduction
    verdict: Verdict
    budget: Budget
    optimal_on: int = 0

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def synthesize(function: Function, options: SynthOptions) -> Synthesis:
    """The best circuit found, checked against the function."""
    budget = budget_for(function, options.lines, options.oracle)
    if options.oracle:
        return Synthesis(ESOP.name, *oracle(function, options, reduced), budget)
    if options.method == AUTO and options.bsssn != BsssnChoices():
        options = replace(options, method=BSSSN.name)
    method, reduction, optimal_on = best_candidate(function, budget, options)
    return Synthesis(method, reduction, prove(reduction.circuit, function), budget, optimal_on)


def best_candidate(function: Function, budget: Budget, options: SynthOptions) -> Candidate:
    def score(candidate: Candidate) -> tuple[int, ...]:
        circuit = candidate.reduction.circuit
        first, second = rank(circuit, options.objective)
        return first, len(circuit.lines), second

    found: dict[Problem, Candidate] = {}
    for width in widths.worth_trying(function, budget, options.method):
        problem = Problem(function, width)
        try:
            found[problem] = _solve(problem, replace(options, effort=0), None)
        except LimitError:
            if not found:
                raise
            break
        least = min(score(each)[0] for each in found.values())
        if not widths.is_close(score(found[problem])[0], least, problem, options.objective):
            del found[problem]
            break

    widest, wider = next(iter(found)), list[Candidate]()
    for effort in range(options.effort + 1):
        level = replace(options, effort=effort)
        for problem, earlier in found.items():
            # What is optimal on the most lines cannot be beaten on fewer.
            if effort and not (earlier.optimal_on or found[widest].optimal_on):
                part = level.shared_among(widths.rivals(problem, budget))
                found[problem] = _solve(problem, part, earlier)
        best = min(found.values(), key=score)
        wider += _with_spare_lines(best, function, budget, level)
    proofs = (each.optimal_on for each in found.values() if score(each)[0] == score(best)[0])
    return min([best._replace(optimal_on=max(proofs)), *wider], key=score)


def _solve(problem: Problem, options: SynthOptions, earlier: Candidate | None) -> Candidate:
    """The best of the earlier result and of what this effort finds."""
    use_exact = options.method in (AUTO, exact.NAME)
    goal, steps = options.goal, allowance(options.effort).proving
    if use_exact and not earlier and (circuit := exact.at_once(problem, goal, steps).circuit):
        return Candidate(exact.NAME, Reduction(circuit, {}), problem.width)

    def cost(candidate: Candidate) -> tuple[int, int]:
        return rank(candidate.reduction.circuit, options.objective)

    best = min([*filter(None, [earlier]), *_reduced(problem, options)], key=cost)
    if use_exact:
        circuit, proved = exact.under(
            len(best.reduction.circuit.gates), problem, goal.library, steps
        )
        if circuit:
            best = min(best, Candidate(exact.NAME, _reduce(circuit, problem, options)), key=cost)
        if proved and options.objective is Objective.GATES:
            best = best._replace(optimal_on=problem.width)
    return best


def _reduced(problem: Problem, options: SynthOptions) -> list[Candidate]:
    """The most promising circuits, taken from each method in turn, after the passes."""
    costs: dict[Circuit, tuple[int, int, str]] = {}
    steps, trial = (allowance(effort, options.share) for effort in (options.effort, 0))
    offer = Offer(
        options.goal, options.seed, steps, trial, options.method in METHODS, options.bsssn
    )
    for method in _methods(problem, options):
        offered = {
            circuit: likely_cost(circuit.gates, len(circuit.lines), options.goal)
            for circuit in method.run(problem, offer)
        }
        for turn, circuit in enumerate(sorted(offered, key=offered.__getitem__)):
            costs.setdefault(circuit, (turn, offered[circuit], method.name))
    least = min(cost for _, cost, _ in costs.values())
    bound = 3 * least // 2 + 6  # in integers, since a wide gate's cost can be beyond any float
    hopeful = [c for c in sorted(costs, key=costs.__getitem__) if costs[c][1] <= bound]
    totals = accumulate(len(circuit.gates) for circuit in hopeful[: steps.circuits])
    chosen = hopeful[: max(1, sum(total <= steps.circuits_gates for total in totals))]
    part = options.shared_among(len(chosen))
    done = in_parallel("reducing", lambda circuit: _reduce(circuit, problem, part), chosen)
    return [Candidate(costs[c][2], reduction) for c, reduction in zip(chosen, done, strict=True)]


def _methods(problem: Problem, options: SynthOptions) -> list[Method]:
    if method := METHODS.get(options.method):
        if method.needs_rows and not (has_rows(problem.function) and problem.width <= WORD_BITS):
            raise LimitError(
                f"the function is over the limit of {method.name}; use --method auto or esop"
            )
        return [method]
    left_out = allowance(options.effort).left_out
    return [each for each in METHODS.values() if each.name not in left_out and each.suits(problem)]


def _reduce(circuit: Circuit, problem: Problem, options: SynthOptions) -> Reduction:
    return reduced(circuit, options, dont_cares=True, loose=problem.loose & circuit.constants)


def reduced(
    circuit: Circuit,
    options: SynthOptions,
    dont_cares: bool = False,
    loose: int = 0,
    in_optimize: bool = False,
) -> Reduction:
    """After the passes that suit the driver."""
    steps = allowance(options.effort, options.share)
    passes = [each for each in PASSES.values() if dont_cares or not each.needs_dont_cares]
    limits = dict(steps.most_gates)
    if in_optimize:
        passes.sort(key=lambda each: (not each.needs_dont_cares, not each.opens_optimize))
        limits |= steps.most_gates_in_optimize
    else:
        passes = [each for each in passes if each.in_synth]
    part = options.shared_among(1.5)
    synthesizers = [
        partial(_afresh, options=replace(part, effort=effort))
        for effort in sorted({0, options.effort})
    ]
    offer = pass_interface.Offer(
        options.goal, options.seed, steps, dont_cares, loose, synthesizers, solve_group
    )
    most_gates = {name: most * options.share for name, most in limits.items()}
    return reduce(circuit, passes if options.optimize else [], offer, most_gates)


def _afresh(function: Function, options: SynthOptions) -> Circuit:
    width = len(function.inputs)
    return best_candidate(function, Budget(width, width, "min"), options).reduction.circuit


def _with_spare_lines(
    best: Candidate, function: Function, budget: Budget, options: SynthOptions
) -> Iterator[Candidate]:
    """A gate costs less when it leaves lines free, and the passes can borrow them."""
    circuit = best.reduction.circuit
    if options.objective is Objective.GATES or all(gate.size <= 4 for gate in circuit.gates):
        return
    for width in (len(circuit.lines) + spare for spare in _SPARE_LINES):
        if width <= min(budget.allowed, LINES):
            problem = Problem(function, width)
            added = problem.circuit(circuit.output_order, ()).lines[len(circuit.lines) :]
            wider = replace(circuit, lines=circuit.lines + added)
            yield Candidate(best.method, _reduce(wider, problem, options.shared_among(2)))
