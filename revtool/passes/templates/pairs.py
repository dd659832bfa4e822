"""Find the pairs of gates in a window that could start a template, all at once.

Nearly all pairs fit no template, and fitting one is slow. But whether a pair fits depends only on
its shape: how its targets are placed, and how many controls it shares or opposes. So the shapes
come from array operations, and each is tried once. Cost: gates^2 x words for a window.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from revtool.embedding.words import Flags, Words
from revtool.model.bits import ones
from revtool.model.gate import Gate
from revtool.passes.templates.rules import Pattern, Reading, completions, readings

# Counts of lines past this look alike, since no template has so many letters beside its targets.
_MANY = 3

# A contact is how a gate stands to an earlier one, as the sum of these.
_SAME_TARGET, _IS_READ, _READS = 1, 2, 4
_CONTACTS = 8
_AXES = (_CONTACTS, *[_MANY + 1] * 4)  # of a shape


class _Start(NamedTuple):
    number: int  # of the reading
    third: tuple[int, int] | None  # the contacts of its third gate, if a match needs that gate


class Pairs:
    """For matches that add at most `growth` gates. A Fredkin gate is in no pair."""

    def __init__(self, gates: Sequence[Gate], growth: int) -> None:
        targets, positive, negative = _words(gates)
        controls = positive | negative
        same, is_read = _overlaps(targets, targets), _overlaps(controls, targets)
        common, opposed = _overlaps(controls, controls), _overlaps(positive, negative)
        opposed = opposed + opposed.T
        own = common.diagonal()[:, None] - common - is_read
        contacts = _SAME_TARGET * same + _IS_READ * is_read + _READS * is_read.T
        parts = contacts, opposed, common - opposed, own, own.T
        self._shapes = np.ravel_multi_index(parts, _AXES, mode="clip")
        present = np.flatnonzero(np.bincount(self._shapes.ravel())).tolist()
        self._starts = {shape: _starts(shape, growth) for shape in present}

        # A pair is hopeful if it needs no third gate, or the window has one in the right contacts.
        in_contact = [_packed(contacts == contact) for contact in range(_CONTACTS)]
        needs: defaultdict[tuple[int, int] | None, Flags] = defaultdict(
            lambda: np.zeros(np.prod(_AXES), np.bool_)
        )
        for shape, starts in self._starts.items():
            for start in starts:
                needs[start.third][shape] = True
        hopeful = np.zeros(contacts.shape, np.bool_)
        for third, shapes in needs.items():
            firsts, seconds = np.nonzero(shapes[self._shapes])
            thirds = third and in_contact[third[0]][firsts] & in_contact[third[1]][seconds]
            hopeful[firsts, seconds] |= True if thirds is None else thirds.any(axis=1)
        toffoli = np.array([not gate.is_fredkin for gate in gates], np.bool_)
        self._partners = _masks(_packed(hopeful & toffoli & toffoli[:, None]))
        self._in_contact = [_masks(each) for each in in_contact]

    def partners(self, first: int) -> int:
        """The mask of the gates that are hopeful after this one."""
        return self._partners[first]

    def readings(self, first: int, second: int, followers: int) -> tuple[int, ...]:
        """The numbers of the readings that fit, less those whose third gate is no follower."""
        near = self._in_contact
        return tuple(
            number
            for number, third in self._starts[self._shapes.item(first, second)]
            if not third or followers & near[third[0]][first] & near[third[1]][second]
        )


@cache
def _starts(shape: int, growth: int) -> tuple[_Start, ...]:
    """The readings that fit one pair of gates of this shape, and so fit every such pair."""
    contact, *counts = map(int, np.unravel_index(shape, _AXES))
    opposed, shared, ours, theirs = (ones(n) << 2 + _MANY * i for i, n in enumerate(counts))
    first = Gate(1, opposed | shared | ours | 2 * bool(contact & _IS_READ))
    second = Gate(
        1 if contact & _SAME_TARGET else 2, shared | theirs | bool(contact & _READS), opposed
    )
    return tuple(
        _Start(number, None if len(each) - 4 <= growth else _third(each))
        for number, each in _opening_with(contact)
        if next(completions(each, first, second), None) is not None
    )


@cache
def _opening_with(contact: int) -> list[tuple[int, Reading]]:
    return [(i, each) for i, each in enumerate(readings()) if _contact(*each[:2]) == contact]


def _third(reading: Reading) -> tuple[int, int]:
    return _contact(reading[0], reading[2]), _contact(reading[1], reading[2])


def _contact(earlier: Pattern, later: Pattern) -> int:
    return (
        _SAME_TARGET * (earlier.target == later.target)
        + _IS_READ * (later.target in dict(earlier.controls))
        + _READS * (earlier.target in dict(later.controls))
    )


def _words(gates: Sequence[Gate]) -> Iterator[Words]:
    """The targets, the positive controls and the negative ones, less the words that are all 0."""
    masks = [mask for gate in gates for mask in gate[:3]]
    count = max(masks, default=0).bit_length() // 64 + 1
    data = b"".join(mask.to_bytes(8 * count, "little") for mask in masks)
    words = np.frombuffer(data, np.uint64).reshape(len(gates), 3, count)
    return iter(words[:, :, words.any(axis=(0, 1))].swapaxes(0, 1))


def _overlaps(rows: Words, columns: Words) -> Words:
    counts: Words = np.bitwise_count(rows[:, None] & columns).sum(axis=2, dtype=np.int64)
    return counts


def _packed(matrix: Flags) -> NDArray[np.uint8]:
    return np.packbits(matrix, axis=1, bitorder="little")


def _masks(packed: NDArray[np.uint8]) -> list[int]:
    data, size = packed.tobytes(), max(packed.shape[1], 1)
    return [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
