"""Bring a circuit into the library that was asked for, on the lines that are allowed."""

from collections.abc import Collection
from dataclasses import dataclass

from revtool.analysis.final import check_rewritten
from revtool.analysis.objectives.gates import GATES
from revtool.embedding.budget import Budget
from revtool.lowering import clifford_t, toffolis
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.gate import Library
from revtool.model.options import LineLimit, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.target import Target
from revtool.pipeline.expanding import in_library
from revtool.pipeline.targets import target_for


@dataclass(frozen=True)
class Handover:
    target: Target
    most_lines: int
    is_firm: bool  # the user named that number, so not even an odd permutation gets a line more
    measure: bool = False
    trusts_constants: bool = False  # or else only the work lines are taken to start at 0

    def lowered(self, circuit: Circuit) -> Circuit:
        """As NOT, CNOT and Toffoli gates, if the library has no larger ones."""
        if not self.target.library.is_small:
            return circuit
        needed = len(circuit.lines) + toffolis.is_odd(circuit)
        counts_t = self.target.library is Library.CLIFFORD_T
        return toffolis.lowered(circuit, max(self.most_lines, needed), counts_t)

    def standing(self, lowered: Circuit) -> tuple[int, ...]:
        """What is minimised. A circuit that keeps to the lines beats any that does not."""
        is_over, objective = len(lowered.lines) > self.most_lines, self.target.objective
        if self.target.library is not Library.CLIFFORD_T:
            return is_over, *objective.standing(lowered)
        spelled = clifford_t.spelled(lowered, self._known(lowered), self.measure, self.most_lines)
        return is_over, *objective.standing_in_clifford_t(lowered, spelled)

    def price(self, circuit: Circuit) -> tuple[int, ...]:
        return self.standing(self.lowered(circuit))

    def finished(self, lowered: Circuit) -> Circuit | CliffordT:
        if self.is_firm and len(lowered.lines) > self.most_lines:
            raise LimitError(
                "this is an odd permutation, which NOT, CNOT and Toffoli gates can make only with "
                f"one more line; give --lines {len(lowered.lines)}"
            )
        if self.target.library is not Library.CLIFFORD_T:
            return lowered
        return clifford_t.clifford_t(lowered, self._known(lowered), self.measure, self.most_lines)

    def _known(self, circuit: Circuit) -> Collection[int]:
        if circuit.is_oracle or not self.trusts_constants:
            return circuit.work_lines
        return {i for i, line in enumerate(circuit.lines) if line.constant is not None}


def handover_for(budget: Budget, options: SynthOptions) -> Handover:
    most = min(budget.allowed, limits.LINES)
    return Handover(
        target_for(options), most, budget.rule == "N", options.measure, trusts_constants=True
    )


def converted(
    circuit: Circuit, library: Library, lines: LineLimit, measure: bool, trusts_constants: bool
) -> Circuit | CliffordT:
    """The same permutation of its lines, wherever the work lines start at 0."""
    width = len(circuit.lines)
    most = limits.LINES if lines == "any" else lines if isinstance(lines, int) else width
    if lines == "max":
        raise InputError("--lines max is for a function; give min, any or a number")
    if most < width:
        raise InputError(f"the circuit has {width} lines; give --lines {width} or more")
    if not library.is_small:
        return in_library(circuit, library)
    handover = Handover(
        Target(library, GATES),
        min(most, limits.LINES),
        isinstance(lines, int),
        measure,
        trusts_constants,
    )
    check_rewritten(lowered := handover.lowered(circuit), circuit)
    return handover.finished(lowered)
