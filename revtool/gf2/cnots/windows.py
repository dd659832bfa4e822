"""Shorten a CNOT circuit by solving windows of it again.

A window is some gates that can be brought together. A new circuit for it is taken if it is no
longer, so the circuit drifts, and other gates come to meet (after Xiang, Zeng, Lin, Bao and Zhang,
"Optimizing implementations of linear layers", 2020).

Cost: the steps that it is given.
"""

import random
from collections.abc import Sequence

from revtool.gf2.cnots import beam
from revtool.gf2.cnots.circuits import Cnot, Cnots, in_order, plain, rows_after
from revtool.gf2.cnots.elimination import eliminated
from revtool.gf2.cnots.moves import Measure
from revtool.runtime import progress

# No one measure suits all matrices. A low power does best on a dense one.
_POWERS, _INVERSES = (0.5, 0, -0.5, 1), (0.3, 0, 1)
_BEAM = 2  # Many narrow searches gain more than a few wide ones.
# Cutting out a window takes as long as so many steps, and so many for each gate of the circuit.
_OVERHEAD, _OVERHEAD_PER_GATE = 20_000, 50
_MOST_LINES = 64  # of a window
_SPREADING = 0.3  # This is the chance that a window takes in a gate which shares no line with it.


def measures(any_order: bool) -> list[Measure]:
    """In the order in which to try them, where the steps do not allow all."""
    orders = [False] if any_order else [True, False]
    return [Measure(p, i, keeps) for i in _INVERSES for p in _POWERS for keeps in orders]


def searched(
    rows: Sequence[int], any_order: bool, measure: Measure, width: int, depth: int, seed: int
) -> Cnots:
    """By one beam search of this width. Elimination finishes what that leaves."""
    start, rest, end = beam.reduced(rows, measure, width, depth, seed)
    n, middle = len(rows), eliminated(rest, any_order or not measure.keeps_order)
    whole = plain(start, n).then(middle).then(plain(end, n))
    return whole if any_order else in_order(whole)


def shortened(circuit: Cnots, steps: int, seed: int, any_order: bool) -> Cnots:
    draw, width, done = random.Random(seed), len(circuit.places), 0
    choices = measures(any_order)
    while done < steps and len(circuit.pairs) > 2:
        progress.report("shortening CNOTs", done, steps)
        before, window, after = _split(circuit.pairs, width, draw)
        lines = sorted({line for pair in window for line in pair})
        done += _OVERHEAD + _OVERHEAD_PER_GATE * len(circuit.pairs)
        if len(window) < len(lines):
            continue
        done += _BEAM * len(window) * len(lines) ** 2
        local = {line: i for i, line in enumerate(lines)}
        rows = rows_after(((local[a], local[b]) for a, b in window), len(lines))
        new = searched(
            rows, any_order, draw.choice(choices), _BEAM, len(window), draw.getrandbits(32)
        )
        if len(new.pairs) <= len(window):
            circuit = (
                plain(before, width).then(new.on(lines, width)).then(Cnots(after, circuit.places))
            )
    return circuit


def _split(pairs: list[Cnot], width: int, draw: random.Random) -> tuple[list[Cnot], ...]:
    """The gates before a random window, in it, and after it."""
    step = draw.choice((1, -1))
    ordered = pairs[::step]
    first = draw.randrange(len(pairs) - 1)
    most_lines = 3 + int(min(width, _MOST_LINES) * draw.random() * draw.random())
    window, later, lines = list[Cnot](), list[Cnot](), set[int]()
    earlier = ordered[:first]
    read = written = 0  # by the gates that come later
    for control, target in ordered[first:]:
        is_free = not (written >> control | read >> target) & 1
        new = (control not in lines) + (target not in lines)
        if (
            is_free
            and len(lines) + new <= most_lines
            and (new < 2 or not lines or draw.random() < _SPREADING)
        ):
            window.append((control, target))
            lines.update((control, target))
        elif is_free and new == 2:
            earlier.append((control, target))
        else:
            later.append((control, target))
            read, written = read | 1 << control, written | 1 << target
    return tuple(part[::step] for part in (earlier, window, later)[::step])
