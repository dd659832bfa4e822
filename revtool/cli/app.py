"""The program."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from revtool import __version__
from revtool.cli import batch, building, diff, options, reading, streams, terminal, tradeoff
from revtool.model import limits

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(building.synth, building.optimize, building.embed),
    *(reading.verify, reading.stats, reading.convert, reading.draw),
    *(tradeoff.tradeoff, batch.bench, diff.diff),
):
    app.command(cls=options.Command)(command)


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

    \b
    Start with:  revtool synth adder.pla -o adder.real
    or, with no file at hand:  echo '[7, 0, 1, 2, 3, 4, 5, 6]' | revtool synth - --draw
    """


def main() -> None:
    # The imports leave a great many lasting objects. Scanning them for cycles, during the run and
    # again at exit, would be a quarter of the time that a small function takes.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # No matrix here is of floats, and idle BLAS threads would spin for a tenth of a second.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.set_int_max_str_digits(limits.DIGITS)
    streams.protect()
    with terminal.reporting_problems():
        app(prog_name="revtool")
