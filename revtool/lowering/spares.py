"""What Clifford and T gates gain from lines at 0: fewer T gates, or a lower T-depth."""

from collections.abc import Collection, Sequence
from itertools import chain

from revtool.lowering.tracing import Trace
from revtool.model.circuit import Circuit
from revtool.model.pins import Pins, pins_of, stored


def through_spare_lines(
    circuit: Circuit, traces: Sequence[Trace], loose: set[int], known: Collection[int], most: int
) -> Circuit:
    """Each loose product goes onto a line at 0, is copied from there, and is measured away."""
    width, gates = len(circuit.lines), list[Pins]()
    added = [width] if width < most else []
    idle = {line for line in known if not circuit.lines[line].constant}
    for at, (gate, trace) in enumerate(zip(pins_of(circuit.gates), traces, strict=True)):
        spares = (line for line in chain(idle, added) if line not in gate.lines)
        if at in loose and (spare := next(spares, None)) is not None:
            aside = gate._replace(targets=(spare,))
            gates += [aside, Pins(gate.targets, (spare,)), aside]
        else:
            gates.append(gate)
        (idle.discard if trace.after else idle.add)(trace.target)
    frame = circuit.with_gates(()).with_work_lines(any(width in gate.targets for gate in gates))
    return frame.with_gates(stored(gates, len(frame.lines)))


def with_helpers(
    circuit: Circuit, traces: Sequence[Trace], most: int
) -> tuple[Circuit, dict[int, int]]:
    """For each Toffoli gate that waits for no other, by its place: a line that no gate touches.

    Only such a gate has no time to do a T gate ahead. Unless each can have a line, none gets one.
    """
    first, behind, touched = list[int](), set[int](), set[int]()
    for at, trace in enumerate(traces):
        touched.update(lines := (*trace.controls, trace.target))
        is_first = behind.isdisjoint(lines)
        first += [at] * (is_first and trace.is_toffoli)
        behind.update(lines if trace.is_toffoli or not is_first else ())
    idle, width = [x for x in circuit.work_lines if x not in touched], len(circuit.lines)
    if width + (added := max(len(first) - len(idle), 0)) > most:
        return circuit, {}
    helpers = chain(idle, range(width, width + added))
    return circuit.with_work_lines(added), dict(zip(first, helpers, strict=False))
