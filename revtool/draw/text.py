"""A circuit in characters, folded to a width."""

from collections.abc import Iterator

from rich.cells import cell_len

from revtool.draw.diagram import Diagram, Mark
from revtool.formats.escaping import printable

# A cell for each Mark in order; then a wire, a crossing, and a link between two lines.
_UNICODE = ("─●─", "─○─", "─⊕─", "─╳─", "─V─", "─V†", "─P─", "─P†", "───", "─┼─", " │ ")  # noqa: RUF001
_ASCII = ("-*-", "-o-", "(+)", "-x-", "-V-", "-V+", "-P-", "-P+", "---", "-|-", " | ")
_CELL = 4  # with the wire that joins it to the next


def as_text(diagram: Diagram, width: int, encoding: str) -> str:
    """In ASCII if the encoding lacks the symbols."""

    def fit(text: str) -> str:
        return printable(text).encode(encoding, "backslashreplace").decode(encoding)

    cells = _UNICODE if all(fit(cell) == cell for cell in _UNICODE) else _ASCII
    left, right = (
        max(cell_len(fit(text)) for text in (*diagram.names, *(end.text for end in ends)))
        for ends in (diagram.starts, diagram.ends)
    )
    *_, wire, crossing, link = cells
    marks = dict(zip(Mark, cells, strict=False))

    def rows(part: Diagram) -> Iterator[str]:
        spans = [(min(column), max(column)) for column in part.columns]
        heading = ""
        for at, label in part.labels(_CELL - 1).items():
            heading = heading.ljust(left + 3 + _CELL * at - len(label) // 2) + label
        yield from [heading] * (0 < len(heading) <= width)
        for line, (start, end) in enumerate(zip(part.starts, part.ends, strict=True)):
            drawn = (
                marks[column[line]] if line in column else crossing if top < line < bottom else wire
                for column, (top, bottom) in zip(part.columns, spans, strict=True)
            )
            label = " " * (left - cell_len(fit(start.text))) + fit(start.text)
            yield f"{label} {wire[0].join(['', *drawn, ''])} {fit(end.text)}"
            links = (link if top <= line < bottom else "   " for top, bottom in spans)
            yield (" " * (left + 2) + " ".join(links)).rstrip()

    parts = diagram.folded(max(1, (width - left - right - 3) // _CELL))
    return "\n".join("\n".join(rows(part)) for part in parts)
