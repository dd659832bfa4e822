"""Write OpenQASM: the data in the register `q` or in named ones, and any work lines in `anc`."""

import json
from collections.abc import Iterable
from functools import cache

from revtool.formats import marks
from revtool.formats.qasm import registers as layouts
from revtool.model.circuit import Circuit
from revtool.model.gate import Kind
from revtool.model.line import Line
from revtool.model.pins import Pins, rows_of
from revtool.model.quantum import CliffordT, Operation

_BASES = {Kind.V: "sx", Kind.V_INVERSE: "inv @ sx", Kind.Z: "z"}
_STANDARD = {("x", 1): "cx", ("x", 2): "ccx", ("swap", 1): "cswap", ("z", 1): "cz"}
_V_IN_VERSION_2 = (
    "gate cv a, b { h b; t a; t b; cx a, b; tdg b; cx a, b; h b; }",
    "gate cvdg a, b { h b; tdg a; tdg b; cx a, b; t b; cx a, b; h b; }",
)


def write(item: Circuit | CliffordT, version: int = 3) -> str:
    """In version 2, a circuit may have only the gates of `nct` or `ncv`."""
    circuit = item if isinstance(item, Circuit) else item.source
    is_named = layouts.is_named(circuit)
    layout = (
        layouts.fit_for_qasm(layouts.named(circuit), version)
        if is_named
        else layouts.plain(circuit)
    )
    places = {line: f"{name}[{i}]" for name, lines in layout for i, line in enumerate(lines)}
    qubits = [places[line] for line in range(len(circuit.lines))]
    form = "qreg {0}[{1}];" if version == 2 else "qubit[{1}] {0};"
    registers = [form.format(name, len(lines)) for name, lines in layout]
    rows: Iterable[str]
    if isinstance(item, Circuit):
        rows = rows_of(circuit.without_peres().gates, lambda gate: _gate(gate, qubits, version))
    else:
        # Version 2 and Cirq can wait only for a whole register, so each bit has its own.
        bits = ["m"] if (item.bits, version) == (1, 3) else [f"m{k}" for k in range(item.bits)]
        registers += (f"creg {bit}[1];" if version == 2 else f"bit[1] {bit};" for bit in bits)
        rows = map(cache(lambda each: _operation(each, qubits, bits, version)), item.operations)
    lowest = "Index 0" if is_named else "q[0]"
    return "\n".join(
        [
            f"OPENQASM {version}.0;",
            f'include "{"qelib1" if version == 2 else "stdgates"}.inc";',
            f"// {lowest} is the least significant bit. Constants are not prepared here.",
            *map(_describe, qubits, circuit.lines),
            *(f"// {row}" for row in marks.write(circuit, qubits)),
            *(_V_IN_VERSION_2 if version == 2 and circuit.has_v_gates else ()),
            *registers,
            *rows,
            "",
        ]
    )


def _describe(qubit: str, line: Line) -> str:
    # As JSON strings, names are plain ASCII on one line, and so cannot end the comment.
    start = json.dumps(line.input) if line.constant is None else f"constant {line.constant}"
    end = json.dumps(line.output) + " (garbage)" * line.garbage
    return f"// {qubit}: line {json.dumps(line.name)}, from {start} to {end}"


def _gate(gate: Pins, qubits: list[str], version: int) -> str:
    if version == 2 and gate.kind is Kind.Z and len(gate.positive) == 2:
        turn = f"h {qubits[gate.targets[0]]};"
        return "\n".join([turn, _gate(gate._replace(kind=Kind.PLAIN), qubits, version), turn])
    if version == 2 and gate.shape.is_v:
        name = "cv" if gate.kind is Kind.V else "cvdg"
        return f"{name} {', '.join(qubits[i] for i in gate.lines)};"
    name = _BASES.get(gate.kind, "swap" if len(gate.targets) == 2 else "x")
    if not gate.negative and (name, len(gate.positive)) in _STANDARD:
        name = _STANDARD[name, len(gate.positive)]
    else:
        for modifier, lines in (("negctrl", gate.negative), ("ctrl", gate.positive)):
            if count := len(lines):
                name = f"{modifier}{f'({count})' if count > 1 else ''} @ {name}"
    return f"{name} {', '.join(qubits[i] for i in gate.lines)};"


def _operation(operation: Operation, qubits: list[str], bits: list[str], version: int) -> str:
    name, lines, bit = operation
    row = f"{name} {', '.join(qubits[i] for i in lines)}"
    if bit is None:
        return f"{row};"
    if name == "measure":
        return f"{row} -> {bits[bit]}[0];" if version == 2 else f"{bits[bit]}[0] = {row};"
    return f"if ({bits[bit]}==1) {row};" if version == 2 else f"if ({bits[bit]} == 1) {row};"
