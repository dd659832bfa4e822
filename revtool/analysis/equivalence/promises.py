"""What a quantum algorithm needs beside the right outputs: clean work lines, and a true oracle."""

from collections.abc import Sequence
from dataclasses import replace

from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching.wiring import Ports, Wiring, oracle_outputs
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.verdict import Verdict, weaker
from revtool.model.xag import FALSE, TRUE, Builder, Xag


def as_oracle(graph: Xag, work: Sequence[int]) -> Xag:
    """From x and y to x, y + f(x), and the constants that the work lines start with."""
    builder = Builder(graph.inputs + len(graph.outputs))
    inputs, outputs = builder.inputs[: graph.inputs], builder.inputs[graph.inputs :]
    sums = map(builder.xor, outputs, builder.include(graph, inputs))
    return builder.finish([*inputs, *sums, *work])


def promised(circuit: Circuit) -> Wiring | None:
    """The comparison with what its marks promise, whichever its function. None if it has none."""
    if circuit.is_oracle:
        return being_an_oracle(circuit, circuit.input_lines, oracle_outputs(circuit))
    return restoring(circuit, circuit.work_lines)


def being_an_oracle(circuit: Circuit, inputs: Sequence[int], outputs: Sequence[int]) -> Wiring:
    """It keeps these inputs, adds to these outputs, and restores every other line."""
    starts = [*inputs, *outputs]
    work = sorted(set(range(len(circuit.lines))).difference(starts))
    graph = as_oracle(Ports(circuit, inputs, outputs).xag, _constants(circuit, work))
    claim = "as an oracle, from any value on its output lines"
    claim += ", with clean work lines" * bool(work)
    return _against(graph, claim, Ports(circuit, starts, [*starts, *work]))


def restoring(circuit: Circuit, work: Sequence[int]) -> Wiring | None:
    """These lines end as they start. None if there are none."""
    if not work:
        return None
    graph = Xag(len(circuit.input_lines), (), _constants(circuit, work))
    return _against(graph, "work lines back at 0", Ports(circuit, circuit.input_lines, work))


def where_asserted(
    promise: Wiring | None, reference: Circuit | Function, inputs: Sequence[int]
) -> Wiring | None:
    """Only for the inputs that a Python function's asserts allow. Those start on these lines."""
    free = reference.ruled_out if isinstance(reference, Function) else None
    if not (promise and free):
        return promise
    assert isinstance(promise.theirs, Function)
    graph = promise.theirs.definition
    assert isinstance(graph, Xag)
    builder = Builder(graph.inputs)
    literals = dict(zip(promise.ours.inputs, builder.inputs, strict=True))
    excused = builder.include(free, (literals[line] for line in inputs))[:1] * len(graph.outputs)
    graph = replace(graph, free=builder.finish(excused))
    return replace(promise, theirs=replace(promise.theirs, definition=graph))


def held_to_reference(kept: Wiring) -> Wiring | None:
    """What the reference circuit promises, asked of the circuit whose kept outputs match it."""
    assert isinstance(kept.theirs, Ports)
    ours, reference = kept.ours, kept.theirs.circuit
    constant = {i for i, line in enumerate(ours.circuit.lines) if line.constant is not None}
    if reference.is_oracle:
        added = set(oracle_outputs(reference))
        pairs = zip(ours.outputs, kept.theirs.outputs, strict=True)
        outputs = [line for line, theirs in pairs if theirs in added and line in constant]
        return being_an_oracle(ours.circuit, ours.inputs, outputs)
    if reference.work_lines and not reference.garbage:
        return restoring(ours.circuit, sorted(constant.difference(ours.outputs)))
    return None


def _constants(circuit: Circuit, lines: Sequence[int]) -> tuple[int, ...]:
    return tuple(TRUE if circuit.lines[line].constant else FALSE for line in lines)


def _against(graph: Xag, claim: str, ports: Ports) -> Wiring:
    lines = ports.circuit.lines
    inputs, outputs = (tuple(lines[i].name for i in x) for x in (ports.inputs, ports.outputs))
    return Wiring(claim, inputs, outputs, ports, Function(inputs, outputs, graph))


def with_marks(verdict: Verdict, circuit: Circuit) -> Verdict:
    """The verdict on a circuit's outputs, once what its marks promise has been checked too."""
    return verdict if verdict.counterexample else with_promise(verdict, promised(circuit))


def with_promise(verdict: Verdict, promise: Wiring | None) -> Verdict:
    """The verdict on a circuit's outputs, once the promise has been checked too."""
    if verdict.counterexample or promise is None:
        return verdict
    if (further := compare(promise)).counterexample:
        return further
    weakest = weaker(verdict, further)
    is_news = further.comparison not in verdict.comparison
    comparison = verdict.comparison + f"; {further.comparison}" * is_news
    return replace(
        verdict, comparison=comparison, patterns=weakest.patterns, exhaustive=weakest.exhaustive
    )


def with_labelled_work_lines(circuit: Circuit, function: Function) -> Circuit:
    """Last lines that are labelled 0 at both ends, and that no output needs, are work lines."""
    outputs = len(function.unpinned.outputs)
    count, surplus = circuit.work_lines.start, len(circuit.output_lines) - outputs
    while surplus > 0 and count > 1 and circuit.lines[count - 1].returns_to_zero:
        count, surplus = count - 1, surplus - 1
    if (
        count == circuit.work_lines.start
        or "0" in function.outputs
        or function.lines == circuit.lines
    ):
        return circuit
    bare = replace(circuit, lines=circuit.lines[:count], gates=())
    return bare.with_work_lines(len(circuit.lines) - count).with_gates(circuit.gates)
