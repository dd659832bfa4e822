"""Which line of a circuit stands for which column of its reference.

Labels decide where each name labels exactly one line, and position decides otherwise.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from revtool.analysis.doubt import as_reference
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import constants_by_labels, garbage_by_labels


@dataclass(frozen=True)
class Ports:
    """Where a circuit takes its inputs and gives its outputs. Its other lines start constant."""

    circuit: Circuit
    inputs: Sequence[int]
    outputs: Sequence[int]


@dataclass(frozen=True)
class Wiring:
    comparison: str  # how the two were lined up, in words
    input_names: tuple[str, ...]
    output_names: tuple[str, ...]
    ours: Ports
    theirs: Ports | Function


def whole(circuit: Circuit, reference: Circuit, by_name: bool) -> Wiring | None:
    """As permutations, if the two have the same number of lines."""
    names = tuple(line.name for line in reference.lines)
    if len(circuit.lines) != len(names):
        return None
    columns = range(len(names))
    named = _by_label(names, dict(enumerate(line.name for line in circuit.lines)))
    lines = named if by_name and named else columns
    rule = "position" if list(lines) == list(columns) else "name"
    ours, theirs = Ports(circuit, lines, lines), Ports(reference, columns, columns)
    return Wiring(f"as permutations, lines matched by {rule}", names, names, ours, theirs)


def kept(circuit: Circuit, reference: Circuit, lenient: bool) -> Wiring:
    """On the reference's kept outputs, with the constants applied."""
    if lenient:
        reference = as_reference(reference)
    theirs = Ports(reference, reference.input_lines, reference.output_lines)
    inputs = tuple(reference.lines[i].input for i in theirs.inputs)
    outputs = tuple(reference.lines[i].output for i in theirs.outputs)
    if circuit.lines == reference.lines:
        rule, ours = "lines matched by position", replace(theirs, circuit=circuit)
    else:
        rule, ours = _ports(circuit, inputs, outputs, lenient)
    return Wiring(f"constants applied, {rule}", inputs, outputs, ours, theirs)


def to_function(circuit: Circuit, function: Function, lenient: bool) -> Wiring:
    if function.lines is not None and _is_pinned(circuit, function, lenient):
        names = tuple(line.name for line in function.lines)
        ours = Ports(circuit, range(len(names)), range(len(names)))
        return Wiring("lines matched to columns by position", names, names, ours, function)
    function = function.unpinned
    rule, ours = _ports(circuit, function.inputs, function.outputs, lenient)
    return Wiring(rule, function.inputs, function.outputs, ours, function)


def _is_pinned(circuit: Circuit, function: Function, lenient: bool) -> bool:
    """Whether line i is column i: any further lines are constants, and no label disagrees."""
    columns = function.lines or ()
    lines, added = circuit.lines[: len(columns)], circuit.lines[len(columns) :]
    if len(lines) < len(columns) or any(line.constant is None for line in added):
        return False
    if not lenient or lines == columns:
        return True
    if any(not line.garbage and line.output != line.name for line in added):
        return False
    if list(circuit.output_order) != sorted(circuit.output_order):
        return False
    starts = {i: line.input for i, line in enumerate(columns) if line.constant is None}
    ends = {i: line.output for i, line in enumerate(columns) if not line.garbage}
    return all(
        _by_label(list(theirs.values()), ours) in (None, list(theirs))
        for theirs, ours in (
            (starts, {i: lines[i].input for i in circuit.input_lines}),
            (ends, {i: line.output for i, line in enumerate(lines) if not line.garbage}),
        )
    )


def _ports(
    circuit: Circuit, inputs: Sequence[str], outputs: Sequence[str], lenient: bool
) -> tuple[str, Ports]:
    lines, repairs = circuit.lines, ""
    if lenient and len(circuit.input_lines) > len(inputs):
        lines = constants_by_labels(lines)
        repairs += "; constants taken from the labels"
    if lenient and garbage_by_labels(lines) != lines:
        lines = garbage_by_labels(lines)
        repairs += "; garbage taken from the labels"
    circuit = replace(circuit, lines=lines)
    starts = {i: lines[i].input for i in circuit.input_lines}
    ends = {i: lines[i].output for i in circuit.output_lines}
    if len(starts) != len(inputs):
        raise _misfit(len(starts), "inputs that are not constant", len(inputs))
    entries, exits = _by_label(inputs, starts), _by_label(outputs, ends)
    if exits is None and len(ends) != len(outputs):
        advice = "; label them with the reference's names"
        raise _misfit(len(ends), "outputs that are not garbage", len(outputs), advice)
    first, second = ("position" if found is None else "label" for found in (entries, exits))
    ports = Ports(circuit, entries or list(starts), list(ends) if exits is None else exits)
    return f"inputs matched by {first}, outputs by {second}{repairs}", ports


def _by_label(names: Sequence[str], labels: dict[int, str]) -> list[int] | None:
    """The line for each name, if the names are distinct and each labels exactly one."""
    counts = Counter(labels.values())
    if len(set(names)) < len(names) or any(counts[name] != 1 for name in names):
        return None
    lines = {label: line for line, label in labels.items()}
    return [lines[name] for name in names]


def _misfit(ours: int, what: str, theirs: int, advice: str = "") -> InputError:
    return InputError(
        f"cannot compare: the circuit has {ours} {what} and the reference has {theirs}{advice}"
    )
