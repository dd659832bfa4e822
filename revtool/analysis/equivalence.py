"""Whether a circuit computes a function, or the same as another circuit: what to compare."""

from dataclasses import replace

from revtool.analysis import wiring
from revtool.analysis.comparing import compare
from revtool.analysis.verdict import Verdict
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, NotBooleanError, VerificationError
from revtool.model.function import Function


def verify(circuit: Circuit, reference: Circuit | Function, any_order: bool = False) -> Verdict:
    """Compare the two. Raises InputError when they cannot be lined up, or nothing is compared."""
    if isinstance(reference, Circuit):
        verdict = _verify_circuits(circuit, reference)
    else:
        verdict = _meaningful(compare(wiring.to_function(circuit, reference, lenient=True)))
    if any_order and verdict.found_on:
        names = " ".join(circuit.lines[i].name for i in verdict.found_on)
        comparison = f"{verdict.comparison}; but the outputs end on the lines {names}"
        return replace(verdict, comparison=comparison, counterexample=None)
    return verdict


def prove(circuit: Circuit, reference: Circuit | Function) -> Verdict:
    """The check that each of revtool's own results must pass. It trusts no label over a mark."""
    if isinstance(reference, Function):
        return _passed(compare(wiring.to_function(circuit, reference, lenient=False)))
    whole = wiring.whole(circuit, reference, by_name=False)
    return _passed(compare(whole)) if whole else prove_kept(circuit, reference)


def prove_kept(circuit: Circuit, reference: Circuit) -> Verdict:
    """The same check on the kept outputs alone, with the constants applied."""
    verdict = _passed(compare(wiring.kept(circuit, reference, lenient=False)))
    return replace(verdict, only_kept_outputs=True)


def _passed(verdict: Verdict) -> Verdict:
    if verdict.counterexample:
        where = f" on input {verdict.counterexample.input}"
        raise VerificationError(
            f"the result failed verification{where}, so nothing was written; "
            "this is a fault in revtool, please report it with this file"
        )
    return verdict


def _verify_circuits(circuit: Circuit, reference: Circuit) -> Verdict:
    strict = None
    if whole := wiring.whole(circuit, reference, by_name=True):
        try:
            strict = compare(whole)
        except NotBooleanError:
            pass  # the constants may yet keep the controls Boolean
        else:
            if not strict.counterexample:
                return strict
    try:
        loose = _meaningful(compare(wiring.kept(circuit, reference, lenient=True)))
    except InputError:
        if strict is None:
            raise
        return strict
    if (
        strict is not None
        and loose.counterexample
        and not (reference.constants or reference.garbage)
    ):
        return strict
    return replace(loose, only_kept_outputs=True)


def _meaningful(verdict: Verdict) -> Verdict:
    if verdict.vacuous:
        raise InputError("nothing to compare: every output of the reference is garbage or free")
    return verdict
