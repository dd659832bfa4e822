"""Functions with linear structure: CNOTs before or after, and something small between.

A permutation is split into a core and affine maps (`cores.py`). For any other function of cubes,
CNOTs among the inputs leave fewer cubes (`esop/inputs.py`), and those inputs end as garbage.

Cost: see those two.
"""

from collections.abc import Iterator
from dataclasses import replace

from revtool.esop.inputs import simplified
from revtool.methods import cascade
from revtool.methods.interface import Method, Offer
from revtool.methods.linear import cores
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.errors import LimitError

_DIRECTIONS = 3  # with fewer linear ones, the other methods see as much
_FEW_INPUTS = 8  # on which the beam search finds such CNOTs, and more
_GAIN = 1.25  # times fewer cubes before they are minimised, or that may make up the difference


def circuits(problem: Problem, offer: Offer) -> Iterator[Circuit]:
    if cores.suits(problem, 1):
        yield from cores.circuits(problem, offer)
        return
    cover, settings = _cover(problem), cascade.Settings.of(offer.target, offer.seed, offer.steps)
    if cover is None:
        raise LimitError(
            "linear needs cubes, or a permutation that is linear in all but "
            f"{cores.CORE_LINES} directions; use --method auto"
        )
    if found := simplified(cover, offer.steps.mixing, 1 if offer.is_alone else _GAIN):
        cnots, simpler = found
        inner = Problem(replace(problem.function, definition=simpler), problem.width)
        for circuit in cascade.circuits(inner, settings):
            yield circuit.with_gates([*cnots, *circuit.gates])
    elif offer.is_alone:
        yield from cascade.circuits(problem, settings)


def _cover(problem: Problem) -> Cover | None:
    """Without a line for each output, don't-cares could not simply be taken as 0."""
    source = problem.source
    fits = problem.has_room or not source.may_have_dont_cares
    is_free = fits and not source.lines
    return source.definition if is_free and isinstance(source.definition, Cover) else None


def _suits(problem: Problem) -> bool:
    if problem.is_permutation:
        return cores.suits(problem, _DIRECTIONS)
    return len(problem.inputs) > _FEW_INPUTS and _cover(problem) is not None


LINEAR = Method(
    "linear",
    "CNOTs around a smaller function, for one with linear structure.",
    circuits,
    _suits,
    needs_rows=False,
)
