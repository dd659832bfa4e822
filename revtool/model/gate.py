"""Toffoli, Fredkin, Peres, V and Z gates, and the libraries that a circuit may draw on."""

from collections.abc import Iterable, Mapping, Sequence, Set
from enum import IntEnum, StrEnum
from itertools import repeat
from typing import NamedTuple, Self

from revtool.model import limits, values
from revtool.model.bits import mask_of, members
from revtool.model.errors import InputError, NotBooleanError


class Kind(IntEnum):
    PLAIN = 0  # Toffoli with one target, Fredkin with two
    PERES = 1  # a Toffoli gate, and then a CNOT from one of its controls onto the other
    PERES_INVERSE = 2
    V = 3  # a controlled square root of NOT
    V_INVERSE = 4
    Z = 5  # changes the sign where the controls hold and the target is 1


_INVERSES = (Kind.PLAIN, Kind.PERES_INVERSE, Kind.PERES, Kind.V_INVERSE, Kind.V, Kind.Z)


class Library(StrEnum):
    MPMCT = "mpmct"  # negative controls allowed
    MCT = "mct"  # positive controls only
    NCT = "nct"  # and at most two of them
    CLIFFORD_T = "clifford+t"  # made from those
    NCV = "ncv"  # NOT, CNOT, V and V+, also made from those
    MCT_PERES = "mct+p"

    @property
    def is_small(self) -> bool:
        """Whether large gates must be lowered."""
        return self in (Library.NCT, Library.CLIFFORD_T, Library.NCV)

    @property
    def has_own_gates(self) -> bool:
        """Whether a circuit ends with V or Peres gates, which no method or pass works on."""
        return self in (Library.NCV, Library.MCT_PERES)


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

    @classmethod
    def toffoli(cls, controls: Iterable[int], target: int, negative: Iterable[int] = ()) -> Self:
        """By the numbers of its lines. Those in `negative` control it at 0, and the rest at 1."""
        listed, zeros = _mask(controls, "the controls"), _mask(negative, "negative")
        if (flipped := _mask([target], "the target")) & (listed | zeros):
            raise InputError(f"line {target} cannot be both the target and a control")
        return cls(flipped, listed & ~zeros, zeros)

    def __repr__(self) -> str:
        """A Toffoli gate as the call that makes it, and any other in words."""
        if not (all(type(x) is int and x >= 0 for x in self[:3]) and self.fits(limits.LINES)):
            return f"Gate{tuple(self)}"
        ones, zeros, targets = ([*members(x)] for x in (self.positive, self.negative, self.targets))
        negative = f", negative={zeros}" if zeros else ""
        if not (self.kind or self.is_fredkin):
            return f"Gate.toffoli({ones}, {targets[0]}{negative})"
        middle = f", middle={self.middle.bit_length() - 1}" if self.middle else ""
        kind = ("Fredkin", "Peres", "inverse Peres", "V", "inverse V", "Z")[self.kind]
        return f"<{kind} gate: controls={ones}, targets={targets}{negative}{middle}>"

    @property
    def lines(self) -> tuple[int, ...]:
        """Those that it touches: its controls in order, and then its targets."""
        return *members(self.controls), *members(self.targets)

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
    def is_affine(self) -> bool:
        """Whether it is a NOT, a CNOT or a plain swap."""
        return self.size <= 2 and not self.kind

    @property
    def is_v(self) -> bool:
        return self.kind in (Kind.V, Kind.V_INVERSE)

    @property
    def name(self) -> str:
        """As in a .real file, which has no name for a Z gate."""
        if self.kind is Kind.Z:
            return f"z{self.size}"
        if self.kind:
            return ("p", "pi", "v", "v+")[self.kind - 1]
        return f"{'f' if self.is_fredkin else 't'}{self.size}"

    @property
    def reads(self) -> int:
        """The lines that decide whether the gate changes anything."""
        targets = self.targets
        return self.positive | self.negative | (targets if targets & (targets - 1) else 0)

    def inverse(self) -> "Gate":
        return self._replace(kind=_INVERSES[self.kind])

    def fits(self, lines: int) -> bool:
        """Whether this is a gate at all, and on a circuit of so many lines."""
        targets, positive, negative, kind, middle = self
        if targets & (positive | negative) or positive & negative:
            return False
        if (targets | positive | negative) >> lines or targets.bit_count() not in (1, 2):
            return False
        if not kind or self.is_fredkin:
            return not (kind or middle)
        if self.is_v or kind is Kind.Z:
            return (self.size == 2 or not self.is_v) and not middle
        return self.size == 3 and middle.bit_count() == 1 and bool(middle & positive)

    def image(self, state: int) -> int:
        """What the gate makes of a state in which bit i is line i."""
        if self.is_v:
            raise NotBooleanError("a V gate has no Boolean value; verify simulates whole circuits")
        for gate in self.parts() if self.kind is not Kind.Z else ():
            moves = not gate.is_fredkin or state & gate.targets not in (0, gate.targets)
            if moves and state & gate.controls == gate.positive:
                state ^= gate.targets
        return state

    def parts(self) -> tuple["Gate", ...]:
        """A Peres gate's two Toffoli gates. Any other gate is its own one part."""
        if not self.middle:
            return (self,)
        toffoli = Gate(self.targets, self.positive, self.negative)
        cnot = Gate(self.middle, self.positive ^ self.middle, self.negative)
        return (toffoli, cnot) if self.kind is Kind.PERES else (cnot, toffoli)


def _mask(lines: Iterable[int], name: str) -> int:
    given = sorted(lines) if isinstance(lines, Set) else values.in_order(lines, name)
    numbers = [values.integer(line, "a line's number") for line in given]
    if not all(0 <= number < limits.LINES for number in numbers):
        raise InputError(f"{name} cannot be {numbers}; lines count from 0 to {limits.LINES - 1}")
    return mask_of(set(numbers))


def toffoli_gates(target: int, positives: Iterable[int], negatives: Iterable[int]) -> list[Gate]:
    """Many on one target, in a third of the time that calling `Gate` for each would take."""
    fields = zip(repeat(target), positives, negatives, repeat(Kind.PLAIN), repeat(0))
    return list(map(tuple.__new__, repeat(Gate), fields))


def commute(a: Gate, b: Gate) -> bool:
    """Whether Toffoli or Fredkin gates are sure to do the same in either order."""
    if a.positive & b.negative or a.negative & b.positive:
        return True
    return not (a.targets & b.reads or b.targets & a.reads) or a == b


def moved(gate: Gate, lines: Sequence[int] | Mapping[int, int]) -> Gate:
    """A Toffoli or Fredkin gate with each line i replaced by `lines[i]`."""
    targets, positive, negative = (mask_of(lines[i] for i in members(mask)) for mask in gate[:3])
    return Gate(targets, positive, negative)
