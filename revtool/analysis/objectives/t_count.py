"""The number of T gates: counted in a Clifford+T circuit, and estimated by table in any other."""

from revtool.analysis.costs import t_count
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.quantum import CliffordT
from revtool.model.target import CostModel, Rank


class TCount(CostModel):
    name, noun = "t-count", "T gates"
    proxy, node_weights = TOFFOLI.proxy, TOFFOLI.node_weights

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        return t_count(gate, lines), 1

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        width = len(decomposed.source.lines)
        return decomposed.t_gates, width, decomposed.t_depth, len(decomposed.operations)

    def column(self, library: str) -> str | None:
        return "t_gates" if library == Library.CLIFFORD_T else TOFFOLI.column(library)


T_COUNT = TCount()
