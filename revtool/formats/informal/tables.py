"""A table with a row for each input: two columns of numbers, or a column for each variable."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from revtool.formats.informal import cells, truth, words
from revtool.formats.informal.cells import Row
from revtool.formats.informal.summary import described
from revtool.formats.informal.words import BINARY, DECIMAL, FREE, HEX, Words
from revtool.formats.syntax import Directive, Warn, counted, require_distinct, shown
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import BitOrder, Hints

_BUS = re.compile(r"(.+)\[([0-9]{1,4})(?:\.\.|:)([0-9]{1,4})\]")  # as in A[3..0]
_FLAGS = ("--inputs", "--outputs")


def read(header: Row | None, body: Sequence[Row], warn: Warn, hints: Hints) -> Function:
    columns, lines = _columns(body), [row.line for row in body]
    spellings = cells.names(header.text) if header else []
    names = next(
        (
            each[-len(columns) :]
            for each in spellings
            if len(each) - len(columns) in (0, body[0].skipped)
        ),
        [],
    )
    bits, bases = _as_bits(columns, names, warn, hints)
    widths = [len(column[0]) for column in bits]
    labels = [_bit_names(name, width) for name, width in zip(names, widths, strict=False)]
    if header and (not names or len(spellings[-1]) == sum(widths) > len(columns)):
        names, labels = [], _names_of_single_bits(header, sum(widths), len(columns), warn)
    has_integers = max(widths) > 1 and bool(names or not labels)
    if hints.bit_order is BitOrder.LSB:
        if has_integers:
            bits = [[word[::-1] for word in column] for column in bits]
            labels = [each[::-1] for each in labels]
        else:
            warn("--bit-order has no effect, since each column is one bit", lines[0])

    rows = ["".join(row) for row in zip(*bits, strict=True)]
    marked = cells.divider(body[0], header) if len(columns) > 2 else 1
    inputs, remark = _inputs(rows, list(accumulate(widths))[:-1], marked, lines[0], warn, hints)
    function = Function.from_table(truth.tabulated(rows, inputs, lines, bool(labels), warn))
    if header and labels:
        flat = tuple(name for each in labels for name in each)
        for side in (flat[:inputs], flat[inputs:]):
            require_distinct(side, Directive("the header", (), header.line))
        function = replace(function, inputs=flat[:inputs], outputs=flat[inputs:])
    used = dict.fromkeys(base for base, width in zip(bases, widths, strict=True) if width > 1)
    kind = f"a table of {counted(len(rows), 'row')}{' in ' * bool(used)}{' and '.join(used)}"
    title = f"line {header.line} is taken for a title" if header and not labels else ""
    remarks = [title, remark, "the first column only numbers the rows" * body[0].skipped]
    order = hints.bit_order if has_integers else None
    return replace(function, read_as=described(function, kind, remarks, order, bool(labels)))


def _columns(body: Sequence[Row]) -> list[Words]:
    usual = len(cells.typical(body).cells)
    for row in body:
        if len(row.cells) != usual:
            cause = f"the row has {counted(len(row.cells), 'cell')} where others have {usual}"
            raise InputError(f"{cause}; fill each cell, with - for a don't-care", row.line)
    if usual < 2:
        raise InputError("the rows have no outputs; give each input its value", body[0].line)
    lines = [row.line for row in body]
    return [Words(column, lines) for column in zip(*(row.cells for row in body), strict=True)]


def _as_bits(
    columns: Sequence[Words], names: Sequence[str], warn: Warn, hints: Hints
) -> tuple[list[list[str]], list[str]]:
    """Each column's words of bits, and the base in which it was read."""
    widths = [len(_bus(name)) or None for name in names] or [None] * len(columns)
    flags = ["the width in the header"] * len(columns)
    if len(columns) == 2:
        widths, flags = [hints.inputs or widths[0], hints.outputs or widths[1]], [*_FLAGS]
    elif not any(widths):
        _refuse_a_stray_cell(columns)
    bases = _bases(columns, widths)
    if len(columns) == 2:
        for column, base, width, flag in zip(columns, bases, widths, flags, strict=True):
            if base == DECIMAL and not width:
                words.warn_if_binary(column, flag, warn)
    bits = list(map(words.as_bits, columns, bases, widths, flags))
    return bits, list(map(words.name_of, bases, columns))


def _bases(columns: Sequence[Words], widths: Sequence[int | None]) -> list[str]:
    """A column that leaves its base open follows the others."""
    bases = [words.base_of(each.words, width) for each, width in zip(columns, widths, strict=True)]
    if all(words.are_bits(set(column.words)) for column in columns):
        if any(words.is_padded(word) for column in columns for word in column.words):
            for column in columns:
                words.require_one_length(column)
            return [BINARY] * len(columns)
        # A spreadsheet drops leading zeros, but the inputs still count in binary.
        inputs = set(columns[0].words)
        if len(inputs) == 1 << max(map(len, inputs)) or (bases[0] == BINARY and widths[0]):
            return [BINARY] * len(columns)
    return [
        HEX if base == DECIMAL and HEX in bases and words.are_hex(column.words) else base
        for column, base in zip(columns, bases, strict=True)
    ]


def _refuse_a_stray_cell(columns: Sequence[Words]) -> None:
    """One number among bits is a slip, and would otherwise widen its column."""
    strays = (
        (word, line)
        for column in columns
        for word, line in zip(*column, strict=True)
        if word not in ("0", "1", FREE)
    )
    if (first := next(strays, None)) and not next(strays, None):
        advice = "write 0, 1 or -, or give the column a name such as sum[1..0]"
        raise InputError(f"{shown(first[0])} is not a bit; {advice}", first[1])


def _bus(name: str) -> list[str]:
    """The names of its bits, if the name gives their range."""
    if not (bus := _BUS.fullmatch(name)):
        return []
    first, last = int(bus[2]), int(bus[3])
    step = 1 if first < last else -1
    return [f"{bus[1]}_{bit}" for bit in range(first, last + step, step)]


def _bit_names(name: str, width: int) -> list[str]:
    """With an underscore, since x0 and f0 are the names of the leftmost unnamed columns."""
    if len(bus := _bus(name)) == width:
        return bus
    return [name] if width == 1 else [f"{name}_{bit}" for bit in reversed(range(width))]


def _names_of_single_bits(header: Row, bits: int, columns: int, warn: Warn) -> list[list[str]]:
    """For a header that groups the bits otherwise than the rows do."""
    spellings = cells.names(header.text)
    for names in spellings:
        if sum(map(len, labels := [_bus(name) or [name] for name in names])) == bits:
            return labels
    if (count := len(spellings[0])) > 1:
        warn(
            f"this row has {count} names for {columns} columns, so it is taken for a title",
            header.line,
        )
    return []


def _inputs(
    rows: Sequence[str],
    edges: Sequence[int],
    marked: int | None,
    line: int,
    warn: Warn,
    hints: Hints,
) -> tuple[int, str]:
    """The number of input bits, and how it is known. `edges` are where columns meet."""
    total = len(rows[0])
    if len(edges) == 1:
        return edges[0], ""
    if hints.inputs or hints.outputs:
        inputs = hints.inputs or total - (hints.outputs or 0)
        flags = " and ".join(text for text in hints.flags().values() if text.startswith(_FLAGS))
        if inputs not in edges or hints.outputs not in (None, total - inputs):
            raise InputError(f"the columns, of {total} bits in all, do not divide by {flags}", line)
        if marked and edges[marked - 1] != inputs:
            warn(f"the table marks {edges[marked - 1]} inputs, but it is read by {flags}", line)
        return inputs, f"the inputs end by {flags}"
    if marked:
        return edges[marked - 1], "the inputs end at the bar or empty column"
    return truth.inputs_shown(rows, edges, line, warn), "the rows show where the inputs end"
