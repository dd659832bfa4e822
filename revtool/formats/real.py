"""RevLib `.real` circuits of Toffoli and Fredkin gates."""

import re
from collections.abc import Mapping, Sequence

from revtool.formats import header
from revtool.formats.syntax import Warn, line_of, parse, shown, tokens
from revtool.model.bits import members
from revtool.model.circuit import Circuit, Gate, Line
from revtool.model.errors import InputError

_GATE_NAME = re.compile(r"([tf])([0-9]{0,9})", re.IGNORECASE)
_BLOCK = re.compile(r"^[ \t]*(\.define|\.module)\b", re.IGNORECASE | re.MULTILINE)


def read(text: str, warn: Warn) -> Circuit:
    # Their bodies would otherwise be reported as stray gates.
    if block := _BLOCK.search(text):
        raise InputError(
            f"{block[1]} is not supported; write its gates out where it is used",
            text.count("\n", 0, block.start()) + 1,
        )
    head, begin, body, _ = parse("real", text)
    lines = header.read_lines(head, line_of(begin), warn)
    masks = {line.name: 1 << i for i, line in enumerate(lines)}
    return Circuit(lines, tuple(_read_gate(row, masks, line_of(row)) for row in tokens(body)))


def write(circuit: Circuit) -> str:
    rows = (_write_gate(gate, circuit.lines) for gate in circuit.gates)
    return header.write_file(circuit.lines, rows, "2.0" if circuit.has_negative_controls else "1.0")


def _read_gate(row: str, masks: Mapping[str, int], line: int) -> Gate:
    name, *operands = row.split()
    match = _GATE_NAME.fullmatch(name)
    if not match:
        raise InputError(
            f"the gate {shown(name)} is not supported; use tK (Toffoli) or fK (Fredkin)", line
        )
    if match[2] and int(match[2]) != len(operands):
        raise InputError(f"{name} needs {match[2]} lines but names {len(operands)}", line)
    controls = len(operands) - (1 if match[1] in "tT" else 2)
    if controls < 0:
        raise InputError(f"{name} names too few lines to have its targets", line)

    targets = positive = negative = 0
    for position, operand in enumerate(operands):
        variable = operand.removeprefix("-")
        mask = masks.get(variable)
        if mask is None:
            raise InputError(f"there is no line {shown(variable)}; add it to .variables", line)
        if mask & (targets | positive | negative):
            raise InputError(f"the gate names {shown(variable)} twice; use a line once", line)
        if position >= controls:
            if operand != variable:
                raise InputError(
                    f"the target {shown(operand)} is negated; only controls can be", line
                )
            targets |= mask
        elif operand == variable:
            positive |= mask
        else:
            negative |= mask
    return Gate(targets, positive, negative)


def _write_gate(gate: Gate, lines: Sequence[Line]) -> str:
    controls = ("-" * (gate.negative >> i & 1) + lines[i].name for i in members(gate.controls))
    targets = (lines[i].name for i in members(gate.targets))
    return " ".join([f"{'f' if gate.is_fredkin else 't'}{gate.size}", *controls, *targets])
