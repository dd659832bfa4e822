"""Simulated annealing on NCV gates, with the table of three lines as its templates.

A move gathers a few gates on three lines, by the rule of the dependency graph, and replaces them
by a random one of their shortest circuits. Some moves end that circuit in a random gate, which may
make it longer. So every identity on three lines is a template, and none is listed.

A long circuit is cut into windows on few enough lines that each result is proved on all its inputs.
A line may enter a window halfway through a turn, so the new gates may read only the lines that the
old ones read, or that are known to be Boolean.

Cost: the moves that the effort allows, spread over windows that run in parallel.
"""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from revtool.analysis.equivalence.checks import fault
from revtool.lowering.ncv import moves, table
from revtool.lowering.ncv.signals import Signals
from revtool.lowering.turns import Turn, renumbered, turn
from revtool.model.bits import mask_of, ones
from revtool.runtime.parallel import in_parallel

_WINDOW_LINES = 16  # A window is simulated on every input, with signals of 8 kB.
_WINDOW_GATES = 250  # A move that changes the count takes time in proportion.
_TEMPERATURES = (0.6, 0.25)  # in gates; chosen on random permutations and counters
_MOVES_PER_CALL = 400_000  # keeps Ctrl-C and the progress bar prompt


class Ends(NamedTuple):
    """What is known of the lines at the two ends of some gates."""

    zeros: frozenset[int] = frozenset()  # They start at 0.
    garbage: frozenset[int] = frozenset()


class _Window(NamedTuple):
    gates: list[Turn]  # on the first lines
    lines: list[int]  # those for which they stand
    is_first: bool
    is_whole: bool
    ends: Ends
    seed: int


def annealed(gates: Sequence[Turn], ends: Ends, moves_per_gate: int, seed: int) -> list[Turn]:
    """Every line starts Boolean."""
    draw, rounds = random.Random(seed), max(1, moves_per_gate * _WINDOW_GATES // _MOVES_PER_CALL)
    sweeps = moves_per_gate // (2 * rounds)
    for _ in range(rounds if sweeps else 0):
        windows = list(_windows(gates, ends, draw))
        done = in_parallel("annealing NCV gates", lambda each: _run(each, sweeps), windows)
        gates = [gate for piece in done for gate in piece]
    return list(gates)


def _windows(gates: Sequence[Turn], ends: Ends, draw: random.Random) -> Iterator[_Window]:
    start = 0
    while start < len(gates):
        # The cuts differ from round to round, unless one window holds the whole circuit.
        is_long = len(gates) - start > _WINDOW_GATES
        size = draw.randint(_WINDOW_GATES // 2, _WINDOW_GATES) if is_long else _WINDOW_GATES
        local, places = _first_window(gates[start : start + size])
        is_first, is_last = not start, (start := start + len(local)) == len(gates)
        zeros, garbage = (
            frozenset(place for line, place in places.items() if is_known and line in lines)
            for lines, is_known in zip(ends, (is_first, is_last), strict=True)
        )
        seed = draw.getrandbits(31)
        yield _Window(
            local, list(places), is_first, is_first and is_last, Ends(zeros, garbage), seed
        )


def _first_window(gates: Sequence[Turn]) -> tuple[list[Turn], dict[int, int]]:
    """As many gates as fit, renumbered, and the new number of each line.

    A window ends where no line is turned, if it can, since the next one then gets further.
    """
    places: dict[int, int] = {}
    local = []
    for gate in gates:
        new = [x for x in (gate.target, gate.control) if x >= 0 and x not in places]
        if len(places) + len(new) > _WINDOW_LINES:
            break
        places |= {line: place for place, line in enumerate(new, len(places))}
        local.append(turn(places[gate.target], places.get(gate.control, -1), gate.quarters))
    signals, count, settled = Signals(len(places)), 0, 0
    while count < len(local) and signals.apply(local[count]):
        count += 1
        settled = count if signals.is_boolean else settled
    return local[: settled if 2 * settled > count else count], places


def _run(window: _Window, sweeps: int) -> list[Turn]:
    gates, width = window.gates, len(window.lines)
    if len(gates) > 1 and width >= table.LINES:
        rows = np.zeros((2 * len(gates) + moves.ROOM, 3), np.int64)
        rows[: len(gates)] = [(gate.target, gate.control, gate.quarters) for gate in gates]
        state = np.zeros(7, np.int64)
        state[moves.COUNT], state[moves.LINES] = len(gates), ones(width)
        state[moves.EVEN_BEFORE] = ones(width) * window.is_first
        state[moves.EVEN_AFTER] = ones(width) * (
            window.is_whole and _end_of(window, gates).is_boolean
        )
        state[moves.ZEROS], state[moves.GARBAGE] = map(mask_of, window.ends)
        state[moves.RANDOM_STATE] = window.seed
        space = np.empty((2, *rows.shape), np.int64)
        moves.anneal(rows, state, table.sizes(), table.GATES, sweeps, _TEMPERATURES, space)
        gates = [turn(*row) for row in rows[: state[moves.COUNT]].tolist()]
        _check(window, gates)
    return renumbered(gates, window.lines)


def _end_of(window: _Window, gates: Sequence[Turn], zeros: frozenset[int] = frozenset()) -> Signals:
    signals = Signals(len(window.lines), zeros)
    if not all(map(signals.apply, gates)):
        raise fault()
    return signals


def _check(window: _Window, gates: Sequence[Turn]) -> None:
    zeros, garbage = window.ends
    ours, theirs = (_end_of(window, each, zeros).state for each in (gates, window.gates))
    for line, (new, old) in enumerate(zip(ours, theirs, strict=True)):
        if new[1] != old[1] or (new[0] != old[0] and line not in garbage):
            raise fault()
    read = {-1, *(gate.control for gate in window.gates)}
    if not (window.is_first or all(gate.control in read for gate in gates)):
        raise fault()
