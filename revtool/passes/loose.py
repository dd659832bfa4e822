"""Choose the values of the constants that synthesis added.

A NOT gate that can move to the start of such a line only changes its constant, and so is free.
Cost: linear.
"""

from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.passes.interface import Pass


def choose_constants(circuit: Circuit, library: Library, loose: int) -> Circuit:
    """`loose` masks the lines whose constants may change."""
    movable, read = set(), 0
    for i, gate in enumerate(circuit.gates):
        read |= gate.reads if library is Library.MCT else 0
        if gate.size == 1 and gate.targets & loose & ~read:
            movable.add(i)
    if not movable:
        return circuit
    gates, flipped = [], 0
    for i, gate in reversed(list(enumerate(circuit.gates))):
        if i in movable:
            flipped ^= gate.targets
        else:
            flip = flipped & gate.controls
            gates.append(Gate(gate.targets, gate.positive ^ flip, gate.negative ^ flip))
    return circuit.with_gates(reversed(gates)).with_constants_flipped(flipped)


LOOSE = Pass(
    "loose",
    "choice of constants",
    "Turn NOT gates into the values of added constants.",
    lambda circuit, context: choose_constants(circuit, context.target.library, context.loose),
    needs_dont_cares=True,
)
