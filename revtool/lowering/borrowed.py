"""Large gates on borrowed lines, which may hold anything and are left as they were.

To add c g to a target, add c a to it before and after g is added to a borrowed line a. Here g is
the sum of all the neighbouring gates that have the control c, so they share that rung. The rungs
below need not restore what they borrow, since all of it is run backwards once. With one gate this
is lemma 7.2 of Barenco et al., "Elementary gates for quantum computation", 1995. Where no line is
left to borrow, the controls above serve as known lines, since g matters only where they hold.

Cost: 4k - 8 Toffoli gates for k controls, less four for each that is shared.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import groupby, islice
from typing import NamedTuple

from revtool.lowering.clean import on_known_lines
from revtool.lowering.flips import (
    Fanout,
    Flip,
    Literals,
    commonest,
    cubes_of,
    flip,
    lines_of,
    split,
)
from revtool.model.ladder import CONTROLS, borrowed_lines

_MOST_TURNED_CONTROLS = 13  # With more, a line for each rung cannot stay turned.
_MOST_RUNGS = 200  # well inside Python's stack


class Counting(Enum):
    """What the lowering saves."""

    TOFFOLIS = auto()
    T_GATES = auto()
    WITH_LADDERS = auto()  # T gates too, and a large gate may then stay whole


class _Plan(NamedTuple):
    gates: list[Flip]
    rungs: int  # pairs of gates that take the T gates of one

    def price(self, counting: Counting) -> int:
        """In Toffoli gates, of which a ladder takes the T gates of 2k - 4."""
        own = sum(max(2 * len(x.controls) - 4, len(x.controls) == 2) for x in self.gates)
        return own - (counting is not Counting.TOFFOLIS) * self.rungs


def on_borrowed_lines(run: Sequence[Fanout], width: int, counting: Counting) -> Iterator[Flip]:
    """The cubes commute, and each large one leaves a line untouched or has several targets."""
    for _, alike in groupby(sorted(run, key=lambda cube: cube.targets), lambda cube: cube.targets):
        cubes = list(alike)
        yield from cubes[0].around(_cheapest(cubes, width, counting).gates)


def _cheapest(cubes: Sequence[Fanout], width: int, counting: Counting) -> _Plan:
    """The more cubes share their rungs, the fewer lines they leave to borrow."""
    target, plans = cubes[0].targets[0], []
    if all(len(cube.controls) <= 2 for cube in cubes):
        return _Plan([Flip(target, cube.controls) for cube in cubes], 0)
    if len(cubes) > 1:
        first, second = (_cheapest(part, width, counting) for part in split(cubes))
        plans.append(_Plan(first.gates + second.gates, first.rungs + second.rungs))
    products = [cube.controls for cube in cubes]
    taken = lines_of(Flip(target, product) for product in products)
    spare = list(islice((line for line in range(width) if line not in taken), _MOST_RUNGS))
    if spare and frozenset.intersection(*products):
        gates, rungs = _added(target, products, spare, [])
        plans.append(_Plan(gates + gates[-2:0:-1], 2 * rungs - 2))
    controls = len(products[0])
    if (
        counting is Counting.WITH_LADDERS
        and len(cubes) == 1
        and controls in CONTROLS
        and len(spare) >= borrowed_lines(controls)
    ):
        # It stays whole, and is written as the ladder of `model/ladder.py`.
        whole = _Plan([Flip(target, products[0])], 0)
        plans = [whole] if controls > _MOST_TURNED_CONTROLS else [*plans, whole]
    return min(plans, key=lambda plan: plan.price(counting))


def _added(target: int, products: list[Literals], spare: list[int], above: list[int]) -> _Plan:
    """Add the products to the target wherever `above` holds. The spare lines are not restored."""
    gates, rungs = list[Flip](), 0
    if not spare:
        cubes = cubes_of(Flip(target, product) for product in products)
        return _Plan(list(on_known_lines(cubes, above)), 0)
    while large := [product for product in products if len(product) > 2]:
        literal = commonest(large) if above else min(frozenset.intersection(*products))
        quotient = [product - {literal} for product in products if literal in product]
        products = [product for product in products if literal not in product]
        below = _added(spare[0], quotient, spare[1:], [*above, literal])
        rung = flip(target, literal, 2 * spare[0])
        gates, rungs = [*gates, rung, *below.gates, rung], rungs + 1 + below.rungs
    return _Plan([*gates, *(Flip(target, product) for product in products)], rungs)
