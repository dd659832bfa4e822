"""Put controls on a circuit, but only on the gates between computing and erasing.

Where the controls are not all 1, the gates that got none must come to nothing. That holds for equal
gates that pair off like brackets, whatever stands between them. In an oracle it holds, as a rule,
for all but the gates that add to the outputs.

Cost: linear in the gates.
"""

from collections.abc import Sequence

from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching import wiring
from revtool.model.circuit import Circuit
from revtool.model.pins import Pins, pins_of, stored

_DEPTH = 64  # A gate's partner is sought among so many of the unpaired gates before it.


def with_controls(frame: Circuit, count: int, most_lines: int, circuit: Circuit) -> Circuit:
    """`frame` has no gates and no work lines, and the controls are its first lines."""
    gates = list(pins_of(circuit.without_peres().gates))
    chosen = _adding_to_outputs(circuit, gates) if circuit.is_oracle else None
    chosen = _unpaired(gates) if chosen is None else chosen
    width, controls = count + len(circuit.lines), tuple(range(count))
    moved = [gate.moved(range(count, width)) for gate in gates]
    around = [Pins((width,), controls)] * (count > 1 and len(chosen) > 1 and width < most_lines)
    for at in chosen:
        positive = (*moved[at].positive, width) if around else (*controls, *moved[at].positive)
        moved[at] = moved[at]._replace(positive=positive)
    frame = frame.with_work_lines(width + len(around) - len(frame.lines))
    return frame.with_gates(stored([*around, *moved, *around], len(frame.lines)))


def _adding_to_outputs(oracle: Circuit, gates: Sequence[Pins]) -> set[int] | None:
    """None unless the other gates are proved to do nothing."""
    outputs = set(range(len(oracle.input_lines), oracle.work_lines.start))
    chosen = {
        at
        for at, gate in enumerate(gates)
        if outputs.intersection(gate.targets)
        and (len(gate.lines) == 1 or set(gate.lines) - outputs)
    }
    rest = stored((x for at, x in enumerate(gates) if at not in chosen), len(oracle.lines))
    wires = wiring.permutations(oracle.with_gates(rest), oracle.with_gates(()))
    return chosen if compare(wiring.on_data(wires)).proved else None


def _unpaired(gates: Sequence[Pins]) -> set[int]:
    chosen, waiting = set[int](), list[int]()
    for at, gate in enumerate(gates):
        near = range(len(waiting))[::-1][:_DEPTH]
        if (depth := next((i for i in near if gates[waiting[i]] == gate), None)) is None:
            waiting.append(at)
        else:
            chosen.update(waiting[depth + 1 :])
            del waiting[depth:]
    return chosen.union(waiting)
