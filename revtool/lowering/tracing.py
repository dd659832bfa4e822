"""What each gate of a circuit reads and leaves, as values that are equal only if proved so.

Cost: about linear in the gates.
"""

from collections.abc import Collection
from functools import reduce
from itertools import islice
from typing import NamedTuple

from revtool.model.algebra import Algebra, algebra_for
from revtool.model.circuit import Circuit
from revtool.model.gate import Kind
from revtool.model.ladder import borrowed_lines
from revtool.model.pins import pins_of
from revtool.model.xag import TRUE

SIGN = -1  # The target of a Z gate, which reads all its lines.


class Trace(NamedTuple):
    target: int
    controls: tuple[int, ...]  # For a large gate, these are all the lines of its ladder.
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
    """The gates are those of `nct`, and large ones that have the lines for a ladder.

    The `known` lines start at their constants.
    """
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
        if len(controls) > 2:
            before, state[target] = (
                state[target],
                values.xor(state[target], reduce(values.and_, factors)),
            )
            idle = (x for x in range(len(state)) if x != target and x not in controls)
            lines = (*controls, target, *islice(idle, borrowed_lines(len(controls))))
            traces.append(Trace(target, lines, before, state[target], ()))
            continue
        product = factors[0] if factors else TRUE
        if len(factors) == 2:
            product, factors = values.and_(*factors), (*factors, values.xor(*factors))
        before, state[target] = state[target], values.xor(state[target], product)
        traces.append(Trace(target, controls, before, state[target], factors))
    return Tracing(traces, values, start)
