"""The command `bench`. It imports the package of that name when it runs, as that is large."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from revtool.analysis.contracts.registry import CONTRACTS
from revtool.cli import options as shared
from revtool.cli import reports, terminal
from revtool.formats import real
from revtool.model.errors import InputError
from revtool.model.hints import Hints
from revtool.model.options import SynthOptions

_FOR_OPTIMIZING = ("library", "passes", "use_dont_cares")
_FOR_FUNCTIONS = (
    *("method", "lines", "published_lines", "measure", "qasm", "inverse"),
    *("select", "direction", "no_reduce_controls"),
)


@shared.with_synth_options
def bench(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Functions or circuits, or folders.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the circuits and results.csv.")],
    context: typer.Context,
    circuits: Annotated[
        bool, typer.Option("--circuits", help="Optimize circuits; with --no-optimize, price them.")
    ] = False,
    functions: Annotated[
        list[str] | None,
        typer.Option(metavar="FOLDER", help="Check each circuit against the function of its name."),
    ] = None,
    use_dont_cares: shared.UseDontCares = False,
    jobs: shared.Jobs = None,
    timeout: shared.Timeout = None,
    published_lines: Annotated[
        bool, typer.Option("--published-lines", help="Run at each line count that has a record.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    results: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Instead of DIR/results.csv.")
    ] = None,
    for_make: Annotated[bool, typer.Option("--for-make", hidden=True)] = False,
    *,
    options: SynthOptions,
    draw: shared.Draw = False,
    verbose: shared.Verbose = False,
    json: shared.Json = False,
) -> None:
    """Synthesize many functions, or judge many circuits, and tabulate the results.

    A failed case becomes a row, and the exit status is 1. Run it again to resume.
    """
    from revtool.bench import cases, executors, finding, run
    from revtool.bench.jobs import Outcome, Refereeing

    _check_flags(given := _given(context), options)
    if published_lines and options.lines:
        raise InputError("--published-lines chooses the lines; leave out --lines")
    terminal.expect_answer(json)
    at_once = jobs or os.cpu_count() or 1
    pool: run.Pool = (
        partial(executors.on_cluster, address=scheduler)
        if scheduler
        else partial(executors.on_this_machine, at_once=at_once)
    )
    table = results or out / "results.csv"
    if circuits:
        task = Refereeing(
            "library" not in given, use_dont_cares, options.any_order, bool(functions)
        )
        options = replace(options, any_order=False)  # Here it is for the check alone.
        references = finding.functions_in(
            functions or [], options.hints, out, tells_of_circuits=False
        )
        work = cases.jobs_for_circuits(
            finding.circuits_in(paths, out), references, options, timeout, task
        )
    else:
        sources = finding.functions_in(paths, options.hints, out, tells_of_circuits=True)
        work = cases.jobs_for(sources, options, timeout, published_lines, at_once)

    def announce(outcome: Outcome) -> None:
        row, text = outcome.result, reports.case(outcome.result)
        if verbose and row.succeeded:
            text += reports.passes(outcome.gates, outcome.saved or {}, outcome.skipped or {})
        if draw and row.succeeded:
            circuit = real.read(outcome.toffoli_gates or outcome.circuit, lambda *_: None)
            text += "\n" + reports.picture(circuit)
        terminal.remark(text)

    with terminal.progress_bar(at_once=True):
        rows = run.run(work, pool, out, table, announce, for_make)
    if len(rows) > 1 or json or not results:
        terminal.summarize(reports.batch(str(table), rows), json, str(table))
    if not all(row.succeeded for row in rows):
        raise typer.Exit(terminal.CHECK_FAILED)


def _given(context: typer.Context) -> set[str]:
    """The parameters that the user set, even if only to their defaults."""
    sources = ((name, context.get_parameter_source(name)) for name in context.params)
    return {name for name, source in sources if source and source.name != "DEFAULT"}


def _check_flags(given: set[str], options: SynthOptions) -> None:
    """A flag that would have no effect is refused, so that no row seems to have had it."""

    def refuse(names: Iterable[str], advice: str) -> None:
        for name in sorted(given.intersection(names)):
            raise InputError(f"--{name.replace('_', '-')} {advice}")

    if "circuits" not in given:
        refuse(["functions", "use_dont_cares"], "is for circuits; give --circuits")
        return
    refuse(_FOR_FUNCTIONS, "is for functions; leave out either it or --circuits")
    if "functions" not in given:
        refuse(
            ["any_order", "controls", *CONTRACTS, *Hints._fields],
            "is for the check; give --functions too",
        )
    if not options.optimize:
        refuse(_FOR_OPTIMIZING, "is for optimizing; leave out either it or --no-optimize")
