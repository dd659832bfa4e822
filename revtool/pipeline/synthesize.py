"""`revtool synth`: the lines that are allowed, the best circuit on them, and its proof."""

from dataclasses import dataclass

from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.budget import Budget, budget_for
from revtool.methods.bsssn import BSSSN
from revtool.methods.cascade import ESOP
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.options import ANY_FORM, AUTO, SynthOptions
from revtool.passes.reduce import Reduction
from revtool.pipeline.oracle import oracle
from revtool.pipeline.portfolio import best_candidate
from revtool.pipeline.reducing import warn_of_skips
from revtool.pipeline.work import Work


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


def synthesize(function: Function, options: SynthOptions, share: float = 1) -> Synthesis:
    """The best circuit found with this share of the effort, checked against the function."""
    budget, work = budget_for(function, options.lines, options.oracle), Work(options, share)
    if options.oracle:
        result = Synthesis(ESOP.name, *oracle(function, work), budget)
    else:
        if options.method == AUTO and options.bsssn != ANY_FORM:
            work = work.with_options(method=BSSSN.name)
        method, reduction, optimal_on, _ = best_candidate(function, budget, work)
        verdict = prove(reduction.circuit, function)
        result = Synthesis(method, reduction, verdict, budget, optimal_on)
    warn_of_skips(result.reduction, options)
    return result
