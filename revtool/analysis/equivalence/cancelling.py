"""Cancel the gates that two circuits share at their two ends.

P A S and P B S are the same permutation exactly when A and B are, and those may be short and touch
few lines. A gate counts as being at an end if it commutes with all that lies between.
Cost: gates x the window, at worst.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from revtool.analysis.matching.wiring import Ports
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, commute, moved
from revtool.model.line import unnamed_lines
from revtool.model.renumbering import Renumbering

_WINDOW = 64  # unshared gates to look past; beyond so many, hardly any gate commutes with them all


class Remainder(NamedTuple):
    """Two circuits on just the lines that their unshared gates touch."""

    ours: Circuit
    theirs: Circuit
    lines: Sequence[int]  # the reference's, for each of those
    before: Sequence[Gate]  # the shared gates at the start

    def start_for(self, bits: str) -> int:
        """The reference's start state that leads to these values. Bit i is line i."""
        state = mask_of(line for line, bit in zip(self.lines, bits, strict=True) if bit == "1")
        for gate in reversed(self.before):
            state = gate.image(state)
        return state


def remainder(ours: Ports, theirs: Ports) -> Remainder | None:
    """What is left, if the lines correspond and that is less. The circuits have no V gate."""
    if (places := _places(ours, theirs)) is None:
        return None
    first, second = (each.circuit.without_peres().gates for each in (ours, theirs))
    if any(line != place for line, place in places.items()):
        first = tuple(moved(gate, places) for gate in first)
    before, one, other = _peel(first, second)
    after, one, other = _peel(one[::-1], other[::-1])
    local = Renumbering([*one, *other])
    if not (before or after) and local.width >= len(theirs.inputs):
        return None
    lines = unnamed_lines(local.width)
    left = (Circuit(lines, tuple(map(local.narrow, gates[::-1]))) for gates in (one, other))
    return Remainder(next(left), next(left), local.lines, before)


def _places(ours: Ports, theirs: Ports) -> dict[int, int] | None:
    """Their line for each of ours, if that joins like inputs, outputs and constants."""
    own, other = ours.circuit.lines, theirs.circuit.lines
    pairs = set(zip([*ours.inputs, *ours.outputs], [*theirs.inputs, *theirs.outputs], strict=True))
    places, taken = dict(pairs), {place for _, place in pairs}
    if len(own) != len(other) or not len(pairs) == len(places) == len(taken):
        return None
    spare = (place for place in range(len(other)) if place not in taken)
    places |= {line: next(spare) for line in range(len(own)) if line not in places}
    fixed = places.keys() - set(ours.inputs)
    alike = all(bool(own[line].constant) == bool(other[places[line]].constant) for line in fixed)
    return places if alike else None


def _peel(one: Sequence[Gate], other: Sequence[Gate]) -> tuple[list[Gate], list[Gate], list[Gate]]:
    """The gates with which both can start, and the rest of each."""
    shared: list[Gate] = []
    stuck: list[Gate] = []
    waiting = deque(other)
    for gate in one:
        is_free = len(stuck) < _WINDOW and all(commute(gate, each) for each in stuck)
        (shared if is_free and _take(gate, waiting) else stuck).append(gate)
    return shared, stuck, list(waiting)


def _take(gate: Gate, gates: deque[Gate]) -> bool:
    """Remove the gate, if it can be moved to the front."""
    for position, other in enumerate(gates):
        if other == gate:
            del gates[position]
            return True
        if position == _WINDOW or not commute(gate, other):
            break
    return False
