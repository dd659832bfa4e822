"""Use the constant inputs: drop gates that never fire, and controls that decide nothing.

Simulating every reachable state shows both exactly. The circuit changes only on inputs that
contradict a constant. Cost: gates x controls x 2^inputs bit operations.
"""

from revtool.analysis.simulation.simulate import apply, firing, load
from revtool.model.bits import counting_signals, members, ones
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.limits import EMBEDDED_LINES
from revtool.passes.interface import Pass
from revtool.runtime import progress

_MOST_BITS = 1 << 25  # gates times patterns


def use_constants(circuit: Circuit) -> Circuit:
    inputs = len(circuit.lines) - circuit.constants.bit_count()
    if not (circuit.constants and circuit.gates):
        return circuit
    everywhere = ones(1 << inputs)
    state = load(circuit.lines, circuit.input_lines, counting_signals(inputs), everywhere)
    gates = []
    for done, gate in enumerate(circuit.gates):
        progress.report("constant inputs", done, len(circuit.gates))
        fires = firing(gate, state, everywhere)
        if not fires:
            continue
        # Negative controls go first, since they cost NOT gates in a positive-only circuit.
        for line in (*members(gate.negative), *members(gate.positive)):
            others = ~(1 << line)
            smaller = Gate(gate.targets, gate.positive & others, gate.negative & others)
            if firing(smaller, state, everywhere) == fires:
                gate = smaller
        apply(gate, state, everywhere)
        gates.append(gate)
    return circuit.with_gates(gates)


def _obstacle(circuit: Circuit, insists: bool) -> str:
    inputs = len(circuit.input_lines) if circuit.constants else 0
    if len(circuit.gates) << inputs <= _MOST_BITS:
        return ""
    if inputs > EMBEDDED_LINES:
        return f"over {EMBEDDED_LINES} inputs"
    return "" if insists else f"gates times 2^inputs is over {_MOST_BITS:,}"


CONSTANTS = Pass(
    "constants",
    "constant inputs",
    "Drop the gates and controls that the constants make idle.",
    lambda circuit, _: use_constants(circuit),
    _obstacle,
    needs_dont_cares=True,
)
