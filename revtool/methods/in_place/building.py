"""What a bijection and an oracle in place share: the placer, the fewest lines, and the proofs."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import count

from revtool.methods.in_place.placing import Placer
from revtool.methods.multilevel.graphs import rewritten_graphs
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import FullError, LimitError, TooFewLinesError
from revtool.model.function import Function
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.runtime import progress
from revtool.runtime.effort import StepBudget
from revtool.words.operations.pieces import Placed, Style

_REWRITTEN_GRAPHS = 40  # Only so many distinct graphs are rewritten, since each takes a while.


def placer_for(
    spec: Spec, target: Target, budget: StepBudget, seed: int, rewrites: int = _REWRITTEN_GRAPHS
) -> Placer:
    turns = count()

    def rewritten(graph: Xag) -> list[Xag]:
        is_due = next(turns) < rewrites
        return [*rewritten_graphs(Function.from_xag(graph), target, budget, seed)] if is_due else []

    style = Style(target.measure, target.objective.node_weights)
    return Placer(style, rewritten, cache(partial(_synthesized, spec)), budget.per_cnot)


def _synthesized(spec: Spec, graph: Xag, is_controlled: bool, spare: int) -> Circuit:
    assert spec.solver
    try:
        lines = graph.inputs + is_controlled + spare
        return spec.solver(Function.from_table(graph.tabulate()), int(is_controlled), lines)
    except LimitError:
        raise FullError from None


def fitted(place: Callable[[range], list[Placed]], width: int, most: int) -> list[Placed]:
    """On at most so many lines. Raises TooFewLinesError, with the fewest that are found to do."""
    with suppress(FullError):
        if width <= most:
            return place(range(width, most))
    placed = place(range(width, limits.LINES))
    low, high = width - 1, len({*range(width), *(line for each in placed for line in each.lines)})
    while high - low > 1:
        try:
            placed, high = place(range(width, middle := (low + high) // 2)), middle
        except FullError:
            low = middle
    if high > most:
        raise TooFewLinesError(f"no circuit in place was found on {most} lines", high)
    return placed


def missing_link(placed: Sequence[Placed]) -> str:
    """Prove each piece. The result names the last whose proof gave up, if any did."""
    pieces, gap = list(dict.fromkeys(each.piece for each in placed)), ""
    for done, piece in enumerate(pieces):
        progress.report("proving", done, len(pieces))
        gap = gap if piece.is_proved else f"the circuit of {piece.name}"
    return gap
