"""A circuit as a function: its truth table, by simulating every input, or its netlist."""

from revtool.analysis.matching.wiring import Ports
from revtool.analysis.simulation.patterns import Batch, outputs_of
from revtool.analysis.simulation.simulate import simulate
from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.table import Table, check_table_size
from revtool.model.xag import Xag


def permutation_of(circuit: Circuit) -> Function:
    """What the circuit does to every state of its lines."""
    circuit.check_classical()
    width = len(circuit.lines)
    check_table_size(width, width, limits.WRITTEN_BITS)
    everywhere = ones(1 << width)
    ends = simulate(circuit.gates, counting_signals(width), everywhere)
    return Function.on_lines(circuit.lines, Table.complete(width, ends))


def function_of(circuit: Circuit) -> Function:
    """The kept outputs, from the inputs that are not constant."""
    starts, ends = circuit.input_lines, circuit.output_lines
    check_table_size(len(starts), len(circuit.lines))
    batch = Batch(counting_signals(len(starts)), 1 << len(starts))
    signals = outputs_of(Ports(circuit, starts, ends), batch)
    return _named(circuit, Table.complete(len(starts), signals))


def xag_of(circuit: Circuit) -> Function:
    """The same as a graph, at any width."""
    return _named(circuit, Ports(circuit, circuit.input_lines, circuit.output_lines).xag)


def _named(circuit: Circuit, definition: Table | Xag) -> Function:
    ports = circuit.input_lines, circuit.output_lines
    columns = [{line: column for column, line in enumerate(each)} for each in ports]
    registers = tuple(
        each._replace(lines=tuple(columns[each.is_output][line] for line in each.lines))
        for each in circuit.registers
        if columns[each.is_output].keys() >= set(each.lines)
    )
    return Function(
        tuple(circuit.lines[i].input for i in ports[0]),
        tuple(circuit.lines[i].output for i in ports[1]),
        definition,
        registers=registers,
    )
