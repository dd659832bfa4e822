"""The commands that make something new: synth, optimize and embed."""

from dataclasses import replace
from typing import Annotated

import typer

from revtool._api import building as api_building
from revtool._api import files as api_files
from revtool.cli import explaining, reports, terminal
from revtool.cli import options as shared
from revtool.formats import files
from revtool.model.errors import InputError
from revtool.model.gate import Library
from revtool.model.hints import Hints
from revtool.model.options import SynthOptions
from revtool.pipeline import export, reading
from revtool.pipeline.export import FUNCTION_FORMATS


@shared.with_synth_options
def synth(
    function: Annotated[
        str | None, typer.Argument(metavar="FUNCTION", help=shared.FUNCTIONS)
    ] = None,
    output: shared.Output = "-",
    expression: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help='In place of a file, such as "s = a ^ b; c = a & b".'),
    ] = None,
    *,
    options: SynthOptions,
    explain: Annotated[
        bool, typer.Option("--explain", help="Print the jobs that would run, and stop.")
    ] = False,
    draw: shared.Draw = False,
    verbose: shared.Verbose = False,
    json: shared.Json = False,
) -> None:
    """Make a verified reversible circuit for a function.

    OUT may end in .real, .tfc, .qc or .qasm. Without it, a .real goes to stdout, or OpenQASM
    if the options call for that.
    """
    if (function is None) == (expression is None):
        raise InputError("give either a FUNCTION file or --expression")
    form = export.circuit_format(output, options.needs_qasm)
    terminal.expect_answer(json or explain)
    if function is None:
        function, source = files.EXPRESSION, files.read_expression(expression or "", options.hints)
    else:
        reading.refuse_overwriting(function, output)
        source = files.as_function(reading.read(function, options.hints), function)
    if explain:
        with files.blaming(function):
            terminal.answer(explaining.plan(api_building.plan(source, options)).render(json))
        return
    with files.blaming(output):
        export.check_fit(source, form)
    with files.blaming(function), terminal.progress_bar():
        result = api_building.synthesis(source, options)
    export.write(result.result, output, keep_peres=True, qasm=options.qasm)
    with files.blaming(function), terminal.progress_bar():
        saving = api_building.saving(source, options, result)
    _point_out_a_loss(output, form)
    if draw:
        terminal.remark(reports.picture(result.circuit))
    report = reports.synthesis(output, result, saving, options, verbose)
    terminal.summarize(reports.with_reading(report, source), json, output)


def optimize(
    circuit: shared.CircuitFile,
    output: shared.Output = "-",
    library: Annotated[
        Library | None, typer.Option(help=f"{shared.LIBRARIES} [default: as it is]")
    ] = None,
    objective: shared.Objective = None,
    effort: shared.Effort = 1,
    seed: shared.Seed = 0,
    passes: shared.Passes = None,
    plugin: shared.Plugin = None,
    use_dont_cares: shared.UseDontCares = False,
    any_order: shared.AnyOrder = False,
    qasm: shared.Qasm = None,
    verbose: shared.Verbose = False,
    json: shared.Json = False,
) -> None:
    """Shrink a circuit, and prove that it does the same."""
    options = api_building.checked_options(
        library=library,
        objective=objective,
        effort=effort,
        seed=seed,
        passes=passes,
        plugin=plugin,
        any_order=any_order,
        qasm=qasm,
    )
    form = export.circuit_format(output, options.needs_qasm)
    if form not in files.CIRCUIT_WRITERS:
        files.refuse_overwriting(circuit, output)
    terminal.expect_answer(json)
    source = files.as_circuit(files.read(circuit), circuit)
    with files.blaming(output):
        export.check_fit(source, form)
    with files.blaming(circuit), terminal.progress_bar():
        keeps_library = library is None and qasm != 2
        result, proof = api_building.optimization(source, options, use_dont_cares, keeps_library)
        written = api_building.as_made(result.circuit)
    export.write(written, output, keep_peres=True, qasm=qasm)
    _point_out_a_loss(output, form)
    report = reports.optimization(
        output, source, written, result, proof, options, keeps_library, verbose
    )
    terminal.summarize(report, json, output)


@shared.with_hints
def embed(
    function: shared.FunctionFile,
    output: shared.Output = "-",
    *,
    hints: Hints,
    json: shared.Json = False,
) -> None:
    """Complete a function to a permutation on the fewest lines.

    OUT may end in .spec or .pla. Without it, a .spec goes to stdout.
    """
    is_pla = files.destination_format(output, FUNCTION_FORMATS) == "pla"
    reading.refuse_overwriting(function, output)
    terminal.expect_answer(json)
    source = files.as_function(reading.read(function, hints), function)
    with files.blaming(function), terminal.progress_bar():
        permutation = api_building.embed(source)
    # A PLA cannot mark constants and garbage, so it takes them as columns like any other.
    api_files.write(replace(permutation, lines=None) if is_pla else permutation, output)
    terminal.summarize(
        reports.with_reading(reports.embedding(output, permutation), source), json, output
    )


def _point_out_a_loss(output: str, form: str) -> None:
    if form not in files.CIRCUIT_WRITERS:
        what = "truth table" if form in files.FUNCTION_WRITERS else "logic"
        terminal.remark(
            f"warning: {output} holds the circuit's {what}, and not its gates; "
            "name a .real, .tfc or .qasm file to keep those"
        )
