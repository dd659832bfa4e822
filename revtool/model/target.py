"""What a circuit may consist of, and what counts against it."""

from dataclasses import dataclass, replace
from functools import cached_property

from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.depth import depth_of
from revtool.model.gate import Gate, Library
from revtool.model.quantum import CliffordT

Rank = tuple[int, ...]  # Lower is better, and each number breaks the ties of those before it.

_NOT, _CNOT, _TOFFOLI = Gate(1), Gate(1, 0b10), Gate(1, 0b110)


class CostModel:
    """An objective. A subclass names it and weighs gates, and may refine the rest."""

    name: str  # as `--objective` takes it
    noun: str  # as summaries say it

    # The searches inside the methods and passes need gate weights that add up and are never 0.
    # An objective without such weights names the nearest one that has them.
    proxy: "CostModel | None" = None

    # The weights of an AND and of an XOR while an XAG is rewritten.
    node_weights: tuple[int, int] = (2, 2)

    # Whether the cost is the heaviest path through the gates, and not the sum over all of them.
    is_depth = False

    def weights(self, gate: Gate, lines: int) -> tuple[int, int]:
        """The gate's cost on a circuit of so many lines, and a second figure for breaking ties."""
        raise NotImplementedError

    def gate_weight(self, gate: Gate) -> int:
        """What the gate adds to a path through the circuit, where the cost is a depth."""
        return self.weights(gate, gate.size)[0]

    def rank(self, circuit: Circuit) -> tuple[int, int]:
        """The circuit's cost and its figure for breaking ties: by default, the sums of weights."""
        weighed = [(self.weights(x, len(circuit.lines)), count) for x, count in circuit.shapes]
        return sum(n * each[0] for each, n in weighed), sum(n * each[1] for each, n in weighed)

    def standing(self, circuit: Circuit) -> Rank:
        """The same among circuits of different widths, where fewer lines break a tie first.

        Next, a circuit with no negative control wins. If all else ties, the shallower one does.
        """
        cost, tie_break = self.rank(circuit)
        lines, is_mixed = len(circuit.lines), circuit.has_negative_controls
        return cost, lines, is_mixed, tie_break, depth_of(circuit.gates)

    def standing_in_clifford_t(self, circuit: Circuit, decomposed: CliffordT) -> Rank:
        """The same for a circuit that will be written as these Clifford and T gates."""
        return *self.standing(circuit)[:-1], decomposed.depth

    def column(self, library: str) -> str | None:
        """The column of a results file that holds this cost, if one does in that library."""
        return None

    @cached_property
    def is_uniform(self) -> bool:
        """Whether a gate costs the same whatever its controls."""
        return self.weights(_NOT, 3)[0] == self.weights(_TOFFOLI, 3)[0]

    @property
    def wants_shallow_cnots(self) -> bool:
        return self.is_depth and not self.has_free_cnots

    @cached_property
    def has_free_cnots(self) -> bool:
        return not self.weights(_CNOT, 3)[0]


@dataclass(frozen=True)
class Target:
    library: Library
    objective: CostModel
    lines: int = limits.LINES  # the most that a circuit may have
    measure: bool = False  # Clifford+T may then clear a work line by measuring it.
    is_phase: bool = False  # An oracle loses its output line when it is lowered.

    @property
    def for_search(self) -> "Target":
        """The nearest target that the passes, and the methods of large gates, can work towards."""
        library = Library.MPMCT if self.library is Library.MPMCT else Library.MCT
        return Target(library, self.objective.proxy or self.objective, self.lines)

    @property
    def is_indirect(self) -> bool:
        """Whether those reach this target only by way of another."""
        return replace(self.without_peres, is_phase=False) != self.for_search

    @property
    def without_peres(self) -> "Target":
        """Peres gates are found in a finished circuit, so all the work before that is in `mct`."""
        return replace(self, library=Library.MCT) if self.library is Library.MCT_PERES else self

    def on(self, lines: int) -> "Target":
        return replace(self, lines=lines)
