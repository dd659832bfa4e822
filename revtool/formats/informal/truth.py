"""From rows of bits, inputs and then outputs, to a truth table. A missing row is a don't-care."""

from collections.abc import Sequence

from revtool.formats.informal import words
from revtool.formats.informal.words import FREE
from revtool.formats.syntax import Warn
from revtool.model import limits
from revtool.model.cover import Cover, Cube, find_conflict
from revtool.model.errors import InputError, LimitError
from revtool.model.table import Table, check_table_size

_KIND = "fr"  # the type of PLA in which all that is not given is a don't-care


def tabulated(
    rows: Sequence[str], inputs: int, lines: Sequence[int], is_named: bool, warn: Warn
) -> Table:
    outputs = len(rows[0]) - inputs
    if inputs > limits.TABLE_INPUTS:
        cause = f"the table is over the limit of {limits.TABLE_INPUTS} inputs; write it as a PLA"
        raise LimitError(cause, lines[0])
    check_table_size(inputs, outputs)
    if _is_complete(rows, inputs):
        return Table.from_rows([row[inputs:] for row in sorted(rows)])
    cubes = _cubes(rows, inputs)
    if conflict := find_conflict(cubes, inputs):
        first, second = (lines[i] for i in conflict)
        cause = f"an input occurs twice, here and on line {first}, with different outputs"
        raise InputError(f"{cause}; keep one row, or put brackets around a list", second)
    if missing := (1 << inputs) - _covered(cubes, inputs):
        if not is_named and any(FREE in row[:inputs] for row in rows):
            # In a PLA the missing rows would be 0.
            cause = "these look like cubes, but .i is missing; add .i and .o, or a row of names"
            raise InputError(cause, lines[0])
        are = "is" if missing == 1 else "are"
        warn(
            f"{missing} of the {1 << inputs} rows {are} missing, and read as don't-care", lines[-1]
        )
    return Cover(inputs, outputs, _KIND, tuple(cubes)).tabulate()


def inputs_shown(rows: Sequence[str], edges: Sequence[int], line: int, warn: Warn) -> int:
    """The fewest columns that decide the others, if the rows leave little doubt about it."""
    rows = list(dict.fromkeys(rows))
    for inputs in (edge for edge in edges if edge <= limits.TABLE_INPUTS):
        if _is_complete(rows, inputs):
            return inputs
        if 1 << inputs < len(rows) and not any(FREE in row for row in rows):
            continue
        if find_conflict(cubes := _cubes(rows, inputs), inputs):
            continue
        if inputs != edges[-1] and all(row[inputs] == FREE for row in rows):
            continue  # an input that never matters is likelier than such an output
        if (covered := _covered(cubes, inputs)) == 1 << inputs:
            return inputs
        if _is_complete([row[::-1] for row in rows], len(rows).bit_length() - 1):
            break  # the inputs may be the last columns
        # Half of the rows, or one more, is also what a slip in a smaller table looks like.
        if inputs == edges[-1] and (inputs < 3 or covered > (1 << inputs - 1) + 1):
            return inputs
        # Nearly all the rows, or rows that count up and stop, as for the ten decimal digits.
        if 8 * covered >= 7 << inputs or (
            inputs > 2 and words.counts_up([row[:inputs] for row in rows])
        ):
            warn(f"the first {inputs} bits are taken as the inputs; if not, give --inputs", line)
            return inputs
        break
    raise InputError(
        "the rows do not show where the inputs end; "
        "put them first, and then a bar, or give --inputs N",
        line,
    )


def _is_complete(rows: Sequence[str], inputs: int) -> bool:
    """Whether each input has exactly one row of its own."""
    if len(rows) != 1 << inputs:
        return False
    starts = {row[:inputs] for row in rows}
    return len(starts) == len(rows) and FREE not in "".join(starts)


def _cubes(rows: Sequence[str], inputs: int) -> list[Cube]:
    return [Cube.from_text(row[:inputs], row[inputs:], _KIND) for row in rows]


def _covered(cubes: Sequence[Cube], inputs: int) -> int:
    regions = tuple(Cube(cube.positive, cube.negative) for cube in cubes)
    return Cover(inputs, 1, "f", regions).tabulate().on[0].bit_count()
