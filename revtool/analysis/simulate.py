"""Bit-parallel simulation.

Each line is a signal: one integer with a bit for every input pattern. A gate then costs one
integer operation per line that it touches, for all the patterns together.
"""

from collections.abc import Iterable, Sequence

from revtool.model.bits import members
from revtool.model.circuit import Gate, Line


def load(lines: Sequence[Line], signals: Iterable[int], everywhere: int) -> list[int]:
    """The start state: signals on the input lines in order, and constants on the rest."""
    free = iter(signals)
    return [next(free) if line.constant is None else everywhere * line.constant for line in lines]


def firing(gate: Gate, state: Sequence[int], everywhere: int) -> int:
    """The patterns under which the gate's controls hold."""
    fires = everywhere
    for line in members(gate.positive):
        fires &= state[line]
    for line in members(gate.negative):
        fires ^= fires & state[line]
    return fires


def apply(gate: Gate, state: list[int], everywhere: int) -> None:
    flips = firing(gate, state, everywhere)
    targets = list(members(gate.targets))
    if gate.is_fredkin:
        flips &= state[targets[0]] ^ state[targets[1]]
    for line in targets:
        state[line] ^= flips


def simulate(gates: Iterable[Gate], start: Sequence[int], everywhere: int) -> list[int]:
    state = list(start)
    for gate in gates:
        apply(gate, state, everywhere)
    return state
