"""`revtool synth`: the lines that are allowed, the best circuit on them, and its proof."""

from dataclasses import dataclass, replace
from functools import cached_property

from revtool.analysis import final
from revtool.analysis.equivalence import prove
from revtool.embedding.line_limit import LineLimit, has_rows, line_limit_for
from revtool.lowering import library as lowering
from revtool.methods.bsssn import BSSSN
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.limits import LINES
from revtool.model.netlist import Netlist
from revtool.model.options import ANY_FORM, AUTO, NETWORK, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.target import Target
from revtool.model.verdict import Verdict, weaker
from revtool.passes.reduce import Reduction
from revtool.pipeline import clean, oracle, unmixing
from revtool.pipeline.nesting import Lowered, found_within
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.reducing import warn_of_skips
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work


@dataclass(frozen=True)
class Synthesis:
    method: str
    reduction: Reduction
    verdict: Verdict
    limit: LineLimit
    optimal_on: int
    result: Circuit | CliffordT  # what is to be written
    request: Target

    @cached_property
    def cost(self) -> int:
        """In the objective."""
        return lowering.standing(self.circuit, self.request)[1]

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def synthesize(
    function: Function, options: SynthOptions, share: float = 1, is_nested: bool = True
) -> Synthesis:
    """The best circuit found with this share of the effort, checked against the function.

    A caller that solves `--lines min` and `max` itself has no need for them to be nested in this.
    """
    if options.contract == "clean":
        clean.check(function)
    if options.lines is not None:
        return _synthesize(function, Work(options, share), is_nested)
    if not isinstance(function.definition, Netlist):
        try:
            return _synthesize(function, Work(options, share), is_nested)
        except LimitError:
            if options.method not in (AUTO, NETWORK):
                raise
        if not has_rows(function.unpinned):  # the others would fail again, and slowly
            options = replace(options, method=NETWORK)
    return _synthesize(function, Work(replace(options, lines="any"), share), is_nested)


def _synthesize(function: Function, work: Work, is_nested: bool) -> Synthesis:
    if work.options.method == AUTO and work.options.bsssn != ANY_FORM:
        work = work.with_options(method=BSSSN.name)
    options = work.options
    limit = line_limit_for(function, options.lines, options.contract == "oracle")
    request = target_for(options).on(min(limit.allowed, LINES))
    best, circuit = _best(found_within(function, limit, work, _drive, is_nested), request)
    if limit.rule == "N":
        lowering.check_lines(circuit, request)
    result = lowering.as_written(circuit, request, trusts_constants=True)
    reduction = best.reduction.then_lowered(circuit)
    warn_of_skips(reduction, options)
    verdict = _verdict(best, circuit, function)
    return Synthesis(best.method, reduction, verdict, limit, best.optimal_on, result, request)


def _drive(function: Function, limit: LineLimit, request: Target, work: Work) -> list[Candidate]:
    if work.options.contract == "oracle":
        return oracle.candidates(function, request, work)
    if work.options.contract == "clean":
        return clean.candidates(function, request, work)
    return unmixing.candidates(function, limit, request, work)


def _best(found: list[Lowered], request: Target) -> Lowered:
    if len(found) == 1:
        return found[0]
    standings = [lowering.standing(each.circuit, request) for each in found]
    best, circuit = found[standings.index(least := min(standings))]
    level = (x for x, own in zip(found, standings, strict=True) if own[:2] == least[:2])
    return Lowered(best._replace(optimal_on=max(x.candidate.optimal_on for x in level)), circuit)


def _verdict(best: Candidate, lowered: Circuit, function: Function) -> Verdict:
    """The weakest of the proofs that the circuit needs. Raises VerificationError if it is wrong."""
    direct = prove(lowered, function) if has_rows(function.unpinned) else None
    if direct is not None and not lowered.is_oracle:
        return weaker(direct, final.prove_promises(lowered))
    if direct is None:
        final.simulate_outputs(lowered, function)
    final.simulate_promises(lowered)
    # Lowering proves itself piece by piece, so the other proofs are of the circuit before it.
    source = best.reduction.circuit
    final.check_rewritten(lowered, source)
    chain = best.chain if best.chain and best.chain.circuit == source else None
    if chain and (verdict := chain.verdict_on(function.unpinned)) is not None:
        return verdict
    outputs = prove(source, function) if direct is None else direct
    return weaker(outputs, None if chain else final.prove_promises(source))
