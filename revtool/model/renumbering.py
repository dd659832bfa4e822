"""Work on just the lines that some gates touch."""

from collections.abc import Iterable

from revtool.model.bits import mask_of, members, ones
from revtool.model.gate import Gate, moved


class Renumbering:
    """The lines that some gates touch, and any `extra` ones, numbered from 0."""

    def __init__(self, gates: Iterable[Gate], extra: int = 0) -> None:
        for gate in gates:
            extra |= gate.targets | gate.controls
        self.mask, self.lines = extra, list(members(extra))
        self.width = len(self.lines)
        self._is_same = extra == ones(self.width)
        self._local = {line: i for i, line in enumerate(self.lines)}

    def narrow_mask(self, mask: int) -> int:
        return mask_of(self._local[line] for line in members(mask & self.mask))

    def narrow(self, gate: Gate) -> Gate:
        return gate if self._is_same else moved(gate, self._local)

    def widen(self, gate: Gate) -> Gate:
        return gate if self._is_same else moved(gate, self.lines)
