"""Lines, buses and circuits."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple, Self, cast

from revtool.model import values
from revtool.model.bits import mask_of, mask_where, members, reverse
from revtool.model.errors import InputError
from revtool.model.gate import Gate, Kind
from revtool.model.hints import is_lsb_first
from revtool.model.pins import MASKED_LINES, WideGates, pins_of, shapes_of, undoing

GARBAGE_LABEL = "g"

_WORK_NAME = re.compile(r"anc[0-9]+_*")
_PLAIN_LINES = {(str, str, str, constant, bool) for constant in (int, type(None))}
_HASHED = 1000  # gates; the first tell circuits apart, and a long circuit is hashed often
_PLAIN_GATE = (int, int, int, Kind, int)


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


@dataclass(frozen=True, repr=False, eq=False)
class Circuit:
    """Gates in order of application. Line 0 is the most significant bit.

    The two orders rank lines as the columns of the function, where a file or a method knows them.
    A file that gives no labels has the lines' names in their place, and `has_labels` is false.
    An oracle keeps its inputs, and adds its outputs to whatever their constant lines hold.
    """

    lines: tuple[Line, ...]
    gates: Sequence[Gate]  # a tuple, or on many lines its stand-in
    buses: tuple[Bus, ...] = ()
    input_order: tuple[int, ...] = ()
    output_order: tuple[int, ...] = ()
    has_labels: bool = True
    is_oracle: bool = False

    def __post_init__(self) -> None:
        # A caller's list must not change the circuit later, nor numpy's integers overflow in it.
        object.__setattr__(self, "lines", _plain_lines(self.lines))
        object.__setattr__(self, "gates", _plain_gates(self.gates, len(self.lines)))

    def __eq__(self, other: object) -> bool:
        """By lines, gates and buses, whichever subclass holds them."""
        if not isinstance(other, Circuit):
            return NotImplemented
        return (self.lines, self.gates, self.buses) == (other.lines, other.gates, other.buses)

    def __hash__(self) -> int:
        return hash((self.lines, len(self.gates), self.gates[:_HASHED], self.buses))

    def __repr__(self) -> str:
        return f"<Circuit of {len(self.gates)} gates on {len(self.lines)} lines>"

    def __call__(self, state: int, *, bit_order: str = "msb") -> int:
        """The end state for a start state of all the lines, constants included."""
        state, width = values.integer(state, "the state"), len(self.lines)
        if not 0 <= state < 1 << width:
            raise InputError(f"{state} is no state of {width} lines; give 0 to 2^{width} - 1")
        is_reversed = not is_lsb_first(bit_order)  # in a gate, the first line is the lowest bit
        state = reverse(state, width) if is_reversed else state
        if isinstance(self.gates, WideGates):
            state = self.gates.image(state, width)
        else:
            for gate in self.gates:
                state = gate.image(state)
        return reverse(state, width) if is_reversed else state

    def evaluate(self, word: int, *, bit_order: str = "msb") -> int:
        """The function's value: constants are supplied and garbage is left out."""
        word = values.integer(word, "the input")
        step = 1 if is_lsb_first(bit_order) else -1
        inputs, outputs = self.input_lines[::step], self.output_lines[::step]
        if not 0 <= word < 1 << len(inputs):
            raise InputError(f"{word} is no input of {len(inputs)} bits")
        ones = [i for i, line in enumerate(self.lines) if line.constant]
        end = self(mask_of([*ones, *(inputs[bit] for bit in members(word))]), bit_order="lsb")
        return sum((end >> i & 1) << bit for bit, i in enumerate(outputs))

    def inverse(self) -> Self:
        """The circuit that undoes this one. It has no constants or garbage."""
        return type(self)(
            tuple(Line(line.name, line.output, line.input) for line in self.lines),
            undoing(self.gates),
            tuple(bus._replace(is_output=not bus.is_output) for bus in self.buses),
            self.output_order,
            self.input_order,
        )

    def compose(self, other: "Circuit") -> Self:
        """This circuit and then the other, line i to line i."""
        if not isinstance(other, Circuit):
            raise InputError("only a circuit can be joined to a circuit")
        if len(other.lines) != len(self.lines):
            raise InputError(f"cannot join {len(self.lines)} lines to {len(other.lines)}")
        pairs = zip(self.lines, other.lines, strict=True)
        buses = [bus for bus in self.buses if not bus.is_output]
        return type(self)(
            tuple(ours._replace(output=end.output, garbage=end.garbage) for ours, end in pairs),
            self.gates + other.gates,  # type: ignore[operator]  # both kinds of sequence add
            (*buses, *(bus for bus in other.buses if bus.is_output)),
            self.input_order,
            other.output_order,
        )

    def with_gates(self, gates: Iterable[Gate]) -> Self:
        return replace(self, gates=cast(Sequence[Gate], gates))  # which are copied one by one

    def with_work_lines(self, count: int) -> Self:
        """With so many more, after all the lines that it has."""
        names, added = {line.name for line in self.lines}, []
        for number in range(len(self.work_lines), len(self.work_lines) + count):
            name = f"anc{number}"
            while name in names:
                name += "_"
            added.append(Line(name, "0", "0", 0))
        return replace(self, lines=(*self.lines, *added)) if added else self

    def with_constants_flipped(self, mask: int) -> Self:
        lines = list(self.lines)
        for i in members(mask):
            value = 0 if lines[i].constant else 1
            lines[i] = lines[i]._replace(constant=value, input=str(value))
        return replace(self, lines=tuple(lines))

    def without_peres(self) -> Self:
        """Each Peres gate as its two Toffoli gates."""
        if not any(gate.middle for gate in shapes_of(self.gates)):
            return self
        return self.with_gates(part for gate in self.gates for part in gate.parts())

    @property
    def constants(self) -> int:
        """The mask of the lines that start at a known value."""
        return mask_where(line.constant is not None for line in self.lines)

    @property
    def garbage(self) -> int:
        """The mask of the lines whose final value is discarded."""
        return mask_where(line.garbage for line in self.lines)

    @property
    def input_lines(self) -> list[int]:
        """The lines that are not constant, in the order of the function's columns."""
        free = {i: line.input for i, line in enumerate(self.lines) if line.constant is None}
        return _ranked(free, self.input_order, "x")

    @property
    def output_lines(self) -> list[int]:
        """The lines that hold results, in the order of the function's columns."""
        data = self.lines[: self.work_lines.start]
        kept = {i: line.output for i, line in enumerate(data) if not line.garbage}
        return _ranked(kept, [i for i in self.output_order if i < len(data)], "f")

    @cached_property
    def work_lines(self) -> range:
        """The last lines, which start and end at 0. Their names tell them from outputs named 0."""
        start = len(self.lines)
        while start > 1 and _is_work(self.lines[start - 1]):
            start -= 1
        return range(start, len(self.lines))

    @cached_property
    def shapes(self) -> list[tuple[Gate, int]]:
        """One gate of each kind, size and mix of polarities, and how many are like it."""
        gates = shapes_of(self.gates)
        keys = [
            (kind, targets.bit_count(), (ones | zeros).bit_count(), not ones, not zeros)
            for targets, ones, zeros, kind, _ in gates
        ]
        examples = dict(zip(keys, gates, strict=True))
        return [(examples[key], count) for key, count in sorted(Counter(keys).items())]

    @property
    def has_negative_controls(self) -> bool:
        return any(gate.negative for gate in shapes_of(self.gates))

    @property
    def has_v_gates(self) -> bool:
        return any(gate.is_v for gate, _ in self.shapes)

    @property
    def is_wide(self) -> bool:
        """Whether its gates have no masks at hand, so that work on all should use their pins."""
        return isinstance(self.gates, WideGates)


def unnamed_lines(width: int) -> tuple[Line, ...]:
    """The lines x0, x1, ..., with no constant and no garbage."""
    return tuple(Line(name, name, name) for name in (f"x{i}" for i in range(width)))


def returns_to_zero(line: Line) -> bool:
    """Whether its marks and its labels say that it is 0 at both ends."""
    return line[1:] == ("0", "0", 0, False)


def _is_work(line: Line) -> bool:
    return returns_to_zero(line) and bool(_WORK_NAME.fullmatch(line.name))


def _plain_lines(given: Iterable[Line]) -> tuple[Line, ...]:
    return tuple(map(_plain_line, values.in_order(given, "the lines")))


def _plain_line(line: Line) -> Line:
    if not isinstance(line, Line):
        raise InputError(f"{line!r} is no line; give a Line")
    name, start, end, constant, garbage = line
    if tuple(map(type, line)) not in _PLAIN_LINES:
        name, start, end = (values.text(x, "a line's name or label") for x in (name, start, end))
        line = Line(
            name,
            start,
            end,
            None if constant is None else values.integer(constant, "a line's constant"),
            values.flag(garbage, "a line's garbage"),
        )
    if line.constant not in (None, 0, 1):
        raise InputError(f"a line's constant cannot be {constant!r}; give 0, 1 or None")
    return line


def _plain_gates(given: Iterable[Gate], width: int) -> Sequence[Gate]:
    if width > MASKED_LINES:
        if isinstance(given, WideGates) and given.width <= width:
            return given
        each = map(_plain_gate, values.in_order(given, "the gates"))
        return WideGates(pins_of(_fitting(each, width)))
    gates = tuple(values.in_order(given, "the gates"))
    # Every pass makes circuits, so the usual case is told without a loop in Python.
    is_plain = set(map(type, gates)) <= {Gate} and all(
        set(map(type, map(itemgetter(i), gates))) <= {kind} for i, kind in enumerate(_PLAIN_GATE)
    )
    if is_plain and not any(
        kind or middle or ones & zeros or (ones | zeros) & target or target.bit_count() != 1
        or (target | ones | zeros) >> width
        for target, ones, zeros, kind, middle in gates
    ):  # fmt: skip
        return gates
    return tuple(_fitting(gates if is_plain else map(_plain_gate, gates), width))


def _fitting(gates: Iterable[Gate], width: int) -> Iterator[Gate]:
    for gate in gates:
        if not gate.fits(width):
            shown = gate if width <= MASKED_LINES else "one of the gates"  # masks too long to print
            raise InputError(f"{shown} is not a gate on {width} lines")
        yield gate


def _plain_gate(gate: Gate) -> Gate:
    if not isinstance(gate, Gate):
        raise InputError(f"{gate!r} is no gate; give a Gate")
    targets, positive, negative, kind, middle = (values.integer(x, "a gate's mask") for x in gate)
    if kind not in list(Kind):
        raise InputError(f"{gate} is of no known kind")
    return Gate(targets, positive, negative, Kind(kind), middle)


def _ranked(labels: dict[int, str], order: Sequence[int], prefix: str) -> list[int]:
    """Lines in the given order, or as the labels of unnamed columns count, or else top down."""
    if sorted(order) == list(labels):
        return list(order)
    columns = {f"{prefix}{k}": k for k in range(len(labels))}
    if set(labels.values()) == set(columns):
        return sorted(labels, key=lambda line: columns[labels[line]])
    return list(labels)
