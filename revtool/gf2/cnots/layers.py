"""A CNOT circuit of low depth, found layer by layer.

One layer is open at the start of the circuit and one at its end. The best move of `moves.py` that
fits into one of them is made, until none gains, and then both are closed. Ties fall at random, and
the search is repeated under several measures (de Brugière et al., "Reducing the depth of linear
reversible quantum circuits", 2021).

Cost: the steps that it is given. A step is one move scored.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from revtool.gf2.cnots import moves
from revtool.gf2.cnots.circuits import Cnots, in_order, plain, with_swaps_last
from revtool.gf2.cnots.elimination import eliminated
from revtool.gf2.cnots.moves import VIEWS, Measure, Scores, Tables, make_move, score_moves
from revtool.gf2.cnots.windows import measures
from revtool.model.depth import longest_path
from revtool.runtime import progress
from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.jit import inner, kernel
from revtool.runtime.parallel import in_parallel
from revtool.runtime.randomness import below

_OVERHEAD = 20_000  # Each search takes as long as this many more steps.
_MOST_SEARCHES = 40  # for each entry of the matrix; a small one has few ways to go
_ROUNDS = 3  # After each, only the better half of the measures goes on.
_NOISE = 300  # A move's score is blurred by up to this much, so that searches differ.


def shallowest(rows: Sequence[int], known: Cnots, steps: int, any_order: bool, seed: int) -> Cnots:
    """It is no deeper than the `known` circuit, and no longer if it is as deep."""
    n, most = len(rows), 2 * len(known.pairs)
    cost = len(known.pairs) * n * n + _OVERHEAD
    searches = min(steps // cost, _MOST_SEARCHES * n * n) // _ROUNDS
    hopeful, best = (
        measures(any_order=False)[:searches],
        known,
    )  # Some matrices do best in their own order.

    def searched(job: tuple[Measure, range]) -> Cnots:
        return min(_searches(rows, *job, most, any_order), key=_standing)

    for turn in range(_ROUNDS if searches else 0):
        first = (seed * _ROUNDS + turn) * searches
        jobs = [(each, range(first, first + searches // len(hopeful))) for each in hopeful]
        found = dict(zip(hopeful, in_parallel("layering CNOTs", searched, jobs), strict=True))
        hopeful = sorted(found, key=lambda each: _standing(found[each]))[: (len(found) + 1) // 2]
        best = min(best, found[hopeful[0]], key=_standing)
    return best


def _standing(circuit: Cnots) -> tuple[int, int]:
    return longest_path((pair, 1) for pair in circuit.pairs), len(circuit.pairs)


def _searches(
    rows: Sequence[int], measure: Measure, seeds: range, most_gates: int, any_order: bool
) -> Iterable[Cnots]:
    """Elimination finishes what a search leaves."""
    n, (first, identity) = len(rows), moves.first_state(rows, measure, 1)
    tables, space = np.empty((moves.TABLES, n, n), np.int32), np.empty((3, n), np.int32)
    path, costs = np.empty(most_gates, np.int64), moves.costs_for(measure, n)
    for seed in seeds:
        progress.report("layering CNOTs", seed - seeds.start, len(seeds))
        busy, draw = np.zeros((2, n), np.int64), np.array([seed % (1 << 62)])
        count = _layered(first.copy(), identity, costs, tables, space, busy, draw, path)
        start, rest, end = moves.after_moves(rows, path[:count].tolist())
        middle = eliminated(rest, any_order=True)
        whole = plain(start, n).then(middle).then(plain(end, n))
        yield from [whole] if any_order else [in_order(whole), with_swaps_last(whole)]


@kernel
def _layered(
    state: Block,
    identity: Grid,
    costs: Scores,
    tables: Tables,
    space: Scores,
    busy: Grid,
    random_state: Row,
    path: Row,
) -> int:
    """Fills `path` with moves, and gives their number. `busy` has each line's last layer."""
    n, layer = state.shape[2], 1
    for count in range(len(path)):
        for view in range(VIEWS if costs[1, -1] else 2):
            score_moves(state, 0, view, identity, costs, tables, space)
        move = _best_move(tables, costs[1, -1], busy, layer, random_state)
        if move < 0:
            layer += 1
            move = _best_move(tables, costs[1, -1], busy, layer, random_state)
        if move < 0:
            return count
        busy[move // n // n, move // n % n] = busy[move // n // n, move % n] = layer
        make_move(state, 0, 0, move)
        path[count] = move
    return len(path)


@inner
def _best_move(tables: Tables, has_inverse: int, busy: Grid, layer: int, random_state: Row) -> int:
    """Among those that gain and fit into this layer, or else -1."""
    n, best, lowest = busy.shape[1], -1, _NOISE
    for side in range(2):
        for a in range(n):
            for b in range(n if busy[side, a] < layer else 0):
                change = tables[side, a, b] + (tables[side + 2, b, a] if has_inverse else 0)
                if change < min(lowest, 0) and a != b and busy[side, b] < layer:
                    blurred = change + below(random_state, _NOISE)
                    if blurred < lowest:
                        best, lowest = (side * n + a) * n + b, blurred
    return best
