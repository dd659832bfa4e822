"""Read OpenQASM whose gates are all classical.

The qubits become lines from the last to the first, as Qiskit numbers them. A file with just the
registers `q` and `anc` has revtool's own layout, in which the work lines come last.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from lark import Token

from revtool.formats import order
from revtool.formats.qasm import amplitudes
from revtool.formats.qasm.calls import ADVICE, Gates
from revtool.formats.qasm.steps import Step, built_in
from revtool.formats.qasm.writing import DATA, WORK
from revtool.formats.syntax import Warn, line_of, parse, shown
from revtool.model import limits
from revtool.model.circuit import Circuit, Line
from revtool.model.errors import InputError, LimitError
from revtool.model.gate import Kind
from revtool.model.pins import stored

Registers = dict[str, range]  # the line of each qubit

_TEXT = r'"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_DESCRIPTION = re.compile(
    rf"^// (\S+): line ({_TEXT}), from (?:({_TEXT})|constant ([01])) "
    rf"to ({_TEXT})( \(garbage\))? *$",
    re.MULTILINE,
)
_OPERAND = re.compile(r"(\w+)\[([0-9]+)\]")
_CIRQ = re.compile(r"^//\s(?:Generated\sfrom\sCirq|Qubits:\s\[)", re.MULTILINE)
_PHYSICAL = "$"


def read(text: str, warn: Warn) -> Circuit:
    statements = parse("qasm", text)
    registers = laid_out(_sizes(statements))
    steps = _steps(statements, registers, Gates(warn), is_spelled=bool(_CIRQ.search(text)))
    gates = [step.pins for step in steps]
    if not registers:
        raise InputError("there is no qubit; declare some, as in qubit[3] q;", 1)
    frame = _described(frame_of(registers), registers, text, warn)
    return frame.with_gates(stored(gates, len(frame.lines)))


def laid_out(sizes: dict[str, int]) -> Registers:
    if list(sizes) == [DATA, WORK] and sizes[DATA]:
        return {DATA: range(sizes[DATA])[::-1], WORK: range(sizes[DATA], sum(sizes.values()))}
    registers, rest = {}, range(sum(sizes.values()))[::-1]
    for name, size in sizes.items():
        if size:
            registers[name], rest = rest[:size], rest[size:]
    return registers


def frame_of(registers: Registers) -> Circuit:
    """With no gates, and with each line named after its qubit."""
    names, work = _qubits(registers), len(registers[WORK]) if list(registers) == [DATA, WORK] else 0
    lines = tuple(Line(name, name, name) for name in names[: len(names) - work])
    return Circuit(lines, (), has_labels=False).with_work_lines(work)


def _qubits(registers: Registers) -> list[str]:
    names = {x: f"{name}[{i}]" for name, lines in registers.items() for i, x in enumerate(lines)}
    return [names[line] for line in range(len(names))]


def _sizes(statements: Sequence[Any]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for tree in (each for each in statements if not isinstance(each, Token)):
        if tree.data in ("register", "old_register"):
            size, name = tree.children[:: 1 if tree.data == "register" else -1]
            if name in sizes:
                raise InputError(f"{shown(name)} is declared twice; rename one", line_of(name))
            sizes[str(name)] = int(size or 1)
        elif tree.data == "call":
            for name in (operand.children[0] for operand in tree.children[-1].children):
                if name.startswith(_PHYSICAL):
                    sizes[_PHYSICAL] = max(sizes.get(_PHYSICAL, 0), int(name[1:]) + 1)
    if sum(sizes.values()) > limits.LINES:
        raise LimitError(f"the registers are over the limit of {limits.LINES:,} qubits", 1)
    return sizes


def _steps(
    statements: Sequence[Any], registers: Registers, gates: Gates, is_spelled: bool
) -> Iterator[Step]:
    """Cirq defines no gates, and `is_spelled`: it writes the rotations of each where it stands."""

    @cache
    def plain(row: str) -> list[Step]:
        lines = [_line(name, int(i), registers) for name, i in _OPERAND.findall(row)]
        steps = built_in(name := row.partition(" ")[0], (), len(lines))
        if not steps or len(set(lines)) < len(lines) or name in gates:
            return [
                step for call in parse("qasm", f"{name}\t{row[len(name) :]}") for step in of(call)
            ]
        return [steps[0].placed(lines)]

    def of(call: Any) -> Iterator[Step]:
        name = call.children[1]
        for lines in _broadcast(call.children[-1].children, registers, line_of(name)):
            for step in gates.steps(call, lines, {}):
                yield step if is_spelled else _accepted(step, name, name in gates)

    def every() -> Iterator[Step]:
        for each in statements:
            if isinstance(each, Token) and each.type == "PLAIN":
                try:
                    yield from plain(str(each))
                except InputError as error:
                    error.line = line_of(each)
                    raise
            elif isinstance(each, Token):
                _check_keyword(each)
            elif each.data == "definition":
                gates.define(each)
            elif each.data == "call":
                yield from of(each)

    for step in amplitudes.classical(every()) if is_spelled else every():
        if not step.is_global_phase:
            yield _accepted(step, Token("NAME", step.name), False) if step.matrix else step


def _check_keyword(token: Token) -> None:
    if token.type == "OTHER":
        word = re.findall(r"\w+", re.sub(r"^\w+(\[[0-9]+\])?\s*=", "", token[:200]))[0]
        cause = f"{shown(word)} is not a classical gate; remove it, and {ADVICE}"
        raise InputError(cause, line_of(token))
    if (version := token.split()[1].strip(";")).partition(".")[0] not in ("2", "3"):
        raise InputError(f"OpenQASM {version} is not read; give version 2 or 3", line_of(token))


def _accepted(step: Step, call: Token, is_defined: bool) -> Step:
    if not step.matrix or step.is_global_phase:
        return step
    if is_defined:
        inner = f"it has {shown(step.name)} on line {step.line}"
        raise InputError(f"the gate {shown(call)} is not classical: {inner}; {ADVICE}", call.line)
    if step.name == "sx" and len(step.pins.lines) == 2:  # as revtool writes a V gate
        kind = Kind.V if step.matrix[0].imag > 0 else Kind.V_INVERSE
        return Step(step.pins._replace(kind=kind))
    raise InputError(f"the gate {shown(step.name)} is not classical; {ADVICE}", step.line)


def _broadcast(operands: Sequence[Any], registers: Registers, at: int) -> list[list[int]]:
    """A whole register stands for each of its qubits in turn."""
    columns: list[Sequence[int]] = []
    for name, index in (each.children for each in operands):
        name, index = (_PHYSICAL, name[1:]) if name.startswith(_PHYSICAL) else (name, index)
        first = _line(name, int(index or 0), registers, at)
        columns.append(registers[name] if index is None else [first])
    if len(sizes := {len(column) for column in columns} - {1}) > 1:
        raise InputError("the registers differ in size; name their qubits one by one", at)
    return [[column[i % len(column)] for column in columns] for i in range(max(sizes, default=1))]


def _line(name: str, index: int, registers: Registers, at: int | None = None) -> int:
    if name not in registers:
        raise InputError(f"{shown(name)} is no register of qubits; declare it", at)
    if not -(size := len(registers[name])) <= index < size:
        raise InputError(f"{name}[{index}] is out of range; give 0 to {size - 1}", at)
    return registers[name][index]


def _described(frame: Circuit, registers: Registers, text: str, warn: Warn) -> Circuit:
    """With the names, labels and marks that revtool's own comments give."""
    found, qubits = {}, _qubits(registers)
    for qubit, name, start, constant, end, garbage in _DESCRIPTION.findall(text):
        name, start, end = (
            json.loads(x, strict=False) for x in (name, start or f'"{constant}"', end)
        )
        found[qubit] = Line(name, start, end, int(constant) if constant else None, bool(garbage))
    if found.keys() != set(qubits):
        if found:
            warn("the comments do not describe each qubit, so their labels are ignored", None)
        return frame
    circuit = replace(frame, lines=tuple(found[qubit] for qubit in qubits), has_labels=True)
    return order.read(circuit, text.replace("\n// #revtool", "\n#revtool"), warn, qubits)
