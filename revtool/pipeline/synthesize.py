"""Gather circuits from the methods, reduce the most promising, and prove the best.

Each effort first does all that the one below does, so more effort is never worse.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import accumulate
from typing import NamedTuple

from revtool.analysis.costs import likely_cost, rank
from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.budget import Budget, budget_for, has_rows
from revtool.methods import exact
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES, WORD_BITS
from revtool.model.options import Method, Objective, SynthOptions
from revtool.passes.reduce import Reduction, reduce
from revtool.pipeline import widths
from revtool.pipeline.oracle import oracle
from revtool.runtime.parallel import in_parallel


def _narrow(inputs: int, lines: int = WORD_BITS) -> Callable[[Problem], bool]:
    return lambda problem: len(problem.inputs) <= inputs and problem.width <= lines


# Each is the module of its name, whose `circuits` may have negative controls. With it stand the
# least effort at which `auto` runs it, and the problems that it suits.
METHODS: dict[Method, tuple[int, Callable[[Problem], bool]]] = {
    Method.ESOP: (0, lambda problem: not problem.is_complete),
    Method.BENES: (0, lambda problem: problem.is_complete or _narrow(9, 20)(problem)),
    Method.SEARCH: (1, _narrow(16)),
    Method.BSSSN: (1, _narrow(7, 8)),
}

# By effort: the most circuits to reduce, and their gates in all. The first is always reduced.
_CIRCUITS = (1, 4, 8, 16)
_GATES = (0, 400, 2000, 10_000)
_SPARE_LINES = (1, 3)


class Candidate(NamedTuple):
    method: Method
    reduction: Reduction
    optimal_on: int = 0  # the lines on which it is proved that nothing is better


@dataclass(frozen=True)
class Synthesis:
    method: Method
    reduction: Reduction
    verdict: Verdict
    budget: Budget
    optimal_on: int = 0

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def synthesize(function: Function, options: SynthOptions) -> Synthesis:
    """The best circuit found, checked against the function."""
    budget = budget_for(function, options)
    if options.oracle:
        return Synthesis(Method.ESOP, *oracle(function, options), budget)
    if options.method is Method.AUTO and options.sets_bsssn:
        options = replace(options, method=Method.BSSSN)
    method, reduction, optimal_on = best_candidate(function, budget, options)
    return Synthesis(method, reduction, prove(reduction.circuit, function), budget, optimal_on)


def best_candidate(function: Function, budget: Budget, options: SynthOptions) -> Candidate:
    def score(candidate: Candidate) -> tuple[int, ...]:
        circuit = candidate.reduction.circuit
        first, second = rank(circuit, options.objective)
        return first, len(circuit.lines), second

    found: dict[Problem, Candidate] = {}
    for width in widths.worth_trying(function, budget, options):
        problem = Problem(function, width)
        try:
            found[problem] = _solve(problem, replace(options, effort=0), None)
        except LimitError:
            if not found:
                raise
            break
        least = min(score(each)[0] for each in found.values())
        if not widths.is_close(score(found[problem])[0], least, problem, options):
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
    use_exact = options.method in (Method.AUTO, Method.EXACT)
    if use_exact and not earlier and (circuit := exact.at_once(problem, options).circuit):
        return Candidate(Method.EXACT, Reduction(circuit, {}), problem.width)

    def cost(candidate: Candidate) -> tuple[int, int]:
        return rank(candidate.reduction.circuit, options.objective)

    best = min([*filter(None, [earlier]), *_reduced(problem, options)], key=cost)
    if use_exact:
        circuit, proved = exact.under(len(best.reduction.circuit.gates), problem, options)
        if circuit:
            best = min(best, Candidate(Method.EXACT, _reduce(circuit, problem, options)), key=cost)
        if proved and options.objective is Objective.GATES:
            best = best._replace(optimal_on=problem.width)
    return best


def _reduced(problem: Problem, options: SynthOptions) -> list[Candidate]:
    """The most promising circuits, taken from each method in turn, after the passes."""
    costs: dict[Circuit, tuple[int, int, Method]] = {}
    for method in _methods(problem, options):
        module = import_module(f"revtool.methods.{'cascade' if method is Method.ESOP else method}")
        offered = {
            circuit: likely_cost(circuit.gates, len(circuit.lines), options)
            for circuit in module.circuits(problem, options)
        }
        for turn, circuit in enumerate(sorted(offered, key=offered.__getitem__)):
            costs.setdefault(circuit, (turn, offered[circuit], method))
    least = min(cost for _, cost, _ in costs.values())
    bound = 3 * least // 2 + 6  # in integers, since a wide gate's cost can be beyond any float
    hopeful = [c for c in sorted(costs, key=costs.__getitem__) if costs[c][1] <= bound]
    totals = accumulate(len(circuit.gates) for circuit in hopeful[: _CIRCUITS[options.effort]])
    chosen = hopeful[: max(1, sum(total <= _GATES[options.effort] for total in totals))]
    part = options.shared_among(len(chosen))
    done = in_parallel("reducing", lambda circuit: _reduce(circuit, problem, part), chosen)
    return [Candidate(costs[c][2], reduction) for c, reduction in zip(chosen, done, strict=True)]


def _methods(problem: Problem, options: SynthOptions) -> list[Method]:
    if options.method in METHODS:
        fits = has_rows(problem.function) and problem.width <= WORD_BITS
        if not fits and options.method is not Method.ESOP:
            raise LimitError(
                f"the function is over the limit of {options.method}; use --method auto or esop"
            )
        return [options.method]
    return [
        method
        for method, (effort, suits) in METHODS.items()
        if effort <= options.effort and suits(problem)
    ]


def _reduce(circuit: Circuit, problem: Problem, options: SynthOptions) -> Reduction:
    return reduce(circuit, options, dont_cares=True, loose=problem.loose & circuit.constants)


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
