"""What each gate of a circuit reads and leaves, as values that are equal only if proved so.

Cost: about linear in the gates.
"""

from collections.abc import Collection
from typing import NamedTuple

from revtool.model.algebra import Algebra, algebra_for
from revtool.model.circuit import Circuit
from revtool.model.gate import Kind
from revtool.model.pins import pins_of
from revtool.model.xag import TRUE

SIGN = -1  # The target of a Z gate, which reads all its lines.


class Trace(NamedTuple):
    target: int
    controls: tuple[int, ...]
    before: int  # the target's value
    after: int
    factors: tuple[int, ...]  # the controls' values and, if there are two, their sum

    @property
    def is_toffoli(self) -> bool:
        return len(self.factors) == 3


class Tracing(NamedTuple):
    traces: list[Trace]
    algebra: Algebra  # of their values
    start: list[int]  # the value of each line


def traced(circuit: Circuit, known: Collection[int]) -> Tracing:
    """The gates are those of `nct`. The `known` lines start at their constants."""
    free = [line for line in range(len(circuit.lines)) if line not in known]
    values = algebra_for(len(free), len(circuit.gates))
    state, traces = [line.constant or 0 for line in circuit.lines], []
    for line, value in zip(free, values.inputs, strict=True):
        state[line] = value
    start = list(state)
    for (target,), controls, _, kind, _ in pins_of(circuit.gates):
        if kind is Kind.Z:
            traces.append(Trace(SIGN, (*controls, target), TRUE, TRUE, ()))
            continue
        factors = tuple(state[line] for line in controls)
        product = factors[0] if factors else TRUE
        if len(factors) == 2:
            product, factors = values.and_(*factors), (*factors, values.xor(*factors))
        before, state[target] = state[target], values.xor(state[target], product)
        traces.append(Trace(target, controls, before, state[target], factors))
    return Tracing(traces, values, start)
