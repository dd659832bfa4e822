"""Simulate gates that turn by quarters, on every input of a few lines at once."""

from collections.abc import Collection

from revtool.lowering.turns import NOT, Turn, V
from revtool.model.bits import counting_signals, ones


class Signals:
    """Each line has two: the high and the low bit of its count of quarter turns."""

    def __init__(self, width: int, zeros: Collection[int] = ()) -> None:
        starts = counting_signals(width)
        self.state = [(0 if i in zeros else high, 0) for i, high in enumerate(starts)]
        self._everywhere = ones(1 << width)

    def apply(self, gate: Turn) -> bool:
        """False, and nothing changes, if a control is not Boolean."""
        fires = self._everywhere
        for literal in gate.controls:
            high, low = self.state[literal >> 1]
            if low:
                return False
            fires &= high ^ self._everywhere if literal & 1 else high
        high, low = self.state[gate.target]
        if gate.quarters == NOT:
            self.state[gate.target] = high ^ fires, low
        else:
            carry = fires & (low if gate.quarters == V else low ^ fires)
            self.state[gate.target] = high ^ carry, low ^ fires
        return True

    @property
    def is_boolean(self) -> bool:
        return not any(low for _, low in self.state)
