"""From a function to gates that XOR its outputs onto other lines."""

from collections.abc import Sequence

from revtool.esop import sharing
from revtool.esop.minimise import minimise
from revtool.esop.start import first_terms
from revtool.esop.terms import Prices
from revtool.model.cover import Cube
from revtool.model.function import Function
from revtool.model.gate import Gate, Library
from revtool.model.target import CostModel
from revtool.runtime.effort import Minimising
from revtool.runtime.parallel import in_parallel


def terms_for(
    function: Function, lines: int, objective: CostModel, seed: int, minimising: Minimising
) -> list[Cube]:
    """A minimised ESOP: the best of a few walks, which run side by side."""
    terms, care = first_terms(function)
    prices = Prices.of(objective, lines)
    steps = minimising.part_of(min(minimising.steps, minimising.steps_per_term * len(terms)))

    def walk(number: int) -> list[Cube]:
        return minimise(terms, prices, steps, 2 * seed + number, care)

    return min(in_parallel("minimising cubes", walk, range(minimising.walks)), key=prices.total)


def networks(
    terms: Sequence[Cube],
    inputs: Sequence[int],
    outputs: Sequence[int],
    library: Library,
    clean: bool,
) -> list[list[Gate]]:
    """The ways to lay out the terms. Which is best depends on how much the outputs share."""
    found = [sharing.shared(terms, inputs, outputs, library is Library.MCT, clean)]
    if sum(term.outputs.bit_count() for term in terms) <= 2 * len(found[0]):
        found.append(sharing.separate(terms, inputs, outputs))
    return found
