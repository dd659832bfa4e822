"""Which line of a circuit stands for which column of its reference.

A `lenient` wiring is for a user's file: it mends the known slips of headers, and lets labels move
the columns of a `.spec`. revtool's own results get neither.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from revtool.analysis.matching import naming
from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.simulation import graphs
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import constants_by_labels, garbage_by_labels, names_a_result
from revtool.model.line import Line, unnamed_lines
from revtool.model.xag import Xag


@dataclass(frozen=True)
class Ports:
    """Where a circuit takes its inputs and gives its outputs. Its other lines start constant."""

    circuit: Circuit
    inputs: Sequence[int]
    outputs: Sequence[int]
    discarded: int = 0  # masks the lines among the outputs that the header throws away

    def __post_init__(self) -> None:
        self.circuit.check_classical()

    @property
    def lost(self) -> set[int]:
        """The columns that end on those lines."""
        return {column for column, line in enumerate(self.outputs) if self.discarded >> line & 1}

    @cached_property
    def xag(self) -> Xag:
        return graphs.of_circuit(self.circuit, self.inputs, self.outputs)


Side = Ports | Cover | Xag  # what a circuit can be compared with, without a table


@dataclass(frozen=True)
class Wiring:
    comparison: str  # how the two were lined up, in words
    input_names: tuple[str, ...]
    output_names: tuple[str, ...]
    ours: Ports
    theirs: Ports | Function


def whole(circuit: Circuit, reference: Circuit, by_name: bool) -> Wiring | None:
    """As permutations, if the two have the same number of lines."""
    if len(circuit.lines) != len(reference.lines):
        return None
    return permutations(circuit, reference, by_name)


def on_data(whole: Wiring) -> Wiring:
    """The same with the reference's work lines at 0. The circuit's must be the same lines."""
    assert isinstance(whole.theirs, Ports)
    if not (work := whole.theirs.circuit.work_lines) or work != whole.ours.circuit.work_lines:
        return whole
    return replace(
        whole,
        comparison=f"{whole.comparison}, with the work lines at 0",
        input_names=whole.input_names[: work.start],
        ours=replace(whole.ours, inputs=whole.ours.inputs[: work.start]),
        theirs=replace(whole.theirs, inputs=range(work.start)),
    )


def permutations(circuit: Circuit, reference: Circuit, by_name: bool = False) -> Wiring:
    """For circuits of one width: line i against line i, unless all are found by name."""
    names = tuple(line.name for line in reference.lines)
    columns = range(len(names))
    own = dict(enumerate(line.name for line in circuit.lines))
    named = naming.by_label(names, own) if by_name else {}
    lines = [named[j] for j in columns] if len(named) == len(names) else columns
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
    if circuit.is_oracle and len(circuit.output_lines) > len(function.unpinned.outputs):
        lines = (x._replace(garbage=x.garbage or x.constant is None) for x in circuit.lines)
        order = tuple(oracle_outputs(circuit))
        circuit, function = (
            replace(circuit, lines=tuple(lines), output_order=order),
            function.unpinned,
        )
    if lenient and function.lines and function.lines == (doubted := as_reference(circuit)).lines:
        circuit = doubted  # the table has this very header, as a reference reads it
    if function.lines is not None and _is_pinned(circuit, function.lines, lenient):
        names = tuple(line.name for line in function.lines)
        discarded = _discarded(circuit, function.lines) if lenient else 0
        ours = Ports(circuit, range(len(names)), range(len(names)), discarded)
        return Wiring("lines matched to columns by position", names, names, ours, function)
    function = function.unpinned
    rule, ours = _ports(circuit, function.inputs, function.outputs, lenient)
    return Wiring(rule, function.inputs, function.outputs, ours, function)


def oracle_outputs(circuit: Circuit) -> list[int]:
    """The constant lines that are not garbage. An oracle adds its outputs to these lines."""
    return [line for line in circuit.output_lines if circuit.lines[line].constant is not None]


def result_lines(circuit: Circuit) -> list[int]:
    """The line of each of the function's outputs. An oracle's kept inputs are not among them."""
    return oracle_outputs(circuit) if circuit.is_oracle else circuit.output_lines


def input_labels(circuit: Circuit) -> naming.Labels:
    return {i: circuit.lines[i].input for i in circuit.input_lines}


def output_labels(circuit: Circuit) -> naming.Labels:
    return {i: circuit.lines[i].output for i in circuit.output_lines}


def named_constants(circuit: Circuit) -> naming.Labels:
    """The constant lines that were given an input's label."""
    return {
        i: line.input
        for i, line in enumerate(circuit.lines)
        if line.constant is not None and line.input not in ("0", "1", line.name)
    }


def named_garbage(circuit: Circuit) -> naming.Labels:
    """The garbage lines that were given a result's label."""
    return {
        i: line.output
        for i, line in enumerate(circuit.lines)
        if line.garbage and names_a_result(line) and line.output != line.name
    }


def _is_pinned(circuit: Circuit, columns: tuple[Line, ...], lenient: bool) -> bool:
    """Whether line i is column i: any further lines are constants, and the header agrees."""
    if len(columns) <= (data := circuit.work_lines.start) < len(circuit.lines):
        circuit = replace(circuit, lines=circuit.lines[:data], gates=())
    lines, added = circuit.lines[: len(columns)], circuit.lines[len(columns) :]
    if len(lines) < len(columns) or any(line.constant is None for line in added):
        return False
    if not lenient or lines == columns:
        return True
    if any(not line.garbage and line.output != line.name for line in added):
        return False
    is_list = columns == unnamed_lines(len(columns))
    if is_list and not added and (circuit.constants or circuit.garbage):
        return True  # the list can only be the permutation of all the lines
    # Constants that only one side declares contradict nothing, unless lines were added for more.
    ours, theirs = ([line.constant for line in each] for each in (lines, columns))
    if ours != theirs and set(ours) != {None} and (added or set(theirs) != {None}):
        return False
    circuit, table = replace(circuit, lines=garbage_by_labels(circuit.lines)), Circuit(columns, ())
    return all(
        _agree(used(circuit), unused(circuit), used(table))
        for used, unused in ((input_labels, named_constants), (output_labels, named_garbage))
    )


def _agree(ours: naming.Labels, unused: naming.Labels, theirs: naming.Labels) -> bool:
    """Whether the labels, and the order where it can be compared, leave each column on its line."""
    columns = sorted(theirs)
    names = [theirs[j] for j in columns]
    found = naming.by_label(names, ours)
    found |= naming.among_the_rest(names, found, unused)
    if len(ours) == len(theirs):
        found = naming.by_position(found, len(columns), ours)
    return all(line == columns[j] for j, line in found.items())


def _discarded(circuit: Circuit, columns: Sequence[Line]) -> int:
    """A table with no garbage may be just the permutation of all the lines, and so allows any."""
    if len(circuit.lines) == len(columns) and not any(line.garbage for line in columns):
        return 0
    return circuit.garbage & Circuit(garbage_by_labels(circuit.lines), ()).garbage


def _ports(
    given: Circuit, inputs: Sequence[str], outputs: Sequence[str], lenient: bool
) -> tuple[str, Ports]:
    circuit = _mended(given, len(inputs), len(outputs)) if lenient else given
    starts, ends = input_labels(circuit), output_labels(circuit)
    if len(starts) != len(inputs):
        raise _misfit(len(starts), "inputs that are not constant", len(inputs))
    entries, exits = naming.by_label(inputs, starts), naming.by_label(outputs, ends)
    found = {ends[line] for line in exits.values()}
    is_clear = len(exits) == len(outputs) == sum(label in found for label in ends.values())
    if len(ends) != len(outputs) and not is_clear:
        advice = "; label them with the reference's names"
        raise _misfit(len(ends), "outputs that are not garbage", len(outputs), advice)
    for column in naming.among_the_rest(inputs, entries, named_constants(circuit)):
        raise InputError(f"cannot compare: the circuit holds the input {inputs[column]!r} constant")
    lost = naming.among_the_rest(outputs, exits, named_garbage(circuit))
    exits |= lost
    rule = (
        f"inputs matched by {naming.rule(len(entries), len(inputs))}, "
        f"outputs by {naming.rule(len(exits), len(outputs))}"
        + "; constants taken from the labels" * (circuit.constants != given.constants)
        + "; garbage taken from the labels" * (circuit.garbage != given.garbage)
    )
    entries = naming.by_position(entries, len(inputs), starts)
    exits = naming.by_position(exits, len(outputs), ends)
    lines = ([line for _, line in sorted(each.items())] for each in (entries, exits))
    return rule, Ports(circuit, next(lines), next(lines), mask_of(lost.values()))


def _mended(circuit: Circuit, inputs: int, outputs: int) -> Circuit:
    """With the known slips put right, and doubtful lines kept only if outputs are missing."""
    if len(circuit.input_lines) > inputs:
        circuit = replace(circuit, lines=constants_by_labels(circuit.lines))
    mended = replace(circuit, lines=garbage_by_labels(circuit.lines))
    return mended if len(mended.output_lines) >= outputs else as_reference(circuit)


def _misfit(ours: int, what: str, theirs: int, advice: str = "") -> InputError:
    return InputError(
        f"cannot compare: the circuit has {ours} {what} and the reference has {theirs}{advice}"
    )
