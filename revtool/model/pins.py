"""Gates by the numbers of their lines, for circuits so wide that masks would not fit in memory."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, overload

from revtool.model.bits import mask_of, mask_where, members, ones
from revtool.model.errors import NotBooleanError
from revtool.model.gate import Gate, Kind

MASKED_LINES = 2048  # past this, a gate's masks take more memory than its pins
QUARTER_TURNS = {
    Kind.V: 1,
    Kind.PLAIN: 2,
    Kind.V_INVERSE: 3,
    Kind.Z: 0,
}  # that a gate adds to its target


class Pins(NamedTuple):
    """A `Gate` with the lines of each mask in increasing order."""

    targets: tuple[int, ...]
    positive: tuple[int, ...] = ()
    negative: tuple[int, ...] = ()
    kind: Kind = Kind.PLAIN
    middle: tuple[int, ...] = ()

    @classmethod
    def of(cls, gate: Gate) -> "Pins":
        targets, positive, negative = (tuple(members(mask)) for mask in gate[:3])
        return cls(targets, positive, negative, gate.kind, tuple(members(gate.middle)))

    def gate(self) -> Gate:
        targets, positive, negative, kind, middle = self
        return Gate(mask_of(targets), mask_of(positive), mask_of(negative), kind, mask_of(middle))

    @property
    def lines(self) -> tuple[int, ...]:
        return self.positive + self.negative + self.targets

    @property
    def shape(self) -> Gate:
        """A gate on the first lines that has the same name and costs."""
        return _shape(len(self.targets), len(self.positive), len(self.negative), self.kind)

    def inverse(self) -> "Pins":
        return self._replace(kind=self.shape.inverse().kind) if self.kind else self

    def moved(self, lines: Sequence[int] | Mapping[int, int]) -> "Pins":
        """The same gate with each line i replaced by `lines[i]`."""
        targets, positive, negative = (tuple(sorted(lines[i] for i in part)) for part in self[:3])
        return Pins(targets, positive, negative, self.kind, tuple(lines[i] for i in self.middle))

    def parts(self) -> tuple["Pins", ...]:
        return tuple(map(Pins.of, self.gate().parts())) if self.middle else (self,)


@cache
def _shape(targets: int, positive: int, negative: int, kind: Kind) -> Gate:
    is_peres = kind in (Kind.PERES, Kind.PERES_INVERSE)
    masks = ones(targets) << positive + negative, ones(positive), ones(negative) << positive
    return Gate(*masks, kind, int(is_peres))


class WideGates(Sequence[Gate]):
    """Stands in for a tuple of gates, and makes the masks of each one when it is asked for."""

    def __init__(self, pins: Iterable[Pins]) -> None:
        self.pins = tuple(pins)

    @cached_property
    def width(self) -> int:
        return 1 + max((max(each.lines) for each in self.pins), default=-1)

    def __len__(self) -> int:
        return len(self.pins)

    def __iter__(self) -> Iterator[Gate]:
        return map(Pins.gate, self.pins)

    @overload
    def __getitem__(self, at: int) -> Gate: ...
    @overload
    def __getitem__(self, at: slice) -> "WideGates": ...
    def __getitem__(self, at: int | slice) -> "Gate | WideGates":
        return WideGates(self.pins[at]) if isinstance(at, slice) else self.pins[at].gate()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, WideGates | tuple):
            return NotImplemented
        if isinstance(other, WideGates):
            return self.pins == other.pins
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(self.pins)

    def __add__(self, other: Sequence[Gate]) -> "WideGates":
        return WideGates([*self.pins, *pins_of(other)])

    def __radd__(self, other: Sequence[Gate]) -> "WideGates":
        return WideGates([*pins_of(other), *self.pins])

    def __repr__(self) -> str:
        return f"<{len(self)} gates>"


_recent_pins = lru_cache(1 << 14)(Pins.of)  # In a long circuit most gates recur.


def pins_of(gates: Iterable[Gate]) -> Iterable[Pins]:
    return gates.pins if isinstance(gates, WideGates) else map(_recent_pins, gates)


def image_by_pins(gates: Iterable[Pins], state: int, width: int) -> int:
    """What the gates make of a state in which bit i is line i.

    Each line counts quarter turns, of which a V gate adds one. Raises NotBooleanError if a line is
    read, or ends, between 0 and 1.
    """
    turns = [2 * int(bit) for bit in f"{state:0{width}b}"[::-1]]

    def bits(lines: Iterable[int]) -> int:
        counts = [turns[line] for line in lines]
        if any(count % 2 for count in counts):
            raise NotBooleanError("V gates leave a line between 0 and 1 on this input")
        return mask_where(counts)

    for gate in (part for each in gates for part in each.parts()):
        if len(gate.targets) == 2:
            end = gate.shape.image(bits(gate.lines))
            for i, line in enumerate(gate.lines):
                turns[line] = 2 * (end >> i & 1)
        elif bits(gate.positive + gate.negative) == ones(len(gate.positive)):
            turns[gate.targets[0]] = (turns[gate.targets[0]] + QUARTER_TURNS[gate.kind]) % 4
    return bits(range(width))


def rows_of(gates: Sequence[Gate], row: Callable[[Pins], str]) -> Iterator[str]:
    """A text for each gate. On few lines most gates recur, so each of those is written once."""
    if isinstance(gates, WideGates):
        return map(row, gates.pins)
    rows = {gate: row(Pins.of(gate)) for gate in set(gates)}
    return (rows[gate] for gate in gates)


def undoing(gates: Sequence[Gate]) -> Sequence[Gate]:
    if isinstance(gates, WideGates):
        return WideGates(each.inverse() for each in reversed(gates.pins))
    return tuple(gate.inverse() for gate in reversed(gates))


def shapes_of(gates: Sequence[Gate]) -> Sequence[Gate]:
    """The gates, for a question that does not turn on which lines they have."""
    return [each.shape for each in gates.pins] if isinstance(gates, WideGates) else gates


def stored(pins: Iterable[Pins], width: int) -> Sequence[Gate]:
    """The gates as a circuit of so many lines keeps them."""
    return WideGates(pins) if width > MASKED_LINES else tuple(map(cache(Pins.gate), pins))
