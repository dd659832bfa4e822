"""How many lines a function needs, and how many the user allows."""

from typing import NamedTuple

from revtool.embed.embedding import embeddings
from revtool.model import limits
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.options import SynthOptions


class Budget(NamedTuple):
    minimum: int
    allowed: int


def budget_for(function: Function, options: SynthOptions) -> Budget:
    minimum = len(embeddings(function, limits.BSSSN_LINES)[0].inputs)
    named = {None: minimum, "min": minimum, "max": len(function.inputs) + len(function.outputs)}
    allowed = options.lines if isinstance(options.lines, int) else named[options.lines]
    if allowed < minimum:
        raise InputError(f"the function needs at least {minimum} lines; give --lines {minimum}")
    return Budget(minimum, allowed)
