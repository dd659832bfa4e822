"""Which outputs a circuit has when it serves as a reference, and its header is in doubt."""

from dataclasses import replace
from functools import reduce
from operator import or_

from revtool.analysis.simulation.simulate import load, simulate
from revtool.model.bits import counting_signals, mask_of, ones
from revtool.model.circuit import Circuit
from revtool.model.labels import garbage_beyond_doubt

_SIMULATED_INPUTS = 20  # past this, any line that a controlled gate writes counts as changed


def as_reference(circuit: Circuit) -> Circuit:
    """The circuit with only what is garbage beyond doubt marked so."""
    lines = garbage_beyond_doubt(circuit.lines)
    if lines != garbage_beyond_doubt(circuit.lines, changed=0):
        lines = garbage_beyond_doubt(circuit.lines, _changed(circuit))
    return replace(circuit, lines=lines)


def _changed(circuit: Circuit) -> int:
    """The lines that may end with more than their input or its complement."""
    inputs = circuit.input_lines
    if len(inputs) > _SIMULATED_INPUTS or circuit.has_v_gates or circuit.is_wide:
        return reduce(or_, (g.targets | g.middle for g in circuit.gates if g.size > 1), 0)
    everywhere = ones(1 << len(inputs))
    start = load(circuit.lines, inputs, counting_signals(len(inputs)), everywhere)
    end = simulate(circuit.gates, start, everywhere)
    return mask_of(i for i in inputs if start[i] ^ end[i] not in (0, everywhere))
