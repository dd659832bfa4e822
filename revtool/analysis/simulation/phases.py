"""Check Clifford and T gates against the Toffoli gates that they stand for, phases and all.

Started on a basis state, revtool's circuits stay simple. A Hadamard gate turns a line, which then
holds a variable u with the amplitudes 1 and w^k, for the eighth root of unity w. Each line holds a
value plus at most one such variable. So all the patterns can run at once, as signals. A phase is
three signals, the bits of its eighths. Anything else that a gate would make is refused.

A measurement of a turned line has either outcome, so the phase that each pattern gets on a
1 is kept, and must have become the same for all by the time that its bit is used again.

Cost: a few operations on signals for each gate.
"""

import random
from collections.abc import Collection
from functools import reduce
from operator import and_

from revtool.analysis.simulation.simulate import load
from revtool.model.bits import counting_signals, ones
from revtool.model.gate import Kind
from revtool.model.ladder import controls_among
from revtool.model.pins import pins_of
from revtool.model.quantum import EIGHTHS, LARGE, CliffordT, Operation

EXHAUSTIVE_LINES = 16
_SAMPLES = 1024

Phase = tuple[int, int, int]


class _StrayError(Exception):
    """The circuit has left the states that can be followed here."""


def agrees(circuit: CliffordT, known: Collection[int]) -> bool:
    """The `known` lines start at their constants. With few enough others, this is a proof."""
    lines = circuit.source.lines
    free = [line for line in range(len(lines)) if line not in known]
    if len(free) <= EXHAUSTIVE_LINES:
        everywhere, signals = ones(1 << len(free)), counting_signals(len(free))
    else:
        draw = random.Random(0)
        everywhere, signals = ones(_SAMPLES), [draw.getrandbits(_SAMPLES) for _ in free]
    expected = load(lines, free, signals, everywhere)
    state = _State(list(expected), everywhere)
    sign = 0
    for (target,), controls, _, kind, _ in pins_of(circuit.source.gates):
        fires = everywhere
        for line in controls:
            fires &= expected[line]
        if kind is Kind.Z:
            sign ^= fires & expected[target]
        else:
            expected[target] ^= fires
    try:
        for operation in circuit.operations:
            state.apply(operation)
    except _StrayError:
        return False
    return state.is_plainly(expected, sign)


def _plus(phase: Phase, eighths: int, where: int) -> Phase:
    low, middle, high = phase
    one, two, four = (where if eighths >> bit & 1 else 0 for bit in range(3))
    carry = low & one
    return low ^ one, middle ^ two ^ carry, high ^ four ^ (middle & two | carry & (middle ^ two))


class _State:
    def __init__(self, values: list[int], everywhere: int) -> None:
        self._values, self._everywhere = values, everywhere
        self._phase: Phase = (0, 0, 0)
        self._turned: dict[int, Phase] = {}  # by the line whose variable it is
        self._holders: dict[int, int] = {}  # for each line that holds a variable, whose that is
        self._measured: set[int] = set()  # lines that hold an outcome
        self._signs: dict[int, int] = {}  # by bit: where an outcome of 1 leaves a minus

    def is_plainly(self, values: list[int], sign: int) -> bool:
        is_settled = set(self._signs.values()) <= {0, self._everywhere}
        is_open = self._turned or self._measured or self._phase != (0, 0, sign)
        return is_settled and not is_open and self._values == values

    def apply(self, operation: Operation) -> None:
        name, lines, bit = operation
        line = lines[-1]
        if name == "reset" and line in self._measured:
            self._measured.remove(line)
            self._values[line] = 0
        elif not self._measured.isdisjoint(lines):
            raise _StrayError
        elif name == "measure" and bit is not None:
            if self._signs.get(bit, 0) not in (0, self._everywhere):
                raise _StrayError
            self._signs[bit] = self._sign(line)
            self._measured.add(line)
        elif name in ("z", "cz") and bit in self._signs:
            self._signs[bit] ^= self._value(lines[0]) & self._value(line)
        elif bit is not None:
            raise _StrayError
        elif name == "h":
            self._hadamard(line)
        elif name == "x":
            self._values[line] ^= self._everywhere
        elif name == "cx":
            self._add(*lines)
        elif name == LARGE:
            values = [self._value(each) for each in lines]  # No line of a ladder may be turned.
            controls = controls_among(len(lines))
            self._values[lines[controls]] ^= reduce(and_, values[:controls])
        elif name == "cz":
            self._turn(line, 4, self._value(lines[0]))
        elif name in EIGHTHS:
            self._turn(line, EIGHTHS[name], self._everywhere)
        else:
            raise _StrayError

    def _value(self, line: int) -> int:
        if line in self._holders:
            raise _StrayError
        return self._values[line]

    def _add(self, control: int, target: int) -> None:
        self._values[target] ^= self._values[control]
        if (variable := self._holders.get(control)) is None:
            return
        if target not in self._holders:
            self._holders[target] = variable
        elif self._holders.pop(target) != variable:
            raise _StrayError

    def _hadamard(self, line: int) -> None:
        if line not in self._holders and line not in self._turned:
            self._turned[line], self._holders[line] = (0, 0, self._values[line]), line
            self._values[line] = 0
        elif self._alone(line)[:2] == (0, self._everywhere):  # |0> + i |1> gives w (|0> - i |1>)
            self._phase = _plus(_plus(self._phase, 1, self._everywhere), 6, self._turned[line][2])
            self._turn(line, 4, self._everywhere)
        else:
            self._values[line] = self._sign(line)

    def _sign(self, line: int) -> int:
        """Where the line is |0> - |1>. Everywhere else it must be |0> + |1>."""
        low, middle, high = self._alone(line)
        if low or middle:
            raise _StrayError
        del self._turned[line], self._holders[line]
        return high

    def _turn(self, line: int, eighths: int, where: int) -> None:
        ones = where & self._values[line]
        self._phase = _plus(self._phase, eighths, ones)
        if (variable := self._holders.get(line)) is not None:
            turned = _plus(self._turned[variable], eighths, where ^ ones)
            self._turned[variable] = _plus(turned, -eighths % 8, ones)

    def _alone(self, line: int) -> Phase:
        """The phase of a line that is the only one to hold its variable. Its value becomes 0."""
        if [x for x, variable in self._holders.items() if variable == line] != [line]:
            raise _StrayError
        # Where the value is 1, |1> + w^k |0> is w^k (|0> + w^-k |1>).
        (low, middle, high), where = self._turned[line], self._values[line]
        for eighths, signal in ((1, low), (2, middle), (4, high)):
            self._phase = _plus(self._phase, eighths, signal & where)
        self._turned[line] = low, middle ^ low & where, high ^ (low | middle) & where
        self._values[line] = 0
        return self._turned[line]
