"""What each gate of a circuit reads and leaves, as values that are equal only if proved so.

A value is a literal: twice a number, plus 1 for its complement, with 0 and 1 for the constants.
With few free lines the number is the truth table. Otherwise it is a node of a graph in which sums
cancel however they are grouped, which is enough to see that a value has been uncomputed.

Cost: about linear in the gates.
"""

from collections.abc import Collection
from typing import NamedTuple

from revtool.analysis.equivalence.regrouping import Regrouping
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Circuit
from revtool.model.pins import pins_of
from revtool.model.xag import TRUE

_TABLED_LINES = 12
_TABLED_BITS = 1 << 29  # gates times rows


class Trace(NamedTuple):
    target: int
    controls: tuple[int, ...]
    before: int  # the target's value
    after: int
    factors: tuple[int, ...]  # the controls' values and, if there are two, their sum


class _Tables:
    def __init__(self, inputs: int) -> None:
        self.inputs = [2 * signal for signal in counting_signals(inputs)]
        self._complement = 2 * ones(1 << inputs) + 1

    def xor(self, a: int, b: int) -> int:
        return a ^ b

    def and_(self, a: int, b: int) -> int:
        """Each is 0 in the first row, so a literal's number is its table if it is not negated."""
        product = (a ^ self._complement * (a & 1)) & (b ^ self._complement * (b & 1))
        return product ^ self._complement * (a & b & 1)


class _Graph(Regrouping):
    def and_(self, a: int, b: int) -> int:
        """Multiplied out, so that a b and a (not b) are seen to add up to a."""
        product = self.xor(super().and_(a & ~1, b & ~1), (b & ~1) * (a & 1))
        return self.xor(product, a * (b & 1))


def traced(circuit: Circuit, known: Collection[int]) -> list[Trace]:
    """The gates are NOT, CNOT and Toffoli gates. The `known` lines start at their constants."""
    free = [line for line in range(len(circuit.lines)) if line not in known]
    is_small = len(free) <= _TABLED_LINES and len(circuit.gates) << len(free) <= _TABLED_BITS
    values = (_Tables if is_small else _Graph)(len(free))
    state, traces = [line.constant or 0 for line in circuit.lines], []
    for line, value in zip(free, values.inputs, strict=True):
        state[line] = value
    for (target,), controls, *_ in pins_of(circuit.gates):
        factors = tuple(state[line] for line in controls)
        product = factors[0] if factors else TRUE
        if len(factors) == 2:
            product, factors = values.and_(*factors), (*factors, values.xor(*factors))
        before, state[target] = state[target], values.xor(state[target], product)
        traces.append(Trace(target, controls, before, state[target], factors))
    return traces
