"""Quantum cost by RevLib's table, with ties going to fewer gates."""

from revtool.analysis.costs import quantum_cost
from revtool.model.gate import Gate
from revtool.model.target import CostModel


class QuantumCost(CostModel):
    name, noun = "quantum-cost", "quantum cost"
    node_weights = (9, 2)  # An XOR is dearer than one CNOT, since some XORs must be undone.

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return quantum_cost(gate, lines), 1

    def column(self, library: str) -> str:
        return "quantum_cost"


QUANTUM_COST = QuantumCost()
