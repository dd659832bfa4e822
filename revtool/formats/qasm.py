"""OpenQASM 3. q[0] is the last line, so a basis state has the same number as its table row."""

import json

from revtool.model.circuit import Circuit, Line
from revtool.model.gate import Kind
from revtool.model.pins import Pins, rows_of

_BASES = {Kind.V: "sx", Kind.V_INVERSE: "inv @ sx"}
_STANDARD = {("x", 1): "cx", ("x", 2): "ccx", ("swap", 1): "cswap"}


def write(circuit: Circuit) -> str:
    qubits = [f"q[{i}]" for i in reversed(range(len(circuit.lines)))]
    return "\n".join(
        [
            "OPENQASM 3.0;",
            'include "stdgates.inc";',
            "// q[0] is the least significant bit. Constants are not prepared here.",
            *map(_describe, qubits, circuit.lines),
            f"qubit[{len(qubits)}] q;",
            *rows_of(circuit.without_peres().gates, lambda gate: _write_gate(gate, qubits)),
            "",
        ]
    )


def _describe(qubit: str, line: Line) -> str:
    # As JSON strings, names are plain ASCII on one line, and so cannot end the comment.
    start = json.dumps(line.input) if line.constant is None else f"constant {line.constant}"
    end = json.dumps(line.output) + " (garbage)" * line.garbage
    return f"// {qubit}: line {json.dumps(line.name)}, from {start} to {end}"


def _write_gate(gate: Pins, qubits: list[str]) -> str:
    name = _BASES.get(gate.kind, "swap" if len(gate.targets) == 2 else "x")
    if not gate.negative and (name, len(gate.positive)) in _STANDARD:
        name = _STANDARD[name, len(gate.positive)]
    else:
        for modifier, lines in (("negctrl", gate.negative), ("ctrl", gate.positive)):
            if count := len(lines):
                name = f"{modifier}{f'({count})' if count > 1 else ''} @ {name}"
    return f"{name} {', '.join(qubits[i] for i in gate.lines)};"
