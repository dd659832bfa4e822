"""From a function to gates that XOR its outputs onto other lines."""

from collections.abc import Sequence

from revtool.esop import sharing
from revtool.esop.minimise import minimise
from revtool.esop.start import first_terms
from revtool.esop.terms import Prices, Term
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.options import Library, SynthOptions
from revtool.runtime.parallel import in_parallel

# By effort: the minimiser's steps in all, and for each cube.
_STEPS = (3 * 10**7, 10**9, 15 * 10**9, 10**11)
_STEPS_PER_TERM = (3 * 10**4, 8 * 10**5, 2 * 10**7, 10**8)


def terms_for(function: Function, lines: int, options: SynthOptions) -> list[Term]:
    """A minimised ESOP: the better of two walks, which run side by side."""
    terms, care = first_terms(function)
    prices = Prices.of(options.objective, lines)
    steps = min(_STEPS[options.effort], _STEPS_PER_TERM[options.effort] * len(terms))
    seeds = [2 * options.seed + i for i in range(2 if options.effort else 1)]

    def walk(seed: int) -> list[Term]:
        return minimise(terms, prices, int(steps * options.share), seed, care)

    return min(in_parallel("minimising cubes", walk, seeds), key=prices.total)


def networks(
    terms: Sequence[Term],
    inputs: Sequence[int],
    outputs: Sequence[int],
    options: SynthOptions,
    clean: bool,
) -> list[list[Gate]]:
    """The ways to lay out the terms. Which is best depends on how much the outputs share."""
    found = [sharing.shared(terms, inputs, outputs, options.library is Library.MCT, clean)]
    if sum(term.outputs.bit_count() for term in terms) <= 2 * len(found[0]):
        found.append(sharing.separate(terms, inputs, outputs))
    return found
