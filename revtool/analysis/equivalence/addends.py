"""Prove an oracle for every value of its outputs, with a simulation for every input alone.

CNOTs may mix the outputs' first values into any line, but such a sum is easily followed. It is only
where a larger gate reads one that the sum's terms must take both values, as the inputs do.

Cost: the gates, times 2 to the power of the inputs and of those outputs.
"""

from collections.abc import Sequence

from revtool.analysis.equivalence.checks import fault
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.circuit import Circuit
from revtool.model.limits import TABLE_INPUTS
from revtool.model.pins import Pins, pins_of
from revtool.model.table import Table


def adds_table(oracle: Circuit, table: Table) -> bool:
    """For gates with one target and positive controls. False if the proof gives up.

    Raises VerificationError unless the circuit adds the table, and changes nothing else.
    """
    gates, width = list(pins_of(oracle.gates)), len(oracle.lines)
    outputs = range(table.inputs, table.inputs + len(table.on))
    varied = _varied(gates, outputs, width)
    if varied is None or (count := len(varied) + table.inputs) > TABLE_INPUTS:
        return False
    start, everywhere = [0] * width, ones(1 << count)
    for line, signal in zip([*varied, *range(table.inputs)], counting_signals(count), strict=True):
        start[line] = signal
    state = list(start)
    for (target,), controls, *_ in gates:
        fires = state[controls[0]] if controls else everywhere
        for line in controls[1:]:
            fires &= state[line]
        state[target] ^= fires
    for line, on, care in zip(outputs, table.on, table.care, strict=True):
        added = (state[line] ^ start[line]) & ones(1 << table.inputs)
        if (added ^ on) & care:
            raise fault()
        for size in range(table.inputs, count):
            added |= added << (1 << size)
        state[line] ^= added
    if state != start:
        raise fault()
    return True


def _varied(gates: Sequence[Pins], outputs: range, width: int) -> list[int] | None:
    """The outputs that must take both values. None unless each other ends on just its own line."""
    start = [(line in outputs) << line for line in range(width)]
    sums, read = list(start), 0
    for targets, controls, negative, kind, _ in gates:
        if negative or kind or len(targets) > 1:
            return None
        if len(controls) == 1:
            sums[targets[0]] ^= sums[controls[0]]
        else:
            for line in controls:
                read |= sums[line]
    others = mask_of(outputs) ^ read
    is_kept = not any((a ^ b) & others for a, b in zip(sums, start, strict=True))
    return list(members(read)) if is_kept else None
