"""`revtool synth`: the lines that are allowed, the best circuit on them, and its proof."""

from dataclasses import dataclass, replace

from revtool.analysis.equivalence import prove
from revtool.analysis.verdict import Verdict
from revtool.embedding.budget import Budget, budget_for, has_rows
from revtool.methods.bsssn import BSSSN
from revtool.methods.cascade import ESOP
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.netlist import Netlist
from revtool.model.options import ANY_FORM, AUTO, NETWORK, SynthOptions
from revtool.passes.reduce import Reduction
from revtool.pipeline.multilevel import best_of_all
from revtool.pipeline.oracle import oracle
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
    if options.lines is not None or options.oracle:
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
    options = work.options
    budget = budget_for(function, options.lines, options.oracle)
    if options.oracle:
        result = Synthesis(ESOP.name, *oracle(function, work), budget)
    else:
        if options.method == AUTO and options.bsssn != ANY_FORM:
            work = work.with_options(method=BSSSN.name)
        method, reduction, optimal_on, _ = best_of_all(function, budget, work)
        is_graph = isinstance(function.definition, Netlist) and method == NETWORK
        if is_graph and not has_rows(function):  # so it was proved step by step
            verdict = Verdict("rewrite by rewrite", 1 << len(function.inputs), True, None)
        else:
            verdict = prove(reduction.circuit, function)
        result = Synthesis(method, reduction, verdict, budget, optimal_on)
    warn_of_skips(result.reduction, options)
    return result
