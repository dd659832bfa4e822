"""The numbers around a printed list, which say where each value belongs and are no part of it."""

from collections.abc import Sequence

from revtool.formats.informal import cells, words
from revtool.formats.informal.cells import Row, flattened
from revtool.formats.informal.strings import is_table_length
from revtool.formats.syntax import Warn
from revtool.model.hints import Hints

_SHORTEST = 4  # numbers in a row; two would be a row of a two-column table


def list_within(header: Row | None, body: Sequence[Row], warn: Warn, hints: Hints) -> list[Row]:
    """The rows of values alone, or nothing if the text has no such margins."""
    if values := _under_their_inputs(body):
        whole = flattened(body).words
        if len(whole) > 2 * len(flattened(values).words):  # the rows are labelled
            return values
        inputs = len(whole).bit_length() - 1
        if hints.inputs == inputs:
            return []
        if not hints.inputs and is_table_length(len(whole)):
            cause = f"the first row is read as the inputs; for one list, give --inputs {inputs}"
            warn(cause, body[0].line)
        return values
    if _has_corner(body[0], body[1:]):
        return _beside_their_numbers(body[1:], is_headed=True)
    is_headed = bool(header and len(header.cells) > 2 * _SHORTEST and _has_corner(header, body))
    has_names = len(body[0].cells) in cells.name_counts(header)
    return _beside_their_numbers(body, is_headed) if is_headed or not has_names else []


def without_index(header: Row | None, body: Sequence[Row]) -> Sequence[Row]:
    """Less a first column that numbers the rows, if it has no name or the bits repeat it."""
    if len(body) < 2 or any(len(row.cells) < 3 for row in body):
        return body
    columns, numbers = len(body[0].cells), [row.cells[0] for row in body]
    if not (words.counts_up(numbers) or words.counts_up(["0", *numbers])):
        return body
    counts = cells.name_counts(header)
    is_unnamed = columns - 1 in counts and columns not in counts
    width = (len(body) - 1).bit_length()
    are_bits = all(len(cell) == 1 for row in body for cell in row.cells[1 : width + 1])
    is_repeated = (
        columns > width + 1 > 2
        and are_bits
        and words.counts_up(["".join(row.cells[1 : width + 1]) for row in body])
    )
    return _without_first(body) if is_unnamed or is_repeated else body


def _under_their_inputs(body: Sequence[Row]) -> list[Row]:
    """A row "x 0 1 2 ..." and a row "S(x) c 5 6 ...", once or in several blocks."""
    inputs: list[str] = []
    values = []
    for above, row in zip(body[::2], body[1::2], strict=False):
        numbers = above.cells[not above.cells[0][:1].isdigit() :]
        if len(numbers) < _SHORTEST or len(row.cells) - len(numbers) not in (0, 1):
            return []
        inputs += numbers
        values.append(row._replace(cells=row.cells[-len(numbers) :]))
    return values if len(body) % 2 == 0 and words.counts_up(inputs) else []


def _has_corner(heading: Row, rows: Sequence[Row]) -> bool:
    """Whether the heading numbers all the columns but the first."""
    if len(rows) < 2 or not (count := len(rows[0].cells) - 1):
        return False
    corner = heading.cells[:-count]
    is_blank = not corner or (len(corner) == 1 and not corner[0].isdigit())
    return is_blank and len(heading.cells) >= count and words.counts_up(heading.cells[-count:])


def _beside_their_numbers(rows: Sequence[Row], is_headed: bool) -> list[Row]:
    """Each row opens with the place of its first value or, under a heading, its own number."""
    count = len(rows[0].cells) - 1
    if len(rows) < 2 or any(len(row.cells) != count + 1 for row in rows):
        return []
    steps = (1, count) if is_headed else (count,) * (count >= _SHORTEST and is_table_length(count))
    is_numbered = any(words.counts_up([row.cells[0] for row in rows], step) for step in steps)
    return _without_first(rows) if is_numbered else []


def _without_first(rows: Sequence[Row]) -> list[Row]:
    return [row._replace(cells=row.cells[1:], skipped=1) for row in rows]
