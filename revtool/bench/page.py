"""A comparison as one HTML page that needs no other file, with a plot of the ratios."""

import math

from revtool.bench import tables
from revtool.bench.compare import METRICS, Comparison, Row
from revtool.formats.escaping import xml
from revtool.model.limits import LINES

_STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; color: #222; background: #fff; margin: 2em; }
table { border-collapse: collapse; font-size: 13px; margin-top: 2em; }
th, td { padding: .2em .6em; border-bottom: 1px solid #ddd; text-align: left; }
.number { text-align: right; white-space: nowrap; }
.win { color: #0a6b35; font-weight: 600; } .loss { color: #b3261e; font-weight: 600; }
svg { max-width: 100%; height: auto; font-size: 12px; }
"""
_LEFT, _WIDTH, _TOP, _STEP = 230, 600, 52, 16
_MARKS = {
    "gates": '<circle cx="{x:.1f}" cy="{y}" r="4.5" fill="#1565c0"/>',
    "quantum_cost": '<path d="M{x:.1f} {y}m0 -5l5 5l-5 5l-5 -5z" fill="none" stroke="#d95f02"/>',
}


def as_html(comparison: Comparison) -> str:
    title = xml(f"revtool against {comparison.against}")
    head = "".join(
        f'<th class="{"number" * is_number}">{name}</th>'
        for name, is_number in zip(tables.HEAD, tables.IS_NUMBER, strict=True)
    )
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
            f"<title>{title}</title>\n<style>{_STYLE}</style>\n<h1>{title}</h1>",
            *(f"<p>{xml(note)}</p>" for note in tables.summary(comparison)),
            _plot(comparison),
            f"<table>\n<tr>{head}</tr>",
            *map(_table_row, comparison.rows),
            "</table>\n</html>\n",
        ]
    )


def _table_row(row: Row) -> str:
    found = zip(tables.cells(row), tables.IS_NUMBER, tables.outcomes(row), strict=True)
    cells = (f'<td class="{"number" * n} {outcome}">{xml(text)}</td>' for text, n, outcome in found)
    return f"<tr>{''.join(cells)}</tr>"


def _plot(comparison: Comparison) -> str:
    """One row for each case, sorted by its ratio of gates, on a logarithmic axis."""
    rows = [row for row in comparison.rows if row.matches["gates"].ratio]
    if not rows:
        return ""
    rows.sort(key=lambda row: row.matches["gates"].ratio or 0)
    powers = [math.log2(m.ratio) for row in rows for m in row.matches.values() if m.ratio]
    low, high = min(math.floor(min(powers)), -1), max(math.ceil(max(powers)), 1)
    bottom = _TOP + _STEP * len(rows)

    def place(power: float) -> float:
        return _LEFT + _WIDTH * (power - low) / (high - low)

    parts = [
        _MARKS["gates"].format(x=_LEFT, y=12) + f'<text x="{_LEFT + 10}" y="16">gates</text>',
        _MARKS["quantum_cost"].format(x=_LEFT + 70, y=12),
        f'<text x="{_LEFT + 80}" y="16">quantum cost; ours over the record, so left wins</text>',
    ]
    for power in range(low, high + 1):
        x, label = place(power), 2**power if power >= 0 else f"1/{2**-power}"
        parts.append(
            f'<path d="M{x:.1f} {_TOP - 8}V{bottom}" stroke="{"#ddd" if power else "#222"}"/>'
            f'<text x="{x:.1f}" y="{_TOP - 14}" text-anchor="middle">{label}</text>'
        )
    for number, (result, matches, _) in enumerate(rows):
        y = _TOP + _STEP * number
        lines = "any" if result.lines_allowed == LINES else result.lines_allowed or result.lines
        label = xml(f"{result.function[:24]}, {lines} lines")
        parts.append(
            f'<path d="M{_LEFT} {y}h{_WIDTH}" stroke="#f0f0f0"/>'
            f'<text x="{_LEFT - 12}" y="{y + 4}" text-anchor="end">{label}</text>'
        )
        for metric in METRICS:
            if ratio := matches[metric].ratio:
                parts.append(_MARKS[metric].format(x=place(math.log2(ratio)), y=y))
    width = _LEFT + _WIDTH + 20
    frame = f'width="{width}" height="{bottom}" viewBox="0 0 {width} {bottom}"'
    return "\n".join([f'<svg {frame} role="img" aria-label="Ratios">', *parts, "</svg>"])
