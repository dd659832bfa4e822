"""The conditions under which the code at hand runs, and what they tell about ranges."""

from functools import partial, reduce

from revtool.model.program import Op
from revtool.words import idioms
from revtool.words.graph import Graph


class UnsupportedError(Exception):
    """The message reads on from the name of the construct, and ends with the way out."""


class Conditions:
    def __init__(self) -> None:
        self.graph = Graph()
        self.path: tuple[int, ...] = ()  # bits that are all 1 here
        self.narrower: dict[int, int] = {}  # for a word, the same with what the path tells of it
        self.precondition = self.graph.constant(1)  # whether all the asserts so far hold
        self.fault = self.graph.constant(0)  # whether Python has raised any other exception
        self.powers: dict[int, tuple[int, int, int]] = {}  # the arguments of each `pow`

    def current(self, word: int) -> int:
        while word in self.narrower:
            word = self.narrower[word]
        return word

    def enter(self, bit: int) -> None:
        self.path += (bit,)
        self._learn(bit)

    def require(self, bit: int) -> None:
        """As `assert` does."""
        fails = self.all_of([*self.path, self.graph.not_(bit)])
        self.precondition = self.all_of([self.precondition, self.graph.not_(fails)])
        self._learn(bit)

    def raises_if(self, bit: int) -> None:
        raises = self.all_of([bit, self.precondition, *self.path])
        self.fault = self.graph.bitwise(Op.OR, self.fault, raises)

    def all_of(self, bits: list[int] | tuple[int, ...]) -> int:
        return reduce(partial(self.graph.bitwise, Op.AND), bits, self.graph.constant(1))

    def _learn(self, bit: int) -> None:
        for each in idioms.conjuncts(self.graph.words, bit):
            for word, low, high in idioms.implied(self.graph, each):
                word = self.current(word)
                if (narrowed := self.graph.narrowed(word, low, high)) != word:
                    self.narrower = self.narrower | {word: narrowed}  # States share the old one.
