"""Run the passes until none of them improves the circuit."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from revtool.analysis.costs import library_of
from revtool.analysis.equivalence import Verdict, prove
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.options import Library
from revtool.optimize.constants import use_constants
from revtool.optimize.garbage import use_garbage
from revtool.optimize.polarity import positive_only, share_nots
from revtool.optimize.templates import apply_templates
from revtool.optimize.useless import remove_useless

# A pass returns its input, or a circuit with fewer gates, or as many with fewer controls.
Pass = Callable[[Circuit, Library], Circuit]

# These keep the whole permutation.
PASSES: dict[str, Pass] = {
    "useless gates": remove_useless,
    "templates": apply_templates,
    "NOT gates": share_nots,
}
# These keep only the outputs that are not garbage, on the inputs that the constants allow.
DONT_CARE_PASSES: dict[str, Pass] = {
    "constant inputs": use_constants,
    "free garbage": use_garbage,
}
LOWERING = "positive controls"


@dataclass(frozen=True)
class Reduction:
    circuit: Circuit
    saved: Mapping[str, int]  # gates, by pass; negative where NOT gates had to be added


def optimize(circuit: Circuit, library: Library | None = None) -> tuple[Reduction, Verdict]:
    """A proved circuit for the same permutation, by default in the same library."""
    if len(circuit.lines) > limits.TABLE_INPUTS:
        raise LimitError(
            f"the circuit has {len(circuit.lines)} lines, and a result can be verified on at most "
            f"{limits.TABLE_INPUTS}; split it into narrower circuits"
        )
    if any(gate.is_v for gate in circuit.gates):
        raise InputError("V gates cannot be optimized; give the circuit with Toffoli gates")
    reduction = reduce(circuit.without_peres(), library or library_of(circuit), PASSES)
    return reduction, prove(reduction.circuit, circuit)


def reduce(circuit: Circuit, library: Library, passes: Mapping[str, Pass]) -> Reduction:
    """A reduced circuit in the library. With no passes, only bring it into the library."""
    saved: Counter[str] = Counter()
    if library is Library.MCT and circuit.has_negative_controls:
        # Cubes merge far more easily before NOT gates stand between them.
        mixed = _repeat(circuit, Library.MPMCT, passes, saved)
        circuit = positive_only(mixed)
        saved[LOWERING] = len(mixed.gates) - len(circuit.gates)
    return Reduction(_repeat(circuit, library, passes, saved), saved)


def _repeat(
    circuit: Circuit, library: Library, passes: Mapping[str, Pass], saved: Counter[str]
) -> Circuit:
    left_alone: dict[str, Circuit] = {}
    while any(left_alone.get(name) != circuit for name in passes):
        for name, run in passes.items():
            if left_alone.get(name) != circuit:
                left_alone[name] = circuit
                result = run(circuit, library)
                saved[name] += len(circuit.gates) - len(result.gates)
                circuit = result
    return circuit
