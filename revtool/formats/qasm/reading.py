"""Read OpenQASM whose gates are all classical, or come to such gates.

The qubits become lines from the last to the first, as Qiskit numbers them. A file with just the
registers `q` and `anc` has revtool's own layout, in which the work lines come last. So has one
that was made from a Python function, with a register for each parameter.
"""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace

from lark import Token

from revtool.formats import marks
from revtool.formats.qasm.calls import ADVICE, Gates
from revtool.formats.qasm.counting import check_size
from revtool.formats.qasm.layout import with_mqt_layout
from revtool.formats.qasm.registers import DATA, WORK
from revtool.formats.qasm.scope import Registers, Scope
from revtool.formats.qasm.statements import Placed, Statements
from revtool.formats.qasm.values import XOR
from revtool.formats.spelled import amplitudes
from revtool.formats.spelled.decoding import (
    NOT_CLASSICAL,
    NotClassicalError,
    decoded,
    dropping,
    final_measurements,
)
from revtool.formats.spelled.steps import Action, Step, t_depth
from revtool.formats.syntax import C_COMMENT, Warn, line_of, parse, shown
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.line import Line
from revtool.model.pins import Pins, stored

_TEXT = r'"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_DESCRIPTION = re.compile(
    rf"^// (\S+): line ({_TEXT}), from (?:({_TEXT})|constant ([01])) "
    rf"to ({_TEXT})( \(garbage\))? *$",
    re.MULTILINE,
)
_STEPS_PER_GATE = 16  # at most, where a Toffoli gate is spelled out
_CIRQ = re.compile(r"^//\s(?:Generated\sfrom\sCirq|Qubits:\s\[)", re.MULTILINE)
_VERSION = re.compile(rf'{C_COMMENT}|OPENQASM\s+([0-9])|(include\s*"qelib1)')


def read(text: str, warn: Warn, is_phase: bool = False) -> Circuit:
    statements = parse("qasm", text if _is_version_2(text) else text.replace("^", XOR))
    registers = (scope := Scope(statements, is_named := marks.has_signature(text))).registers
    check_size(statements, scope)
    placed = Statements(scope, Gates(warn, scope.constants)).steps(statements, scope.constants)
    if not registers:
        list(placed)  # A gate on a qubit that was never declared has the better message.
        raise InputError("there is no qubit; declare some, as in qubit[3] q;", 1)
    frame = _described(frame_of(registers, is_named), registers, text, warn)
    frame = replace(frame, contract=PHASE_NAME) if is_phase else frame
    gates, steps = _gates(placed, frame, text, warn)
    circuit = with_mqt_layout(frame.with_gates(stored(gates, len(frame.lines))), registers, text)
    return circuit.with_spelled_t_depth(t_depth(steps))


def _is_version_2(text: str) -> bool:
    """A file that names no version is in version 3, unless it includes the library of version 2."""
    first = next((found for found in _VERSION.finditer(text) if found[1] or found[2]), None)
    return first is not None and first[1] in ("2", None)


def frame_of(registers: Registers, is_named: bool) -> Circuit:
    """With no gates, and with each line named after its qubit."""
    has_work_lines = list(registers)[-1] == WORK if is_named else list(registers) == [DATA, WORK]
    names, work = _qubits(registers), len(registers[WORK]) if has_work_lines else 0
    lines = tuple(Line(name, name, name) for name in names[: len(names) - work])
    return Circuit(lines, (), has_labels=False).with_work_lines(work)


def _qubits(registers: Registers) -> list[str]:
    names = {x: f"{name}[{i}]" for name, lines in registers.items() for i, x in enumerate(lines)}
    return [names[line] for line in range(len(names))]


def _gates(
    placed: Iterator[Placed], frame: Circuit, text: str, warn: Warn
) -> tuple[list[Pins], list[Step]]:
    """With the steps that they were found in."""
    seen, final = list[Placed](), list[Placed]()

    def steps() -> Iterator[Step]:
        for each in _without_final_measurements(placed, final):
            seen.append(each)
            yield each[0]

    # Cirq defines no gates, but writes out the rotations of each, however many they are.
    most_work = math.inf if _CIRQ.search(text) else amplitudes.WORK
    try:
        size, keeps_signs = text.count(";") // _STEPS_PER_GATE, frame.contract == PHASE_NAME
        gates = decoded(steps(), frame.lines, size, most_work, keeps_signs)
    except NotClassicalError as error:
        raise _refusal(*seen[error.at], len(frame.lines)) from None
    if final:
        warn(dropping(len({step.pins for step, _ in final})), line_of(final[0][1]))
    return gates, [step for step, _ in seen]


def _without_final_measurements(placed: Iterator[Placed], final: list[Placed]) -> Iterator[Placed]:
    """The dropped measurements go to `final`. The steps stay lazy until the first measurement."""
    for each in placed:
        if each[0].action is Action.MEASURE:
            rest = [each, *placed]
            numbers = final_measurements([step for step, _ in rest])
            final += (rest[at] for at in sorted(numbers))
            yield from (other for at, other in enumerate(rest) if at not in numbers)
        else:
            yield each


def _refusal(step: Step, source: Token, qubits: int) -> InputError:
    name = "measure" if source.type == "RESULT" else re.findall(r"\w+", source)[0]
    cause = f"the gate {shown(name)} {NOT_CLASSICAL}"
    if not step.is_unitary:
        cause = f"this {shown(name)} is not a classical gate"
    elif step.name not in ("", name):
        inner = f"it has {shown(step.name)} on line {step.line}"
        cause = f"the gate {shown(name)} is not classical: {inner}"
    elif "(" in source and qubits > amplitudes.MOST_QUBITS:
        cause += f" (rotations are followed on up to {amplitudes.MOST_QUBITS} qubits at once)"
    return InputError(f"{cause}; {ADVICE}", line_of(source))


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
    return marks.read(circuit, text.replace("\n// #revtool", "\n#revtool"), warn, qubits)
