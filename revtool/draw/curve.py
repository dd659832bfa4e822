"""Cost against lines, as SVG: our circuits as a staircase, and the published ones as marks."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from revtool.formats.escaping import xml

_WIDTH, _HEIGHT = 640, 420  # pixels
_LEFT, _RIGHT, _TOP, _BOTTOM = 78, 620, 64, 368
_WIDE_RANGE = 8  # the largest value over the least, from which an axis is logarithmic
_TICKS = 8
_LETTER, _LINE = 7, 13  # the room that a label takes
_OURS, _THEIRS, _OTHERS = "#1565c0", "#d95f02", "#1b7837"
_DOT = f'<circle cx="{{:.1f}}" cy="{{:.1f}}" r="4.5" fill="{_OURS}"/>'
_DIAMOND = f'<path d="M{{:.1f}} {{:.1f}}m0 -7l7 7l-7 7l-7 -7z" fill="none" stroke="{_THEIRS}"/>'
_SQUARE = f'<path d="M{{:.1f}} {{:.1f}}m-5 -5h10v10h-10z" fill="none" stroke="{_OTHERS}"/>'


class Series(NamedTuple):
    name: str
    points: Sequence[tuple[int, int]]  # lines and cost, by rising lines


_NONE = Series("", ())


class _Axis:
    def __init__(self, values: Sequence[int], start: int, end: int, from_zero: bool) -> None:
        least, most = min(values), max(values)
        self.is_logarithmic = least > 0 and most >= _WIDE_RANGE * least
        if self.is_logarithmic:
            self._low, self._high = math.log10(least), math.log10(most)
            powers = range(int(self._low), int(self._high) + 2)
            factors = (1, 2, 5) if len(powers) <= 5 else (1,)
            ticks = [
                k * 10**power for power in powers[:: 1 + len(powers) // _TICKS] for k in factors
            ]
        else:
            self._most, least = max(most, 1), 0 if from_zero else least
            self._low, self._high = least / self._most, 1.0
            steps = (k * 10**power for power in range(len(str(most)) + 1) for k in (1, 2, 5))
            step = next(each for each in steps if most - least < _TICKS * each)
            ticks = list(range(least // step * step, most + step + 1, step))
        margin = (self._high - self._low) / 12 or 0.1
        self._low -= margin * (self.is_logarithmic or not from_zero)
        self._high += margin
        self._start, self._end = start, end
        self.ticks = [x for x in ticks if self._low <= self._scaled(x) <= self._high]

    def place(self, value: int) -> float:
        share = (self._scaled(value) - self._low) / (self._high - self._low)
        return self._start + share * (self._end - self._start)

    def _scaled(self, value: int) -> float:
        """A cost may be beyond any float, though neither its logarithm nor a ratio is."""
        return math.log10(value) if self.is_logarithmic else value / self._most


def as_svg(
    title: str,
    measure: str,
    ours: Series,
    theirs: Series,
    others: Series = _NONE,
    unit: str = "lines",
) -> str:
    series = {_DOT: ours, _DIAMOND: theirs, _SQUARE: others}
    lines, costs = zip(*ours.points, *theirs.points, *others.points, strict=True)
    across, up = _Axis(lines, _LEFT, _RIGHT, False), _Axis(costs, _BOTTOM, _TOP, True)
    dots, diamonds, squares = (
        [(across.place(x), up.place(y), _number(y)) for x, y in each.points]
        for each in series.values()
    )
    stairs = "".join(f"H{x:.1f}V{y:.1f}" for x, y, _ in dots[1:])
    heading = xml(f"{title[:40]}: {measure} against {unit}")
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
            f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="12" role="img">',
            f'<title>{heading}</title>\n<rect width="100%" height="100%" fill="#fff"/>',
            f'<text x="{_LEFT}" y="26" font-size="15" font-weight="bold">{heading}</text>',
            *_frame(across, up, measure, unit),
            f'<path d="M{dots[0][0]:.1f} {dots[0][1]:.1f}{stairs}H{_RIGHT}" fill="none" '
            f'stroke="{_OURS}" stroke-width="1.5"/>',
            *(_DOT.format(x, y) for x, y, _ in dots),
            *(_DIAMOND.format(x, y) for x, y, _ in diamonds),
            *(_SQUARE.format(x, y) for x, y, _ in squares),
            *_labels(
                {_OURS: [dots[0], dots[-1], *dots[1:-1]], _THEIRS: diamonds, _OTHERS: squares}
            ),
            *_legend([(mark, each.name) for mark, each in series.items() if each.points]),
            "</svg>\n",
        ]
    )


def _frame(across: _Axis, up: _Axis, measure: str, unit: str) -> Iterator[str]:
    for tick in across.ticks:
        x = across.place(tick)
        yield f'<path d="M{x:.1f} {_TOP}V{_BOTTOM}" stroke="#eee"/>'
        yield _text(x, _BOTTOM + 16, _number(tick), "middle")
    for tick in up.ticks:
        y = up.place(tick)
        yield f'<path d="M{_LEFT} {y:.1f}H{_RIGHT}" stroke="#eee"/>'
        yield _text(_LEFT - 6, y + 4, _number(tick), "end")
    yield f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="#444"/>'
    names = [
        x + " (log scale)" * axis.is_logarithmic for x, axis in ((unit, across), (measure, up))
    ]
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 38, names[0], "middle")
    yield f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 16, names[1], "middle")}</g>'


def _labels(marks: dict[str, list[tuple[float, float, str]]]) -> Iterator[str]:
    """Each above and to the right of its mark. One that would cover an earlier one is left out."""
    taken: list[tuple[float, float, float]] = []
    for colour, found in marks.items():
        for x, y, text in found:
            left = min(x + 6, _WIDTH - _LETTER * len(text))
            right = left + _LETTER * len(text)
            if all(abs(y - top) >= _LINE or right <= a or b <= left for a, b, top in taken):
                taken.append((left, right, y))
                yield _text(left, y - 7, text, "start", colour)


def _legend(rows: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Between the heading and the plot, where it can cover no mark."""
    x, y = _LEFT + 7, _TOP - 20
    for mark, name in rows:
        yield mark.format(x, y) + _text(x + 12, y + 4, name, "start")
        x += _LETTER * len(name) + 36


def _text(x: float, y: float, text: str, anchor: str, colour: str = "#222") -> str:
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{xml(text)}</text>'
    )


def _number(value: int) -> str:
    return f"{value:,}" if value < 10**7 else f"{Decimal(value):.1e}"
