"""Making something new: embedding, synthesis and optimization.

The command line reports how a result came about, so it calls the last functions here.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from revtool._api.arguments import (
    Item,
    Source,
    as_circuit,
    as_function,
    warn_of_a_line,
    without_clifford_t,
)
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.model import values
from revtool.model.circuit import Circuit, Decomposition
from revtool.model.errors import InputWarning
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.hints import checked_hints
from revtool.model.options import Inverse, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.verdict import Report, Verdict
from revtool.model.wording import names_keywords

if TYPE_CHECKING:
    from revtool.passes.reduce import Reduction
    from revtool.pipeline.plan import Plan
    from revtool.pipeline.synthesize import Synthesis
    from revtool.pipeline.tradeoff import Saving


_Pass = Callable[[Circuit], Circuit]
Passes = str | _Pass | Sequence[str | _Pass]


@names_keywords
def embed(
    function: Source,
    *,
    inputs: int | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
) -> Function:
    """A complete permutation on the fewest lines that computes the function."""
    from revtool.embedding import embedding

    return embedding.embed(as_function(function, checked_hints(inputs, outputs, bit_order)))


@names_keywords
def synthesize(
    function: Source,
    *,
    method: str | Callable[[Function], Circuit] = "auto",
    library: str = "mpmct",
    objective: str | None = None,
    lines: int | str | None = None,
    oracle: bool = False,
    clean: bool = False,
    phase: bool = False,
    contract: str | None = None,
    controls: int = 0,
    inverse: Source | None = None,
    any_order: bool = False,
    measure: bool = False,
    effort: int = 1,
    seed: int = 0,
    optimize: bool = True,
    passes: Passes | None = None,
    select: str | None = None,
    direction: str | None = None,
    reduce_controls: bool = True,
    inputs: int | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
) -> Circuit:
    """A verified Toffoli circuit for a function, or for the list of its values."""
    hints = checked_hints(inputs, outputs, bit_order)
    options = checked_options(
        method=method,
        library=library,
        objective=objective,
        lines=lines,
        oracle=oracle,
        clean=clean,
        phase=phase,
        contract=contract,
        controls=controls,
        inverse=None if inverse is None else Inverse(as_function(inverse, hints)),
        any_order=any_order,
        measure=measure,
        effort=effort,
        seed=seed,
        optimize=optimize,
        passes=passes,
        select=select,
        direction=direction,
        reduce_controls=reduce_controls,
    )
    result = synthesis(as_function(function, hints), options)
    if not result.verdict.proved:
        cause = f"the circuit was tested on {result.verdict.patterns} patterns, but not proved"
        cause += f"; the missing link is {result.verdict.missing_link}"
        warnings.warn(InputWarning(cause), stacklevel=3)
    warn_of_a_line(len(result.circuit.lines) > result.limit.allowed)
    made = result.result
    if isinstance(made, CliffordT):
        is_shallow = OBJECTIVES[options.objective].is_depth
        made = replace(
            made.source, clifford_t=Decomposition(options.measure, is_shallow=is_shallow)
        )
    keeps_peres = options.library is Library.MCT_PERES
    return made.with_report(
        Report(result.method, result.verdict, bool(result.optimal_on), keeps_peres)
    )


@names_keywords
def optimize(
    circuit: Item,
    *,
    library: str | None = None,
    objective: str | None = None,
    effort: int = 1,
    seed: int = 0,
    use_dont_cares: bool = False,
    passes: Passes | None = None,
    any_order: bool = False,
) -> Circuit:
    """A verified circuit that is no worse, by default in the same library."""
    options = checked_options(
        library=library,
        objective=objective,
        effort=effort,
        seed=seed,
        passes=passes,
        any_order=any_order,
    )
    reduction, verdict = optimization(
        circuit, options, use_dont_cares, keep_library=library is None
    )
    keeps_peres = options.library is Library.MCT_PERES
    return reduction.circuit.with_report(Report(None, verdict, False, keeps_peres))


def checked_options(**given: Any) -> SynthOptions:
    from revtool.pipeline import checking

    return checking.checked_options(**given)


def choices(option: str) -> dict[str, str]:
    """The registered names that an option takes, each with a few words on it."""
    from revtool.pipeline import checking

    return {"method": checking.methods, "passes": checking.passes}[option]()


def plan(function: Function, options: SynthOptions) -> "Plan":
    from revtool.pipeline.synthesize import planned

    return planned(function, options)[0]


def synthesis(function: Function, options: SynthOptions) -> "Synthesis":
    from revtool.pipeline.synthesize import synthesize

    return synthesize(function, options)


def saving(function: Function, options: SynthOptions, result: "Synthesis") -> "Saving | None":
    from revtool.pipeline import tradeoff

    return tradeoff.saving(function, options, result)


def optimization(
    circuit: Item, options: SynthOptions, dont_cares: bool, keep_library: bool
) -> tuple["Reduction", Verdict]:
    from revtool.pipeline.own_terms import optimize_in_library

    source = without_clifford_t(as_circuit(circuit))
    return optimize_in_library(
        source, options, values.flag(dont_cares, "use_dont_cares"), keep_library
    )


def as_made(circuit: Circuit) -> Circuit | CliffordT:
    from revtool.pipeline import convert

    return convert.as_made(circuit)
