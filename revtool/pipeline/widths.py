"""Fewer lines: the exact numbers of lines, within the limit, on which a function is solved."""

from collections.abc import Sequence
from typing import NamedTuple

from revtool.embedding.line_limit import has_rows, linear_outputs, minimum_lines
from revtool.methods.interface import Method
from revtool.methods.problem import MANY_INPUTS, is_tiny, problem_for
from revtool.model.spec import Spec
from revtool.model.target import Target


class Width(NamedTuple):
    lines: int
    share: float = 1  # of the steps; it does not depend on which other widths the limit allows
    is_optional: bool = False  # It is tried only while fewer lines have not made things worse.


def ends(spec: Spec) -> tuple[int, int]:
    """The lines that `--lines min` and `--lines max` give."""
    plain, fewest = (
        spec.function.unpinned,
        spec.contract.fewest_lines(spec.function, minimum_lines(spec)),
    )
    most = max(len(plain.inputs) + len(plain.outputs), fewest or 0)
    return fewest or most, most


def widths_for(spec: Spec, target: Target, methods: Sequence[Method]) -> list[Width]:
    """The widest first."""
    plain, (fewest, most) = spec.function.unpinned, ends(spec)
    if not has_rows(plain):
        return [Width(most)] * (most <= target.lines)
    if all(each.only_fewest_lines for each in methods):
        return [Width(fewest)]
    if problem_for(spec, target.on(fewest)).pinned is not None:
        # With its outputs pinned, a function can use more lines only to compute them all aside.
        is_quick = len(methods) == 1 or len(plain.inputs) <= MANY_INPUTS
        is_wanted = is_quick and any(each.computes_aside for each in methods)
        return [Width(most)] * (is_wanted and fewest < most <= target.lines) + [Width(fewest)]
    widest = narrowest = min(most, target.lines)
    if len(plain.inputs) <= MANY_INPUTS:
        narrowest = fewest
    elif fewest < widest:
        # An output then takes thousands of gates to replace an input x, unless it is x XOR g.
        narrowest = max(fewest, min(widest, most - linear_outputs(plain.table)))
    kept = {widest, fewest} if is_tiny(spec) else {widest}
    share = 1 / (1 + most - fewest)  # The widths between the two ends share the steps of one.
    return [
        Width(lines, 1 if lines in (fewest, most) else share, is_optional=lines not in kept)
        for lines in range(widest, narrowest - 1, -1)
    ]
