"""The tradeoff command. It imports `bench` when it runs, as that is large."""

import os
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from revtool.analysis.counts import Counts
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.cli import options as shared
from revtool.cli import reports, terminal
from revtool.formats import files
from revtool.model.options import SynthOptions
from revtool.model.target import CostModel
from revtool.pipeline import reading

if TYPE_CHECKING:
    from revtool.bench.tradeoff import Point, Tradeoff

_FIGURES = ("lines", "gates", "quantum_cost", *Counts._fields, "method")


@shared.with_tradeoff_options
def tradeoff(
    function: shared.FunctionFile,
    out: Annotated[str, typer.Option(metavar="DIR", help="For the circuits and the picture.")],
    jobs: shared.Jobs = None,
    timeout: shared.Timeout = None,
    *,
    options: SynthOptions,
    json: shared.Json = False,
) -> None:
    """Show what each further line buys.

    It solves a spread of line counts, keeps the circuits that no other beats, and draws them.
    """
    from revtool.bench import cases, executors, tradeoff

    terminal.expect_answer()
    name = files.display_name(function)
    with files.blaming(function):
        data = reading.read_bytes(function)
        source = files.as_function(reading.parse(data, function, options.hints), function)
        job = cases.job_for(source, function, data, options, timeout)
        pool = partial(executors.on_this_machine, at_once=jobs or os.cpu_count() or 1)
        with terminal.progress_bar(at_once=True):
            found = tradeoff.run(source, job, pool, out)
    for lines, result in found.failed:
        terminal.remark(f"note: --lines {lines}: {result.verdict}: {result.detail}")
    report = terminal.Report(_table(found, options), _figures(name, out, found, options))
    terminal.answer(report.render(json))
    terminal.remark(reports.tradeoff(out, found))


def _table(found: "Tradeoff", options: SynthOptions) -> str:
    objective, first = OBJECTIVES[options.objective], found.points[0].cost
    beside = "quantum_cost" if objective.column(options.library) == "gates" else "gates"
    head = ["Lines", objective.noun[0].upper() + objective.noun[1:], "Saved"]
    head += ["Record"] * bool(found.published) + [beside.replace("_", " ").capitalize(), "Circuit"]
    rows = [head]
    for point in found.points:
        result, saved = point.result, 100 * (first - point.cost) // max(first, 1)
        other = getattr(result, beside)
        row = [str(result.lines), reports.cost(point.cost), f"{saved}%" * (point.cost < first)]
        row += [_record(point, objective)] * bool(found.published)
        rows.append([*row, reports.cost(other or 0), point.file])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows]
    if any(point.is_mixed_against_positive for point in found.points):
        table.append("* ours has negative controls, and the record has none")
    return "\n".join(table)


def _record(point: "Point", objective: CostModel) -> str:
    if not point.record:
        return "none"
    return f"{'*' * point.is_mixed_against_positive}{point.record.cost(objective)}"


def _figures(name: str, out: str, found: "Tradeoff", options: SynthOptions) -> dict[str, object]:
    rows = [
        {
            **{key: getattr(point.result, key) for key in _FIGURES},
            "cost": point.cost,
            "library": point.result.library_used,
            "verified": point.result.verdict == "verified",
            "record": point.record and point.record.cost(OBJECTIVES[options.objective]),
            "file": os.path.join(out, point.file),
        }
        for point in found.points
    ]
    wanted = ("lines", "gates", "quantum_cost", "library")
    return {
        "function": name,
        "objective": options.objective,
        "rows": rows,
        "published": [
            {**{key: getattr(x, key) for key in wanted}, "source": source}
            for x, source in found.published
        ],
        "tried": found.tried,
        "failed": [{"lines": x, "detail": f"{y.verdict}: {y.detail}"} for x, y in found.failed],
        "picture": os.path.join(out, found.picture),
    }
