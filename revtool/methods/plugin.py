"""A user's own method: a function from a function to a circuit, whose result is checked.

The circuit is read as `verify` reads one, so it needs no labels. It then gets the labels and the
roles that a built-in method's would have, and goes on to the passes like any other.
"""

from collections.abc import Iterator

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence import promises
from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching import wiring
from revtool.embedding.lines import clean_frame, oracle_frame
from revtool.methods.interface import Method
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, PluginError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.line import GARBAGE_LABEL, Line
from revtool.model.options import Callback
from revtool.model.spec import Contract, Spec
from revtool.model.target import Target
from revtool.passes.expanding import in_library
from revtool.passes.plugin import checked_circuit, refuse_wrong
from revtool.runtime import plugins
from revtool.runtime.effort import EFFORTS, StepBudget


def as_method(callback: Callback, contract: Contract) -> Method:
    name = plugins.name_of(callback)
    subject = f"the method {name!r}"

    def run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
        circuit = checked_circuit(subject, plugins.called(subject, callback, spec.function))
        if (count := len(circuit.lines)) > target.lines:
            raise PluginError(
                f"{subject} took {count} lines of {target.lines}; give --lines {count}"
            )
        try:
            refuse_wrong(subject, contract.verify(circuit, spec.function, any_order=False))
            labelled = _labelled(circuit, spec)
            if contract.is_marked:  # The final proof matches lines to columns this strictly.
                refuse_wrong(subject, compare(wiring.to_function(labelled, spec.function, False)))
        except PluginError:
            raise
        except InputError as error:
            raise PluginError(f"{subject} gave a circuit that does not fit: {error}") from error
        yield in_library(labelled, Library.MPMCT)

    return Method(
        name, "", run, contract=contract, is_direct=True, needs_rows=False, efforts=EFFORTS[:1]
    )


def _labelled(circuit: Circuit, spec: Spec) -> Circuit:
    function, width = spec.function, len(circuit.lines)
    if spec.contract is EMBED:
        return _as_embedding(circuit, function)
    if spec.contract is ORACLE:
        frame = oracle_frame(function)
    elif spec.contract is CLEAN:
        frame = clean_frame(function)
    else:
        return circuit
    return frame.with_work_lines(width - len(frame.lines)).with_gates(circuit.gates)


def _as_embedding(circuit: Circuit, function: Function) -> Circuit:
    read = promises.with_labelled_work_lines(circuit, function)
    wires = wiring.to_function(read, function, lenient=True)
    ports, given = wires.ours, wires.ours.circuit.lines
    lines = [
        Line(x.name, str(x.constant or 0), GARBAGE_LABEL, x.constant or 0, garbage=True)
        for x in given
    ]
    if isinstance(wires.theirs, Function) and wires.theirs.lines:  # Column i is line i.
        lines[: len(wires.theirs.lines)] = wires.theirs.lines
        return Circuit(lines, circuit.gates)
    for label, i in zip(wires.input_names, ports.inputs, strict=True):
        lines[i] = lines[i]._replace(input=label, constant=None)
    for label, i in zip(wires.output_names, ports.outputs, strict=True):
        lines[i] = lines[i]._replace(output=label, garbage=False)
    return Circuit(lines, circuit.gates, (), tuple(ports.inputs), tuple(ports.outputs))
