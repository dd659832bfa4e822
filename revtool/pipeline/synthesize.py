"""`revtool synth`: the lines that are allowed, the best circuit on them, and its proof."""

from dataclasses import dataclass, replace

from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.budget import Budget, budget_for, has_rows
from revtool.methods.bsssn import BSSSN
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.netlist import Netlist
from revtool.model.options import ANY_FORM, AUTO, NETWORK, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.passes.reduce import Reduction
from revtool.pipeline import clean, multilevel, oracle
from revtool.pipeline.handover import Handover
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.reducing import warn_of_skips
from revtool.pipeline.work import Work


@dataclass(frozen=True)
class Synthesis:
    method: str
    reduction: Reduction
    verdict: Verdict
    budget: Budget
    optimal_on: int
    result: Circuit | CliffordT  # what is to be written

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def synthesize(function: Function, options: SynthOptions, share: float = 1) -> Synthesis:
    """The best circuit found with this share of the effort, checked against the function."""
    if options.clean:
        clean.check(function)
    if options.lines is not None:
        return _synthesize(function, Work(options, share))
    if not isinstance(function.definition, Netlist):
        try:
            return _synthesize(function, Work(options, share))
        except LimitError:
            if options.method not in (AUTO, NETWORK):
                raise
        if not has_rows(function.unpinned):  # the others would fail again, and slowly
            options = replace(options, method=NETWORK)
    return _synthesize(function, Work(replace(options, lines="any"), share))


def _synthesize(function: Function, work: Work) -> Synthesis:
    if work.options.method == AUTO and work.options.bsssn != ANY_FORM:
        work = work.with_options(method=BSSSN.name)
    options = work.options
    budget = budget_for(function, options.lines, options.oracle)
    most = min(budget.allowed, limits.LINES)
    handover = Handover(options.goal, most, budget.rule == "N", options.measure, True)
    if options.oracle:
        found = oracle.candidates(function, handover, work)
    elif options.clean:
        found = clean.candidates(function, handover, work)
    else:
        found = multilevel.candidates(function, budget, handover, work)
    best, circuit = _best(found, handover)
    result = handover.finished(circuit)
    reduction = best.reduction.then_lowered(circuit)
    warn_of_skips(reduction, options)
    verdict = _verdict(best, circuit, function)
    return Synthesis(best.method, reduction, verdict, budget, best.optimal_on, result)


def _best(found: list[Candidate], handover: Handover) -> tuple[Candidate, Circuit]:
    pairs = [(each, handover.lowered(each.reduction.circuit)) for each in found]
    if len(pairs) == 1:
        return pairs[0]
    standings = [handover.standing(circuit) for _, circuit in pairs]
    best, circuit = pairs[standings.index(least := min(standings))]
    proofs = (x.optimal_on for x, own in zip(found, standings, strict=True) if own[:2] == least[:2])
    return best._replace(optimal_on=max(proofs)), circuit


def _verdict(best: Candidate, lowered: Circuit, function: Function) -> Verdict:
    """Lowering proves itself piece by piece, so a wide circuit is compared as it was before."""
    if has_rows(function.unpinned):
        verdict = prove(lowered, function)
        # That starts an oracle's outputs at 0, so it cannot make up for a proof that gave up.
        return verdict if best.verdict is None or best.verdict.proved else best.verdict
    if best.verdict is not None:
        return best.verdict
    if isinstance(function.definition, Netlist) and best.method == NETWORK:
        return Verdict("rewrite by rewrite", 1 << len(function.inputs), True, None)
    return prove(best.reduction.circuit, function)
