"""`synth --explain`: a plan in words, and as figures for `--json`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from revtool.cli.terminal import Report
from revtool.formats.syntax import counted
from revtool.model import limits

if TYPE_CHECKING:  # It is slow to import, and the other commands do not need it.
    from revtool.pipeline.plan import Plan, Portfolio


def plan(found: "Plan") -> Report:
    jobs, target = list(_jobs(found)), found.target
    request = {
        "contract": found.spec.contract.name,
        "library": target.library.value,
        "objective": target.objective.name,
        "lines_allowed": target.lines,
        "effort": found.options.effort,
    }
    lines = "any number of lines" if target.lines == limits.LINES else counted(target.lines, "line")
    rows = [
        f"{counted(len(jobs), 'job')} for the contract {request['contract']}, in {target.library} "
        f"on {'up to ' * (target.lines < limits.LINES)}{lines}, at effort {found.options.effort}",
        *_table([list(jobs[0]), *([_cell(*pair) for pair in job.items()] for job in jobs)]),
        *["left out"] * bool(found.left_out),
        *_table([list(pair) for pair in found.left_out.items()]),
    ]
    return Report("\n".join(rows), {**request, "jobs": jobs, "left_out": found.left_out})


def _jobs(found: "Plan") -> Iterator[dict[str, object]]:
    for portfolio in found.portfolios:
        for method in portfolio.methods:
            budget = found.steps(method, found.options.effort, portfolio.share)
            yield {
                "method": method.name,
                "lines": portfolio.target.lines,
                "library": portfolio.target.library.value,
                "objective": portfolio.target.objective.name,
                "steps": method.steps(budget) if method.steps else None,
                "note": "; ".join(_notes(portfolio)),
            }


def _notes(portfolio: "Portfolio") -> Iterator[str]:
    if transforms := portfolio.subproblem.transforms:
        yield "via " + ", ".join(each.name for each in transforms)
    if portfolio.follows:
        yield "if fewer lines keep up"
    if portfolio.is_fallback:
        yield "if network is short of lines"


def _cell(column: str, value: object) -> str:
    if column == "lines" and isinstance(value, int) and value >= limits.LINES - limits.CONTROLS:
        return "any"
    return f"{value:,}" if isinstance(value, int) else "-" if value is None else str(value)


def _table(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
