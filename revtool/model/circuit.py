"""Gates, lines and circuits."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Self

from revtool.model.bits import mask_of, members

GARBAGE_LABEL = "g"


class Kind(IntEnum):
    PLAIN = 0  # Toffoli with one target, Fredkin with two
    PERES = 1  # a Toffoli gate, and then a CNOT from one of its controls onto the other
    PERES_INVERSE = 2
    V = 3  # a controlled square root of NOT
    V_INVERSE = 4


class Gate(NamedTuple):
    """A Toffoli gate flips its one target; a Fredkin gate swaps its two.

    The fields but `kind` are masks in which bit i stands for line i. The gate fires when its
    positive controls are all 1 and its negative controls all 0.
    """

    targets: int
    positive: int = 0
    negative: int = 0
    kind: Kind = Kind.PLAIN
    middle: int = 0  # the positive control that a Peres gate also flips

    @property
    def controls(self) -> int:
        return self.positive | self.negative

    @property
    def size(self) -> int:
        return (self.targets | self.positive | self.negative).bit_count()

    @property
    def is_fredkin(self) -> bool:
        return self.targets.bit_count() == 2

    @property
    def is_v(self) -> bool:
        return self.kind >= Kind.V

    @property
    def name(self) -> str:
        """As in a .real file."""
        if self.kind:
            return ("p", "pi", "v", "v+")[self.kind - 1]
        return f"{'f' if self.is_fredkin else 't'}{self.size}"

    @property
    def reads(self) -> int:
        """The lines that decide whether the gate changes anything."""
        targets = self.targets
        return self.positive | self.negative | (targets if targets & (targets - 1) else 0)

    def parts(self) -> tuple["Gate", ...]:
        """A Peres gate's two Toffoli gates. Any other gate is its own one part."""
        if not self.middle:
            return (self,)
        toffoli = Gate(self.targets, self.positive, self.negative)
        cnot = Gate(self.middle, self.positive ^ self.middle, self.negative)
        return (toffoli, cnot) if self.kind is Kind.PERES else (cnot, toffoli)


def moved(gate: Gate, lines: Sequence[int] | Mapping[int, int]) -> Gate:
    """A Toffoli or Fredkin gate with each line i replaced by `lines[i]`."""
    targets, positive, negative = (mask_of(lines[i] for i in members(mask)) for mask in gate[:3])
    return Gate(targets, positive, negative)


class Line(NamedTuple):
    """A wire: its name, the labels at its two ends, and what is promised about each end."""

    name: str
    input: str
    output: str
    constant: int | None = None
    garbage: bool = False


class Bus(NamedTuple):
    """Lines that make up a number at one end of a circuit, the least significant first."""

    name: str
    lines: tuple[int, ...]
    is_output: bool


@dataclass(frozen=True)
class Circuit:
    """Gates in order of application. Line 0 is the most significant bit.

    The two orders rank lines as the columns of the function, where a file or a method knows them.
    """

    lines: tuple[Line, ...]
    gates: tuple[Gate, ...]
    buses: tuple[Bus, ...] = ()
    input_order: tuple[int, ...] = field(default=(), compare=False)
    output_order: tuple[int, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        width = len(self.lines)
        for gate in self.gates:
            targets, positive, negative, kind, middle = gate
            if (
                targets.bit_count() not in (1, 2)
                or targets & (positive | negative)
                or positive & negative
                or (targets | positive | negative) >> width
                or ((kind or middle) and not _has_its_shape(gate))
            ):
                raise ValueError(f"{gate} is not a gate on {width} lines")

    def with_gates(self, gates: Iterable[Gate]) -> Self:
        return replace(self, gates=tuple(gates))

    def with_constants_flipped(self, mask: int) -> Self:
        lines = list(self.lines)
        for i in members(mask):
            value = 0 if lines[i].constant else 1
            lines[i] = lines[i]._replace(constant=value, input=str(value))
        return replace(self, lines=tuple(lines))

    def without_peres(self) -> Self:
        """Each Peres gate as its two Toffoli gates."""
        return self.with_gates(part for gate in self.gates for part in gate.parts())

    @property
    def constants(self) -> int:
        """The mask of the lines that start at a known value."""
        return mask_of(i for i, line in enumerate(self.lines) if line.constant is not None)

    @property
    def garbage(self) -> int:
        """The mask of the lines whose final value is discarded."""
        return mask_of(i for i, line in enumerate(self.lines) if line.garbage)

    @property
    def input_lines(self) -> list[int]:
        """The lines that are not constant, in the order of the function's columns."""
        free = {i: line.input for i, line in enumerate(self.lines) if line.constant is None}
        return _ranked(free, self.input_order, "x")

    @property
    def output_lines(self) -> list[int]:
        """The lines that are not garbage, in the order of the function's columns."""
        kept = {i: line.output for i, line in enumerate(self.lines) if not line.garbage}
        return _ranked(kept, self.output_order, "f")

    @cached_property
    def shapes(self) -> list[tuple[Gate, int]]:
        """One gate of each kind, size and mix of polarities, and how many are like it."""
        keys = [
            (kind, targets.bit_count(), (ones | zeros).bit_count(), not ones, not zeros)
            for targets, ones, zeros, kind, _ in self.gates
        ]
        examples = dict(zip(keys, self.gates, strict=True))
        return [(examples[key], count) for key, count in sorted(Counter(keys).items())]

    @property
    def has_negative_controls(self) -> bool:
        return any(gate.negative for gate in self.gates)


def _has_its_shape(gate: Gate) -> bool:
    if gate.is_fredkin or not gate.kind:
        return False
    if gate.is_v:
        return gate.size == 2 and not gate.middle
    return gate.size == 3 and gate.middle.bit_count() == 1 and bool(gate.middle & gate.positive)


def _ranked(labels: dict[int, str], order: Sequence[int], prefix: str) -> list[int]:
    """Lines in the given order, or as the labels of unnamed columns count, or else top down."""
    if sorted(order) == list(labels):
        return list(order)
    columns = {f"{prefix}{k}": k for k in range(len(labels))}
    if set(labels.values()) == set(columns):
        return sorted(labels, key=lambda line: columns[labels[line]])
    return list(labels)
