"""Bit-parallel simulation in a kernel, for work that repays importing numba.

The patterns are cut into blocks small enough for all the lines to stay in the nearest cache.
"""

from collections.abc import Sequence

from revtool.model.gate import Gate
from revtool.runtime import late
from revtool.runtime.arrays import Grid
from revtool.runtime.jit import count_ones, kernel, scratch
from revtool.runtime.parallel import in_parallel

_BLOCK = 128  # words of each line


def simulate(gates: Sequence[Gate], start: Sequence[int], patterns: int) -> list[int]:
    """For Toffoli and Fredkin gates."""
    np = late.numpy
    size = -(-patterns // (64 * _BLOCK)) * 8 * _BLOCK
    data = b"".join(signal.to_bytes(size, "little") for signal in start)
    blocks = np.frombuffer(data, np.int64).reshape(len(start), -1, _BLOCK).swapaxes(0, 1).copy()
    table = np.array([gate[:3] for gate in gates], np.int64)
    in_parallel("verifying", lambda block: _apply(table, block), list(blocks))
    ends = (int.from_bytes(line.tobytes(), "little") for line in blocks.swapaxes(0, 1))
    return [signal & (1 << patterns) - 1 for signal in ends]


@kernel
def _apply(gates: Grid, state: Grid) -> None:
    words, fires = _BLOCK, scratch(_BLOCK)
    for g in range(len(gates)):
        targets, negative = gates[g, 0], gates[g, 2]
        first = count_ones((targets & -targets) - 1)
        second = count_ones((targets & targets - 1) - 1) if count_ones(targets) > 1 else first
        for w in range(words):
            fires[w] = state[first, w] ^ state[second, w] if first != second else -1
        controls = gates[g, 1] | negative
        while controls:
            line = count_ones((controls & -controls) - 1)
            controls &= controls - 1
            invert = -(negative >> line & 1)
            for w in range(words):
                fires[w] &= state[line, w] ^ invert
        for w in range(words):
            state[first, w] ^= fires[w]
        for w in range(words * (first != second)):
            state[second, w] ^= fires[w]
