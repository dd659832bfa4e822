"""What a quantum algorithm needs beside the right outputs: clean work lines, and a true oracle."""

from dataclasses import replace

from revtool.analysis.comparing import compare
from revtool.analysis.verdict import Verdict
from revtool.analysis.wiring import Ports, Wiring
from revtool.model.circuit import Circuit, Line, returns_to_zero
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.netlist import FALSE, Builder, Netlist


def as_oracle(graph: Netlist, work_lines: int) -> Netlist:
    """From x and y to x, y + f(x), and a 0 for each work line."""
    builder = Builder(graph.inputs + len(graph.outputs))
    inputs, outputs = builder.inputs[: graph.inputs], builder.inputs[graph.inputs :]
    sums = map(builder.parity, outputs, builder.include(graph, inputs))
    return builder.finish([*inputs, *sums, *[FALSE] * work_lines])


def promised(circuit: Circuit) -> Wiring | None:
    """The comparison with what its marks promise, whichever its function. None if it has none."""
    starts, work = circuit.input_lines, circuit.work_lines
    if circuit.is_oracle:
        outputs = [line for line in range(work.start) if circuit.lines[line].constant is not None]
        graph = as_oracle(Ports(circuit, starts, outputs).netlist, len(work))
        starts, ends = [*starts, *outputs], [*starts, *outputs, *work]
        claim = (
            "as an oracle, from any value on its output lines"
            + ", with clean work lines" * bool(work)
        )
    elif work:
        graph, ends = Netlist(len(starts), (), (FALSE,) * len(work)), list(work)
        claim = "work lines back at 0"
    else:
        return None
    inputs, outputs_named = (tuple(circuit.lines[i].name for i in each) for each in (starts, ends))
    reference = Function(inputs, outputs_named, graph)
    return Wiring(claim, inputs, outputs_named, Ports(circuit, starts, ends), reference)


def with_promises(verdict: Verdict, circuit: Circuit) -> Verdict:
    """The verdict on a circuit's outputs, once the rest has been heard."""
    if verdict.counterexample or (promise := promised(circuit)) is None:
        return verdict
    if (further := compare(promise)).counterexample:
        return further
    weaker = further if verdict.proved and not further.proved else verdict
    comparison = f"{verdict.comparison}; {further.comparison}"
    return replace(
        verdict, comparison=comparison, patterns=weaker.patterns, exhaustive=weaker.exhaustive
    )


def declared(circuit: Circuit, function: Function, oracle: bool, clean: bool) -> Circuit:
    """With the marks that the user asks for, or that lines labelled 0 at both ends amount to."""
    inputs, outputs = len(function.unpinned.inputs), len(function.unpinned.outputs)
    if oracle and not circuit.is_oracle:
        data = _first(circuit, inputs + outputs, "an oracle")
        starts = [x._replace(output=x.input, constant=None) for x in data[:inputs]]
        ends = [x._replace(input="0", constant=0) for x in data[inputs:]]
        return replace(_on_data(circuit, [*starts, *ends]), is_oracle=True)
    if clean and not circuit.is_oracle:
        if inputs != outputs or (function.lines and len(function.lines) != inputs):
            raise InputError("--clean is for a permutation; for any other function give --oracle")
        return _on_data(circuit, _first(circuit, inputs, "the permutation"))
    count, surplus = circuit.work_lines.start, len(circuit.output_lines) - outputs
    while surplus > 0 and count > 1 and returns_to_zero(circuit.lines[count - 1]):
        count, surplus = count - 1, surplus - 1
    if (
        count == circuit.work_lines.start
        or "0" in function.outputs
        or function.lines == circuit.lines
    ):
        return circuit
    bare = replace(circuit, lines=circuit.lines[:count], gates=())
    return bare.with_work_lines(len(circuit.lines) - count).with_gates(circuit.gates)


def _first(circuit: Circuit, count: int, what: str) -> list[Line]:
    if len(circuit.lines) < count:
        cause = f"{what} takes {count} lines, and the circuit has {len(circuit.lines)}"
        raise InputError(f"cannot compare: {cause}")
    return list(circuit.lines[:count])


def _on_data(circuit: Circuit, data: list[Line]) -> Circuit:
    """With every other line a work line. One that starts at 1 is none, and is refused."""
    for line in circuit.lines[len(data) :]:
        if line.constant:
            raise InputError(f"cannot compare: the work line {line.name!r} starts at 1, not at 0")
    frame = Circuit(tuple(line._replace(garbage=False) for line in data), ())
    return frame.with_work_lines(len(circuit.lines) - len(data)).with_gates(circuit.gates)
