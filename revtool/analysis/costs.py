"""What a circuit costs. docs/formats.md gives the tables and their sources."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.depth import depth_of
from revtool.model.gate import Gate, Library
from revtool.model.target import CostModel, Target

UNIT = 64  # the price of one gate, or of one unit of quantum cost; less than that breaks ties


@dataclass(frozen=True)
class Stats:
    lines: int
    constants: int
    garbage: int
    library: str
    gates: int
    gates_by_size: dict[str, int]  # by name in a .real file: t1, t2, ..., f2, ..., p, pi, v, v+
    depth: int
    quantum_cost: int
    t_count: int
    toffoli_depth: int
    t_depth: int


def measure(circuit: Circuit) -> Stats:
    lines = len(circuit.lines)
    names: Counter[str] = Counter()
    for gate, count in circuit.shapes:
        names[gate.name] += count
    return Stats(
        lines=lines,
        constants=circuit.constants.bit_count(),
        garbage=circuit.garbage.bit_count(),
        library=circuit.library,
        gates=len(circuit.gates),
        gates_by_size=dict(names),
        depth=depth_of(circuit.gates),
        quantum_cost=_total_quantum_cost(circuit),
        t_count=_total_t_count(circuit),
        toffoli_depth=toffoli_depth(circuit),
        t_depth=circuit.spelled_t_depth,
    )


def toffoli_depth(circuit: Circuit) -> int:
    def is_toffoli(gate: Gate) -> bool:
        return gate.size == 3 and not gate.is_fredkin

    has_any = any(is_toffoli(gate) for gate, _ in circuit.shapes)
    return depth_of(circuit.without_peres().gates, is_toffoli) if has_any else 0


def transistor_cost(circuit: Circuit) -> int:
    """RevLib's figure: 8 for each control. A Peres gate counts as its two Toffoli gates."""
    return 8 * sum(x.controls.bit_count() * count for x, count in circuit.without_peres().shapes)


def toffoli_library(circuit: Circuit) -> Library:
    """`mpmct` if any gate has a negative control, and otherwise `mct`."""
    return Library.MPMCT if circuit.has_negative_controls else Library.MCT


def is_in(circuit: Circuit, library: Library) -> bool:
    if library.is_small and any(x.size > 3 or x.is_fredkin for x, _ in circuit.shapes):
        return False
    return library is Library.MPMCT or not circuit.has_negative_controls


def likely_cost(gates: Sequence[Gate], lines: int, target: Target) -> int:
    """A quick guess at the objective after the passes, which share about half the NOT gates."""
    flips = inverted = 0
    for gate in gates if target.library is Library.MCT else ():
        flip = (inverted ^ gate.negative) & gate.controls
        inverted, flips = inverted ^ flip, flips + flip.bit_count()
    if target.objective.is_uniform:
        return len(gates) + flips // 2
    return sum(target.objective.weights(gate, lines)[0] for gate in gates) + flips // 2


@cache
def gate_prices(objective: CostModel, lines: int) -> tuple[int, ...]:
    """For the kernels: a Toffoli gate's weight by its number of controls, with ties broken."""
    if objective.is_uniform:
        return tuple(UNIT + min(controls, UNIT // 4) for controls in range(lines + 1))
    costs = (objective.weights(Gate(1, ones(k) << 1), lines)[0] for k in range(lines + 1))
    return tuple(UNIT * min(cost, 1 << 32) + 1 for cost in costs)


def _total_quantum_cost(circuit: Circuit) -> int:
    lines = len(circuit.lines)
    return sum(n * quantum_cost(gate, lines) for gate, n in circuit.shapes)


def _total_t_count(circuit: Circuit) -> int:
    return sum(n * t_count(gate, len(circuit.lines)) for gate, n in circuit.shapes)


def quantum_cost(gate: Gate, lines: int) -> int:
    if gate.middle:
        return 4
    # A Fredkin gate is a Toffoli gate of its size, with a positive control, between two CNOTs.
    extra = 2 if gate.is_fredkin or (gate.negative and not gate.positive) else 0
    return _toffoli_cost(gate.size - 1, lines - gate.size) + extra


def _toffoli_cost(controls: int, spare: int) -> int:
    if controls <= 1:
        return 1
    if controls >= 4 and spare >= controls - 2:
        return 12 * controls - 22
    if controls >= 5 and spare >= 1:
        return {5: 52, 6: 80, 7: 100}.get(controls, 24 * controls - 64)
    return (2 << controls) - 3


def t_count(gate: Gate, lines: int) -> int:
    if gate.is_v:
        return 3
    controls = gate.size - 1
    if controls <= 2:
        return 7 if controls == 2 else 0
    spare = max(lines - gate.size, 1)  # the model lends a line to a gate that fills the circuit
    return (8 if spare >= (controls - 1) // 2 else 16) * (controls - 1)
