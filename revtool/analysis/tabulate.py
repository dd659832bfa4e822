"""A circuit's truth table, by simulating every input."""

from revtool.analysis.simulate import load, simulate
from revtool.model import limits
from revtool.model.bits import counting_signals, mask_of, ones
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.table import Table, check_table_size


def permutation_of(circuit: Circuit) -> Function:
    """What the circuit does to every state of its lines."""
    width = len(circuit.lines)
    check_table_size(width, width, limits.WRITTEN_BITS)
    everywhere = ones(1 << width)
    ends = simulate(circuit.gates, counting_signals(width), everywhere)
    return Function.on_lines(circuit.lines, Table.complete(width, ends))


def function_of(circuit: Circuit) -> Function:
    """The kept outputs, from the inputs that are not constant."""
    starts, ends = circuit.input_lines, circuit.output_lines
    check_table_size(len(starts), len(circuit.lines))
    everywhere = ones(1 << len(starts))
    state = load(circuit.lines, starts, counting_signals(len(starts)), everywhere)
    state = simulate(circuit.gates, state, everywhere, mask_of(ends))
    return Function(
        tuple(circuit.lines[i].input for i in starts),
        tuple(circuit.lines[i].output for i in ends),
        Table.complete(len(starts), [state[i] for i in ends]),
    )
