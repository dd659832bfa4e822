"""Simulate a netlist in a kernel, to find the nodes that may be equal."""

from collections.abc import Sequence

from revtool.model.xag import XOR, Xag
from revtool.runtime import late
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import kernel

_MIXER = 0x2545F4914F6CDD1D  # odd, so that multiplying by it loses nothing
_ROUNDS = 512  # of 64 patterns each


def as_array(xag: Xag) -> Grid:
    """A row for each node that is no input: its kind and its two literals."""
    return late.numpy.array(xag.nodes, "int64").reshape(-1, 3)


@kernel
def simulate(nodes: Grid, values: Row) -> None:
    """Fill in a word for each node, after those of the constant and the inputs."""
    first = len(values) - len(nodes)
    for i in range(len(nodes)):
        a = values[nodes[i, 1] >> 1] ^ -(nodes[i, 1] & 1)
        b = values[nodes[i, 2] >> 1] ^ -(nodes[i, 2] & 1)
        values[first + i] = a ^ b if nodes[i, 0] == XOR else a & b


@kernel
def _absorb(keys: Row, values: Row, phases: Row) -> None:
    for node in range(len(keys)):
        mixed = (keys[node] ^ values[node] ^ phases[node]) * _MIXER
        keys[node] = mixed ^ (mixed >> 29 & (1 << 35) - 1)


class Signatures:
    """Nodes that are equal or complementary have equal `keys`. `phases` tells which."""

    def __init__(self, xag: Xag) -> None:
        self._nodes, self._inputs = as_array(xag), xag.inputs
        self._outputs = late.numpy.array(xag.outputs, "int64")
        self._draw = late.numpy.random.default_rng(0)
        self._values = late.numpy.zeros(xag.first + len(self._nodes), "int64")
        simulate(self._nodes, self._values)
        self.phases = self._values.copy()
        self.keys = late.numpy.zeros_like(self._values)
        self.examples: dict[int, list[int]] = {}  # for an output, an input on which it holds
        for turn in range(_ROUNDS):
            self.add(self._patterns(turn))

    def add(self, words: Row) -> None:
        """Take in 64 patterns, given as a word for each input."""
        self._values[1 : self._inputs + 1] = words
        simulate(self._nodes, self._values)
        _absorb(self.keys, self._values, self.phases)
        ends = self._values[self._outputs >> 1] ^ -(self._outputs & 1)
        for output in set(late.numpy.flatnonzero(ends).tolist()) - self.examples.keys():
            word = int(ends[output])
            self.examples[output] = (words >> (word & -word).bit_length() - 1 & 1).tolist()

    def add_signals(self, signals: Sequence[int], width: int) -> None:
        size = (width + 63) // 64
        data = b"".join(signal.to_bytes(8 * size, "little") for signal in signals)
        for words in late.numpy.frombuffer(data, "<i8").reshape(self._inputs, size).T:
            self.add(words)

    def add_near(self, known: dict[int, bool]) -> None:
        """Take in a pattern with these values of inputs, and others that are one input away."""
        words = self._random()
        places = late.numpy.array(list(known), "int64")
        words[places] = -late.numpy.array(list(known.values()), "int64")
        if known:
            words[self._draw.choice(places, 63)] ^= 1 << late.numpy.arange(1, 64, dtype="int64")
        self.add(words)

    def _random(self) -> Row:
        return self._draw.integers(-1 << 63, 1 << 63, self._inputs, "int64")

    def _patterns(self, turn: int) -> Row:
        """Even patterns, lopsided ones, and runs of equal bits, which make long carries."""
        words = self._random()
        for _ in range(turn % 7):
            words &= self._random()
        return late.numpy.bitwise_xor.accumulate(words) if turn % 3 else words ^ -(turn & 1)
