"""The number of Toffoli gates, with ties going to fewer CNOTs."""

from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.model.circuit import Circuit
from revtool.model.depth import depth_of
from revtool.model.gate import Gate, Library
from revtool.model.quantum import CliffordT
from revtool.model.target import CostModel, Rank


class ToffoliCount(CostModel):
    name, noun = "toffoli", "Toffolis"
    proxy = QUANTUM_COST
    node_weights = (24, 1)  # If an XOR were free, the CNOTs would have no bound.

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        """A gate of k controls counts as the 2k - 3 Toffolis that it takes with clean ancillas."""
        return max(2 * gate.size - 5, 0), 1

    def standing(self, circuit: Circuit) -> Rank:
        """Lines come after CNOTs, since a few can be saved at the price of very many CNOTs."""
        toffolis, gates = self.rank(circuit)
        cnots = sum(count for gate, count in circuit.shapes if gate.size == 2)
        return toffolis, cnots, len(circuit.lines), depth_of(circuit.gates, self.gate_weight), gates

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        width = len(decomposed.source.lines)
        return (
            self.rank(circuit)[0],
            decomposed.t_gates,
            width,
            decomposed.t_depth,
            len(decomposed.operations),
        )

    def column(self, library: str) -> str | None:
        return "toffolis" if library == Library.NCT else None


TOFFOLI = ToffoliCount()
