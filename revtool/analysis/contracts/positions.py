"""The parts of a check under a contract, which says what each line is for.

The check goes by the positions of the lines, whatever the circuit's header marks. What those marks
promise is checked afterwards, so they can add to the check but never weaken it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from revtool.analysis.equivalence import promises
from revtool.analysis.equivalence.checks import verdict_on
from revtool.analysis.matching import naming
from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.matching.wiring import Ports, Wiring, result_lines
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.pins import pins_of, stored
from revtool.model.verdict import Verdict


class Wanted(NamedTuple):
    """The function that the reference stands for."""

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    source: Function | Ports


def verdict_on_outputs(rule: str, ours: Ports, wanted: Wanted, any_order: bool) -> Verdict:
    return verdict_on(Wiring(rule, wanted.inputs, wanted.outputs, ours, wanted.source), any_order)


def with_own_marks(verdict: Verdict, circuit: Circuit, checked: Wiring | None) -> Verdict:
    """With what the circuit's own marks promise, unless that is what has just been checked."""
    if verdict.counterexample or (promise := promises.promised(circuit)) is None:
        return verdict
    if checked and _lines_of(promise) == _lines_of(checked):
        return verdict
    return promises.with_promise(verdict, promise)


def _lines_of(promise: Wiring) -> tuple[list[int], list[int], int]:
    ports = promise.ours
    return list(ports.inputs), list(ports.outputs), len(ports.circuit.input_lines)


def matched(names: Sequence[str], labels: naming.Labels) -> tuple[list[int], str]:
    """The line of each name, and how they were found."""
    found = naming.by_label(names, labels)
    lines = naming.by_position(found, len(names), labels)
    return [lines[column] for column in range(len(names))], naming.rule(len(found), len(names))


def check_room(circuit: Circuit, count: int, what: str) -> None:
    if len(circuit.lines) < count:
        cause = f"{what} takes {count} lines, and the circuit has {len(circuit.lines)}"
        raise InputError(f"cannot compare: {cause}")
    for line in circuit.lines[count:]:
        if line.constant:
            raise InputError(f"cannot compare: the work line {line.name!r} starts at 1, not at 0")


def with_inputs(circuit: Circuit, count: int) -> Circuit:
    """With its first lines free, and all the others at 0."""
    marks = enumerate(circuit.lines)
    lines = (x._replace(constant=None if i < count else 0, garbage=False) for i, x in marks)
    return Circuit(tuple(lines), circuit.gates)


def wanted_of(source: Function | Ports) -> Wanted:
    if isinstance(source, Function):
        return Wanted(source.unpinned.inputs, source.unpinned.outputs, source.unpinned)
    lines = source.circuit.lines
    inputs = tuple(lines[i].input for i in source.inputs)
    return Wanted(inputs, tuple(lines[i].output for i in source.outputs), source)


def as_declared(reference: Circuit) -> Ports:
    reference = reference if reference.is_oracle else as_reference(reference)
    return Ports(reference, reference.input_lines, result_lines(reference))


def by_registers(circuit: Circuit, function: Function) -> Circuit:
    """If it has no labels but is named for the parameters, its lines go into their order.

    Other tools' files are read from the last qubit to the first, which puts `b` before `a`.
    """
    places = {line.name: i for i, line in enumerate(circuit.lines)}
    names = [x if x in places else f"{x}[0]" for x in (*function.inputs, *function.outputs)]
    if circuit.has_labels or not places.keys() >= set(names[: len(function.inputs)]):
        return circuit
    order = list(dict.fromkeys([*(places[x] for x in names if x in places), *places.values()]))
    moves = sorted(range(len(order)), key=order.__getitem__)
    gates = stored((gate.moved(moves) for gate in pins_of(circuit.gates)), len(order))
    return replace(circuit, lines=tuple(circuit.lines[i] for i in order), gates=gates)
