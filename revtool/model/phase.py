"""A phase oracle is an oracle of one output whose output line is left out.

That line would hold |0> - |1>, on which a NOT only changes the sign. So each gate onto it becomes a
Z gate on its controls, and the other way round.
"""

from collections.abc import Iterator
from dataclasses import replace

from revtool.model.circuit import ORACLE_NAME, PHASE_NAME, Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Kind
from revtool.model.labels import distinct_names
from revtool.model.line import Line
from revtool.model.pins import Pins, pins_of, stored


def z_gates(positive: tuple[int, ...], negative: tuple[int, ...] = ()) -> Iterator[Pins]:
    """These change the sign where the lines have those values. A Z gate needs one that is 1."""
    if positive:
        yield Pins(positive[-1:], positive[:-1], negative, Kind.Z)
    elif negative:
        yield from (turn := Pins(negative[-1:]), *z_gates(negative[-1:], negative[:-1]), turn)
    else:
        yield from (*z_gates((0,)), *z_gates((), (0,)))


def without_output_line(oracle: Circuit) -> Circuit:
    """If a gate reads that line, it stays as a work line, and the oracle runs twice."""
    output, gates = len(oracle.input_lines), list(pins_of(oracle.without_peres().gates))
    inputs, work = oracle.lines[:output], len(oracle.work_lines)
    if any(output in gate.lines and gate.targets != (output,) for gate in gates):
        gates, work = [*gates, *z_gates((output,)), *gates], work + 1
    else:
        places = [*range(output), -1, *range(output, len(oracle.lines) - 1)]
        moved = (gate.moved(places) for gate in gates)
        gates = [y for x in moved for y in (z_gates(*x[1:3]) if x.targets == (-1,) else [x])]
    frame = Circuit(inputs, (), contract=PHASE_NAME).with_work_lines(work)
    return frame.with_gates(stored(gates, len(frame.lines)))


def with_output_line(circuit: Circuit, inputs: int) -> Circuit:
    """The oracle for a phase oracle whose first so many lines are its inputs."""
    if len(circuit.lines) < inputs:
        cause = f"the function has {inputs} inputs, and the circuit {len(circuit.lines)} lines"
        raise InputError(f"cannot compare: {cause}")
    name = distinct_names([*(line.name for line in circuit.lines), "sign"], "(?!)")[-1]
    lines = (*circuit.lines[:inputs], Line(name, "0", name, 0), *circuit.lines[inputs:])
    places = [*range(inputs), *range(inputs + 1, len(lines))]
    gates = (
        Pins((inputs,), tuple(sorted(x.positive + x.targets)), x.negative)
        if x.kind is Kind.Z
        else x
        for x in (gate.moved(places) for gate in pins_of(circuit.gates))
    )
    oracle = Circuit(lines, stored(gates, len(lines)), contract=ORACLE_NAME)
    return replace(oracle, output_order=(inputs, *range(inputs)))


def as_classical(circuit: Circuit) -> Circuit:
    """A phase oracle with its output line, and any other circuit as it is."""
    is_phase = circuit.contract == PHASE_NAME
    return with_output_line(circuit, len(circuit.input_lines)) if is_phase else circuit
