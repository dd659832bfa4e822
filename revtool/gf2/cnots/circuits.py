"""Circuits of CNOTs alone, whose outputs may end on each other's lines."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

Cnot = tuple[int, int]  # the control and the target


class Cnots(NamedTuple):
    pairs: list[Cnot]
    places: list[int]  # the line on which each row of the matrix ends

    def then(self, later: "Cnots") -> "Cnots":
        """The later circuit takes its input i from wherever this one has left its output i."""
        places = self.places
        moved = [(places[control], places[target]) for control, target in later.pairs]
        return Cnots(self.pairs + moved, [places[line] for line in later.places])

    def on(self, lines: Sequence[int], width: int) -> "Cnots":
        """With line i as `lines[i]` of a wider circuit."""
        places = list(range(width))
        for line, place in zip(lines, self.places, strict=True):
            places[line] = lines[place]
        return Cnots([(lines[control], lines[target]) for control, target in self.pairs], places)


def plain(pairs: Iterable[Cnot], width: int) -> Cnots:
    return Cnots(list(pairs), list(range(width)))


def rows_after(pairs: Iterable[Cnot], width: int) -> list[int]:
    """For each line, the mask of the inputs whose sum it ends with."""
    rows = [1 << line for line in range(width)]
    for control, target in pairs:
        rows[target] ^= rows[control]
    return rows


def in_order(circuit: Cnots) -> Cnots:
    """With each output on its own line.

    A swap takes three CNOTs, but only one more beside a CNOT on the same two lines. So each CNOT
    takes a swap with it if that splits a cycle of the lines that are still out of place.
    """
    width = len(circuit.places)
    goals = sorted(range(width), key=circuit.places.__getitem__)  # for what is now on each line
    lines, pairs = list(range(width)), list[Cnot]()  # where each line of the given circuit now is
    for control, target in circuit.pairs:
        a, b = lines[control], lines[target]
        if _share_a_cycle(goals, a, b):
            pairs.append((b, a))
            lines[control], lines[target], goals[a], goals[b] = b, a, goals[b], goals[a]
        pairs.append((a, b))
    for a in range(width):
        while (b := goals[a]) != a:
            pairs += (a, b), (b, a), (a, b)
            goals[a], goals[b] = goals[b], goals[a]
    return plain(pairs, width)


def with_swaps_last(circuit: Cnots) -> Cnots:
    """The same in six more layers at most, since two reflections turn a cycle by one place."""
    pairs, seen = list(circuit.pairs), set[int]()
    for first in range(len(circuit.places)):
        cycle, line = [], first
        while line not in seen:
            seen.add(line)
            cycle.append(line)
            line = circuit.places[line]
        for part in (cycle, cycle[:-1]):
            for a, b in zip(part[: len(part) // 2], reversed(part), strict=False):
                pairs += (a, b), (b, a), (a, b)
    return plain(pairs, len(circuit.places))


def without_swaps(pairs: Iterable[Cnot], width: int) -> Cnots:
    """Two opposite CNOTs in a row become one CNOT, after which their values have changed lines."""
    places, kept = list(range(width)), list[Cnot]()
    for control, target in pairs:
        a, b = places[control], places[target]
        if kept[-1:] == [(a, b)]:
            kept.pop()
        elif kept[-1:] == [(b, a)]:
            kept[-1], places[control], places[target] = (a, b), b, a
        else:
            kept.append((a, b))
    return Cnots(kept, places)


def _share_a_cycle(images: Sequence[int], a: int, b: int) -> bool:
    line = images[a]
    while line not in (a, b):
        line = images[line]
    return line == b
