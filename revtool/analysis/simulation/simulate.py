"""Bit-parallel simulation.

Each line is a signal: one integer with a bit for every input pattern. A gate then costs one
integer operation per line that it touches, for all the patterns together.

A V gate turns its target a quarter of the way round, where NOT turns it half. A second signal
marks the patterns under which a line stands at an odd quarter. That is exact for as long as no
such line is read.
"""

from collections.abc import Iterable, Sequence

from revtool.analysis.simulation import bulk
from revtool.model.bits import members
from revtool.model.errors import NotBooleanError
from revtool.model.gate import Gate, Kind
from revtool.model.limits import WORD_BITS
from revtool.model.line import Line

_BULK_BITS = 1 << 29  # gates times patterns, past which a kernel is worth loading


def load(
    lines: Sequence[Line], input_lines: Iterable[int], signals: Iterable[int], everywhere: int
) -> list[int]:
    """The start state: the signals on the input lines, and the constants on the rest."""
    state = [everywhere if line.constant else 0 for line in lines]
    for line, signal in zip(input_lines, signals, strict=True):
        state[line] = signal
    return state


def firing(gate: Gate, state: Sequence[int], everywhere: int) -> int:
    """The patterns under which the gate's controls hold."""
    fires = everywhere
    for line in members(gate.positive):
        fires &= state[line]
    for line in members(gate.negative):
        fires ^= fires & state[line]
    return fires


def apply(gate: Gate, state: list[int], everywhere: int) -> None:
    """Apply a Toffoli or Fredkin gate."""
    flips = firing(gate, state, everywhere)
    targets = list(members(gate.targets))
    if len(targets) == 2:
        flips &= state[targets[0]] ^ state[targets[1]]
    for line in targets:
        state[line] ^= flips


def simulate(
    gates: Sequence[Gate], start: Sequence[int], everywhere: int, wanted: int = -1
) -> list[int]:
    """The end state, of which the `wanted` lines must be Boolean."""
    patterns = everywhere.bit_length()
    is_large = len(gates) * patterns > _BULK_BITS
    if is_large and len(start) <= WORD_BITS and not any(gate.kind for gate in gates):
        return bulk.simulate(gates, start, patterns)
    state = list(start)
    quarters = [0] * len(state)
    turned = 0  # the lines whose entry in `quarters` is not empty
    for number, gate in enumerate(gates, 1):
        if turned and turned & gate.reads:
            raise NotBooleanError(f"gate {number} reads a line that V gates leave between 0 and 1")
        if not gate.is_v:
            for part in gate.parts():
                apply(part, state, everywhere)
            continue
        line, fires = gate.targets.bit_length() - 1, firing(gate, state, everywhere)
        state[line] ^= fires & (quarters[line] if gate.kind is Kind.V else ~quarters[line])
        quarters[line] ^= fires
        turned = turned | gate.targets if quarters[line] else turned & ~gate.targets
    if turned & wanted:
        raise NotBooleanError("V gates leave an output between 0 and 1, so it has no truth table")
    return state
