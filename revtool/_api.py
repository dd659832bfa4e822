"""The public functions. Each imports what it needs when it runs, which keeps `--help` quick."""

import operator
import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

from revtool.analysis import equivalence
from revtool.analysis.verdict import Verdict
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning
from revtool.model.function import Function
from revtool.model.options import SynthOptions, checked_options

if TYPE_CHECKING:
    from revtool.optimize.reduce import Reduction
    from revtool.synth.portfolio import Synthesis

# `read` may give either, so the other functions take either, and refuse the wrong one.
Item = Circuit | Function
Path = str | os.PathLike[str]

_NOTEBOOK_GATES, _NOTEBOOK_LINES = 300, 100


def read(path: Path) -> Item:
    """A circuit or a function, whichever the file holds."""
    from revtool.formats import files

    return files.read(os.fspath(path))


def write(item: Item, path: Path, *, keep_peres: bool = False) -> None:
    """Write a file in the format of its extension. An earlier file survives any failure."""
    from revtool.analysis import export

    export.write(
        item if isinstance(item, Circuit) else _function(item), os.fspath(path), keep_peres
    )


def embed(function: Item | Sequence[int]) -> Function:
    """A complete permutation on the fewest lines that computes the function."""
    from revtool.embed import embedding

    return embedding.embed(_function(function))


def synthesize(
    function: Item | Sequence[int],
    *,
    method: str = "auto",
    library: str = "mpmct",
    objective: str = "gates",
    lines: int | str | None = None,
    oracle: bool = False,
    effort: int = 1,
    seed: int = 0,
    optimize: bool = True,
) -> Circuit:
    """A verified Toffoli circuit for a function, or for a permutation given as a list."""
    options = checked_options(
        method=method,
        library=library,
        objective=objective,
        lines=lines,
        oracle=oracle,
        effort=effort,
        seed=seed,
        optimize=optimize,
    )
    result = synthesis(function, options)
    if not result.verdict.proved:
        cause = f"the circuit was tested on {result.verdict.patterns} patterns, but not proved"
        warnings.warn(InputWarning(cause), stacklevel=2)
    return result.circuit


def optimize(
    circuit: Item,
    *,
    library: str | None = None,
    objective: str = "gates",
    effort: int = 1,
    seed: int = 0,
    use_dont_cares: bool = False,
) -> Circuit:
    """A verified circuit that is no worse, by default in the same library."""
    return optimization(circuit, library, objective, effort, seed, use_dont_cares)[0].circuit


def verify(circuit: Item, reference: Item | Sequence[int], *, any_order: bool = False) -> Verdict:
    """Compare a circuit with a function or another circuit. The result is true only if proved."""
    theirs = reference if isinstance(reference, Circuit) else _function(reference)
    return equivalence.verify(_circuit(circuit), theirs, any_order)


# The command line also reports how a result came about, so it calls these two.


def synthesis(function: Item | Sequence[int], options: SynthOptions) -> "Synthesis":
    from revtool.synth import portfolio

    return portfolio.synthesize(_function(function), options)


def optimization(
    circuit: Item, library: str | None, objective: str, effort: int, seed: int, dont_cares: bool
) -> tuple["Reduction", Verdict]:
    from revtool.analysis.costs import library_of
    from revtool.synth import shrink

    source = _circuit(circuit)
    library = library or library_of(source)
    options = checked_options(library=library, objective=objective, effort=effort, seed=seed)
    return shrink.optimize(source, options, dont_cares)


def _function(item: Item | Sequence[int]) -> Function:
    if isinstance(item, Function):
        return item
    if isinstance(item, Circuit):
        raise InputError("this is a circuit, but a function is needed; optimize takes circuits")
    from revtool.formats.permutation import from_values

    try:
        if isinstance(item, dict | set):  # these would give their keys, or no order
            raise TypeError
        return from_values([operator.index(value) for value in item])
    except TypeError:
        raise InputError("give a Function, or a list of integers; read opens a file") from None


def _circuit(item: Item) -> Circuit:
    if not isinstance(item, Circuit):
        raise InputError("a circuit is needed; synthesize makes one, and read opens one")
    return item


def _repr_svg(circuit: Circuit) -> str | None:
    from revtool.draw.diagram import diagram_of
    from revtool.draw.svg import as_svg

    fits = len(circuit.lines) <= _NOTEBOOK_LINES and len(circuit.gates) <= _NOTEBOOK_GATES
    return as_svg(diagram_of(circuit)) if fits else None


# Notebooks look for this method. The model may not import the drawing code, so it is added here.
Circuit._repr_svg_ = _repr_svg  # type: ignore[attr-defined]
