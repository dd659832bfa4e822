"""What a quantum computer pays for, counted in the gates that are written."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from revtool.analysis.costs import Stats, depth, measure
from revtool.model.circuit import Circuit
from revtool.model.options import Library
from revtool.model.quantum import CliffordT


class Counts(NamedTuple):
    toffolis: int  # with just two controls
    t_gates: int
    cnots: int
    depth: int
    qubits: int


def counts_of(item: Circuit | CliffordT) -> Counts:
    if isinstance(item, Circuit):
        plain, names = item.without_peres(), Counter[str]()
        for gate, count in plain.shapes:
            names[gate.name] += count
        return Counts(names["t3"], 0, names["t2"], depth(plain), len(item.lines))
    qubits = len(item.source.lines)
    levels = [0] * (qubits + item.bits)
    for _, lines, bit in item.operations:
        wires = lines if bit is None else (*lines, qubits + bit)
        level = 1 + max(levels[wire] for wire in wires)
        for wire in wires:
            levels[wire] = level
    return Counts(0, item.t_gates, names_in(item)["cx"], max(levels), qubits)


def as_written(item: Circuit | CliffordT, asked: Library | None) -> Stats:
    """Quantum cost has no price for Clifford and T gates, so it is that of their Toffoli gates."""
    if isinstance(item, Circuit):
        costs = measure(item)
        return replace(costs, library=Library.NCT) if asked is Library.NCT else costs
    counts = counts_of(item)
    return replace(
        measure(item.source),
        library=Library.CLIFFORD_T,
        gates=len(item.operations),
        gates_by_size=dict(names_in(item)),
        depth=counts.depth,
        t_count=counts.t_gates,
    )


def names_in(circuit: CliffordT) -> Counter[str]:
    return Counter(sorted(operation.name for operation in circuit.operations))
