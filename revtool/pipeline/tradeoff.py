"""What further lines buy: which numbers of lines to try, and a quick look beyond the default."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from revtool.analysis.contracts.clean import CLEAN
from revtool.embedding.line_limit import has_rows, line_limit_for
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.options import AUTO, LineRule, SynthOptions
from revtool.pipeline import widths
from revtool.pipeline.synthesize import Synthesis, spec_for, synthesize

_POINTS = 8  # between the ends
_LOOK_SHARE = 1 / 4  # of the steps of effort 0, which is enough to see a saving of half
_BEYOND: tuple[LineRule, ...] = ("max", "any")
_WORTH_A_LOOK = 100  # in the objective; a cheaper circuit is no trap, and a look takes seconds
# On more inputs a look is slow. The second is for a permutation, where `max` then adds nothing.
_LOOKED_INPUTS = (16, 12)


class Saving(NamedTuple):
    rule: LineRule
    lines: int
    cost: int  # in the objective
    cost_now: int


def ends(function: Function, options: SynthOptions) -> list[LineRule]:
    """The limits to solve first: the user's own, inputs + outputs, and the fewest."""
    spec = spec_for(function, options)
    most = line_limit_for(spec, options.lines or "any")
    fewest, widest = widths.ends(spec)
    if spec.contract is CLEAN and not has_rows(spec.function.unpinned):
        return [options.lines or "any", "min"]  # Only a search tells how few lines will do.
    fewer = {widest, fewest} if has_rows(spec.function.unpinned) else {widest}
    return [options.lines or "any", *(lines for lines in sorted(fewer) if lines < most.allowed)]


def between(solved: Sequence[int], refused: Mapping[int, int] = {}) -> list[int]:
    """Closest together near the fewest lines, where each line buys the most.

    `refused` has the limits that failed, each with one that is said to do. A refusal is slow, so
    just one limit below that is tried.
    """
    least = min([*solved, *refused.values()])
    below, span = [(x + least) // 2 for x in refused if x < least][-1:], max(solved) - least
    steps = {max(turn + 1, round(span ** (turn / _POINTS))) for turn in range(_POINTS)}
    return sorted(
        {*below, least, *(least + step for step in steps if step < span)} - {*solved, *refused}
    )


def unbeaten(points: Sequence[tuple[int, int]]) -> list[int]:
    """Of these pairs of lines and cost, the places of those that no other beats or repeats."""
    kept: list[int] = []
    for i in sorted(range(len(points)), key=points.__getitem__):
        if not kept or points[i][1] < points[kept[-1]][1]:
            kept.append(i)
    return kept


def saving(function: Function, options: SynthOptions, result: Synthesis) -> Saving | None:
    """The first limit beyond the default on which a quick try saves over half."""
    is_default = options.lines is None and options.method == AUTO and result.limit.rule != "any"
    if not is_default or result.cost < _WORTH_A_LOOK:
        return None
    plain = spec_for(function, options).function.unpinned
    is_in_place = len(plain.inputs) == len(plain.outputs) == result.limit.allowed
    if len(plain.inputs) > _LOOKED_INPUTS[is_in_place]:
        return None
    for rule in _BEYOND[result.limit.rule == "max" :]:
        with suppress(LimitError), warnings.catch_warnings(action="ignore"):
            quick = synthesize(function, replace(options, lines=rule, effort=0), _LOOK_SHARE)
            if quick.verdict.proved and 2 * quick.cost < result.cost:
                return Saving(rule, len(quick.circuit.lines), quick.cost, result.cost)
    return None
