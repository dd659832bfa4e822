"""A user's own pass: a function from a circuit to a circuit, whose every result is checked."""

import warnings

from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching import wiring
from revtool.model.circuit import Circuit
from revtool.model.errors import InputWarning, PluginError
from revtool.model.options import Callback
from revtool.model.verdict import Verdict
from revtool.passes.expanding import in_library
from revtool.passes.interface import Context, Pass
from revtool.runtime import plugins


def as_pass(callback: Callback, place: int) -> Pass:
    """`place` tells it from another of the same name."""
    name = plugins.name_of(callback)
    subject = f"the pass {name!r}"

    def run(circuit: Circuit, context: Context) -> Circuit:
        result = checked_circuit(subject, plugins.called(subject, callback, circuit))
        if (count := len(result.lines)) != len(circuit.lines):
            change = f"from {len(circuit.lines)} to {count}"
            raise PluginError(f"{subject} changed the number of lines {change}; keep them")
        if (result := circuit.with_gates(result.gates)) == circuit:
            return circuit
        if context.dont_cares:
            verdict = compare(wiring.kept(result, circuit, lenient=False))
        else:
            verdict = compare(wiring.permutations(result, circuit))
        refuse_wrong(subject, verdict)
        if not verdict.proved:
            cause = f"a result of {subject} could not be proved, and was left out"
            warnings.warn(InputWarning(cause), stacklevel=2)
        return in_library(result, context.target.library) if verdict.proved else circuit

    return Pass(f"{place}:{name}", name, "", run)


def checked_circuit(subject: str, result: object) -> Circuit:
    if not isinstance(result, Circuit):
        raise PluginError(f"{subject} returned {type(result).__name__}; return a Circuit")
    if result.has_v_gates:
        raise PluginError(f"{subject} gave V gates; give Toffoli, Fredkin or Peres gates")
    return result


def refuse_wrong(subject: str, verdict: Verdict) -> None:
    if found := verdict.counterexample:
        raise PluginError(
            f"{subject} gave a wrong circuit: on input {found.input} it gives {found.actual}, "
            f"where {found.expected} is right; mend it"
        )
