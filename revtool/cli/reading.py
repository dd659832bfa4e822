"""The commands that look at files as they are: verify, stats, convert and draw."""

from contextlib import nullcontext
from typing import Annotated

import typer

from revtool._api import files as api_files
from revtool._api import studying as api_studying
from revtool.cli import options as shared
from revtool.cli import reports, terminal
from revtool.draw import pictures
from revtool.formats import files
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import RevtoolError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.hints import Hints
from revtool.model.options import library_for
from revtool.pipeline import export, reading


@shared.with_hints
@shared.with_contract
def verify(
    circuit: shared.CircuitFile,
    reference: Annotated[
        str, typer.Argument(metavar="REFERENCE", help="A function, or another circuit.")
    ],
    any_order: shared.AnyOrder = False,
    controls: shared.Controls = None,
    require_proof: Annotated[
        bool, typer.Option("--require-proof", help="Exit with 1 where it could only test.")
    ] = False,
    *,
    contract: str,
    hints: Hints,
    json: shared.Json = False,
) -> None:
    """Check a circuit against a function or another circuit.

    On a mismatch, show an input that proves it and exit with 1.
    """
    terminal.expect_answer()
    ours, theirs = (
        files.as_circuit(files.read(circuit, is_phase=contract == PHASE_NAME), circuit),
        reading.read(reference, hints),
    )
    with files.blaming(circuit), terminal.progress_bar():
        verdict = api_studying.verify(
            ours, theirs, any_order=any_order, contract=contract, controls=controls or 0
        )
    terminal.answer(reports.with_reading(reports.verdict(verdict), theirs).render(json))
    if verdict.counterexample or (require_proof and not verdict.proved):
        raise typer.Exit(terminal.CHECK_FAILED)


@shared.with_hints
def stats(
    paths: Annotated[list[str], typer.Argument(metavar="FILE...", help="Circuits or functions.")],
    *,
    hints: Hints,
    json: shared.Json = False,
) -> None:
    """Show the size and the costs of each file."""
    terminal.expect_answer()
    status = 0
    for path in paths:
        try:
            item = reading.read(path, hints)
        except RevtoolError as error:
            status = terminal.complain(error)
        else:
            report = reports.stats(files.display_name(path), item)
            terminal.answer(reports.with_reading(report, item).render(json))
    raise typer.Exit(status)


@shared.with_hints
def convert(
    source: Annotated[str, typer.Argument(metavar="IN", help="A circuit or a function.")],
    output: shared.Output = "-",
    keep_peres: Annotated[
        bool, typer.Option("--keep-peres", help="Write p and pi, which some tools misread.")
    ] = False,
    library: Annotated[
        Library | None, typer.Option(help=f"Lower the gates. {shared.LIBRARIES}")
    ] = None,
    lines: Annotated[
        str | None,
        typer.Option(metavar="min|any|N", help="The most lines, with work lines. [default: min]"),
    ] = None,
    measure: shared.Measure = False,
    qasm: shared.Qasm = None,
    *,
    hints: Hints,
    json: shared.Json = False,
) -> None:
    """Write a file as .real, .tfc, .qc, .qasm, .spec, .pla, .blif, .aig, .aag or .bristol.

    A circuit as .spec is its whole permutation, as .pla the table of its kept outputs, and as a
    netlist the logic of those. A .txt is in Bristol Fashion too.
    """
    if chosen := library_for(library, measure, qasm):
        export.circuit_format(output, chosen is Library.CLIFFORD_T or qasm is not None)
    keep_peres = keep_peres or chosen is Library.MCT_PERES
    reading.refuse_overwriting(source, output)
    terminal.expect_answer(json)
    item = reading.read(source, hints)
    with files.blaming(source), terminal.progress_bar() if chosen else nullcontext():
        result = api_files.conversion(item, library, lines, measure, qasm)
    with files.blaming(source):
        export.write(result, output, keep_peres, qasm)
    if export.is_bristol_text(output):
        terminal.remark(f"{output}: written in Bristol Fashion")
    if isinstance(result, Circuit) and not keep_peres:
        result = result.without_peres()
    if chosen or json:
        report = reports.conversion(output, item, result, chosen, lines in (None, "min"))
        terminal.summarize(reports.with_reading(report, item), json, output)
    elif isinstance(item, Function) and item.read_as:
        terminal.remark(f"{files.display_name(source)}: read as {item.read_as}")


def draw(
    circuit: shared.CircuitFile,
    output: shared.Output = "-",
    gates: Annotated[
        str, typer.Option(metavar="A:B", show_default=False, help="Only gates A to B - 1, from 0.")
    ] = ":",
    graph: Annotated[
        bool, typer.Option("--graph", help="Write the dependency graph as DOT instead.")
    ] = False,
) -> None:
    """Draw a circuit in the terminal, as SVG or for LaTeX.

    OUT may end in .txt, .svg, .tex (quantikz) or .dot.
    """
    files.refuse_overwriting(circuit, output)
    source = files.as_circuit(files.read(circuit), circuit)
    with files.blaming(circuit):
        pictures.write(source, output, gates, graph)
