"""Simulated annealing on a circuit, by small identities.

A gate slides through those that it commutes with, by the dependency graph's rule, to a partner:
- With one on its own line it exchanges cubes, which minimises every ESOP in the circuit and
  reaches across their borders; or it factors out the controls that they share.
- It passes one that blocks it, at the price of a third gate that may then cancel.
- For quantum cost, it may also split in two through a borrowed line.
The price counts the NOT gates that positive controls need, so those are minimised with the rest.

Cost: the steps that the effort allows, spread over windows that run in parallel.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from revtool.analysis.costs import UNIT, gate_prices
from revtool.model.bits import mask_of, ones
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.limits import WORD_BITS
from revtool.model.renumbering import Renumbering
from revtool.model.target import Target
from revtool.passes.annealing import moves
from revtool.passes.garbage import live, live_gates
from revtool.passes.interface import Context, Pass
from revtool.passes.loose import choose_constants
from revtool.passes.polarity import absorb_nots, nots, positive_in_order
from revtool.runtime.effort import Annealing
from revtool.runtime.parallel import in_parallel

_MOVES_PER_CALL = 400_000  # keeps Ctrl-C and the progress bar prompt
_LONGEST_WINDOW = 200  # gates; a move takes time in proportion
# Between these numbers of gates a move is so quick that each circuit gets as many moves as the
# longest would.
_SHORT = (8, 40)
# With fewer moves than this for each gate there is no time to cool, so it starts cooler.
_MOVES_TO_COOL = 600


class _Cooling(NamedTuple):
    hot: float  # in gates, or in units of quantum cost
    cold: float
    steps: int = 1  # times those of the effort
    share: float = 1  # of the moves


# A warm run has usually left its best circuit behind, so a short cold one starts again from that.
# The two do as well as one run of twice the moves. With few moves for each gate there is only one.
_UNIFORM_COOLINGS = [_Cooling(0.5, 0.2, share=0.82), _Cooling(0.2, 0.1, share=0.18)]
_HASTY_COOLINGS = [_Cooling(0.6, 0.2)]
_MANY_GATES = 1500
# A cost that grows with the controls has much further to fall. The temperature at which large gates
# split also adds CNOTs, so a second, cooler run starts from the best circuit so far.
_WEIGHTED_COOLINGS = [_Cooling(8.0, 0.6, 2), _Cooling(1.0, 0.2)]


class _Window(NamedTuple):
    gates: Sequence[Gate]
    garbage: int
    loose: int
    moves: int
    temperatures: tuple[float, float]
    seed: int


def anneal(
    circuit: Circuit, target: Target, seed: int, steps: Annealing, garbage: int = 0, loose: int = 0
) -> Circuit:
    """Lines in `garbage` may end with any value. Those in `loose` are constants, free to choose."""
    first, *others = _coolings(len(circuit.gates), target, steps)
    result = _cooled(circuit, target, first, seed, steps, garbage, loose)
    for cooling in others:
        best = min(result, circuit, key=target.objective.rank)
        result = _cooled(best, target, cooling, seed, steps, garbage, loose)
    return result


def _coolings(gates: int, target: Target, steps: Annealing) -> list[_Cooling]:
    if not target.objective.is_uniform:
        return _WEIGHTED_COOLINGS
    is_hasty = gates > _MANY_GATES or steps.moves_per_gate < _MOVES_TO_COOL
    return _HASTY_COOLINGS if is_hasty else _UNIFORM_COOLINGS


def _cooled(
    circuit: Circuit,
    target: Target,
    cooling: _Cooling,
    seed: int,
    steps: Annealing,
    garbage: int,
    loose: int,
) -> Circuit:
    draw = random.Random(seed + len(circuit.gates))
    real = [gate.targets for gate in circuit.gates if gate.size > 1]
    if len(real) < 2:
        return circuit
    # A window should hold the whole of a typical run of gates on one line.
    runs = sum(len(list(run)) ** 2 for _, run in groupby(real)) // len(real)
    size = min(max(96, 2 * runs), _LONGEST_WINDOW)
    visited = min(size, len(real)) + 30
    per_gate = steps.moves_per_gate * max(len(real), _SHORT[1]) // len(real)
    if len(real) < _SHORT[0]:
        per_gate = steps.moves_per_gate // (1 + 24 // len(real))
    per_gate = min(per_gate, steps.steps * cooling.steps // (visited * len(real)))
    per_gate = max(int(steps.part_of(per_gate) * cooling.share), 10)
    rounds = max(1 if len(real) <= size else 3, per_gate * min(size, len(real)) // _MOVES_PER_CALL)
    haste = (
        min(max(per_gate / _MOVES_TO_COOL, 1 / 16), 1) ** 0.25 if target.objective.is_uniform else 1
    )
    hot, cold = UNIT * cooling.hot * haste, UNIT * cooling.cold * haste
    temperatures = [hot * (cold / hot) ** (i / rounds) for i in range(rounds + 1)]

    gates = circuit.gates
    for turn in range(rounds):
        first = size if len(real) <= size else draw.randint(size // 4, size)
        pieces = list(_cut(gates, first, size))
        windows = [
            _Window(
                piece,
                garbage * (i == len(pieces) - 1),
                loose * (i == 0),
                per_gate * sum(gate.size > 1 for gate in piece) // rounds,
                (temperatures[turn], temperatures[turn + 1]),
                draw.getrandbits(31),
            )
            for i, piece in enumerate(pieces)
        ]
        done = in_parallel("annealing", lambda w: _run(w, len(circuit.lines), target), windows)
        gates = tuple(gate for piece in done for gate in piece)
    return circuit.with_gates(gates)


def _cut(gates: Sequence[Gate], first: int, size: int) -> Iterator[Sequence[Gate]]:
    """Pieces that fit a kernel's words. A gate that cannot take part stands alone."""
    start = lines = count = 0
    room, alone = first, False
    for i, gate in enumerate(gates):
        touched = gate.targets | gate.controls
        count += gate.size > 1
        if i > start and (
            count > room or alone or gate.is_fredkin or (lines | touched).bit_count() > WORD_BITS
        ):
            yield gates[start:i]
            start, lines, count, room = i, 0, 1, size
        lines |= touched
        alone = gate.is_fredkin or lines.bit_count() > WORD_BITS
    yield gates[start:]


def _run(window: _Window, width: int, target: Target) -> Sequence[Gate]:
    if len(window.gates) < 2:
        return window.gates
    local = Renumbering(window.gates, ones(width) if width <= WORD_BITS else 0)
    absorbed = absorb_nots(map(local.narrow, window.gates))
    real = [gate[:3] for gate in absorbed if gate.size > 1]
    table = np.zeros((4, 3 * len(real) + 32), np.int64)
    table[:3, : len(real)] = np.array(real, np.int64).reshape(-1, 3).T
    prices = np.array(gate_prices(target.objective, width), np.int64)
    positive_only = target.library is Library.MCT
    by_cost = not target.objective.is_uniform
    state = np.zeros(9, np.int64)
    state[moves.COUNT] = len(real)
    state[moves.OWED] = mask_of(gate.targets.bit_length() - 1 for gate in absorbed[len(real) :])
    state[moves.GARBAGE], state[moves.LOOSE] = map(
        local.narrow_mask, (window.garbage, window.loose)
    )
    state[moves.NOT_PRICE], state[moves.POSITIVE_ONLY] = prices[0], positive_only
    state[moves.NEGATIVE_PRICE] = 2 * UNIT * (by_cost and not positive_only)
    state[moves.SPLITS], state[moves.RANDOM_STATE] = by_cost, window.seed
    space = np.zeros((3, *table.shape), np.int64)
    moves.anneal(table, state, prices, ones(local.width), window.moves, window.temperatures, space)

    found = list(map(Gate, *table[:3, : state[moves.COUNT]].tolist()))
    gates = [*live_gates(found, int(state[moves.GARBAGE])), *nots(int(state[moves.OWED]))]
    if positive_only:
        gates = positive_in_order(gates)
    return [local.widen(gate) for gate in gates]


def _run_pass(circuit: Circuit, context: Context) -> Circuit:
    garbage = circuit.garbage if context.dont_cares else 0
    result = anneal(
        circuit, context.target, context.seed, context.steps.annealing, garbage, context.loose
    )
    if not context.dont_cares:
        return result
    # The price leaves out the NOT gates that garbage and loose constants absorb.
    return choose_constants(live(result), context.target.library, context.loose)


ANNEALING = Pass(
    "annealing",
    "annealing",
    "Exchange, factor and pass gates at random.",
    _run_pass,
    searches=True,
)
