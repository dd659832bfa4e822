"""Gates that turn their target by quarters, and the one rule by which those cancel.

V adds one quarter turn to its target, NOT adds two, and V+ adds three. Two gates with the same
target and controls add up, as long as no gate between them reads that target or writes one of those
controls. That is the rule of the dependency graph, kept here as two stacks for each line.

Cost: linear in the gates.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from revtool.lowering.flips import Literals
from revtool.model.pins import QUARTER_TURNS, Pins

V, NOT, V_INVERSE = 1, 2, 3  # in quarter turns
_KINDS = {quarters: kind for kind, quarters in QUARTER_TURNS.items()}


class Turn(NamedTuple):
    target: int
    controls: Literals
    quarters: int = NOT

    @classmethod
    def of(cls, gate: Pins) -> "Turn":
        """From a gate with one target and positive controls."""
        return cls(
            gate.targets[0], frozenset(2 * x for x in gate.positive), QUARTER_TURNS[gate.kind]
        )

    def pins(self) -> Pins:
        """Its controls must be positive."""
        return Pins((self.target,), tuple(x >> 1 for x in self.controls), (), _KINDS[self.quarters])

    @property
    def control(self) -> int:
        """The line that controls an NCV gate, or -1 for a NOT gate."""
        return min(self.controls, default=-1) >> 1


def turn(target: int, control: int, quarters: int = NOT) -> Turn:
    """An NCV gate. The control of a NOT gate is -1."""
    return Turn(target, frozenset([2 * control] if control >= 0 else []), quarters % 4)


def renumbered(gates: Iterable[Turn], lines: Sequence[int]) -> list[Turn]:
    """NCV gates, with each line i replaced by `lines[i]`."""
    places = [*lines, -1]  # The last entry is for the control of a NOT gate.
    return [turn(places[gate.target], places[gate.control], gate.quarters) for gate in gates]


class Merging:
    """A circuit that grows at its end, where each new gate joins an earlier one if it can."""

    def __init__(self, gates: Iterable[Turn] = ()) -> None:
        self._gates: list[Turn] = []  # One that has cancelled stays, with no quarter turns.
        self._alike = defaultdict[tuple[int, Literals], list[int]](list)
        self._readers = defaultdict[int, list[int]](list)
        self._writers = defaultdict[int, list[int]](list)
        for gate in gates:
            self.add(gate)

    def __iter__(self) -> Iterator[Turn]:
        return (gate for gate in self._gates if gate.quarters)

    def add(self, gate: Turn) -> None:
        target, controls, quarters = gate
        if (at := self._partner(gate)) >= 0:
            self._gates[at] = Turn(target, controls, (self._gates[at].quarters + quarters) % 4)
            return
        at = len(self._gates)
        self._gates.append(gate)
        self._alike[target, controls].append(at)
        self._writers[target].append(at)
        for literal in controls:
            self._readers[literal >> 1].append(at)

    def waiting(self, gate: Turn) -> int:
        """The quarter turns of the gate that this one would join, or 0 if there is none."""
        at = self._partner(gate)
        return self._gates[at].quarters if at >= 0 else 0

    def _partner(self, gate: Turn) -> int:
        at = self._last(self._alike[gate[:2]])
        if at < 0 or self._last(self._readers[gate.target]) > at:
            return -1
        return -1 if any(self._last(self._writers[x >> 1]) > at for x in gate.controls) else at

    def _last(self, places: list[int]) -> int:
        while places and not self._gates[places[-1]].quarters:
            places.pop()
        return places[-1] if places else -1
