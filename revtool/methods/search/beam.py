"""The beam search itself, on signals. `__init__.py` explains the method."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np

from revtool.embedding.words import Words
from revtool.methods.search import spectra
from revtool.model.gate import Gate
from revtool.model.target import CostModel
from revtool.runtime import progress

_TERM_COST = 5  # Each Reed-Muller term that is left is reckoned at this quantum cost.
_DEPTH = 200  # gates
_MOST_SCORES = 1 << 25  # which bounds the memory
# Rather than a narrower beam, use fewer controls. The second is for large gates at both ends.
_LEAST_BEAM = (2, 6)


class Task(NamedTuple):
    """Turn the signals into the goals. Input i is line i, and bit i of a pattern's number."""

    signals: tuple[int, ...]
    goals: tuple[int, ...]
    inputs: int
    start_targets: int  # the inputs that a gate at the start may flip
    use_ends: bool


class Reached(NamedTuple):
    front: list[Gate]
    back: list[Gate]  # in the order of the circuit
    signals: list[int]
    terms: int


class _Moves(NamedTuple):
    ends: Words
    starts: Words
    gates: Words  # for each column of scores: is at the end, target, positive, negative
    tolls: spectra.Scores


@lru_cache(maxsize=64)  # a request for negative controls also solves the one without
def explore(
    task: Task, negative: bool, objective: CostModel, steps: int, widest: int, patience: int
) -> list[Reached]:
    """The best state at each level that set a new low. It stops after `patience` with none."""
    lines, goal = len(task.signals), _spectra(task.goals, task.inputs)
    states = _spectra(task.signals, task.inputs)[None]
    terms = lowest = int(np.bitwise_count((states ^ goal).view(np.uint64)).sum())
    per_level = steps // max(min(terms, 100), 1)
    controls = max(lines, task.inputs) - 1
    while controls > 1:
        if (
            _work(task, controls, negative) * _LEAST_BEAM[task.use_ends and controls > 2]
            <= per_level
        ):
            break
        controls -= 1
    moves = _moves(len(task.signals) * task.use_ends, task.inputs, controls, negative, objective)
    beam = per_level // _work(task, controls, negative)
    beam = max(1, min(beam, widest, _MOST_SCORES // len(moves.gates)))
    mixer = np.random.default_rng(0).integers(1, 1 << 62, (2, len(goal))) | 1

    history: list[tuple[Words, Words]] = []
    reached: list[Reached] = []
    seen, spent, idle = set(_hashes(states, mixer).tolist()), np.zeros(1, np.int32), 0
    levels = min(_DEPTH, 2 * steps // (beam * _work(task, controls, negative)))
    while lowest and len(history) < levels and idle < patience:
        progress.report("searching", terms - lowest, terms)
        scores = _scores(states, goal, task, moves)
        parents, chosen = _best(scores, moves.tolls, spent, 4 * beam + 8)
        children = states[parents]
        spectra.apply(children, lines, task.inputs, moves.gates[chosen], _changes(task, goal))
        hashes = _hashes(children, mixer)
        firsts = np.sort(np.unique(hashes, return_index=True)[1])
        kept = firsts[[value not in seen for value in hashes[firsts].tolist()]][:beam]
        if not len(kept):
            break
        seen.update(hashes[kept].tolist())
        parents, chosen, states = parents[kept], chosen[kept], children[kept]
        spent = spent[parents] + moves.tolls[chosen]
        history.append((parents, moves.gates[chosen]))
        left = scores[parents, chosen]
        best, idle = int(np.argmin(left)), idle + 1
        if left[best] < lowest:
            lowest, idle = int(left[best]), 0
            signals = _signals(states[best], lines, task.inputs)
            reached.append(Reached(*_trace(history, best), signals, lowest))
    return reached


def _work(task: Task, controls: int, negative: bool) -> int:
    """The steps to score one state's moves."""
    lines, words = len(task.signals), max(1, 1 << task.inputs >> 6)

    def cubes(among: int) -> int:
        return sum(comb(among, k) << k * negative for k in range(controls + 1))

    ends = cubes(lines) * ((task.inputs + lines) * (words + 8) // 4 + 8 * lines) * task.use_ends
    starts = cubes(task.inputs - 1) * task.start_targets.bit_count() * (lines * words // 3 + 25)
    return 1500 + ends + starts


@lru_cache(maxsize=4)
def _moves(
    outputs: int, inputs: int, controls: int, negative: bool, objective: CostModel
) -> _Moves:
    def cubes(lines: int, row: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        yield row
        depth, _, _, used, negated = row
        for line in range(used.bit_length(), lines if depth < controls else 0):
            for sign in range(1 + negative):
                yield from cubes(
                    lines, (depth + 1, line, sign, used | 1 << line, negated | sign << line)
                )

    sides = outputs, inputs
    ends, starts = (np.array(list(cubes(lines, (0,) * 5)), np.int64) for lines in sides)
    parts = []
    for at_end, table, lines in ((1, ends, sides[0]), (0, starts, sides[1])):
        used, negated = np.repeat(table[:, 3:], lines, axis=0).T
        targets = np.tile(np.arange(lines), len(table))
        parts.append(np.stack([np.full_like(used, at_end), targets, used ^ negated, negated], 1))
    gates = np.concatenate(parts)
    sizes = np.bitwise_count(gates[:, 2] | gates[:, 3])
    costs = [objective.weights(Gate(1, (2 << k) - 2), max(sides))[0] for k in range(controls + 1)]
    tolls = np.minimum(costs, 1 << 12).astype(np.int32)[sizes] * (not objective.is_uniform)
    return _Moves(ends, starts, gates, tolls)


def _scores(states: Words, goal: Words, task: Task, moves: _Moves) -> spectra.Scores:
    lines, scores = len(task.signals), np.empty((len(states), len(moves.gates)), np.int32)
    if task.use_ends:
        space = np.empty((4, lines + 1, len(goal) // lines), np.int64)
        spectra.score_ends(states, goal, lines, task.inputs, moves.ends, scores, space)
    changes = _changes(task, goal)
    spectra.score_starts(states, goal, task.start_targets, moves.starts, scores, changes)
    return scores


def _changes(task: Task, goal: Words) -> Words:
    return np.empty((task.inputs + 1, len(goal)), np.int64)


def _best(
    scores: spectra.Scores, tolls: spectra.Scores, spent: spectra.Scores, count: int
) -> tuple[Words, Words]:
    """The parents and moves of the best children, in order. Ties fall in a fixed scramble."""
    ranks = (scores * _TERM_COST + tolls + spent[:, None] if tolls.any() else scores).ravel()
    bound = np.partition(ranks, count)[count] if count < len(ranks) else spectra.NO_MOVE
    found = np.flatnonzero(ranks <= min(bound, spectra.NO_MOVE - 1))
    found = found[
        np.argsort(ranks[found].astype(np.int64) << 32 | found * 2654435761 & 0xFFFFFFFF)[:count]
    ]
    return np.divmod(found, scores.shape[1])


def _trace(history: Sequence[tuple[Words, Words]], state: int) -> tuple[list[Gate], list[Gate]]:
    sides: tuple[list[Gate], list[Gate]] = ([], [])
    for parents, moves in reversed(history):
        at_end, target, positive, negative = moves[state].tolist()
        sides[at_end].append(Gate(1 << target, positive, negative))
        state = parents[state]
    return sides[0][::-1], sides[1]


def _hashes(states: Words, mixer: Words) -> Words:
    mixed = (states ^ states >> 31 & 0x1FFFFFFFF) * mixer[0]
    hashes: Words = ((mixed ^ mixed >> 29 & 0x7FFFFFFFF) * mixer[1]).sum(axis=1)
    return hashes


def _spectra(signals: Sequence[int], inputs: int) -> Words:
    data = b"".join(signal.to_bytes(max(8, 1 << inputs >> 3), "little") for signal in signals)
    rows = np.frombuffer(data, "<i8").astype(np.int64).reshape(len(signals), -1)
    for row in rows:
        spectra.transform(row, inputs)
    return rows.ravel()


def _signals(state: Words, lines: int, inputs: int) -> list[int]:
    rows = state.reshape(lines, -1).copy()
    for row in rows:
        spectra.transform(row, inputs)
    return [int.from_bytes(row.astype("<i8").tobytes(), "little") for row in rows]
