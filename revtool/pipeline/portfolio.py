"""Run one portfolio for a round: its methods, and then the passes over their best circuits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from revtool.analysis.costs import likely_cost
from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.lines import name_lines
from revtool.methods.interface import Found, Method
from revtool.methods.problem import problem_for
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.spec import Spec
from revtool.passes.reduce import Reduction
from revtool.pipeline.plan import Plan, Portfolio
from revtool.pipeline.reducing import Reducer
from revtool.runtime.effort import StepBudget

SCREENING_PARTS = 8  # A screening round gets the effort's steps divided by this.

# Margins in per cent of the best estimate, within which a job goes on.
_AFTER_LOWER_EFFORT = 600  # More steps hardly ever gain a method as much as this.
_AFTER_SCREENING = 115
_IF_COSTS_DIFFER = 150  # The passes change the cost of large gates far more than their number.
_IF_PERMUTATION = 103  # Its structure shows in the screening round, or not at all.
_WORTH_PASSES = 150  # Circuits within this margin go through the passes.
_SLACK = 2  # This is added to the best estimate, so that a very low one rules out less.

_SPARE_LINES = (1, 3)  # The first lets every large gate borrow a line, and more help the largest.


class Round(NamedTuple):
    effort: int
    is_screening: bool = False

    @property
    def passes_effort(self) -> int:
        """A screening round has only the quickest passes."""
        return 0 if self.is_screening else self.effort


class Candidate(NamedTuple):
    method: str
    reduction: Reduction
    optimal_on: int = 0  # the lines on which it is proved that nothing is better
    chain: CircuitChain | None = None  # the proofs of the steps that made it

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


class _Estimated(NamedTuple):
    cost: int  # that the circuit is likely to have after the passes
    method: Method
    found: Found


class PortfolioRun:
    """What a portfolio's jobs have found for one spec so far."""

    def __init__(self, plan: Plan, portfolio: Portfolio, spec: Spec, reducer: Reducer) -> None:
        self._plan, self._portfolio, self._spec = plan, portfolio, spec
        self._target, self._reducer = portfolio.target, reducer
        self._found: dict[Method, list[_Estimated]] = {}  # the cheapest first
        self._last_round: Round | None = None
        self._best: dict[int, Candidate] = {}  # by the spare lines that were added
        self._done: dict[int, set[Circuit]] = {}  # those that have had the passes, by effort
        self.refusal: LimitError | None = None

    @property
    def best(self) -> Candidate | None:
        return self._best.get(0)

    @property
    def has_tried_all(self) -> bool:
        return len(self._found) == len(self._portfolio.methods)

    def synthesize(self, turn: Round) -> None:
        """A job that does not scale runs in full when the others are screened, and not again."""
        is_screened = self._last_round == Round(turn.effort, is_screening=True)
        margin = self._screening_margin() if is_screened else _AFTER_LOWER_EFFORT
        costs = {method: each[0].cost for method, each in self._found.items() if each}
        bound = margin * (min(costs.values(), default=0) + _SLACK) // 100
        for method in self._portfolio.methods:
            is_due = turn.effort in self._plan.efforts(method)
            # A job with no circuit so far gets a try at each effort, but not a second one.
            is_promising = costs[method] <= bound if method in costs else not is_screened
            if is_due and is_promising and (method.is_scalable or not is_screened):
                kept = self._found[method] if is_screened else []
                new = sorted([*self._run(method, turn), *kept], key=lambda each: each.cost)
                self._found[method] = new
                if new and new[0].found.is_optimal:
                    break
        self._last_round = turn

    def _screening_margin(self) -> int:
        if not self._target.objective.is_uniform:
            return _IF_COSTS_DIFFER
        is_complete = problem_for(self._spec, self._target).is_complete
        return _IF_PERMUTATION if is_complete else _AFTER_SCREENING

    def _run(self, method: Method, turn: Round) -> Iterator[_Estimated]:
        parts = SCREENING_PARTS if turn.is_screening and method.is_scalable else 1
        steps = self._plan.steps(method, turn.effort, self._reducer.share / parts)
        try:
            for each in method.run(self._spec, self._target, steps, self._plan.options.seed):
                found = each if isinstance(each, Found) else Found(each)
                cost = likely_cost(found.circuit.gates, len(found.circuit.lines), self._target)
                yield _Estimated(cost, method, found)
        except LimitError as error:  # Another method may have a smaller form of the function.
            self.refusal = error

    def reduce(self, turn: Round) -> list[Candidate]:
        """The candidates that are worth pricing."""
        reducer = self._reducer.at_effort(turn.passes_effort)
        done = self._done.setdefault(turn.passes_effort if reducer.takes_steps else 0, set())
        chosen = [x for x in self._promising(reducer.steps) if x.found.circuit not in done]
        done.update(each.found.circuit for each in chosen)
        new = self._reduced(chosen, reducer)
        for each in new:
            self._keep(0, each)
        if self.best and not turn.is_screening:
            self._improve(self.best, reducer)
            self._add_spare_lines(self._best[0].method, self._best[0].circuit, reducer)
            for spare, each in self._best.items():  # One from a lower effort skipped some passes.
                self._best[spare] = _proved(each._replace(reduction=reducer.finish(each.reduction)))
        return [*self._best.values(), *new]

    def _promising(self, steps: StepBudget) -> list[_Estimated]:
        """Each method's best comes before any second best, since an estimate is only rough."""
        ranked = sorted(
            ((place, each) for own in self._found.values() for place, each in enumerate(own)),
            key=lambda pair: (pair[0], pair[1].cost),
        )
        least = min((each.cost for _, each in ranked), default=0)
        distinct: dict[Circuit, _Estimated] = {}
        for _, each in ranked:
            if each.cost <= _WORTH_PASSES * (least + 2 * _SLACK) // 100:
                distinct.setdefault(each.found.circuit, each)
        totals = accumulate(len(circuit.gates) for circuit in list(distinct)[: steps.circuits])
        return list(distinct.values())[: max(1, sum(x <= steps.circuits_gates for x in totals))]

    def _reduced(self, chosen: list[_Estimated], reducer: Reducer) -> list[Candidate]:
        """The best once reduced, and the form that its method proved, which may lower better."""
        if optimal := [each for each in chosen if each.found.is_optimal]:
            _, method, (circuit, *_) = optimal[0]
            return [Candidate(method.name, Reduction(circuit), len(circuit.lines))]
        if not chosen:
            return []
        if not (chosen[0].method.needs_passes or reducer.options.passes):
            return [
                Candidate(x.method.name, Reduction(x.found.circuit), chain=x.found.chain)
                for x in chosen
            ]
        leader, reduction = reducer.best_of([each.found.circuit for each in chosen])
        _, method, (_, chain, _) = chosen[leader]
        before = [Candidate(method.name, Reduction(chain.circuit), chain=chain)] if chain else []
        return [_proved(Candidate(method.name, reduction, chain=chain)), *before]

    def _keep(self, spare: int, new: Candidate) -> None:
        known = [self._best.get(spare, new), new]
        self._best[spare] = min(known, key=lambda each: self._target.objective.rank(each.circuit))

    def _improve(self, best: Candidate, reducer: Reducer) -> None:
        gates = len(best.circuit.gates)
        for method in self._portfolio.methods:
            if method.improve and not best.optimal_on:
                circuit, is_proved = method.improve(self._spec, self._target, reducer.steps, gates)
                if circuit:
                    self._keep(0, Candidate(method.name, reducer.run(circuit)))
                if is_proved and self._target.objective.is_uniform:
                    self._best[0] = self._best[0]._replace(optimal_on=self._target.lines)

    def _add_spare_lines(self, method: str, circuit: Circuit, reducer: Reducer) -> None:
        """A large gate costs less when it leaves lines free, and the passes can borrow them."""
        is_free = self._spec.contract.has_dont_cares and not self._portfolio.is_direct
        has_large_gates = any(gate.size > 4 for gate, _ in circuit.shapes)
        if not (is_free and has_large_gates) or self._target.objective.is_uniform:
            return
        for spare in _SPARE_LINES:
            if (width := len(circuit.lines) + spare) <= self._portfolio.subproblem.target.lines:
                lines = name_lines(self._spec.function, circuit.output_order, width)
                wider = replace(circuit, lines=(*circuit.lines, *lines[-spare:]))
                self._keep(spare, Candidate(method, reducer.shared_among(2).run(wider)))


def _proved(candidate: Candidate) -> Candidate:
    """With its chain of proofs extended to it, or else the circuit at which the chain ends."""
    chain = candidate.chain
    if chain is None or (longer := chain.then(candidate.circuit)):
        return candidate._replace(chain=chain and longer)
    return Candidate(candidate.method, Reduction(chain.circuit), chain=chain)
