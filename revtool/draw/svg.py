"""A circuit as SVG."""

from collections.abc import Iterator

from rich.cells import cell_len

from revtool.draw.diagram import Diagram, End, Mark
from revtool.formats.escaping import printable, xml

_STEP, _MARGIN, _LETTER = 32, 12, 9  # pixels
_COLUMNS = 30
_DIGITS = 4  # So many fit above a gate.
_NUMBER = 'text-anchor="middle" font-size="10" stroke="none" fill="#777"'
_BOX = '<rect x="-11" y="-11" width="22" height="22" fill="#fff"/>'
_LETTERS = '<text y="5" text-anchor="middle" stroke="none">{}</text>'
_SHAPES = {
    Mark.POSITIVE: '<circle r="4.5"/>',
    Mark.NEGATIVE: '<circle r="4.5" fill="#fff"/>',
    Mark.TARGET: '<circle r="9" fill="#fff"/><path d="M-9 0H9M0 -9V9"/>',
    Mark.SWAP: '<path d="M-6 -6L6 6M-6 6L6 -6"/>',
    Mark.V: _BOX + _LETTERS.format("V"),
    Mark.V_INVERSE: _BOX + _LETTERS.format("V†"),
    Mark.PERES: _BOX + _LETTERS.format("P"),
    Mark.PERES_INVERSE: _BOX + _LETTERS.format("P†"),
}


def as_svg(diagram: Diagram) -> str:
    parts = diagram.folded(_COLUMNS)
    left, right = (
        2 * _MARGIN + _LETTER * max(3, *(cell_len(printable(end.text)) for end in ends))
        for ends in (
            [end for part in parts for end in part.starts],
            [end for part in parts for end in part.ends],
        )
    )
    pitch = _STEP * (len(diagram.names) + 1)
    width = left + _STEP * (len(parts[0].columns) + 1) + right
    height = pitch * len(parts)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="14">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            '<g stroke="#000" stroke-width="1.3">',
            *(row for i, part in enumerate(parts) for row in _row(part, left, pitch * i + _STEP)),
            "</g>\n</svg>\n",
        ]
    )


def _row(part: Diagram, left: int, top: int) -> Iterator[str]:
    right = left + _STEP * (len(part.columns) + 1)
    for line, (start, end) in enumerate(zip(part.starts, part.ends, strict=True)):
        y = top + _STEP * line
        yield f'<path d="M{left} {y}H{right}"/>'
        ket = End(f"|{start.text}⟩") if start.is_special else start
        yield _label(ket, left - _MARGIN // 2, y, "end")
        yield _label(end, right + _MARGIN // 2, y, "start")
    for at, label in part.labels(_DIGITS).items():
        yield f'<text x="{left + _STEP * (at + 1)}" y="{top - 16}" {_NUMBER}>{label}</text>'
    for number, column in enumerate(part.columns, 1):
        x = left + _STEP * number
        yield f'<path d="M{x} {top + _STEP * min(column)}V{top + _STEP * max(column)}"/>'
        for line, mark in column.items():
            yield f'<g transform="translate({x} {top + _STEP * line})">{_SHAPES[mark]}</g>'


def _label(end: End, x: int, y: int, anchor: str) -> str:
    style = f'text-anchor="{anchor}" stroke="none" fill="{"#777" if end.is_special else "#000"}"'
    return f'<text x="{x}" y="{y + 5}" {style}>{xml(end.text)}</text>'
