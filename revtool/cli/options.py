"""The arguments and options that several commands share."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from revtool._api import building as api_building
from revtool.analysis.contracts.registry import CONTRACTS
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.formats import files
from revtool.model.circuit import EMBED_NAME
from revtool.model.gate import Library
from revtool.model.hints import BitOrder, Hints, checked_hints
from revtool.model.options import AUTO, Direction, Inverse, Select, SynthOptions
from revtool.pipeline import reading
from revtool.pipeline.contracts import take_contract

_OBJECTIVES = f"[{'|'.join(OBJECTIVES)}]"

FUNCTIONS = (
    "A .pla, .spec, netlist, matrix, list or table; FILE.py:NAME, which is imported; "
    "or - for stdin."
)

FunctionFile = Annotated[str, typer.Argument(metavar="FUNCTION", help=FUNCTIONS)]
CircuitFile = Annotated[
    str, typer.Argument(metavar="CIRCUIT", help="A .real, .tfc, .qc or .qasm file, or - for stdin.")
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
Verbose = Annotated[
    bool, typer.Option("--verbose", "-v", help="Show what each pass saved, or why it was skipped.")
]
Json = Annotated[bool, typer.Option("--json", help="Report as JSON.")]

LIBRARIES = (
    "mpmct allows negative controls, mct does not, and nct has at most two. "
    "mct+p adds Peres gates, ncv has NOT, CNOT and V gates, and clifford+t needs a .qasm."
)

Measure = Annotated[
    bool, typer.Option("--measure", help="clifford+t: clear work lines by measuring them.")
]
Controls = Annotated[
    int | None, typer.Option(metavar="N", help="So many lines come first, and must all be 1.")
]
Qasm = Annotated[
    int | None,
    typer.Option(metavar="2|3", help="The version of OpenQASM; 2 lowers to nct. [default: 3]"),
]
Objective = Annotated[
    str | None,
    typer.Option(
        metavar=_OBJECTIVES, help="What to minimise. [default: gates; t-count for clifford+t]"
    ),
]
Effort = Annotated[int, typer.Option(min=0, max=3, help="0 is for speed, 3 for chasing records.")]
Seed = Annotated[int, typer.Option(min=0, help="Fixes every random choice.")]
Passes = Annotated[
    str | None,
    typer.Option(metavar="NAME,...", help="Only these passes, in this order, at any size."),
]
Plugin = Annotated[
    list[str] | None,
    typer.Option(metavar="MODULE", help="Let --method and --passes name this module's functions."),
]
AnyOrder = Annotated[bool, typer.Option("--any-order", help="Let the outputs end in any order.")]
UseDontCares = Annotated[
    bool, typer.Option("--use-dont-cares", help="Keep only what .constants and .garbage call for.")
]
Draw = Annotated[bool, typer.Option("--draw", help="Show the circuit on stderr.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, help="Cases at once. [default: the cores]")
]
Timeout = Annotated[
    float | None, typer.Option(min=0.001, metavar="SECONDS", help="The time for each case.")
]


def _synth_options(
    method: Annotated[str, typer.Option(metavar="NAME", help="One of those listed below.")] = AUTO,
    library: Annotated[Library, typer.Option(help=LIBRARIES)] = Library.MPMCT,
    objective: Objective = None,
    lines: Annotated[
        str | None,
        typer.Option(
            metavar="min|max|any|N",
            help="The most lines to use; max is inputs + outputs. "
            "[default: any for a netlist or Python; min for a permutation or up to 16; else max]",
        ),
    ] = None,
    controls: Controls = None,
    inverse: Annotated[
        str | None,
        typer.Option(metavar="FUNCTION", help="--clean: the inverse, where none is found."),
    ] = None,
    any_order: AnyOrder = False,
    measure: Measure = False,
    qasm: Qasm = None,
    effort: Effort = 1,
    seed: Seed = 0,
    no_optimize: Annotated[bool, typer.Option("--no-optimize", help="Skip the passes.")] = False,
    passes: Passes = None,
    plugin: Plugin = None,
    select: Annotated[
        Select | None, typer.Option(help="bsssn: which value goes home next. [default: try all]")
    ] = None,
    direction: Annotated[
        Direction | None, typer.Option(help="bsssn: which end gets the gates. [default: try all]")
    ] = None,
    no_reduce_controls: Annotated[
        bool, typer.Option("--no-reduce-controls", help="bsssn: sort with every control.")
    ] = False,
) -> None:
    """The options of synth and bench. `no_x` sets the option `x` to its opposite."""


def _hints(
    inputs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The inputs of a list or table.")
    ] = None,
    outputs: Annotated[
        int | None, typer.Option(min=1, metavar="M", help="The outputs of a list or table.")
    ] = None,
    bit_order: Annotated[
        BitOrder, typer.Option(help="Which end of a listed integer the first line is.")
    ] = BitOrder.MSB,
    cycles: Annotated[
        bool, typer.Option("--cycles", help="One group in round brackets is a cycle, not a list.")
    ] = False,
    top: Annotated[
        str | None, typer.Option(metavar="NAME", help="Verilog: the top module.")
    ] = None,
    variables: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="Expressions: the inputs, in order.")
    ] = None,
    matrix: Annotated[
        bool, typer.Option("--matrix", help="The rows of bits are a matrix over GF(2).")
    ] = False,
) -> None:
    """The options of every command that reads a function."""


def _contracts() -> None:
    """A flag for each registered contract but the default."""


_contracts.__signature__ = Signature(  # type: ignore[attr-defined]
    [
        Parameter(
            name.replace("-", "_"),
            Parameter.KEYWORD_ONLY,
            default=False,
            annotation=Annotated[bool, typer.Option(f"--{name}", help=each.summary)],
        )
        for name, each in CONTRACTS.items()
        if name != EMBED_NAME
    ]
)


def _most_lines(
    lines: Annotated[
        str | None,
        typer.Option(metavar="max|any|N", help="The most lines to try. [default: any]"),
    ] = None,
) -> None:
    """What `--lines` means to tradeoff."""


def _checked(**given: Any) -> SynthOptions:
    hints = checked_hints(*map(given.pop, Hints._fields))
    chosen = {
        name.removeprefix("no_"): not value if name.startswith("no_") else value
        for name, value in given.items()
    }
    if (source := given["inverse"]) is not None:
        chosen["inverse"] = Inverse(files.as_function(reading.read(source, hints), source), source)
    return api_building.checked_options(**chosen, hints=hints)


def with_synth_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show those options and the hints in place of the command's `options`."""
    return _with_group(command, "options", _checked, _synth_options, _contracts, _hints)


def with_tradeoff_options(command: Callable[..., None]) -> Callable[..., None]:
    return _with_group(
        command, "options", _checked, _synth_options, _contracts, _most_lines, _hints
    )


def with_contract(command: Callable[..., None]) -> Callable[..., None]:
    return _with_group(command, "contract", lambda **x: take_contract(x), _contracts)


def with_hints(command: Callable[..., None]) -> Callable[..., None]:
    return _with_group(command, "hints", checked_hints, _hints)


def _with_group(
    command: Callable[..., None],
    name: str,
    checked: Callable[..., Any],
    *groups: Callable[..., None],
) -> Callable[..., None]:
    """Show the groups' parameters in place of the one so named, and hand them over checked."""
    by_name = {key: x for group in groups for key, x in signature(group).parameters.items()}
    shared = list(by_name.values())

    @wraps(command)
    def run(**given: Any) -> None:
        chosen = {each.name: given.pop(each.name) for each in shared}
        command(**given, **{name: checked(**chosen)})

    parameters = [
        parameter.replace(kind=Parameter.KEYWORD_ONLY)
        for own in signature(command).parameters.values()
        for parameter in (shared if own.name == name else [own])
    ]
    run.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


class Command(TyperCommand):
    """Ends its help with the registered names, which are too slow to load for any other purpose."""

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        flags = {flag for parameter in self.params for flag in parameter.opts}
        for flag in sorted(flags & {"--method", "--passes"}):
            with formatter.section(f"Names for {flag}"):
                formatter.write_dl(list(api_building.choices(flag.lstrip("-")).items()))
