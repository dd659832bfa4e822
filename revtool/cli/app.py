"""The commands. Each imports what it needs when it runs, which keeps `--help` quick."""

import atexit
import gc
from dataclasses import replace
from typing import Annotated

import typer

from revtool import __version__
from revtool.cli import batch, terminal
from revtool.cli import options as shared
from revtool.cli.options import CircuitFile, FunctionFile, Json, Output, Verbose
from revtool.model.errors import RevtoolError
from revtool.model.options import Library, Method, Objective, SynthOptions, line_limit

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.answer(f"revtool {__version__}")
        raise typer.Exit


@app.callback()
def _revtool(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Synthesize, shrink and verify reversible logic circuits.

    Start with: revtool synth adder.pla -o adder.real
    """


@app.command()
def synth(
    function: FunctionFile,
    output: Output = "-",
    method: shared.MethodOption = Method.AUTO,
    library: shared.LibraryOption = Library.MPMCT,
    objective: shared.ObjectiveOption = Objective.GATES,
    lines: shared.Lines = None,
    oracle: shared.Oracle = False,
    effort: shared.Effort = 1,
    seed: shared.Seed = 0,
    no_optimize: shared.NoOptimize = False,
    select: shared.SelectOption = None,
    direction: shared.DirectionOption = None,
    no_reduce_controls: shared.NoReduceControls = False,
    verbose: Verbose = False,
    json: Json = False,
) -> None:
    """Make a verified Toffoli circuit for a function."""
    from revtool.analysis import export
    from revtool.cli import reports
    from revtool.formats import files

    files.destination_format(output, export.CIRCUIT_FORMATS)
    files.refuse_overwriting(function, output)
    source = files.read_function(function)

    from revtool.synth.portfolio import synthesize

    options = SynthOptions(
        method=method,
        library=library,
        objective=objective,
        lines=line_limit(lines),
        oracle=oracle,
        effort=effort,
        seed=seed,
        optimize=not no_optimize,
        select=select,
        direction=direction,
        reduce_controls=not no_reduce_controls,
    )
    with files.blaming(function), terminal.progress_bar():
        result = synthesize(source, options)
    export.write(result.circuit, output)
    terminal.summarize(reports.synthesis(output, result, options, verbose), json, output)


@app.command()
def optimize(
    circuit: CircuitFile,
    output: Output = "-",
    library: Annotated[
        Library | None, typer.Option(help=f"{shared.LIBRARIES} [default: that of the circuit]")
    ] = None,
    objective: shared.ObjectiveOption = Objective.GATES,
    effort: shared.Effort = 1,
    seed: shared.Seed = 0,
    use_dont_cares: Annotated[
        bool, typer.Option("--use-dont-cares", help="Trust .constants and .garbage.")
    ] = False,
    verbose: Verbose = False,
    json: Json = False,
) -> None:
    """Shrink a circuit, keeping its whole permutation unless asked otherwise."""
    from revtool.analysis import costs, export
    from revtool.cli import reports
    from revtool.formats import files

    files.destination_format(output, export.CIRCUIT_FORMATS)
    source = files.read_circuit(circuit)

    from revtool.synth import shrink

    library = library or costs.library_of(source)
    options = SynthOptions(library=library, objective=objective, effort=effort, seed=seed)
    with files.blaming(circuit), terminal.progress_bar():
        reduction, verdict = shrink.optimize(source, options, use_dont_cares)
    export.write(reduction.circuit, output, keep_peres=True)
    terminal.summarize(
        reports.optimization(output, source, reduction, verdict, verbose), json, output
    )


@app.command()
def verify(
    circuit: CircuitFile,
    reference: Annotated[
        str, typer.Argument(metavar="REFERENCE", help="A function, or another circuit.")
    ],
    any_order: Annotated[
        bool, typer.Option("--any-order", help="Let the outputs end in any order.")
    ] = False,
    json: Json = False,
) -> None:
    """Check a circuit against a function or another circuit.

    On a mismatch, show an input that proves it and exit with 1.
    """
    from revtool.analysis import equivalence
    from revtool.cli import reports
    from revtool.formats import files

    ours, theirs = files.read_circuit(circuit), files.read(reference)
    with files.blaming(circuit), terminal.progress_bar():
        verdict = equivalence.verify(ours, theirs, any_order)
    terminal.answer(reports.verdict(verdict).render(json))
    if verdict.counterexample:
        raise typer.Exit(terminal.CHECK_FAILED)


@app.command()
def stats(
    paths: Annotated[list[str], typer.Argument(metavar="FILE...", help="Circuits or functions.")],
    json: Json = False,
) -> None:
    """Show the size and the costs of each file."""
    from revtool.cli import reports
    from revtool.formats import files

    status = 0
    for path in paths:
        try:
            item = files.read(path)
        except RevtoolError as error:
            status = terminal.complain(error)
        else:
            terminal.answer(reports.stats(files.display_name(path), item).render(json))
    raise typer.Exit(status)


@app.command()
def embed(function: FunctionFile, output: Output = "-", json: Json = False) -> None:
    """Complete a function to a permutation on the fewest lines."""
    from revtool.analysis import export
    from revtool.cli import reports
    from revtool.embed import embedding
    from revtool.formats import files

    is_pla = files.destination_format(output, export.FUNCTION_FORMATS) == "pla"
    files.refuse_overwriting(function, output)
    source = files.read_function(function)
    with files.blaming(function), terminal.progress_bar():
        permutation = embedding.embed(source)
    # A PLA cannot mark constants and garbage, so it takes them as columns like any other.
    export.write(replace(permutation, lines=None) if is_pla else permutation, output)
    terminal.summarize(reports.embedding(output, permutation), json, output)


@app.command()
def convert(
    source: Annotated[str, typer.Argument(metavar="IN", help="A circuit or a function.")],
    output: Output = "-",
    keep_peres: Annotated[
        bool, typer.Option("--keep-peres", help="Write p and pi, which some tools misread.")
    ] = False,
) -> None:
    """Write a file as .real, .tfc, .qasm, .spec or .pla.

    A circuit as .spec is its whole permutation, and as .pla the table of its kept outputs.
    """
    from revtool.analysis import export
    from revtool.formats import files

    item = files.read(source)
    with files.blaming(source):
        export.write(item, output, keep_peres)


app.command()(batch.bench)
app.command()(batch.diff)


def main() -> None:
    # The imports leave a great many lasting objects. Scanning them for cycles, during the run and
    # again at exit, would be a quarter of the time that a small function takes.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    with terminal.reporting_problems():
        app(prog_name="revtool")
