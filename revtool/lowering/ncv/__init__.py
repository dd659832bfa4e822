"""Circuits of NOT, CNOT, V and V+ gates, in which every control is Boolean when it is read.

`mapping.py` turns Toffoli gates into these, and `annealing.py` shrinks the result with the optimal
circuits of `table.py`. A circuit on three lines comes from that table as a whole.
"""

from collections.abc import Sequence
from contextlib import suppress

from revtool.lowering.flips import flips_of
from revtool.lowering.ncv import table
from revtool.lowering.ncv.annealing import Ends, annealed
from revtool.lowering.ncv.mapping import mapped
from revtool.lowering.turns import NOT, Merging, Turn
from revtool.model.circuit import Circuit
from revtool.model.errors import NotBooleanError
from revtool.model.pins import pins_of, stored
from revtool.runtime.effort import Annealing

_MOST_CONTROLS = 32  # A larger gate is left to the ladders of `nct`, whose proofs are quicker.


def from_toffolis(circuit: Circuit, small: Circuit, ends: Ends) -> Circuit:
    """`small` is the circuit in `nct`, where neighbouring large gates share their ladders.

    A large gate alone is cheaper if it is mapped as it is, so both ways are tried.
    """
    ways, largest = [small], max((gate.size for gate, _ in circuit.shapes), default=0)
    if largest == len(circuit.lines) < len(small.lines):
        circuit = circuit.with_work_lines(1)
    if circuit is not small and largest < min(len(circuit.lines), _MOST_CONTROLS + 2):
        ways.insert(0, circuit)
    found = (
        (_live(mapped(list(flips_of(pins_of(x.gates))), len(x.lines), ends.garbage), ends), x)
        for x in ways
    )
    gates, frame = min(found, key=lambda pair: len(pair[0]))
    return _with_turns(frame, gates)


def reduced(circuit: Circuit, ends: Ends, steps: Annealing, seed: int) -> Circuit:
    """A circuit of NCV gates, with no more of them."""
    gates, width = list(Merging(map(Turn.of, pins_of(circuit.gates)))), len(circuit.lines)
    if width <= table.LINES:
        with suppress(NotBooleanError):  # Its controls may be Boolean only with the constants.
            best = table.shortest([circuit(row, bit_order="lsb") for row in range(1 << width)])
            gates = min(gates, best, key=len)
    if (gates := _live(gates, ends)) and (width > table.LINES or any(ends)):
        per_gate = steps.part_of(min(steps.moves_per_gate, steps.steps // len(gates)))
        gates = _live(list(Merging(annealed(gates, ends, per_gate, seed))), ends)
    return _with_turns(circuit, gates)


def _with_turns(circuit: Circuit, gates: Sequence[Turn]) -> Circuit:
    return circuit.with_gates(stored((gate.pins() for gate in gates), len(circuit.lines)))


def _live(gates: Sequence[Turn], ends: Ends) -> list[Turn]:
    """Without the NOTs and CNOTs that make only garbage. A V gate stays, to leave it Boolean."""
    unread, kept = set(ends.garbage), []
    for gate in reversed(gates):
        if gate.quarters != NOT or gate.target not in unread:
            unread.discard(gate.control)
            kept.append(gate)
    return kept[::-1]
