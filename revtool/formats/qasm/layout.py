"""A circuit that was mapped to a device, on the qubits that it had before.

Mapping starts each logical qubit on some physical one, and may leave it on another. The gates are
moved back to the logical qubits, and swaps at the end bring each value home.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from revtool.formats.qasm.scope import Registers
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.line import GARBAGE_LABEL
from revtool.model.pins import Pins, pins_of, stored

_HEAD = re.compile(r"(?:\s|//.*+|OPENQASM[^;]*;|include[^;]*;)*+")
_MQT = re.compile(r"^[ \t]*// ?([io])((?:[ \t]+[0-9]{1,9})++)[ \t]*$", re.MULTILINE)


def with_mqt_layout(circuit: Circuit, registers: Registers, text: str) -> Circuit:
    """MQT opens a file with `// i` and `// o`: the physical qubit of each logical one."""
    head, places = _HEAD.match(text), {}
    for found in _MQT.finditer(head[0] if head else ""):
        qubits = places[found[1]] = list(map(int, found[2].split()))
        if len(set(qubits)) < len(qubits) or max(qubits) >= len(circuit.lines):
            cause = f"`// {found[1]}` must list distinct qubits from 0 to {len(circuit.lines) - 1}"
            raise InputError(f"{cause}; mend or remove it", text.count("\n", 0, found.start()) + 1)
    if not places:
        return circuit
    circuit = with_layout(circuit, registers, places.get("i", []), places.get("o", []))
    # MQT leaves garbage out of its list.
    garbage = set(_lines(registers)[len(places.get("o", circuit.lines)) :])
    lines = (
        line._replace(output=GARBAGE_LABEL, garbage=True) if i in garbage else line
        for i, line in enumerate(circuit.lines)
    )
    return replace(circuit, lines=tuple(lines))


def with_layout(
    circuit: Circuit, registers: Registers, starts: Sequence[int], ends: Sequence[int]
) -> Circuit:
    """Logical qubit k starts on `starts[k]` and ends on `ends[k]`. Any others follow in order."""
    lines = _lines(registers)
    starts, ends = ([*x, *sorted(set(range(len(lines))).difference(x))] for x in (starts, ends))
    logical = [0] * len(lines)  # This has the new line of each old one.
    for line, qubit in zip(lines, starts, strict=True):
        logical[lines[qubit]] = line
    sources = dict(zip(lines, (logical[lines[qubit]] for qubit in ends), strict=True))
    gates = [gate.moved(logical) for gate in pins_of(circuit.gates)]
    gates += swaps([sources[line] for line in range(len(lines))])
    return circuit.with_gates(stored(gates, len(lines)))


def swaps(sources: Sequence[int]) -> Iterator[Pins]:
    """Line k ends with what `sources[k]` had."""
    held, places = list(range(len(sources))), list(range(len(sources)))
    for here, wanted in enumerate(sources):
        if (there := places[wanted]) != here:
            held[there], places[held[here]] = held[here], there
            yield Pins((here, there))


def _lines(registers: Registers) -> list[int]:
    """The line of each qubit, as Qiskit and MQT number them."""
    return [line for each in registers.values() for line in each]
