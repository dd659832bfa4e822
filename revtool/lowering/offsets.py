"""Choose the sums on which each Toffoli gate takes its T gates, so that more of those cancel.

A Toffoli gate's seven turns fall on the corners of a cube: the sums of a, b and its target u, of
which the empty one needs no gate. The cube may be moved by any value z that the other lines hold,
since the 15 sums of four values need no T gate together (Amy and Mosca, "T-count optimization and
Reed-Muller codes", 2019). That costs the eighth corner, and saves two for each corner that it then
shares with another gate. Each gate in turn moves to where it shares the most.

Cost: the steps that it is given. A step is one T gate looked at.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from typing import NamedTuple

from revtool.gf2.spans import Span
from revtool.lowering.roles import Roles
from revtool.lowering.tracing import Trace, Tracing
from revtool.model.bits import members
from revtool.runtime import progress

PLAIN = -1  # in place of the gate that turned a line, for a value of the controls alone
_SWEEPS = 300  # More sweeps over the gates save next to nothing.
_MOST_LINES = 20  # A sum of more lines takes too many CNOTs for the T gate that it saves.


class Corner(NamedTuple):
    value: int
    lines: frozenset[int]  # whose sum it is


def corners_of(trace: Trace) -> list[Corner]:
    """With no offset: 0, a, a + b and b."""
    (first, second), (a, b, both) = trace.controls, trace.factors
    pairs = (0, ()), (a, (first,)), (both, (first, second)), (b, (second,))
    return [Corner(value, frozenset(lines)) for value, lines in pairs]


class _Gate:
    """A Toffoli gate. Values are words here, whose XOR is the word of their sum."""

    def __init__(self, at: int, since: int, square: list[int], lines: Mapping[int, int]) -> None:
        self.at, self.since, self.square, self.lines = at, since, square, lines
        self.offset, self._reached = 0, dict[int, int | None]()

    @cached_property
    def span(self) -> Span:
        return Span(self.lines.values())

    def offset_to(self, word: int) -> int | None:
        """The one that puts a corner on this value, if the lines allow it."""
        if word not in self._reached:
            rest, lines = self.span.reduced(word)
            is_near = not rest and lines.bit_count() <= _MOST_LINES
            self._reached[word] = min(word ^ x for x in self.square) if is_near else None
        return self._reached[word]

    def lines_for(self, offset: int) -> frozenset[int]:
        """The fewest that give one of its corners."""
        sets = (self.span.reduced(offset ^ x)[1] for x in self.square)
        lines = list(self.lines)
        return frozenset(lines[i] for i in members(min(sets, key=int.bit_count)))


def moved_corners(tracing: Tracing, roles: Roles, steps: int) -> dict[int, list[Corner]]:
    """For the gates that gain by an offset. No line may be measured."""
    algebra, traces = tracing.algebra, tracing.traces
    odd = defaultdict[int, set[int]](set)  # the values that take a T gate, by the turned line
    gates, values = [], {}
    for at, state, turned in _states_at_toffolis(tracing, roles):
        square = [algebra.word(corner.value) for corner in corners_of(traces[at])]
        odd[roles.since(at)] ^= set(square)
        if at not in roles.held:
            odd[PLAIN] ^= set(square)
        # Each gate that may move costs an elimination among the lines.
        if at not in roles.held and len(set(square)) == 4 and (steps := steps - len(state)) > 0:
            values[at] = {line: x for line, x in enumerate(state) if line not in turned}
            words = {line: algebra.word(x) for line, x in values[at].items()}
            gates.append(_Gate(at, roles.since(at), square, words))
    _search(gates, odd, steps)
    found = {}
    for gate in (each for each in gates if each.offset):
        lines = gate.lines_for(gate.offset)
        offset = reduce(algebra.xor, (values[gate.at][line] for line in sorted(lines)))
        corners = corners_of(traces[gate.at])
        found[gate.at] = [Corner(algebra.xor(x, offset), own ^ lines) for x, own in corners]
    return found


def _states_at_toffolis(
    tracing: Tracing, roles: Roles
) -> Iterator[tuple[int, Sequence[int], Collection[int]]]:
    """For each Toffoli gate: its place, the values of the lines, and the lines that are turned."""
    state, turned, lasting = list(tracing.start), set[int](), set(roles.follows.values())
    for at, trace in enumerate(tracing.traces):
        if trace.is_toffoli:
            yield at, state, turned | {trace.target}
            (turned.add if at in lasting else turned.discard)(trace.target)
        state[trace.target] = trace.after


def _search(gates: Sequence[_Gate], odd: defaultdict[int, set[int]], steps: int) -> None:
    """Ties fall at random, so that the cubes wander, and at last to the fewest CNOTs."""
    draw, done = random.Random(0), 0
    for sweep in range(_SWEEPS):
        progress.report("folding phases", done, steps)
        is_last = sweep == _SWEEPS - 1 or 2 * done > steps
        for gate in gates:
            levels = odd[PLAIN], odd[gate.since]
            if (done := done + sum(map(len, levels))) > steps:
                return
            _toggle(gate, levels)
            gains = Counter({0: 1})  # No T gate is needed on the constant 0.
            for word in (*(levels[0] - {0}), *levels[1]):
                if (offset := gate.offset_to(word)) is not None:
                    gains[offset] += 2
            most = max(gains.values())
            best = sorted(offset for offset, gain in gains.items() if gain == most)
            gate.offset = (
                min(best, key=lambda x: len(gate.lines_for(x))) if is_last else draw.choice(best)
            )
            _toggle(gate, levels)
        if is_last:
            return


def _toggle(gate: _Gate, levels: Sequence[set[int]]) -> None:
    for level in levels:
        level.symmetric_difference_update(gate.offset ^ x for x in gate.square)
