"""Which numbers of lines to solve a function on, of those that the user allows.

A width's result does not depend on which others are tried. So more lines cost no more gates, as
long as no width is dropped that would have won.
"""

from revtool.embedding.line_limit import LineLimit, has_rows, linear_outputs
from revtool.methods.problem import Problem
from revtool.methods.registry import METHODS
from revtool.model.function import Function
from revtool.model.options import AUTO
from revtool.model.target import CostModel

_MANY_INPUTS = 12  # past this, an output gains by replacing an input x only if it is x XOR g


def worth_trying(function: Function, limit: LineLimit, name: str) -> list[int]:
    """The numbers of lines to try with the method of this name, the most first."""
    plain = function.unpinned
    widest, least = len(plain.inputs) + len(plain.outputs), limit.minimum or 0
    method = METHODS.get(name)
    if method and method.only_fewest_lines:
        return [least or widest]
    if not has_rows(plain):
        return [max(widest, len(function.inputs))]
    problem = Problem(function, least)
    if problem.pinned is None:
        return list(range(min(limit.allowed, widest), fewest_worth_trying(function, limit) - 1, -1))
    # With its outputs pinned, a function can use more lines only to compute them all aside.
    aside = max(least, widest)
    wanted = method.computes_aside if method else name == AUTO and len(plain.inputs) <= _MANY_INPUTS
    return [aside, least] if wanted and least < aside <= limit.allowed else [least]


def fewest_worth_trying(function: Function, limit: LineLimit) -> int:
    """On fewer lines some output needs stages, which take thousands of gates on many inputs."""
    plain, least = function.unpinned, limit.minimum or 0
    if len(plain.inputs) <= _MANY_INPUTS or Problem(function, least).pinned is not None:
        return least
    widest = len(plain.inputs) + len(plain.outputs)
    return max(least, min(limit.allowed, widest - linear_outputs(plain.table)))


def rivals(problem: Problem, limit: LineLimit) -> float:
    """The widths between the least and the most share one effort, whichever of them are allowed."""
    least, widest = limit.minimum or 0, len(problem.inputs) + len(problem.function.outputs)
    return 1 if problem.width in (least, widest) else max(1, 1 + widest - least)


def is_close(cost: int, least: int, problem: Problem, objective: CostModel) -> bool:
    """Whether more effort might yet bring this quick result level with the least one."""
    margin = 12 if objective.is_uniform else 100
    small = len(problem.inputs) <= 8 and least < 8 * margin
    return cost <= least * (150 if small else 105) // 100 + margin * small
