"""Circuits: gates in order, on lines that have roles."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple, Self, cast

from revtool.model import values
from revtool.model.bits import mask_of, mask_where, members, reverse
from revtool.model.errors import InputError, NotBooleanError
from revtool.model.gate import Gate, Kind, Library
from revtool.model.hints import is_lsb_first
from revtool.model.line import Line, Register, settled_lines
from revtool.model.pins import MASKED_LINES, WideGates, image_by_pins, pins_of, shapes_of, undoing
from revtool.model.signature import Signature
from revtool.model.verdict import Report

# The contracts that a circuit's own marks can tell.
EMBED_NAME = "embed"  # Lines may end as garbage, and constants may end as outputs.
CLEAN_NAME = "clean"  # It permutes its inputs in place, and any other lines are work lines.
ORACLE_NAME = "oracle"  # It keeps its inputs, and adds its outputs to whatever their lines hold.
PHASE_NAME = "phase"  # It keeps its inputs, and changes the sign where its function is 1.

_HASHED = 1000  # gates; the first tell circuits apart, and a long circuit is hashed often
_PLAIN_GATE = (int, int, int, Kind, int)


class Decomposition(NamedTuple):
    """How a circuit's Toffoli gates become Clifford and T gates when it is written."""

    measure: bool = False  # A work line may be cleared by measuring it.
    is_adjoint: bool = False  # Only the work lines are then known to start at their constants.
    trusts_constants: bool = True  # If not, only the work lines are known, adjoint or not.
    folding: int = 0  # the steps of the search for T gates that cancel
    is_shallow: bool = False  # It spends CNOTs, lines and bits on a low depth.


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Circuit:
    """Gates in order of application, on named lines. Line 0 is the most significant bit.

    The two orders rank lines as the columns of the function, where a file or a method knows them.
    A file that gives no labels has the lines' names in their place, and `has_labels` is false.
    """

    lines: tuple[Line, ...]
    gates: Sequence[Gate]  # a tuple, or on many lines its stand-in
    registers: tuple[Register, ...]
    input_order: tuple[int, ...]
    output_order: tuple[int, ...]
    has_labels: bool
    contract: str
    clifford_t: Decomposition | None
    signature: Signature | None  # of the Python function that it was made from
    # A changed copy is not the circuit that was reported on, so `replace` leaves this out.
    report: Report | None = field(default=None, init=False)
    # Of the file in which its gates were spelled with T gates. `replace` leaves this out too.
    spelled_t_depth: int = field(default=0, init=False)

    def __init__(
        self,
        lines: Iterable[Line],
        gates: Iterable[Gate],
        registers: Iterable[Register] = (),
        input_order: tuple[int, ...] = (),
        output_order: tuple[int, ...] = (),
        has_labels: bool = True,
        is_oracle: bool | None = None,
        *,
        contract: str = EMBED_NAME,
        clifford_t: Decomposition | None = None,
        buses: Iterable[Register] | None = None,
        signature: Signature | None = None,
    ) -> None:
        lines = settled_lines(lines)
        if is_oracle is not None:
            contract = ORACLE_NAME if is_oracle else EMBED_NAME
        if contract in (EMBED_NAME, CLEAN_NAME):
            is_clean = all(x.work or (x.constant is None and not x.garbage) for x in lines)
            contract = CLEAN_NAME if is_clean else EMBED_NAME
        vars(self).update(
            lines=lines,
            gates=_plain_gates(gates, len(lines)),
            registers=tuple(registers if buses is None else buses),
            input_order=input_order,
            output_order=output_order,
            has_labels=has_labels,
            contract=contract,
            clifford_t=clifford_t,
            signature=signature,
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Circuit):
            return NotImplemented
        return self._marks == other._marks and self.gates == other.gates

    def __hash__(self) -> int:
        return hash((self._marks, len(self.gates), self.gates[:_HASHED]))

    @property
    def _marks(self) -> tuple[object, ...]:
        roles = self.lines, self.work_lines, self.registers
        return *roles, self.contract, self.clifford_t, self.signature

    def __repr__(self) -> str:
        return f"<Circuit of {len(self.gates)} gates on {len(self.lines)} lines>"

    def __len__(self) -> int:
        return len(self.gates)

    def __iter__(self) -> Iterator[Gate]:
        return iter(self.gates)

    def __bool__(self) -> bool:
        """A circuit with no gates is still a circuit."""
        return True

    def __call__(self, state: int, *, bit_order: str = "msb") -> int:
        """The end state for a start state of all the lines, constants included."""
        state, width = values.integer(state, "the state"), len(self.lines)
        if not 0 <= state < 1 << width:
            raise InputError(f"{state} is no state of {width} lines; give 0 to 2^{width} - 1")
        is_reversed = not is_lsb_first(bit_order)  # in a gate, the first line is the lowest bit
        state = reverse(state, width) if is_reversed else state
        if self.is_wide or self.has_v_gates:
            state = image_by_pins(pins_of(self.gates), state, width)
        else:
            for gate in self.gates:
                state = gate.image(state)
        return reverse(state, width) if is_reversed else state

    def evaluate(self, /, *arguments: Any, bit_order: str = "msb", **keywords: Any) -> Any:
        """The function's value: constants are supplied and garbage is left out.

        It takes one integer or, if the circuit is from a Python function, that function's values.
        """
        if not self.signature:
            return self._evaluate(*arguments, bit_order=bit_order, **keywords)
        word = self._evaluate(self.signature.word(arguments, keywords))
        # An oracle's kept inputs follow its results, and a circuit's controls come before them.
        return self.signature.result.value(word >> len(self.input_lines) * self.is_oracle)

    def _evaluate(self, word: int, *, bit_order: str = "msb") -> int:
        word = values.integer(word, "the input")
        step = 1 if is_lsb_first(bit_order) else -1
        inputs, outputs = self.input_lines[::step], self.output_lines[::step]
        if not 0 <= word < 1 << len(inputs):
            raise InputError(f"{word} is no input of {len(inputs)} bits")
        ones = [i for i, line in enumerate(self.lines) if line.constant]
        start = mask_of([*ones, *(inputs[bit] for bit in members(word))])
        if self.contract == PHASE_NAME:
            return self._sign(start)
        end = self(start, bit_order="lsb")
        return sum((end >> i & 1) << bit for bit, i in enumerate(outputs))

    def _sign(self, state: int) -> int:
        """1 if the Z gates leave a minus on this state, in which bit i is line i."""
        sign = 0
        for gate in self.gates:
            wanted = gate.positive | gate.targets
            sign ^= gate.kind is Kind.Z and state & (wanted | gate.negative) == wanted
            state = gate.image(state)
        return sign

    def inverse(self) -> Self:
        """The inverse permutation of all the lines, as plain gates on lines with no roles."""
        return type(self)(
            (Line(line.name, line.output, line.input) for line in self.lines),
            undoing(self.gates),
            (each._replace(is_output=not each.is_output) for each in self.registers),
            self.output_order,
            self.input_order,
        )

    def adjoint(self) -> Self:
        """The gates that undo these, with the same roles, contract and library."""
        form, back = self.clifford_t, self.with_gates(undoing(self.gates))
        if self.contract != CLEAN_NAME:
            return replace(back, clifford_t=form and form._replace(is_adjoint=not form.is_adjoint))
        return replace(
            back,
            lines=tuple(x._replace(input=x.output, output=x.input) for x in self.lines),
            registers=tuple(x._replace(is_output=not x.is_output) for x in self.registers),
            input_order=tuple(i for i in self.output_order if i not in self.work_lines),
            output_order=self.input_order,
            signature=self.signature and self.signature.inverse(),
        )

    def compose(self, other: "Circuit") -> Self:
        """This circuit and then the other, line i to line i.

        It is an oracle if both are, for the same inputs. It is written in Clifford+T if either is.
        """
        if not isinstance(other, Circuit):
            raise InputError("only a circuit can be joined to a circuit")
        if len(other.lines) != len(self.lines):
            raise InputError(f"cannot join {len(self.lines)} lines to {len(other.lines)}")
        pairs = list(zip(self.lines, other.lines, strict=True))
        is_alike = self.contract == other.contract and all(a.role is b.role for a, b in pairs)
        return type(self)(
            (
                a._replace(output=b.output, garbage=b.garbage, work=a.work and bool(b.work))
                for a, b in pairs
            ),
            self.gates + other.gates,  # type: ignore[operator]  # both kinds of sequence add
            (
                *(each for each in self.registers if not each.is_output),
                *(each for each in other.registers if each.is_output),
            ),
            self.input_order,
            other.output_order,
            contract=self.contract if is_alike else EMBED_NAME,
            clifford_t=self.clifford_t or other.clifford_t,
            signature=self.signature if is_alike and self.signature == other.signature else None,
        )

    def with_gates(self, gates: Iterable[Gate]) -> Self:
        return replace(self, gates=cast(Sequence[Gate], gates))  # which are copied one by one

    def with_report(self, report: Report) -> Self:
        return self._noting(report=report)

    def with_spelled_t_depth(self, depth: int) -> Self:
        return self._noting(spelled_t_depth=depth)

    def _noting(self, **fields: object) -> Self:
        noted = copy(self)
        vars(noted).update(fields)
        return noted

    def with_work_lines(self, count: int) -> Self:
        """With so many more, after all the lines that it has."""
        names, added = {line.name for line in self.lines}, []
        for number in range(len(self.work_lines), len(self.work_lines) + count):
            name = f"anc{number}"
            while name in names:
                name += "_"
            added.append(Line(name, "0", "0", 0, work=True))
        return replace(self, lines=(*self.lines, *added)) if added else self

    def with_constants_flipped(self, mask: int) -> Self:
        lines = list(self.lines)
        for i in members(mask):
            value = 0 if lines[i].constant else 1
            lines[i] = lines[i]._replace(constant=value, input=str(value))
        return replace(self, lines=tuple(lines))

    def without_peres(self) -> Self:
        """Each Peres gate as its two Toffoli gates."""
        if not self.has_peres_gates:
            return self
        return self.with_gates(part for gate in self.gates for part in gate.parts())

    @property
    def buses(self) -> tuple[Register, ...]:
        """The registers, under the name that RevLib has for them."""
        return self.registers

    @property
    def is_oracle(self) -> bool:
        return self.contract == ORACLE_NAME

    @property
    def library(self) -> str:
        """Such as `mct`, `mct+p` with Peres gates, or `mct+mcf` with Fredkin gates."""
        if self.clifford_t:
            return Library.CLIFFORD_T.value
        gates = [gate for gate, _ in self.shapes]
        if self.has_v_gates and self.is_ncv:
            return Library.NCV.value
        others = {
            "mcf": any(gate.is_fredkin for gate in gates),
            "p": self.has_peres_gates,
            "v": self.has_v_gates,
        }
        toffolis = Library.MPMCT if self.has_negative_controls else Library.MCT
        return "+".join([toffolis, *(name for name, used in others.items() if used)])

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
        """The last lines, which start and end at 0."""
        return range(sum(not line.work for line in self.lines), len(self.lines))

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
    def is_affine(self) -> bool:
        return all(gate.is_affine for gate, _ in self.shapes)

    @property
    def is_ncv(self) -> bool:
        """Whether it has only NOT, CNOT, V and V+ gates, with positive controls."""
        gates = (gate for gate, _ in self.shapes)
        return all(x.size <= 2 and not (x.is_fredkin or x.negative) for x in gates)

    @property
    def has_peres_gates(self) -> bool:
        return any(gate.middle for gate in shapes_of(self.gates))

    @property
    def has_v_gates(self) -> bool:
        return any(gate.is_v for gate, _ in self.shapes)

    @property
    def has_z_gates(self) -> bool:
        return any(gate.kind is Kind.Z for gate, _ in self.shapes)

    def check_classical(self) -> None:
        """For work that would lose the sign of a phase oracle."""
        if self.contract == PHASE_NAME or self.has_z_gates:
            raise NotBooleanError(
                "this is a phase oracle, which can only be verified, drawn and written as .qasm; "
                "make it with --oracle instead"
            )

    @property
    def is_wide(self) -> bool:
        """Whether its gates have no masks at hand, so that work on all should use their pins."""
        return isinstance(self.gates, WideGates)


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
