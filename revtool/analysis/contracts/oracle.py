"""The oracle of a quantum algorithm: (x, y) -> (x, y XOR f(x)), whatever y is."""

from dataclasses import replace
from itertools import takewhile

from revtool.analysis.contracts import positions
from revtool.analysis.equivalence import promises
from revtool.analysis.matching.wiring import Ports, oracle_outputs
from revtool.analysis.simulation import patterns
from revtool.model.circuit import ORACLE_NAME, Circuit
from revtool.model.function import Function
from revtool.model.spec import Contract
from revtool.model.verdict import Verdict


class Oracle(Contract):
    name = ORACLE_NAME
    summary = "Keep the inputs, and XOR the outputs onto the next lines."
    is_marked = True

    def fewest_lines(self, function: Function, embedded: int | None) -> int:
        return max(len(function.unpinned.inputs) + len(function.unpinned.outputs), embedded or 0)

    def verify(self, circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
        """The lines are inputs, outputs and work lines. Labels may reorder each kind."""
        wanted = positions.wanted_of(
            _as_function_for_oracle(reference, circuit)
            if isinstance(reference, Circuit)
            else reference
        )
        inputs, data = len(wanted.inputs), len(wanted.inputs) + len(wanted.outputs)
        positions.check_room(circuit, data, "an oracle")
        bare = positions.with_inputs(circuit, inputs)
        starts, by_input = positions.matched(
            wanted.inputs, {i: bare.lines[i].input for i in range(inputs)}
        )
        labels = {i: bare.lines[i].output for i in range(inputs, data)}
        ends, by_output = positions.matched(wanted.outputs, labels)
        rule = f"inputs matched by {by_input}, outputs by {by_output}"
        verdict = positions.verdict_on_outputs(rule, Ports(bare, starts, ends), wanted, any_order)
        whole = promises.being_an_oracle(bare, range(inputs), range(inputs, data))
        promise = promises.where_asserted(whole, reference, starts)
        return positions.with_own_marks(promises.with_promise(verdict, promise), circuit, promise)


def _as_function_for_oracle(reference: Circuit, circuit: Circuit) -> Ports:
    """The function that a reference circuit stands for under `--oracle`.

    That is the one its header declares, if an oracle for it fits the circuit's lines. Otherwise the
    reference is itself an unmarked oracle, and the inputs that it keeps are not outputs.
    """
    declared = positions.as_declared(reference)
    if len(declared.inputs) + len(declared.outputs) <= circuit.work_lines.start:
        return declared
    if outputs := oracle_outputs(declared.circuit):
        is_kept = set(declared.outputs) == {*declared.inputs, *outputs}
        return replace(declared, outputs=outputs) if is_kept else declared
    data = reference.work_lines.start
    if reference.garbage or len(declared.inputs) < data:
        return declared
    # With no marks at all, the inputs are the first lines that its gates leave as they are.
    batch = patterns.of_each_density(data)
    ends = patterns.outputs_of(Ports(reference, range(data), range(data)), batch)
    inputs = len(list(takewhile(lambda i: ends[i] == batch.signals[i], range(data - 1))))
    if circuit.is_oracle and len(circuit.input_lines) < data:
        inputs = len(circuit.input_lines)
    return Ports(positions.with_inputs(reference, inputs), range(inputs), range(inputs, data))


ORACLE = Oracle()
