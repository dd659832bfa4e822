"""`revtool synth`: from a function and options to a plan, its best circuit, and the proof."""

from dataclasses import dataclass, replace
from functools import partial

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.contracts.registry import CONTRACTS
from revtool.analysis.equivalence import final
from revtool.analysis.equivalence.checks import fault, passed, prove
from revtool.analysis.matching.wiring import result_lines
from revtool.embedding import inverses
from revtool.embedding.line_limit import LineLimit, has_rows, line_limit_for
from revtool.lowering import library as lowering
from revtool.methods.affine import AFFINE
from revtool.methods.bsssn import BSSSN
from revtool.model import limits
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import InputError, LimitError, NoOracleError, TooFewLinesError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import ANY_FORM, AUTO, NETWORK, SynthOptions
from revtool.model.phase import as_classical
from revtool.model.quantum import CliffordT
from revtool.model.spec import Spec
from revtool.model.verdict import Verdict, weaker
from revtool.model.xag import Xag
from revtool.passes.reduce import Reduction
from revtool.pipeline.afresh import synthesizers
from revtool.pipeline.contracts import under_controls
from revtool.pipeline.named import own_method
from revtool.pipeline.plan import Plan, plan_for
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.reducing import Reducer, warn_of_skips
from revtool.pipeline.schedule import best_circuit
from revtool.pipeline.targets import target_for
from revtool.pipeline.widths import ends


@dataclass(frozen=True)
class Synthesis:
    method: str
    reduction: Reduction
    verdict: Verdict
    limit: LineLimit
    optimal_on: int  # the lines on which it is proved that nothing is better, or 0
    cost: int  # in the objective
    result: Circuit | CliffordT  # what is to be written

    @property
    def circuit(self) -> Circuit:
        return self.reduction.circuit


def spec_for(function: Function, options: SynthOptions) -> Spec:
    def solver(part: Function, controls: int, lines: int) -> Circuit:
        own = replace(options, method=AUTO, controls=controls or None, inverse=None, lines=lines)
        return synthesize(part, replace(own, contract=CLEAN.name, any_order=False)).circuit

    if options.any_order and (options.controls or options.contract in (ORACLE.name, PHASE_NAME)):
        flag = "--controls" if options.controls else f"--{options.contract}"
        raise InputError(f"with {flag} each line has its place; leave out --any-order")
    asked = partial(under_controls, contract=options.contract, controls=options.controls)
    inverse = (
        asked(inverses.checked(function, options.inverse.function)) if options.inverse else None
    )
    return Spec(asked(function), CONTRACTS[options.contract], inverse, solver, options.any_order)


def planned(function: Function, options: SynthOptions) -> tuple[Plan, LineLimit]:
    spec = spec_for(function, options)
    if options.bsssn != ANY_FORM:
        options = replace(options, method=BSSSN.name)
    wants_lines = isinstance(function.definition, Xag) or own_method(options)
    limit = line_limit_for(spec, options.lines or ("any" if wants_lines else None))
    return plan_for(spec, target_for(options, limit.allowed), options), limit


def synthesize(function: Function, options: SynthOptions, share: float = 1) -> Synthesis:
    """The best circuit that this share of the steps finds, checked against the function."""
    plan, limit = planned(function, options)
    try:
        best = best_circuit(plan, share, synthesizers(options, share))
    except LimitError as error:
        if plan.spec.contract is CLEAN:
            refusal = _with_enough_lines(function, options, limit, error)
            if limit.rule == "N" or options.lines == "max":
                raise refusal from None
            return synthesize(function, replace(options, lines=refusal.enough), share)
        if not (last_resort := _last_resort(plan, limit)):
            raise
        try:
            return synthesize(function, last_resort, share)
        except NoOracleError as again:  # Another method may have named a lower number.
            is_lower = isinstance(error, NoOracleError) and error.enough < again.enough
            raise error if is_lower else again from None
    candidate, small, standing = best
    if limit.rule == "N":
        lowering.check_lines(small, plan.target)
    reducer = Reducer(options, plan.target, share).towards(plan.spec, plan.target)
    if options.library is Library.NCV and options.optimize and not candidate.optimal_on:
        small = reducer.with_own_gates(small)
        standing = lowering.standing(small, plan.target)
    reduction, cost = candidate.reduction.then_lowered(small), standing[1]
    warn_of_skips(reduction, options)
    spec = Spec(plan.spec.function, ORACLE) if plan.target.is_phase else plan.spec
    verdict = _verdict(candidate, as_classical(small), spec, options.library)
    # The affine method has tried every order itself.
    if options.any_order and candidate.method != AFFINE.name and not candidate.optimal_on:
        reduction = reducer.reorder(reduction)
        cost = lowering.standing(small := reduction.circuit, plan.target)[1]
    reduction = replace(reduction, circuit=_with_registers(small, plan.spec.function))
    result = lowering.as_written(reduction.circuit, plan.target, trusts_constants=True)
    optimal_on = len(small.lines) if verdict.proved and not small.gates else candidate.optimal_on
    return Synthesis(candidate.method, reduction, verdict, limit, optimal_on, cost, result)


def _with_registers(circuit: Circuit, function: Function) -> Circuit:
    if not function.registers:
        return circuit
    ports = circuit.input_lines, result_lines(circuit)
    registers = tuple(
        each._replace(lines=tuple(ports[each.is_output][column] for column in each.lines))
        for each in function.registers
        if not (each.is_output and circuit.contract == PHASE_NAME)
    )
    signature = function.program.signature if function.program else None
    return replace(circuit, registers=registers, signature=signature)


def _with_enough_lines(
    function: Function, options: SynthOptions, limit: LineLimit, error: LimitError
) -> TooFewLinesError:
    """For a permutation in place. Raises the error itself if more lines would not help."""
    if isinstance(error, TooFewLinesError) and not isinstance(error, NoOracleError):
        return error
    if limit.allowed >= limits.LINES or not options.inverse:
        raise error

    def width(most: int) -> int:
        plan, _ = planned(function, replace(options, lines=most, effort=0))
        return len(best_circuit(plan).circuit.lines)

    low, high = max(limit.allowed, 2 * len(function.inputs) - 1), width(limits.LINES)
    while high - low > 1:
        try:
            width(middle := (low + high) // 2)
            high = middle
        except LimitError:
            low = middle
    return TooFewLinesError(f"no circuit in place was found on {limit.allowed} lines", high)


def _last_resort(plan: Plan, limit: LineLimit) -> SynthOptions | None:
    """For when every job has met a limit. `network` alone meets none, if it has enough lines."""
    options = plan.options
    if options.method not in (AUTO, NETWORK):
        return None
    if options.lines is None and limit.rule != "any":
        return replace(options, method=NETWORK, lines="any")
    was_alone = plan.has_one_method and plan.portfolios[0].is_direct
    has_room = limit.allowed >= ends(plan.spec)[1]
    return replace(options, method=NETWORK) if has_room and not was_alone else None


def _verdict(best: Candidate, lowered: Circuit, spec: Spec, library: Library) -> Verdict:
    """The weakest of the proofs that the circuit needs. Raises VerificationError if it is wrong."""
    function, contract = spec.function.unpinned if spec.any_order else spec.function, spec.contract
    if not contract.is_marked:
        return passed(contract.verify(lowered, function, any_order=False))
    if not contract.has_dont_cares and lowered.contract != contract.name:
        raise fault()
    direct = prove(lowered, function) if has_rows(function.unpinned) else None
    if direct is not None and not lowered.is_oracle:
        return weaker(direct, final.prove_promises(lowered, function))
    if direct is None:
        final.simulate_outputs(lowered, function)
    final.simulate_promises(lowered, function)
    # Lowering proves itself piece by piece, so the other proofs are of the circuit before it.
    source = best.circuit
    final.check_rewritten(lowered, source, library.has_own_gates and contract.has_dont_cares)
    chain = best.chain if best.chain and best.chain.circuit == source else None
    if chain and (verdict := chain.verdict_on(function.unpinned)) is not None:
        return verdict
    outputs = prove(source, function) if direct is None else direct
    verdict = weaker(outputs, None if chain else final.prove_promises(source, function))
    link = "the comparison of the circuit with the function"
    return verdict if verdict.proved else replace(verdict, missing_link=link)
