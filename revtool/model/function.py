"""Boolean functions with named inputs and outputs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from revtool.model import limits
from revtool.model.bits import counting_signals, mask_where, ones, reverse
from revtool.model.cover import Cover
from revtool.model.errors import InputError
from revtool.model.hints import is_lsb_first
from revtool.model.labels import numbered
from revtool.model.line import Line, Register, unnamed_lines
from revtool.model.matrix import checked_matrix
from revtool.model.program import Program
from revtool.model.table import Table, check_table_size, with_bits_reversed
from revtool.model.values import integer
from revtool.model.xag import Xag


@dataclass(frozen=True, repr=False)
class Function:
    """A function that may be irreversible and may have don't-cares.

    When `lines` is set, as for a `.spec`, column i is pinned to line i at both ends. `read_as`
    says how a list or a table was understood, for summaries. `registers` group its columns.
    `program` is the Python function, if it came from one. If its first inputs are controls,
    `uncontrolled` is the function without them.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    definition: Table | Cover | Xag
    lines: tuple[Line, ...] | None = None
    read_as: str = field(default="", compare=False)
    registers: tuple[Register, ...] = field(default=(), compare=False)
    program: Program | None = field(default=None, compare=False)
    uncontrolled: "Function | None" = field(default=None, compare=False)

    def __repr__(self) -> str:
        return f"<Function of {len(self.inputs)} inputs and {len(self.outputs)} outputs>"

    def __call__(self, /, *arguments: Any, bit_order: str = "msb", **keywords: Any) -> Any:
        """Its value, as a circuit's `evaluate` gives it. None where an output is free."""
        if not self.program:
            return self._value(*arguments, bit_order=bit_order, **keywords)
        signature = self.program.signature
        word = self._value(signature.word(arguments, keywords))
        return None if word is None else signature.result.value(word)

    def _value(self, word: int, *, bit_order: str = "msb") -> int | None:
        plain, word = self.unpinned, integer(word, "the input")
        count, is_reversed = len(plain.inputs), is_lsb_first(bit_order)
        if not 0 <= word < 1 << count:
            raise InputError(f"{word} is no input of {count} bits")
        row = reverse(word, count) if is_reversed else word
        if isinstance(table := plain.definition, Table):
            on, care = ([each >> row & 1 for each in part] for part in (table.on, table.care))
        else:
            on, care = table.evaluate([row >> bit & 1 for bit in reversed(range(count))], 1)
        return mask_where(on if is_reversed else on[::-1]) if all(care) else None

    @classmethod
    def from_callable(
        cls, rule: Callable[[int], int | None], inputs: int, outputs: int, *, bit_order: str = "msb"
    ) -> Self:
        """From a rule on integers, by default with their top bits first. None is a don't-care."""
        inputs, outputs = integer(inputs, "inputs"), integer(outputs, "outputs")
        if not callable(rule):
            raise InputError(f"the rule cannot be {rule!r}; give a function of one integer")
        if inputs < 1 or not 1 <= outputs <= limits.COLUMNS:
            raise InputError(f"a function needs an input, and 1 to {limits.COLUMNS} outputs")
        check_table_size(inputs, outputs)
        is_reversed, rows = is_lsb_first(bit_order), []
        for word in range(1 << inputs):
            if (value := rule(word)) is not None:
                value = integer(value, f"the value at {word}")
            if value is not None and not 0 <= value < 1 << outputs:
                raise InputError(f"the value at {word} is {value!r}; give 0 to 2^{outputs} - 1")
            rows.append("-" * outputs if value is None else f"{value:0{outputs}b}")
        return cls.from_table(Table.from_rows(with_bits_reversed(rows) if is_reversed else rows))

    @classmethod
    def from_matrix(cls, rows: Iterable[Iterable[int] | str]) -> Self:
        """The linear map over GF(2) in which row i marks the inputs that output i adds up."""
        return cls.from_xag(checked_matrix(rows))

    @classmethod
    def on_lines(cls, lines: Sequence[Line], table: Table) -> Self:
        inputs = tuple(line.input for line in lines)
        return cls(inputs, tuple(line.output for line in lines), table, tuple(lines))

    @classmethod
    def from_table(cls, table: Table) -> Self:
        """With the names that unnamed columns have."""
        return cls(numbered("x", table.inputs), numbered("f", len(table.on)), table)

    @classmethod
    def from_xag(cls, xag: Xag) -> Self:
        return cls(numbered("x", xag.inputs), numbered("f", len(xag.outputs)), xag)

    @classmethod
    def from_permutation(cls, values: Sequence[int]) -> Self:
        """From the images of 0, 1, 2, ..., which the caller has checked."""
        width = len(values).bit_length() - 1
        lines = unnamed_lines(width)
        return cls.on_lines(lines, Table.from_rows([f"{value:0{width}b}" for value in values]))

    @property
    def controls(self) -> int:
        return len(self.inputs) - len(self.uncontrolled.unpinned.inputs) if self.uncontrolled else 0

    @property
    def ruled_out(self) -> Xag | None:
        """Where a Python function's asserts fail. Even the work lines may then end as they will."""
        return self.definition.free if self.program and isinstance(self.definition, Xag) else None

    @property
    def may_have_dont_cares(self) -> bool:
        """Told without a table, so cubes that list their ones and their zeros always may."""
        definition = self.definition
        if isinstance(definition, Cover):
            is_partial = definition.kind in ("fr", "fdr")
            return is_partial or any(cube.free for cube in definition.cubes)
        return bool(definition.free) if isinstance(definition, Xag) else not definition.is_complete

    @cached_property
    def table(self) -> Table:
        """The truth table as written."""
        if isinstance(self.definition, Table):
            return self.definition
        check_table_size(len(self.inputs), len(self.outputs))
        return self.definition.tabulate()

    @cached_property
    def required(self) -> Table:
        """What a circuit must match: rows against a constant, and garbage columns, are free."""
        if self.lines is None:
            return self.table
        reachable = ones(1 << len(self.lines))
        for line, signal in zip(self.lines, counting_signals(len(self.lines)), strict=True):
            if line.constant is not None:
                reachable &= signal if line.constant else ~signal
        care = tuple(
            0 if line.garbage else known & reachable
            for line, known in zip(self.lines, self.table.care, strict=True)
        )
        on = tuple(a & b for a, b in zip(self.table.on, care, strict=True))
        return Table(self.table.inputs, on, care)

    @cached_property
    def unpinned(self) -> "Function":
        """From the inputs that are not constant to the outputs that are not garbage."""
        if self.lines is None:
            return self
        kept = [j for j, line in enumerate(self.lines) if not line.garbage]
        on, care = (tuple(part[j] for j in kept) for part in (self.table.on, self.table.care))
        table = Table(self.table.inputs, on, care)
        for column, line in reversed(list(enumerate(self.lines))):
            if line.constant is not None:
                table = table.fixing(column, line.constant)
        inputs = tuple(line.input for line in self.lines if line.constant is None)
        return Function(inputs, tuple(self.outputs[j] for j in kept), table)
