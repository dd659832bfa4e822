"""Functions given as cubes, with the meaning that a PLA's `.type` gives them."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol, Self, TypeVar

from revtool.model.bits import counting_signals, members, ones, reverse, subsets
from revtool.model.table import Table, joined

KINDS = ("f", "fd", "fr", "fdr", "r", "dr", "esop")
CUBE_CHARACTERS = "01-~234"

# Tables are built in blocks of 2^12 rows, so that a small cube touches little memory.
_BLOCK_INPUTS = 12


class _Boolean(Protocol):
    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __xor__(self, other: Self, /) -> Self: ...
    def __invert__(self) -> Self: ...


T = TypeVar("T")
Set = TypeVar("Set", bound=_Boolean)  # of inputs: a signal, or a decision diagram


class Cube(NamedTuple):
    """A product of literals, and the outputs that it sets to 1, or in an ESOP is XORed onto.

    Bit i of a mask is input i or output i, as it is line i in a gate. Only a PLA has cubes that
    set outputs to 0 or leave them free.
    """

    positive: int
    negative: int
    outputs: int = 1
    off: int = 0
    free: int = 0

    @classmethod
    def from_text(cls, left: str, right: str, kind: str) -> Self:
        """From its inputs and its outputs as a PLA of this kind has them, already checked."""
        left, right = left[::-1], right[::-1]
        return cls(
            positive=int(left.translate(_ONE), 2),
            negative=int(left.translate(_ZERO), 2),
            outputs=int(right.translate(_ONE), 2) if kind not in ("r", "dr") else 0,
            off=int(right.translate(_ZERO), 2) if "r" in kind else 0,
            free=int(right.translate(_DASH), 2) if "d" in kind else 0,
        )

    @property
    def size(self) -> int:
        """The number of its literals."""
        return (self.positive | self.negative).bit_count()

    def literals(self) -> Iterator[tuple[int, int]]:
        """Each input that it reads, from the last to the first, with the value that it needs."""
        inputs = reversed([*members(self.positive | self.negative)])
        return ((i, self.positive >> i & 1) for i in inputs)


def _selecting(characters: str) -> dict[int, int]:
    """A translation that gives 1 for these characters, and 0 for the others of a cube."""
    return {ord(c): ord("1" if c in characters else "0") for c in CUBE_CHARACTERS}


_ONE, _ZERO, _DASH = map(_selecting, ("14", "0", "-2"))


@dataclass(frozen=True)
class Cover:
    inputs: int
    outputs: int
    kind: str
    cubes: tuple[Cube, ...]

    def evaluate(self, signals: Sequence[int], everywhere: int) -> tuple[list[int], list[int]]:
        """The on and care signals of each output, under the given input signals."""
        return self._combine(
            (
                (cube, _holds(cube.positive, cube.negative, signals, everywhere))
                for cube in self.cubes
            ),
            everywhere,
        )

    def tabulate(self) -> Table:
        low = min(self.inputs, _BLOCK_INPUTS)
        high = self.inputs - low  # The first inputs choose the block.
        signals, everywhere = counting_signals(low), ones(1 << low)
        inside = cache(lambda positive, negative: _holds(positive, negative, signals, everywhere))
        blocks: list[list[Cube]] = [[] for _ in range(1 << high)]
        for cube in self.cubes:
            for dashes in subsets(~(cube.positive | cube.negative) & ones(high)):
                blocks[cube.positive & ones(high) | dashes].append(cube)
        parts = [
            self._combine(
                ((cube, inside(cube.positive >> high, cube.negative >> high)) for cube in block),
                everywhere,
            )
            for block in (blocks[reverse(k, high)] for k in range(len(blocks)))
        ]
        on, care = (joined(part, low) for part in zip(*parts, strict=True))
        return Table(self.inputs, on, care)

    def _combine(
        self, regions: Iterable[tuple[Cube, int]], everywhere: int
    ) -> tuple[list[int], list[int]]:
        on, off, free = ([0] * self.outputs for _ in range(3))
        add = operator.xor if self.kind == "esop" else operator.or_
        for cube, region in regions:
            for planes, outputs in ((on, cube.outputs), (off, cube.off), (free, cube.free)):
                for bit in members(outputs):
                    planes[bit] = add(planes[bit], region)
        return self.resolve(on, off, free, everywhere)

    def planes(self, regions: Iterable[T]) -> list[list[list[T]]]:
        """From one region for each cube, those that set each output on, off and free."""
        planes: list[list[list[T]]] = [[[] for _ in range(self.outputs)] for _ in range(3)]
        for cube, region in zip(self.cubes, regions, strict=True):
            for plane, outputs in zip(planes, (cube.outputs, cube.off, cube.free), strict=True):
                for bit in members(outputs):
                    plane[bit].append(region)
        return planes

    def resolve(
        self, on: list[Set], off: list[Set], free: list[Set], everywhere: Set
    ) -> tuple[list[Set], list[Set]]:
        """Each output's on and care sets, from the inputs that its cubes name."""
        if self.kind in ("r", "dr"):
            on = [everywhere ^ signal for signal in off]
        elif self.kind not in ("fr", "fdr"):
            off = [everywhere ^ signal for signal in on]
        care = [(a | b) & ~c for a, b, c in zip(on, off, free, strict=True)]
        return [a & b for a, b in zip(on, care, strict=True)], care


def _holds(positive: int, negative: int, signals: Sequence[int], everywhere: int) -> int:
    region = everywhere
    for i in members(positive | negative):
        region &= signals[i] if positive >> i & 1 else everywhere ^ signals[i]
    return region


def find_conflict(cubes: Sequence[Cube], inputs: int) -> tuple[int, int] | None:
    """The positions of two cubes that set one output both on and off for some input."""
    # Minterms meet only their equals, which keeps a full truth table linear.
    minterms: dict[int, dict[Cube, int]] = {}
    wide = []
    for i, cube in enumerate(cubes):
        if cube.size != inputs:
            wide.append(i)
            continue
        equals = minterms.setdefault(cube.positive, {})
        for other, j in equals.items():
            if _disagree(cube, other):
                return j, i
        equals.setdefault(cube, i)
    for i in wide:
        cube = cubes[i]
        for j, other in enumerate(cubes):
            if not (cube.positive & other.negative or cube.negative & other.positive) and _disagree(
                cube, other
            ):
                return min(i, j), max(i, j)
    return None


def _disagree(a: Cube, b: Cube) -> bool:
    return bool(a.outputs & b.off or a.off & b.outputs)
