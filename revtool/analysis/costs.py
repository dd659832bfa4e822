"""What a circuit costs. docs/formats.md gives the tables and their sources."""

from collections import Counter
from dataclasses import dataclass

from revtool.model.bits import members
from revtool.model.circuit import Circuit, Gate
from revtool.model.options import Library


@dataclass(frozen=True)
class Stats:
    lines: int
    constants: int
    garbage: int
    library: Library
    gates: int
    gates_by_size: dict[str, int]  # by name in a .real file: t1, t2, ..., f2, ..., p, pi, v, v+
    depth: int
    quantum_cost: int
    t_count: int


def measure(circuit: Circuit) -> Stats:
    lines = len(circuit.lines)
    counts = Counter(circuit.gates)
    names: Counter[str] = Counter()
    for gate in sorted(counts, key=lambda gate: (gate.kind, gate.is_fredkin, gate.size)):
        names[gate.name] += counts[gate]
    return Stats(
        lines=lines,
        constants=circuit.constants.bit_count(),
        garbage=circuit.garbage.bit_count(),
        library=library_of(circuit),
        gates=len(circuit.gates),
        gates_by_size=dict(names),
        depth=depth(circuit),
        quantum_cost=_total_quantum_cost(circuit),
        t_count=sum(n * t_count(gate, lines) for gate, n in counts.items()),
    )


def library_of(circuit: Circuit) -> Library:
    return Library.MPMCT if circuit.has_negative_controls else Library.MCT


def rank(circuit: Circuit) -> tuple[int, int]:
    """What synthesis minimises: gates, and then quantum cost."""
    return len(circuit.gates), _total_quantum_cost(circuit)


def _total_quantum_cost(circuit: Circuit) -> int:
    lines = len(circuit.lines)
    return sum(n * quantum_cost(gate, lines) for gate, n in Counter(circuit.gates).items())


def quantum_cost(gate: Gate, lines: int) -> int:
    if gate.middle:
        return 4
    # A Fredkin gate is a Toffoli gate of its size, with a positive control, between two CNOTs.
    extra = 2 if gate.is_fredkin or (gate.negative and not gate.positive) else 0
    controls, spare = gate.size - 1, lines - gate.size
    if controls <= 1:
        return 1 + extra
    if controls >= 4 and spare >= controls - 2:
        return 12 * controls - 22 + extra
    if controls >= 5 and spare >= 1:
        return {5: 52, 6: 80, 7: 100}.get(controls, 24 * controls - 64) + extra
    return (2 << controls) - 3 + extra


def t_count(gate: Gate, lines: int) -> int:
    if gate.is_v:
        return 3
    controls = gate.size - 1
    if controls <= 2:
        return 7 if controls == 2 else 0
    spare = max(lines - gate.size, 1)  # the model lends a line to a gate that fills the circuit
    return (8 if spare >= (controls - 1) // 2 else 16) * (controls - 1)


def depth(circuit: Circuit) -> int:
    """Layers of gates on disjoint lines, with the gates kept in order on each line."""
    levels = [0] * len(circuit.lines)
    for gate in circuit.gates:
        touched = list(members(gate.targets | gate.controls))
        level = 1 + max(levels[line] for line in touched)
        for line in touched:
            levels[line] = level
    return max(levels, default=0)
