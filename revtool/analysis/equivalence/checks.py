"""Whether a circuit computes a function, or the same as another circuit: what to compare."""

from contextlib import suppress
from dataclasses import replace

from revtool.analysis.equivalence import promises, provers
from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.equivalence.mixups import explained
from revtool.analysis.equivalence.reordering import reordered
from revtool.analysis.matching import headers, wiring
from revtool.analysis.matching.wiring import Wiring
from revtool.analysis.simulation.patterns import first_batch, of_each_density
from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, NotBooleanError, VerificationError
from revtool.model.function import Function
from revtool.model.verdict import Verdict, weaker
from revtool.model.xag import Xag

_TABULATED_INPUTS = 16


def verify(circuit: Circuit, reference: Circuit | Function, any_order: bool = False) -> Verdict:
    """Compare the two. Raises InputError when they cannot be lined up, or nothing is compared."""
    if isinstance(reference, Circuit):
        return _verify_circuits(circuit, reference, any_order)
    circuit = promises.with_labelled_work_lines(circuit, reference)
    verdict = verdict_on(wires := wiring.to_function(circuit, reference, lenient=True), any_order)
    if verdict.counterexample:
        return verdict
    promise = promises.where_asserted(promises.promised(circuit), reference, wires.ours.inputs)
    return promises.with_promise(verdict, promise)


def prove(circuit: Circuit, reference: Circuit | Function) -> Verdict:
    """The check that each of revtool's own results must pass. It trusts no label over a mark."""
    if isinstance(reference, Function):
        return passed(compare(wiring.to_function(circuit, reference, lenient=False)))
    whole = wiring.whole(circuit, reference, by_name=False)
    return passed(compare(whole)) if whole else prove_kept(circuit, reference)


def prove_kept(circuit: Circuit, reference: Circuit) -> Verdict:
    """The same check on the kept outputs alone, with the constants applied."""
    verdict = passed(compare(wiring.kept(circuit, reference, lenient=False)))
    return replace(verdict, only_kept_outputs=True)


def is_proved(graph: Xag, reference: Xag, are_alike: bool = True) -> bool:
    """The same check on a step of the work. False if every proof gives up.

    SAT is tried only if the two `are_alike`: with nothing to merge, it would be slow to give up.
    """
    if graph.inputs <= _TABULATED_INPUTS:
        differs = graph.tabulate() != reference.tabulate()
    elif answer := provers.between_graphs(graph, reference, are_alike):
        differs = answer[0] is not None
    else:
        return False
    if differs:
        raise fault()
    return True


def check_sampled(graph: Xag, function: Function) -> None:
    """Find a fault in a graph before it is placed. This proves nothing."""
    if isinstance(function.definition, Xag):
        batch = of_each_density(graph.inputs)
        on, care = function.definition.evaluate(batch.signals, ones(batch.width))
        actual = graph.evaluate(batch.signals, ones(batch.width))[0]
        if any((a ^ b) & known for a, b, known in zip(actual, on, care, strict=True)):
            raise fault()


def passed(verdict: Verdict) -> Verdict:
    """The verdict on one of revtool's own results, in which a difference is a fault."""
    if verdict.counterexample:
        raise fault(f" on input {verdict.counterexample.input}")
    return verdict


def fault(where: str = "") -> VerificationError:
    return VerificationError(
        f"the result failed verification{where}, so nothing was written; "
        "this is a fault in revtool, please report it with this file"
    )


def _verify_circuits(circuit: Circuit, reference: Circuit, any_order: bool) -> Verdict:
    strict = None
    if circuit.work_lines.start == reference.work_lines.start:
        width = max(len(circuit.lines), len(reference.lines))
        circuit, reference = (x.with_work_lines(width - len(x.lines)) for x in (circuit, reference))
    if whole := wiring.whole(circuit, reference, by_name=True):
        with suppress(NotBooleanError):  # the constants may yet keep the controls Boolean
            strict = compare(wiring.on_data(whole))
        if strict is not None and not strict.counterexample:
            return _with_headers(strict, whole, any_order)
    data = [each.lines[: each.work_lines.start] for each in (circuit, reference)]
    is_marked = [any(x.constant is not None or x.garbage for x in lines) for lines in data]
    if whole and circuit.work_lines and strict is not None and not all(is_marked):
        return _in_any_order(strict, wiring.on_data(whole), any_order)
    try:
        kept = wiring.kept(circuit, reference, lenient=True)
        loose = verdict_on(kept, any_order)
    except InputError:
        if whole is None or strict is None:
            raise
        return (
            explained(strict, whole) if all(is_marked) else _in_any_order(strict, whole, any_order)
        )
    if strict is not None and not is_marked[1] and (loose.counterexample or loose.found_on):
        if not loose.counterexample:
            return loose
        return replace(strict, found_on=loose.found_on, would_match=loose.would_match)
    verdict = replace(loose, only_kept_outputs=True)
    if loose.counterexample:
        return verdict
    kept = replace(kept, ours=replace(kept.ours, outputs=loose.found_on or kept.ours.outputs))
    verdict = promises.with_promise(verdict, promises.held_to_reference(kept))
    return promises.with_marks(verdict, circuit)


def _with_headers(strict: Verdict, whole: Wiring, any_order: bool) -> Verdict:
    """The verdict on equal permutations, once their headers have been compared too."""
    if (wires := headers.declared(whole)) is None:
        return strict
    verdict = _in_any_order(compare(wires), wires, any_order)
    if found := verdict.counterexample or headers.missing_input(wires):
        return replace(verdict, counterexample=found)
    comparison = verdict.comparison if verdict.found_on else strict.comparison
    return replace(weaker(strict, verdict), comparison=comparison, found_on=verdict.found_on)


def verdict_on(wires: Wiring, any_order: bool) -> Verdict:
    """For a user's files: a difference is explained, and an empty comparison is refused."""
    verdict = compare(wires)
    if verdict.vacuous:
        raise InputError("nothing to compare: every output of the reference is garbage or free")
    return _in_any_order(verdict, wires, any_order)


def _in_any_order(verdict: Verdict, wires: Wiring, any_order: bool) -> Verdict:
    """Accept another order if asked to. Failing that, look for a mix-up that explains it."""
    if not verdict.counterexample:
        return verdict
    if not any_order or (other := reordered(wires, [first_batch(len(wires.input_names))])) is None:
        return explained(verdict, wires)
    names = " ".join(wires.ours.circuit.lines[i].name for i in other.found_on)
    return replace(
        other, comparison=f"{other.comparison}; but the outputs end on the lines {names}"
    )
