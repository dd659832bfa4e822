"""Functions with linear structure: CNOTs before or after, and something small between.

A permutation is split into a core and affine maps (`cores.py`). For any other function of cubes,
CNOTs among the inputs leave fewer cubes (`esop/inputs.py`), and those inputs end as garbage.

Cost: see those two.
"""

from collections.abc import Iterator
from dataclasses import replace

from revtool.esop.inputs import simplified
from revtool.methods import esop_based
from revtool.methods.interface import YES, Applicability, Method, cannot, likely_if
from revtool.methods.linear import cores
from revtool.methods.problem import FEW_INPUTS, Problem, problem_for
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget

_DIRECTIONS = 3  # With fewer linear directions than this, the other methods do as well.
_GAIN = 1.25  # The CNOTs must divide the cubes by this, or minimising alone might do as well.


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    problem = problem_for(spec, target)
    if cores.suits(problem, 1):
        yield from cores.circuits(problem, cores.Settings(target, steps, seed))
        return
    cover, settings = _cover(problem), esop_based.Settings.of(target, seed, steps)
    assert cover is not None
    if found := simplified(cover, steps.mixing, 1 if steps.is_alone else _GAIN):
        cnots, simpler = found
        inner = Problem(replace(problem.function, definition=simpler), problem.width)
        for circuit in esop_based.circuits(inner, settings):
            yield circuit.with_gates([*cnots, *circuit.gates])
    elif steps.is_alone:
        yield from esop_based.circuits(problem, settings)


def _cover(problem: Problem) -> Cover | None:
    """Without a line for each output, don't-cares could not simply be taken as 0."""
    source = problem.source
    fits = problem.has_room or not source.may_have_dont_cares
    is_free = fits and not source.lines
    return source.definition if is_free and isinstance(source.definition, Cover) else None


def _applies(spec: Spec, target: Target) -> Applicability:
    problem = problem_for(spec, target)
    if problem.is_permutation and cores.suits(problem, _DIRECTIONS):
        return YES
    if _cover(problem) is None and not cores.suits(problem, 1):
        linear = f"linear in all but {cores.CORE_LINES} directions"
        return cannot(f"needs cubes, or a permutation that is {linear}")
    if problem.is_permutation:
        return likely_if(False, "finds too few directions in which this permutation is linear")
    return likely_if(len(problem.inputs) > FEW_INPUTS, "finds no more than search on few inputs")


LINEAR = Method(
    "linear",
    "CNOTs around a smaller function, for one with linear structure.",
    _run,
    _applies,
    needs_rows=False,
    steps=lambda budget: budget.mixing,
)
