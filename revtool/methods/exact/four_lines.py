"""Circuits with the fewest gates on four lines, by meeting in the middle.

Golubitsky and Maslov's method. A permutation is one word, with four bits for each image. Renaming
the lines or inverting keeps the size, so a hash table holds one of each class of up to 48. f has
a circuit of a + b gates if h f is in the table to depth a, for some h of size b.

Cost: with positive controls, depth 6 is 1.6 million classes and 12 gates is 70 million look-ups.
The table is built as far as it is needed, in seconds, so nothing is kept on disk.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from revtool.methods.exact.three_lines import all_gates
from revtool.model.gate import Gate, Library
from revtool.runtime import progress
from revtool.runtime.arrays import Bytes, Row
from revtool.runtime.intrinsics import scratch
from revtool.runtime.jit import inner, kernel

LINES = 4
_IDENTITY = 0xFEDCBA9876543210 - (1 << 64)
_ONES = 0x1111111111111111
_BATCH = 216  # words: twice the gates with negative controls
_CLASSES_PER_CALL = 40_000  # keeps Ctrl-C and the progress bar prompt

# Exchanging these neighbouring lines, one after another, visits all 24 orders.
_SWAPS = np.array([2, 1, 0, 2, 0, 1, 2, 0] * 3)
_MOVING = np.array([0x00F000F000F000F0, 0x0000FF000000FF00, 0x00000000FFFF0000])


class Table:
    def __init__(self, library: Library) -> None:
        self.gates = all_gates(LINES, library)
        self.images = np.array([pack([gate.image(x) for x in range(16)]) for gate in self.gates])
        self.levels = [np.array([_IDENTITY])]
        self.keys, self.sizes = np.zeros(1, np.int64), np.zeros(1, np.uint8)
        self._rebuild(16)

    def shortest(self, images: Sequence[int], most: int) -> list[Gate] | None:
        """The fewest gates, or None if that is more than `most`. Bit i of a state is line i."""
        found = (self.within(images, size) for size in range(most + 1))
        return next((gates for gates in found if gates is not None), None)

    def within(self, images: Sequence[int], size: int) -> list[Gate] | None:
        """A circuit of so many gates, if there is one. No shorter one may exist."""
        word, near = pack(images), (size + 1) // 2
        while len(self.levels) <= near:
            self._deepen()
        level = self.levels[size - near]
        for start in range(0, len(level), _CLASSES_PER_CALL):
            progress.report(f"trying {size} gates", start, len(level))
            chunk = level[start : start + _CLASSES_PER_CALL]
            if other := _meet(word, chunk, near, self.keys, self.sizes):
                return self._peel(_after(word, other)) + self._peel(other)[::-1]
        return None

    def _peel(self, word: int) -> list[Gate]:
        gates = []
        while size := _size(word, self.keys, self.sizes):
            for gate, move in zip(self.gates, self.images, strict=True):
                if _size(_after(word, move), self.keys, self.sizes) < size:
                    gates.append(gate)
                    word = _after(word, move)
                    break
        return gates[::-1]

    def _deepen(self) -> None:
        last = self.levels[-1]
        # Each level has grown by less than the one before, so this leaves room.
        growth = len(last) // len(self.levels[-2]) + 1 if len(self.levels) > 4 else len(self.gates)
        self._rebuild(sum(map(len, self.levels)) + len(last) * growth)
        for start in range(0, len(last), _CLASSES_PER_CALL):
            progress.report(f"listing circuits of {len(self.levels)} gates", start, len(last))
            chunk = last[start : start + _CLASSES_PER_CALL]
            _extend(chunk, self.images, len(self.levels), self.keys, self.sizes)
        self.levels.append(self.keys[self.sizes == len(self.levels)])

    def _rebuild(self, entries: int) -> None:
        slots = 1 << (entries * 5 // 4).bit_length()
        self.keys, self.sizes = np.zeros(slots, np.int64), np.full(slots, 99, np.uint8)
        for size, level in enumerate(self.levels):
            _copy(level, size, self.keys, self.sizes)


table = cache(Table)


def pack(images: Sequence[int]) -> int:
    word = sum(image << 4 * state for state, image in enumerate(images))
    return word - (word >> 63 << 64)


@kernel
def _after(first: int, second: int) -> int:
    word = 0
    for shift in range(0, 64, 4):
        word |= (second >> 4 * (first >> shift & 15) & 15) << shift
    return word


@inner
def _inverse(word: int) -> int:
    inverse = 0
    for state in range(16):
        inverse |= state << 4 * (word >> 4 * state & 15)
    return inverse


@inner
def _renamed(word: int, line: int) -> int:
    """With this line and the next exchanged, in the images and in the states."""
    differing = (word >> 1 ^ word) & _ONES << line
    word ^= differing | differing << 1
    differing = (word >> (4 << line) ^ word) & _MOVING[line]
    return int(word ^ (differing | differing << (4 << line)))


@inner
def _make_least(words: Row, count: int) -> None:
    """Replace each word by the least of its class. Many at once suit the vector instructions."""
    turned, inverses = scratch(_BATCH), scratch(_BATCH)
    for i in range(count):
        turned[i], inverses[i] = words[i], _inverse(words[i])
    for turn in range(24):
        line = _SWAPS[turn]
        for i in range(count):
            turned[i], inverses[i] = _renamed(turned[i], line), _renamed(inverses[i], line)
            words[i] = min(words[i], turned[i], inverses[i])


@inner
def _slot(least: int, keys: Row) -> int:
    """Where the class is or belongs."""
    slot = (least ^ least >> 31) * 0x2545F4914F6CDD1D >> 32 & len(keys) - 1
    while keys[slot] and keys[slot] != least:
        slot = slot + 1 & len(keys) - 1
    return slot


@kernel
def _size(word: int, keys: Row, sizes: Bytes) -> int:
    words = scratch(1)
    words[0] = word
    _make_least(words, 1)
    return int(sizes[_slot(words[0], keys)])


@kernel
def _extend(classes: Row, gates: Row, size: int, keys: Row, sizes: Bytes) -> None:
    words = scratch(_BATCH)
    for word in classes:
        inverse = _inverse(word)
        for i in range(len(gates)):
            words[i], words[len(gates) + i] = _after(word, gates[i]), _after(inverse, gates[i])
        _make_least(words, 2 * len(gates))
        for i in range(2 * len(gates)):
            slot = _slot(words[i], keys)
            if not keys[slot]:
                keys[slot], sizes[slot] = words[i], size


@kernel
def _copy(classes: Row, size: int, keys: Row, sizes: Bytes) -> None:
    for word in classes:
        slot = _slot(word, keys)
        keys[slot], sizes[slot] = word, size


@kernel
def _meet(word: int, classes: Row, near: int, keys: Row, sizes: Bytes) -> int:
    """A member of these classes that leaves at most `near` gates when it follows the word, or 0."""
    others, words = scratch(48), scratch(48)
    for member in classes:
        one, other = member, _inverse(member)
        for turn in range(24):
            one, other = _renamed(one, _SWAPS[turn]), _renamed(other, _SWAPS[turn])
            others[turn], others[24 + turn] = one, other
        for i in range(48):
            words[i] = _after(word, others[i])
        _make_least(words, 48)
        for i in range(48):
            slot = _slot(words[i], keys)
            if keys[slot] and sizes[slot] <= near:
                return int(others[i])
    return 0
