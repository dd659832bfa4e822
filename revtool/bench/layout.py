"""What a comparison shows, in any format: its columns, their cells, and the notes below them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from revtool.bench.compare import Comparison, Match, Row, ratio_of
from revtool.bench.figures import TITLES
from revtool.bench.results import UNCHECKED, Result
from revtool.bench.sources import Kind, Source
from revtool.formats.syntax import counted
from revtool.model.gate import Library
from revtool.model.limits import LINES

MEAN = "Geometric mean"
_MIXED, UNFAIR, _OTHER_GATES = "*", "†", "‡"
_MARKS = {
    _MIXED: "ours has negative controls, and the record has none",
    UNFAIR: "has more lines or a wider library than {} was allowed, so it is in no count of wins",
    _OTHER_GATES: "has Peres, Fredkin or V gates, which the others may not",
}
_LISTED = 8  # names in a note


class Cell(NamedTuple):
    text: str = ""
    mark: str = ""  # that a note explains
    is_best: bool = False
    outcome: str = ""  # `win` or `loss`, for a ratio


class Column(NamedTuple):
    group: str  # the title of its figure, if it has one
    title: str
    is_number: bool
    cells: Sequence[Cell]  # for each case, and last for the means


class Layout(NamedTuple):
    columns: list[Column]
    notes: list[str]

    @property
    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


def layout_of(comparison: Comparison, is_wide: bool, has_paths: bool = True) -> Layout:
    """A wide table has room for the file of each published record. Others get its initial."""
    cases = [row.result for row in comparison.rows]
    columns = [_plain("Function", [case.function for case in cases], last=MEAN)]
    if "lines" not in comparison.metrics and any(map(_lines, cases)):
        columns.append(_plain("Lines", list(map(_lines, cases)))._replace(is_number=True))
    if len({case.library for case in cases}) > 1:
        columns.append(_plain("Library", [case.library for case in cases]))
    for metric in comparison.metrics:
        columns += _columns_of(comparison, metric, is_wide)
    marks = {mark for column in columns for cell in column.cells for mark in cell.mark}
    notes = [
        *_description(comparison, has_paths),
        *_initials(comparison, marks),
        *_tallies(comparison),
        *[comparison.left_out] * bool(comparison.left_out),
        *(
            f"{x} {text.format(comparison.sources[0].name)}"
            for x, text in _MARKS.items()
            if x in marks
        ),
        *_doubts(comparison, has_paths),
    ]
    return Layout(columns, notes)


def _plain(title: str, texts: Sequence[str], last: str = "") -> Column:
    return Column("", title, False, [*map(Cell, texts), Cell(last)])


def _lines(result: Result) -> str:
    allowed = result.lines_allowed
    if result.lines and allowed and allowed != result.lines:
        return f"{result.lines} of {'any' if allowed == LINES else allowed}"
    return str(result.lines or allowed or "")


def _columns_of(comparison: Comparison, metric: str, is_wide: bool) -> Iterator[Column]:
    """One for each source, and beside a single other one the ratio."""
    rows, group, means = comparison.rows, TITLES[metric], comparison.means(metric)[1]
    is_cited = len(comparison.others) == 1 and comparison.others[0].kind is Kind.PUBLISHED
    table = [list(_cells(row, comparison.others, metric, is_cited and is_wide)) for row in rows]
    texts = ["" if x is None else f"{x:.{2 if metric == 'seconds' else 1}f}" for x in means]
    table.append([Cell(x, is_best=y) for x, y in zip(texts, best_of(means), strict=True)])
    for at, source in enumerate(comparison.sources):
        yield Column(group, source.name, True, [cells[at] for cells in table])
    if len(comparison.others) == 1:
        ratios = [_ratio(row.against[0][metric]) for row in rows]
        yield Column(group, "Ratio", True, [*ratios, _ratio(Match(means[0], means[1]))])
    if is_cited and is_wide:
        yield _plain("Source", [x.against[0][metric].source for x in rows])._replace(group=group)


def best_of(values: Sequence[float | None]) -> list[bool]:
    """A figure that has no rival is not marked."""
    given = [value for value in values if value is not None]
    return [len(given) > 1 and value == min(given) for value in values]


def _cells(row: Row, others: Sequence[Source], metric: str, is_cited: bool) -> Iterator[Cell]:
    result, values = row.result, row.values(metric)
    ours, (is_best, *are_best) = values[0], best_of(values)
    mark = _OTHER_GATES * (_has_other_gates(result) and metric == "gates" and ours is not None)
    yield Cell(_number(ours) if result.succeeded else result.verdict, mark, is_best)
    for other, matches, is_best in zip(others, row.against, are_best, strict=True):
        match = matches[metric]
        mark = UNFAIR * (match.unfair is not None)
        if other.kind is Kind.PUBLISHED and not is_cited:
            mark = match.source[:1]
        if len(others) > 1:
            mark += _MIXED * match.mixed_against_positive
        yield Cell(_number(match.shown), mark, is_best)


def _has_other_gates(result: Result) -> bool:
    return result.library_used not in ("", *(x for x in Library if not x.has_own_gates))


def _number(value: float | None) -> str:
    return "none" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)


def _ratio(match: Match) -> Cell:
    if not (ratio := ratio_of(match.ours, match.shown)):
        return Cell()
    outcome = {-1: "win", 1: "loss"}.get(match.sign or 0, "")
    return Cell(f"{ratio:.2f}", _MIXED * match.mixed_against_positive, outcome=outcome)


def _description(comparison: Comparison, has_paths: bool) -> Iterator[str]:
    if has_paths and len(comparison.others) == 1 and comparison.others[0].path:
        yield f"The baseline is {comparison.others[0].path}"
    libraries = {
        source.name: " or ".join(sorted({x.library for x in source.results} - {""}))
        for source in comparison.sources
        if source.kind is not Kind.PUBLISHED
    }
    named = (f"{library or 'not stated'} for {name}" for name, library in libraries.items())
    yield f"The library is {', '.join(named)}"
    counts = {TITLES[metric].lower(): comparison.means(metric)[0] for metric in comparison.metrics}
    if len(set(counts.values())) == 1:
        yield f"The last row is over the {counted(max(counts.values()), 'case')} that all share"
    else:
        listed = ", ".join(f"{count} for {title}" for title, count in counts.items())
        yield f"The last row is over the cases that all share: {listed}"


def _initials(comparison: Comparison, marks: set[str]) -> Iterator[str]:
    cited = (x for x in comparison.sources if x.kind is Kind.PUBLISHED)
    names = {record.source.partition(":")[0] for source in cited for record in source.records()}
    if used := sorted(name for name in names if name[0] in marks):
        yield ", ".join(f"{name[0]} is {name}" for name in used)


def _tallies(comparison: Comparison) -> Iterator[str]:
    for other in range(len(comparison.others)):
        for metric in comparison.metrics:
            wins, ties, losses, no_record, failed, mean = comparison.tally(metric, other)
            won = (row.result for row in comparison.rows if row.against[other][metric].sign == -1)
            aided = sum(map(_has_other_gates, won))
            yield (
                f"{TITLES[metric]} against {comparison.against(other)}: {wins} won, "
                f"{ties} tied, {losses} lost"
                + (f"; {aided} of the wins with Peres, Fredkin or V gates" if aided else "")
                + (f"; geometric mean {mean:.3f}" if mean else "")
                + (f"; {no_record} with no record" if no_record else "")
                + (f"; {failed} failed, and not in the mean" if failed else "")
            )


def _doubts(comparison: Comparison, has_paths: bool) -> Iterator[str]:
    """The detail of a failure may name a file, so it is given only if `has_paths`."""
    rows = comparison.rows
    if names := [row.result.function for row in rows if row.has_namesake]:
        yield f"Not the same function as the record of that name: {_some(names)}"
    for other in comparison.others:
        if names := comparison.unmatched(other):
            yield f"Only in {other.name}, and left out: {_some(names)}"
    if count := sum(row.result.verdict == UNCHECKED for row in rows):
        yield f"{counted(count, 'case')} not checked against any function"
    for result in (x.result for x in rows if x.result.verdict not in ("verified", UNCHECKED)):
        detail = f": {result.detail}" if has_paths and result.detail else ""
        yield f"{result.function}: {result.verdict}{detail}"


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_LISTED]) + f" and {len(names) - _LISTED} more" * (len(names) > _LISTED)
