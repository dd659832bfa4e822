"""Replace Fredkin, Peres and V gates, and negative controls, by those of a Toffoli library."""

from collections.abc import Iterable

from revtool.analysis.equivalence.checks import prove
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.gate import Gate, Library
from revtool.passes.polarity import each_positive


def in_library(circuit: Circuit, library: Library) -> Circuit:
    """The same permutation in `mct` or `mpmct`, proved."""
    circuit = without_v_gates(circuit).without_peres()
    needs_nots = library is Library.MCT and circuit.has_negative_controls
    if not (needs_nots or any(gate.is_fredkin for gate, _ in circuit.shapes)):
        return circuit
    gates: Iterable[Gate] = (part for gate in circuit.gates for part in _without_swap(gate))
    plain = circuit.with_gates(each_positive(gates) if needs_nots else gates)
    if not prove(plain, circuit).proved:
        raise LimitError("the result could not be proved; split the circuit")
    return plain


def _without_swap(gate: Gate) -> tuple[Gate, ...]:
    if not gate.is_fredkin:
        return (gate,)
    a, b = (1 << line for line in members(gate.targets))
    return Gate(a, b), Gate(b, gate.positive | a, gate.negative), Gate(a, b)
