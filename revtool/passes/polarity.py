"""Trade negative controls for NOT gates, and back.

Both directions carry a mask of the lines that are inverted so far, so a NOT gate serves every
gate until the line is wanted the other way.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from revtool.model.bits import members
from revtool.model.gate import Gate
from revtool.model.limits import WORD_BITS


def absorb_nots(source: Iterable[Gate]) -> list[Gate]:
    """Push the NOT gates to the end, inverting the controls that they pass."""
    gates: list[Gate] = []
    inverted = 0
    for gate in source:
        if gate.size == 1:
            inverted ^= gate.targets
            continue
        if gate.is_fredkin:
            gates += nots(inverted & gate.targets)
            inverted &= ~gate.targets
        flip = inverted & gate.controls
        gates.append(Gate(gate.targets, gate.positive ^ flip, gate.negative ^ flip))
    return [*gates, *nots(inverted)]


def positive_in_order(source: Iterable[Gate]) -> list[Gate]:
    """The same permutation with no negative control, and the other gates in their order."""
    return list(each_positive(source))


def each_positive(source: Iterable[Gate]) -> Iterator[Gate]:
    """The same one by one, since the masks of a wide circuit would not all fit in memory."""
    inverted = 0
    for gate in source:
        targets, positive, negative, _, _ = gate
        if not (positive or negative or targets & targets - 1):
            inverted ^= targets  # A NOT gate is put off, like any other inversion.
            continue
        if flip := wrong_way(gate, inverted):
            inverted ^= flip
            yield from nots(flip)
        yield Gate(targets, positive | negative) if negative else gate
    yield from nots(inverted)


def nots(lines: int) -> Iterable[Gate]:
    is_narrow = lines.bit_length() <= WORD_BITS
    return _narrow_nots(lines) if is_narrow else (Gate(1 << line) for line in members(lines))


@lru_cache(maxsize=1 << 12)  # The same few sets of lines are inverted again and again.
def _narrow_nots(lines: int) -> tuple[Gate, ...]:
    return tuple(Gate(1 << line) for line in members(lines))


def wrong_way(gate: Gate, inverted: int) -> int:
    """The lines that need a NOT gate before the gate can have positive controls only."""
    return (inverted ^ gate.negative) & gate.reads
