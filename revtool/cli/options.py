"""The arguments and options that several commands share."""

from dataclasses import fields
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from revtool import _api
from revtool.model.options import (
    Direction,
    Library,
    Objective,
    Select,
    SynthOptions,
)

FunctionFile = Annotated[
    str, typer.Argument(metavar="FUNCTION", help="A .pla, .spec or list, or - for stdin.")
]
CircuitFile = Annotated[
    str, typer.Argument(metavar="CIRCUIT", help="A .real or .tfc file, or - for stdin.")
]
Output = Annotated[
    str,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        show_default=False,
        help="The file to write; its extension picks the format. [default: stdout]",
    ),
]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Show what each pass saved.")]
Json = Annotated[bool, typer.Option("--json", help="Report as JSON.")]

LIBRARIES = "mpmct allows negative controls; mct does not."

MethodOption = Annotated[str, typer.Option(metavar="NAME", help="One of those listed below.")]
LibraryOption = Annotated[Library, typer.Option(help=LIBRARIES)]
ObjectiveOption = Annotated[Objective, typer.Option(help="What to minimise.")]
Oracle = Annotated[
    bool, typer.Option("--oracle", help="Keep the inputs, and XOR the outputs onto other lines.")
]
Lines = Annotated[
    str | None,
    typer.Option(
        metavar="min|max|N",
        help="The most lines to use; max is inputs + outputs. "
        "[default: min for a permutation or up to 16, else max]",
    ),
]
Effort = Annotated[int, typer.Option(min=0, max=3, help="0 is for speed, 3 for chasing records.")]
Seed = Annotated[int, typer.Option(min=0, help="Fixes every random choice.")]
NoOptimize = Annotated[bool, typer.Option("--no-optimize", help="Skip the passes.")]
SelectOption = Annotated[
    Select | None, typer.Option(help="bsssn: which value goes home next. [default: try all]")
]
DirectionOption = Annotated[
    Direction | None, typer.Option(help="bsssn: which end gets the gates. [default: try all]")
]
NoReduceControls = Annotated[
    bool, typer.Option("--no-reduce-controls", help="bsssn: sort with every control.")
]


def synth_options(context: typer.Context) -> SynthOptions:
    """From the parameters that synth and bench have in common."""
    given = context.params
    return _api.checked_options(
        **{field.name: given[field.name] for field in fields(SynthOptions) if field.name in given},
        optimize=not given["no_optimize"],
        reduce_controls=not given["no_reduce_controls"],
    )


class Command(TyperCommand):
    """Ends its help with the registered names, which are too slow to load for any other purpose."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        flags = {flag for parameter in self.params for flag in parameter.opts}
        for flag in sorted(flags & {"--method"}):
            with formatter.section(f"Names for {flag}"):
                formatter.write_dl(list(_api.choices(flag.lstrip("-")).items()))
