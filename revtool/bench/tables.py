"""A comparison as a table: for the terminal, CSV, JSON, Markdown or LaTeX."""

import io
import re
import textwrap
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from revtool.bench.compare import METRICS, Comparison, Row
from revtool.bench.results import as_csv
from revtool.formats import escaping
from revtool.model.limits import LINES

HEAD = (
    *("Function", "Lines", "Library"),
    *("Gates", "Record", "Ratio", "Source"),
    *("Quantum cost", "Record", "Ratio", "Source"),
)
IS_NUMBER = tuple(name not in ("Function", "Library", "Source") for name in HEAD)

_USUAL_WIDTH, _WIDE = 80, 160  # columns


def cells(row: Row, short: bool = False) -> list[str]:
    """`short` names a record's collection without its file."""
    result = row.result
    allowed = result.lines_allowed
    lines = str(result.lines or allowed or "")
    if result.lines and allowed and allowed != result.lines:
        lines += f" of {'any' if allowed == LINES else allowed}"
    found = [result.function, lines, result.library]
    for match in row.matches.values():
        found += [
            result.verdict if match.ours is None else str(match.ours),
            "none" if match.record is None else str(match.record),
            f"{match.ratio:.2f}{'*' * match.mixed_against_positive}" if match.ratio else "",
            match.source.partition(":")[0] if short else match.source,
        ]
    return found


def summary(comparison: Comparison) -> list[str]:
    lines = [f"The baseline is {comparison.path}"] * bool(comparison.path)
    for metric in METRICS:
        wins, ties, losses, no_record, failed, mean = comparison.tally(metric)
        lines.append(
            f"{metric.replace('_', ' ').capitalize()} against {comparison.against}: {wins} won, "
            f"{ties} tied, {losses} lost"
            + (f"; geometric mean {mean:.3f}" if mean else "")
            + (f"; {no_record} with no record" if no_record else "")
            + (f"; {failed} failed, and not in the mean" if failed else "")
        )
    lines += [comparison.left_out] * bool(comparison.left_out)
    if any(m.mixed_against_positive for row in comparison.rows for m in row.matches.values()):
        lines.append("* ours has negative controls, and the record has none")
    return lines + [
        f"{result.function}: {result.verdict}{': ' * bool(result.detail)}{result.detail}"
        for result, *_ in comparison.rows
        if result.verdict != "verified"
    ]


def outcomes(row: Row) -> list[str]:
    """For each cell: `win` or `loss` if it is such a ratio, and otherwise nothing."""
    found = ["", "", ""]
    for match in row.matches.values():
        found += ["", "", ("win" if match.excess < 0 else "loss") if match.excess else "", ""]
    return found


def as_text(comparison: Comparison, terminal_width: int | None) -> str:
    """In colour for a terminal. Only a wide one has room for the sources; others get a letter."""
    width, notes = terminal_width or _USUAL_WIDTH, summary(comparison)
    rows = [cells(row) for row in comparison.rows]
    shown = list(range(len(HEAD)))
    if width < _WIDE:
        shown = [i for i in shown if HEAD[i] != "Source"]
        notes = [*_with_letters(rows), *notes]
        if len(libraries := {row.result.library for row in comparison.rows}) == 1:
            shown.remove(HEAD.index("Library"))
            notes.insert(0, f"The library is {libraries.pop()}.")
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    for i in shown:
        title = HEAD[i].replace("Quantum cost", "Cost")
        table.add_column(title, justify="right" if IS_NUMBER[i] else "left", overflow="fold")
    for row, texts in zip(comparison.rows, rows, strict=True):
        colours = [{"win": "green", "loss": "red"}.get(outcome, "") for outcome in outcomes(row)]
        table.add_row(*(Text(escaping.printable(texts[i]), colours[i]) for i in shown))
    text = io.StringIO()
    Console(file=text, width=width, force_terminal=terminal_width is not None).print(table)
    folded = (line for note in notes for line in _folded(escaping.printable(note), width))
    return "".join(line.rstrip() + "\n" for line in (*text.getvalue().splitlines(), "", *folded))


def _with_letters(rows: list[list[str]]) -> list[str]:
    """Put the initial of its collection after each published record. Gives the key to those."""
    names = set()
    for row in rows:
        for i in (i for i, name in enumerate(HEAD) if name == "Source"):
            if (name := row[i].partition(":")[0]) not in ("", "baseline"):
                row[i - 2] += f" {name[0]}"
                names.add(f"{name[0]} is {name}")
    return [f"{', '.join(sorted(names))}."] * bool(names)


def _folded(note: str, width: int) -> list[str]:
    """After a semicolon where that will do, and never within a path."""
    lines: list[str] = []
    for clause in re.split("(?<=;) ", note):
        if lines and len(f"{lines[-1]} {clause}") <= width:
            lines[-1] += f" {clause}"
        else:
            first = "  " * bool(lines)
            lines += textwrap.wrap(
                clause,
                width,
                initial_indent=first,
                subsequent_indent="  ",
                break_long_words=False,
                break_on_hyphens=False,
            )
    return lines


def as_table_csv(comparison: Comparison) -> str:
    rows = [_figures(row) for row in comparison.rows]
    return as_csv(list(rows[0]) if rows else [], (row.values() for row in rows))


def as_json(comparison: Comparison) -> str:
    tallies = {metric: comparison.tally(metric)._asdict() for metric in METRICS}
    rows = [_figures(row) for row in comparison.rows]
    figures = {"against": comparison.against, "summary": tallies, "rows": rows}
    return escaping.as_json(figures | {"left_out": comparison.left_out or None}) + "\n"


def as_markdown(comparison: Comparison) -> str:
    def line(row: Iterable[str]) -> str:
        return f"| {' | '.join(row)} |"

    rule = ("--:" if is_number else "---" for is_number in IS_NUMBER)
    body = (line(map(escaping.markdown, cells(row))) for row in comparison.rows)
    notes = (f"- {escaping.markdown(note)}" for note in summary(comparison))
    return "\n".join([line(HEAD), line(rule), *body, "", *notes, ""])


def as_latex(comparison: Comparison) -> str:
    def line(row: Iterable[str]) -> str:
        return " & ".join(map(escaping.latex, row)) + r" \\"

    width = len(HEAD)
    notes = (
        rf"\multicolumn{{{width}}}{{p{{\linewidth}}}}{{{escaping.latex(note)}}} \\"
        for note in summary(comparison)
    )
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{''.join('lr'[is_number] for is_number in IS_NUMBER)}}}",
            *(r"\hline", line(HEAD), r"\hline"),
            *(line(cells(row, short=True)) for row in comparison.rows),
            *(r"\hline", *notes, r"\end{tabular}", ""),
        ]
    )


def _figures(row: Row) -> dict[str, object]:
    wanted = ("function", "lines", "lines_allowed", "library", "verdict", "detail")
    figures = {name: getattr(row.result, name) for name in wanted}
    for metric, match in row.matches.items():
        figures[metric] = match.ours
        for name in ("record", "ratio", "record_lines", "source", "mixed_against_positive"):
            figures[f"{metric}_{name}"] = getattr(match, name)
    return figures
