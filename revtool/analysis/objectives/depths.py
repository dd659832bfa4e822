"""The depth in all gates, in Toffoli gates or in T gates, with ties going to fewer gates."""

from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.t_count import T_COUNT
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.model.circuit import Circuit
from revtool.model.depth import depth_of
from revtool.model.gate import Gate, Library
from revtool.model.quantum import CliffordT
from revtool.model.target import CostModel, Rank

_T_LAYERS = 3  # of a Toffoli gate with no further line


class Depth(CostModel):
    name = noun = "depth"
    proxy: CostModel | None = GATES
    is_depth = True

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return 1, 1

    def rank(self, circuit: Circuit) -> tuple[int, int]:
        """Ties go to fewer of the gates that count."""
        return depth_of(circuit.gates, self.gate_weight), super().rank(circuit)[0]

    def standing(self, circuit: Circuit) -> Rank:
        return *self.rank(circuit), len(circuit.gates), len(circuit.lines)

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        return decomposed.depth, len(decomposed.operations), len(decomposed.source.lines)

    def column(self, library: str) -> str | None:
        return "depth"


class ToffoliDepth(Depth):
    name, noun = "toffoli-depth", "Toffoli depth"
    proxy, node_weights = TOFFOLI.proxy, TOFFOLI.node_weights

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return TOFFOLI.weights(gate, lines)

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        return *self.rank(circuit), decomposed.t_depth, len(decomposed.operations)

    def column(self, library: str) -> str | None:
        return "toffoli_depth" if library == Library.NCT else None


class TDepth(Depth):
    name, noun = "t-depth", "T-depth"
    proxy, node_weights = T_COUNT.proxy, T_COUNT.node_weights

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return _T_LAYERS * TOFFOLI.weights(gate, lines)[0], 1

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        width = len(decomposed.source.lines)
        return decomposed.t_depth, decomposed.t_gates, len(decomposed.operations), width

    def column(self, library: str) -> str | None:
        return "t_depth" if library == Library.CLIFFORD_T else TOFFOLI_DEPTH.column(library)


DEPTH, TOFFOLI_DEPTH, T_DEPTH = Depth(), ToffoliDepth(), TDepth()
