"""The number of gates, with ties going to the lower quantum cost."""

from revtool.analysis.costs import quantum_cost
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.quantum import CliffordT
from revtool.model.target import CostModel, Rank


class GateCount(CostModel):
    name = noun = "gates"

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return 1, quantum_cost(gate, lines)

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        width = len(decomposed.source.lines)
        return len(decomposed.operations), width, decomposed.t_gates, decomposed.depth

    def column(self, library: str) -> str:
        return "gates"


GATES = GateCount()
