"""`verify --oracle` and `verify --clean`: the user says what each line is for.

The check goes by the positions of the lines, whatever the circuit's header marks. What those marks
promise is checked afterwards, so they can add to the check but never weaken it.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from revtool.analysis import naming, patterns, promises
from revtool.analysis.doubt import as_reference
from revtool.analysis.equivalence import verdict_on
from revtool.analysis.wiring import Ports, Wiring, oracle_outputs, result_lines
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.verdict import Verdict


class _Wanted(NamedTuple):
    """The function that the reference stands for."""

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    source: Function | Ports


def verify_oracle(circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
    """The lines are the inputs, the outputs and the work lines. Labels may reorder each kind."""
    wanted = _wanted(
        _as_function_for_oracle(reference, circuit) if isinstance(reference, Circuit) else reference
    )
    inputs, data = len(wanted.inputs), len(wanted.inputs) + len(wanted.outputs)
    _check_room(circuit, data, "an oracle")
    bare = _with_inputs(circuit, inputs)
    starts, by_input = _matched(wanted.inputs, {i: bare.lines[i].input for i in range(inputs)})
    labels = {i: bare.lines[i].output for i in range(inputs, data)}
    ends, by_output = _matched(wanted.outputs, labels)
    rule = f"inputs matched by {by_input}, outputs by {by_output}"
    verdict = _outputs(rule, Ports(bare, starts, ends), wanted, any_order)
    promise = promises.being_an_oracle(bare, range(inputs), range(inputs, data))
    return _with_marks(promises.with_promise(verdict, promise), circuit, promise)


def verify_clean(circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
    """Line i is column i at both ends, unless any order will do. The rest are work lines."""
    wanted = _wanted(_as_declared(reference) if isinstance(reference, Circuit) else reference)
    width = len(wanted.inputs)
    has_constants = isinstance(reference, Function) and len(reference.inputs) != width
    if width != len(wanted.outputs) or has_constants:
        raise InputError("--clean is for a permutation; for any other function give --oracle")
    _check_room(circuit, width, "the permutation")
    bare, starts = _with_inputs(circuit, width), list(range(width))
    rule = "lines matched to columns by position"
    if any_order:
        starts, by_input = _matched(wanted.inputs, {i: bare.lines[i].input for i in starts})
        rule = rule if starts == sorted(starts) else f"inputs matched by {by_input}"
    verdict = _outputs(rule, Ports(bare, starts, range(width)), wanted, any_order)
    promise = promises.restoring(bare, range(width, len(bare.lines)))
    return _with_marks(promises.with_promise(verdict, promise), circuit, promise)


def _outputs(rule: str, ours: Ports, wanted: _Wanted, any_order: bool) -> Verdict:
    return verdict_on(Wiring(rule, wanted.inputs, wanted.outputs, ours, wanted.source), any_order)


def _with_marks(verdict: Verdict, circuit: Circuit, checked: Wiring | None) -> Verdict:
    """With what the circuit's own marks promise, unless that is what has just been checked."""
    if verdict.counterexample or (promise := promises.promised(circuit)) is None:
        return verdict
    if checked and _lines_of(promise) == _lines_of(checked):
        return verdict
    return promises.with_promise(verdict, promise)


def _lines_of(promise: Wiring) -> tuple[list[int], list[int], int]:
    ports = promise.ours
    return list(ports.inputs), list(ports.outputs), len(ports.circuit.input_lines)


def _matched(names: Sequence[str], labels: naming.Labels) -> tuple[list[int], str]:
    """The line of each name, and how they were found."""
    found = naming.by_label(names, labels)
    lines = naming.by_position(found, len(names), labels)
    return [lines[column] for column in range(len(names))], naming.rule(len(found), len(names))


def _check_room(circuit: Circuit, count: int, what: str) -> None:
    if len(circuit.lines) < count:
        cause = f"{what} takes {count} lines, and the circuit has {len(circuit.lines)}"
        raise InputError(f"cannot compare: {cause}")
    for line in circuit.lines[count:]:
        if line.constant:
            raise InputError(f"cannot compare: the work line {line.name!r} starts at 1, not at 0")


def _with_inputs(circuit: Circuit, count: int) -> Circuit:
    """With its first lines free, and all the others at 0."""
    marks = enumerate(circuit.lines)
    lines = (x._replace(constant=None if i < count else 0, garbage=False) for i, x in marks)
    return Circuit(tuple(lines), circuit.gates)


def _wanted(source: Function | Ports) -> _Wanted:
    if isinstance(source, Function):
        return _Wanted(source.unpinned.inputs, source.unpinned.outputs, source.unpinned)
    lines = source.circuit.lines
    inputs = tuple(lines[i].input for i in source.inputs)
    return _Wanted(inputs, tuple(lines[i].output for i in source.outputs), source)


def _as_declared(reference: Circuit) -> Ports:
    reference = reference if reference.is_oracle else as_reference(reference)
    return Ports(reference, reference.input_lines, result_lines(reference))


def _as_function_for_oracle(reference: Circuit, circuit: Circuit) -> Ports:
    """The function that a reference circuit stands for under `--oracle`.

    That is the one its header declares, if an oracle for it fits the circuit's lines. Otherwise the
    reference is itself an unmarked oracle, and the inputs that it keeps are not outputs.
    """
    declared = _as_declared(reference)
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
    return Ports(_with_inputs(reference, inputs), range(inputs), range(inputs, data))
