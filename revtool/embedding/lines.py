"""The names and labels of the lines that a function is put on."""

import re
from collections.abc import Sequence
from dataclasses import replace

from revtool.model.circuit import ORACLE_NAME, Circuit
from revtool.model.function import Function
from revtool.model.labels import distinct_names
from revtool.model.line import GARBAGE_LABEL, Line


def name_lines(function: Function, places: Sequence[int], width: int) -> list[Line]:
    """The inputs in order and then constants, with output j ending on `places[j]`."""
    lines = list(function.lines or ())
    names = {line.name for line in lines}

    def unused(name: str) -> str:
        while name in names:
            name += "_"
        names.add(name)
        return name

    inputs = len(function.inputs)
    for i in range(len(lines), width):
        if i < inputs:
            label = function.inputs[i]
            name = label if label.isascii() and label.isidentifier() else f"x{i}"
            lines.append(Line(unused(name), label, GARBAGE_LABEL, garbage=True))
        else:
            lines.append(Line(unused(f"c{i - inputs}"), "0", GARBAGE_LABEL, 0, garbage=True))
    if function.lines is None:
        for label, i in zip(function.outputs, places, strict=True):
            lines[i] = lines[i]._replace(output=label, garbage=False)
    return lines


def clean_frame(function: Function) -> Circuit:
    """A circuit with no gates yet, in which line i is column i of a permutation at both ends."""
    columns = tuple(range(len(function.inputs)))
    return Circuit(name_lines(function, columns, len(columns)), (), output_order=columns)


def oracle_frame(function: Function) -> Circuit:
    """With no gates yet. The inputs keep their names, so an output that has one is renamed."""
    plain, taken = function.unpinned, set(function.unpinned.inputs)
    # A number must not look like the name of another output.
    form = "{1}_out" if any(re.fullmatch("[fF][0-9]+", x) for x in plain.outputs) else "f{0}"
    wanted = [form.format(j, x) if x in taken else x for j, x in enumerate(plain.outputs)]
    labels = distinct_names([*plain.inputs, *wanted], "(?!)")
    inputs, outputs = range(len(plain.inputs)), range(len(plain.inputs), len(labels))
    lines = name_lines(replace(plain, outputs=tuple(labels[len(inputs) :])), outputs, len(labels))
    lines[: len(inputs)] = (x._replace(output=x.input, garbage=False) for x in lines[: len(inputs)])
    return Circuit(tuple(lines), (), output_order=(*outputs, *inputs), contract=ORACLE_NAME)


def with_outputs_moved(circuit: Circuit, places: Sequence[int]) -> Circuit:
    """With the labels and marks of what ended on line i moved to line `places[i]`.

    Any lines after those stay as they are.
    """
    places = [*places, *range(len(places), len(circuit.lines))]
    if places == sorted(places):
        return circuit
    lines = list(circuit.lines)
    for line, place in zip(circuit.lines, places, strict=True):
        lines[place] = lines[place]._replace(output=line.output, garbage=line.garbage)
    registers = (
        each._replace(lines=tuple(places[i] for i in each.lines)) if each.is_output else each
        for each in circuit.registers
    )
    order = tuple(places[i] for i in circuit.output_lines)
    return replace(
        circuit, lines=tuple(lines), registers=tuple(registers), output_order=order, has_labels=True
    )
