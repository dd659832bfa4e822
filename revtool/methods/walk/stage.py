"""One stage of the walk method. `__init__.py` explains the method.

Here line k is the target, and a signal has a bit for each state of the k lines before it.
"""

import random
from collections.abc import Iterator, Sequence

from revtool.gf2.spans import Span
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.gate import Gate

_RELATIONS = 3  # A step on k lines brings at most k minus this many new products.
_TRIES = 3  # This many random gates are tried for a step that brings the most products.
_PATIENCE = 4  # After this many steps that bring nothing, the walk uses the settled lines too.
_TOFFOLI = 5  # its quantum cost, against 1 for a CNOT
_SHORT = 24  # A relation among more columns than this changes too many steps to be a gain.
_SWEEPS = 3


class Walk:
    """Random Toffoli gates on k lines, and the products that they offer line k on the way.

    The span has the `free` signals, the lines, and 1. Then come k columns for each step: the line
    that it made times each other line, and in its own place that line alone.
    """

    def __init__(self, lines: int, free: Sequence[int], draw: random.Random) -> None:
        self._lines, self._draw, self._free = lines, draw, len(free)
        self._signals = counting_signals(lines)[::-1]
        self.span = Span([*free, *self._signals, ones(1 << lines)])
        self.steps: list[Gate] = []
        self._undone: dict[int, list[Gate]] = {}  # after so many steps

    def step(self, targets: int) -> list[int]:
        """Take the best of a few gates onto the first so many lines. Gives its products."""
        span, count = self.span, self.span.count
        enough = min(self._lines - _RELATIONS, ones(self._lines) - span.rank)
        gains: dict[Gate, int] = {}
        for gate in self._proposals(targets):
            gains[gate] = sum(map(span.add, self._products(gate)))
            if gains[gate] >= enough:
                break
            span.forget(count)
        else:
            gate = max(gains, key=gains.__getitem__)
            for product in self._products(gate):
                span.add(product)
        products = self._products(gate)
        self._apply(gate)
        self.steps.append(gate)
        return products

    def go_back(self, start: int) -> None:
        """Undo the steps from this one on."""
        self._undone.setdefault(len(self.steps), []).extend(back := self.steps[start:][::-1])
        for gate in back:
            self._apply(gate)

    def gates(self, signal: int) -> list[Gate]:
        """The walk, with the gates that add the signal to line k, but for some free signals."""
        k = self._lines
        chosen = self._lightened(self.span.reduced(signal)[1]) >> self._free
        gates = [Gate(1 << k, 1 << line & ones(k)) for line in members(chosen & ones(k + 1))]
        for i, step in enumerate(self.steps):
            gates += [step, *_adding(step.targets, chosen >> k + 1 + i * k & ones(k), k)]
            gates += self._undone.get(i + 1, ())
        return gates

    def _proposals(self, targets: int) -> Iterator[Gate]:
        """Every other one reads the line made last, so that the degree grows quickly."""
        last = self.steps[-1].targets.bit_length() - 1 if self.steps else self._lines - 1
        for turn in range(_TRIES):
            target = self._draw.choice([line for line in range(targets) if line != last])
            a, b = self._draw.sample([x for x in range(self._lines) if x not in (target, last)], 2)
            yield Gate(1 << target, mask_of([a, b if turn % 2 else last]))

    def _made(self, gate: Gate) -> int:
        a, b = members(gate.positive)
        return self._signals[gate.targets.bit_length() - 1] ^ self._signals[a] & self._signals[b]

    def _products(self, gate: Gate) -> list[int]:
        made = self._made(gate)
        return [made if gate.targets >> i & 1 else made & x for i, x in enumerate(self._signals)]

    def _apply(self, gate: Gate) -> None:
        self._signals[gate.targets.bit_length() - 1] = self._made(gate)

    def _lightened(self, chosen: int) -> int:
        """Columns with the same sum and cheaper gates, by descent along the relations."""
        k, first = self._lines, self._free + self._lines + 1

        def price(columns: int, steps: Sequence[int]) -> int:
            others = (columns >> first + i * k & ones(k) & ~self.steps[i].targets for i in steps)
            return sum(_TOFFOLI + 2 * (each.bit_count() - 1) for each in others if each)

        moves = [
            (relation, sorted({i // k for i in members(relation >> first)}))
            for relation in self.span.relations
            if (relation >> first).bit_count() <= _SHORT
        ]
        for relation, steps in moves * _SWEEPS:
            tie = self._draw.getrandbits(1)
            if price(chosen ^ relation, steps) < price(chosen, steps) + tie:
                chosen ^= relation
        return chosen


def stage(
    signal: int, lines: int, unsettled: int, free: Sequence[int], draw: random.Random
) -> list[Gate]:
    """Gates that add the signal, and any of the `free` ones, to the line after these `lines`.

    They may leave the first `unsettled` lines scrambled, and restore the others.
    """
    is_odd = signal.bit_count() % 2 and not any(each.bit_count() % 2 for each in free)
    signal ^= is_odd << ones(lines)
    walk = Walk(lines, free, draw)
    if unsettled > 1:
        # Steps that leave the settled lines alone flip an even number of rows of each block.
        blocks = Span(_parities(each, lines, unsettled) for each in free)
        while _parities(signal, lines, unsettled) not in blocks:
            for product in walk.step(lines):
                blocks.add(_parities(product, lines, unsettled))
        walk.go_back(0)
        idle = 0
        while idle < _PATIENCE and signal not in walk.span:
            rank = walk.span.rank
            walk.step(unsettled)
            idle += walk.span.rank == rank
    start = len(walk.steps)
    while signal not in walk.span:
        walk.step(lines)
    walk.go_back(start)
    return [Gate(1 << lines, ones(lines))] * is_odd + walk.gates(signal)


def _parities(signal: int, lines: int, low: int) -> int:
    """The parity of each block of rows that differ only on the `low` first lines."""
    for line in range(low):
        signal ^= signal >> (1 << line)
    return signal & ones(1 << lines) // ones(1 << low)


def _adding(made: int, columns: int, k: int) -> list[Gate]:
    """Add to line k the line just made times a sum of others, which CNOTs gather on one of them."""
    if not (others := columns & ~made):
        return [Gate(1 << k, made)] * bool(columns)
    holder = others & -others
    cnots = [Gate(holder, 1 << line) for line in members(others ^ holder)]
    negative = holder * bool(columns & made)
    return [*cnots, Gate(1 << k, made | holder ^ negative, negative), *cnots]
