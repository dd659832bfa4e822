"""From a portfolio's circuits to one for the request: restored, lowered and priced."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.line_limit import has_rows
from revtool.lowering import library as lowering
from revtool.lowering.toffolis import evened
from revtool.model.circuit import Circuit
from revtool.model.gate import Library
from revtool.model.target import Rank
from revtool.pipeline.plan import Plan, Portfolio, Subproblem, is_affine
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.reducing import Reducer
from revtool.runtime.effort import StepBudget

_JOINING_PARTS = 3  # The passes over a restored circuit get the steps divided by this.


class Priced(NamedTuple):
    candidate: Candidate
    circuit: Circuit  # in the library that was asked for
    standing: Rank  # over the line limit or with needless Toffoli gates; the cost; what breaks ties


class Pricer:
    """Prices each circuit once, since lowering it may take longer than finding it did."""

    def __init__(self, plan: Plan, steps: StepBudget) -> None:
        self._steps = steps
        self._plan, self._is_affine = plan, is_affine(plan.spec)
        self._known: dict[Circuit, tuple[Circuit, Rank]] = {}

    def best(
        self, portfolio: Portfolio, parts: Sequence[Sequence[Candidate]], reducer: Reducer
    ) -> Priced:
        """`parts` has the candidates for each spec of the portfolio."""
        chosen = [min(each, key=lambda x: self._lowered(x.circuit)[1]) for each in parts]
        candidate = self._restored(portfolio.subproblem, chosen, reducer)
        small, standing = self._lowered(candidate.circuit)
        ours, asked = portfolio.target, self._plan.target
        # No circuit of small gates is shorter than the shortest of any positive controls.
        is_small = (ours.library, asked.library) == (Library.MCT, Library.NCT)
        is_alike = ours.library is asked.library or (is_small and small == candidate.circuit)
        optimal_on = candidate.optimal_on * (
            is_alike and ours.objective is asked.objective and not (asked.is_phase or standing[0])
        )
        return Priced(candidate._replace(optimal_on=optimal_on), small, standing)

    def _restored(
        self, subproblem: Subproblem, parts: list[Candidate], reducer: Reducer
    ) -> Candidate:
        first, circuits = parts[0], [each.circuit for each in parts]
        steps = [each.restore for each in reversed(subproblem.transforms) if each.restore]
        for restore in steps:
            circuits = [restore(*circuits)]
        circuit = self._evened(circuits[0])
        if circuit is first.circuit:
            return first
        reduction = replace(first.reduction, circuit=circuit)
        if chain := self._joined(subproblem, parts, circuit):
            return Candidate(first.method, reduction, chain=chain)
        if steps and not subproblem.target.is_indirect:
            reduction = reduction.then(reducer.shared_among(_JOINING_PARTS).run(circuit))
        return Candidate(first.method, reduction)

    def _joined(
        self, subproblem: Subproblem, parts: list[Candidate], circuit: Circuit
    ) -> CircuitChain | None:
        """The proof of a restored circuit from those of its parts, where no table can give one."""
        function, transforms = self._plan.spec.function.unpinned, subproblem.transforms
        if has_rows(function) or len(transforms) != 1 or (gap := transforms[0].gap) is None:
            return None
        for spec, (_, reduction, _, chain) in zip(subproblem.specs, parts, strict=True):
            if not chain or (chain.circuit, chain.function) != (reduction.circuit, spec.function):
                gap = gap or "one of the oracles against its function"
        return CircuitChain(circuit, function, gap)

    def _evened(self, circuit: Circuit) -> Circuit:
        """An odd permutation needs a further line, unless don't-cares can make it even."""
        target, is_free = self._plan.target, self._plan.spec.contract.has_dont_cares
        is_full = target.library.is_small and len(circuit.lines) >= target.lines
        return evened(circuit) if is_free and is_full else circuit

    def _in_library(self, circuit: Circuit) -> Circuit:
        plan, steps = self._plan, self._steps
        if not plan.target.library.has_own_gates:
            return lowering.lowered_and_scheduled(circuit, plan.target, steps.scheduling)
        # Only the winner is annealed with all the steps.
        quick, is_free = steps._replace(ncv=steps.least.ncv), plan.spec.contract.has_dont_cares
        return lowering.with_own_gates(circuit, plan.target, quick, plan.options.seed, is_free)

    def _lowered(self, circuit: Circuit) -> tuple[Circuit, Rank]:
        if circuit not in self._known:
            small = self._in_library(self._evened(circuit))
            is_over, *costs = lowering.standing(small, self._plan.target)
            # An affine function needs no Toffoli gate, so one with any loses, whatever it costs.
            is_wasteful = self._is_affine and any(x.size > 2 or x.is_v for x, _ in small.shapes)
            self._known[circuit] = small, (is_over or is_wasteful, *costs)
        return self._known[circuit]
