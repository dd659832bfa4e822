"""The registers in which OpenQASM and Qiskit hold a circuit's lines."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from revtool.model.circuit import Circuit
from revtool.model.labels import distinct_names, without_repeats
from revtool.model.signature import Port

DATA, WORK = "q", "anc"
_REST = "rest"  # lines that are neither parameters, results nor work lines

# The words of both versions, their standard gates, and the registers of measured bits.
_RESERVED = re.compile(
    "include|defcalgrammar|def|cal|defcal|gate|extern|box|let|break|continue|if|else|end|return"
    "|for|while|in|switch|case|default|nop|pragma|input|output|const|readonly|mutable|qreg|qubit"
    "|creg|bool|bit|int|uint|float|angle|complex|array|void|duration|stretch|gphase|inv|pow|ctrl"
    "|negctrl|dim|durationof|delay|reset|measure|barrier|opaque|true|false|im|pi|tau|euler|sizeof"
    "|(arc|a)?(sin|cos|tan)|exp|ln|log|sqrt|mod|ceiling|floor|popcount|rotl|rotr|real|imag"
    "|c?([xyzhp]|r[xyz]|swap|phase|sx|u[0-3]?)|(s|t|sx)(dg)?|id|ccx|ccz|rxx|rzz|rccx|rc3x|c[34]x"
    "|c3sqrtx|m[0-9]*"
)
_BIT = re.compile(r"(.+)\[([0-9]{1,9})\]", re.DOTALL)


class Qubits(NamedTuple):
    name: str
    lines: Sequence[int]  # from index 0 up


def plain(circuit: Circuit) -> list[Qubits]:
    """All the data in `q`, with the last line first."""
    return [Qubits(DATA, range(circuit.work_lines.start)[::-1]), *_work(circuit)]


def is_named(circuit: Circuit) -> bool:
    """Whether it has the lines of a Python function's parameters, in their order."""
    inputs = circuit.input_lines if circuit.signature else None
    return inputs is not None and inputs == list(range(len(inputs)))


def named(circuit: Circuit) -> list[Qubits]:
    """One for each parameter of a Python function, or else for each vector among the labels."""
    signature, data = circuit.signature, range(circuit.work_lines.start)
    if signature and is_named(circuit):
        found = _of_ports([*signature.inputs, *signature.results * circuit.is_oracle])
    else:
        found = _of_labels(circuit)
    taken = {line for each in found for line in each.lines}
    found += [Qubits(_REST, rest)] if (rest := [x for x in data[::-1] if x not in taken]) else []
    names = distinct_names([WORK, *(each.name for each in found)], "(?!)")[1:]
    return [*map(Qubits, names, (each.lines for each in found)), *_work(circuit)]


def _work(circuit: Circuit) -> list[Qubits]:
    return [Qubits(WORK, circuit.work_lines)] * bool(circuit.work_lines)


def _of_ports(ports: Iterable[Port]) -> list[Qubits]:
    found, start = [], 0
    for name, kind in ports:
        found.append(Qubits(name, range(start, start := start + kind.width)[::-1]))
    return found


def _of_labels(circuit: Circuit) -> list[Qubits]:
    """An input line goes by the label at its start, and an output line by that at its end."""
    vectors: dict[tuple[str, bool], list[tuple[int, int]]] = {}
    for i, line in enumerate(circuit.lines[: circuit.work_lines.start]):
        if (is_input := line.constant is None) or not line.garbage:
            label = line.input if is_input else line.output
            name, index = found.groups() if (found := _BIT.fullmatch(label)) else (label, 0)
            vectors.setdefault((name, is_input), []).append((int(index), i))
    return [Qubits(name, [i for _, i in sorted(bits)]) for (name, _), bits in vectors.items()]


def fit_for_qasm(registers: Sequence[Qubits], version: int) -> list[Qubits]:
    """Names become ASCII, with a `_` if reserved. In version 2 they start with a small letter."""

    def fit(name: str) -> str:
        name = re.sub(r"\W", "_", name, flags=re.ASCII)
        is_unfit = version == 2 and not name[0].islower()
        is_reserved = _RESERVED.fullmatch(name) or name in ("U", "CX", "OPENQASM", "_")
        return f"r_{name}" if is_unfit else f"{name}_" if is_reserved else name

    names = [each.name for each in registers]
    chosen = without_repeats(list(map(fit, names)), names, "_")
    return list(map(Qubits, chosen, (each.lines for each in registers)))
