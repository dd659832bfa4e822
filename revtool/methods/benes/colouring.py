"""The kernels of the stage decomposition. `__init__.py` explains the method."""

from revtool.esop.kronecker import Tree, TwoLeaves, measure
from revtool.runtime.arrays import Bytes, Grid, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import common_kernel, inner, kernel
from revtool.runtime.randomness import accepts


@common_kernel
def chain(partners: Grid, order: Row, colours: Row, chains: Row) -> None:
    """Number the chains that the two pairings form, and colour each alternately.

    `partners[side, point]` is -1 where there is none. `order` lists the points chain by chain, and
    has those that end a chain first, since an open chain must be walked from its end.
    """
    count = 0
    for start in order:
        if chains[start] >= 0:
            continue
        point, colour, side = start, 0, int(partners[0, start] < 0)
        while point >= 0 and chains[point] < 0:
            chains[point], colours[point] = count, colour
            point, colour, side = partners[side, point], 1 - colour, 1 - side
        count += 1


@inner
def _toggle(tables: TwoLeaves, rows: Grid, first: int, last: int) -> None:
    for side in range(2):
        for i in range(first, last):
            tables[side, rows[side, i] >> 4] ^= 1 << (rows[side, i] & 15)


@inner
def _cost(tables: TwoLeaves, sizes: Bytes, spread: TwoLeaves, tree: Tree, odd_cost: int) -> int:
    """A table with an odd number of ones needs a cube with every literal."""
    total = 0
    for side in range(2):
        parity = 0
        for leaf in tables[side]:
            parity ^= leaf
        total += measure(tables[side], sizes, spread, tree) + odd_cost * (count_ones(parity) & 1)
    return total


@kernel
def recolour(
    tables: TwoLeaves,
    rows: Grid,
    bounds: Row,
    flipped: Grid,
    sizes: Bytes,
    spread: TwoLeaves,
    tree: Tree,
    odd_cost: int,
    trials: int,
    seed: int,
) -> int:
    """Anneal the choice of cycles to flip, and return the size of the two stages at the best.

    Flipping cycle c toggles `rows[side, bounds[c]:bounds[c + 1]]` in each side's table. `flipped`
    has a row for the best choice, and one for the choice in hand.
    """
    random_state, now, cycles = scratch(1), flipped[1], flipped.shape[1]
    random_state[0] = seed
    cost = best = _cost(tables, sizes, spread, tree, odd_cost)
    warm = trials - 2 * cycles  # the last two sweeps only descend
    for trial in range(trials):
        cycle = trial % cycles
        _toggle(tables, rows, bounds[cycle], bounds[cycle + 1])
        new = _cost(tables, sizes, spread, tree, odd_cost)
        if not accepts(
            random_state, new - cost, 0.9 - 0.7 * trial / warm if trial < warm else 0.01
        ):
            _toggle(tables, rows, bounds[cycle], bounds[cycle + 1])
            continue
        cost, now[cycle] = new, 1 - now[cycle]
        if cost < best:
            best = cost
            for other in range(cycles):
                flipped[0, other] = now[other]
    return best
