"""Follow both ways from a branch on an input, and merge the states in which they end.

A state is the contents of every list and dict that the running functions can reach, their own
variables among them. `return`, `break` and `continue` put their state aside, until the function or
the loop that they leave gathers it. Where two states differ, a choice between the values results.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from revtool.model.program import Op
from revtool.words import idioms
from revtool.words.tracing.conditions import Conditions, UnsupportedError
from revtool.words.tracing.unknown import Unknown, is_number, value_of, word_of

MUTABLE = (list, dict, set, deque, bytearray)

Contents = dict[int, tuple[Any, Any]]  # each container and a copy of it, by its identity


class Jump(Exception):
    """Control leaves for the target. With no target, nothing runs further along this way."""

    def __init__(self, target: object = None, value: Any = None) -> None:
        self.target, self.value = target, value


class Unmerged:
    """A variable that the two ways have left with values between which no circuit can choose."""


class _State(NamedTuple):
    path: tuple[int, ...]
    narrower: dict[int, int]
    contents: Contents
    value: Any = None
    target: object = None


class Paths(Conditions):
    def __init__(self) -> None:
        super().__init__()
        self.variables: list[dict[str, Any]] = []  # of each function that is running
        self._aside: list[_State] = []

    def branch(self, test: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        """`then() if test else otherwise()`."""
        if isinstance(test := self.truth(test), bool):
            return then() if test else otherwise()
        start, ends = self._state(), []
        for bit, way in ((test.word, then), (self.graph.not_(test.word), otherwise)):
            self._restore(start)
            self.enter(bit)
            try:
                ends.append(self._state(way(), also=start.contents))
            except Jump as jump:
                self._put_aside(jump, start.contents)
        return self._joined(ends)

    def gather(self, target: object, run: Callable[[], Any]) -> Any:
        """Run this, and go on from the merge of its end with all its jumps to the target."""
        earlier = len(self._aside)
        try:
            last = Jump(target, run())
        except Jump as jump:
            last = jump
        if any(each.target is target for each in self._aside[earlier:]):
            self._put_aside(last, self._aside[-1].contents)
            new, self._aside = self._aside[earlier:], self._aside[:earlier]
            self._aside += (each for each in new if each.target is not target)
            return self._joined([each for each in new if each.target is target])
        if last.target is not target:
            raise last
        return last.value

    @contextmanager
    def assuming(self, test: "bool | Unknown") -> Iterator[None]:
        """For an expression that changes nothing, and whose value counts only if the test holds."""
        if isinstance(test, bool):
            yield
            return
        before = self.path, self.narrower
        self.enter(test.word)
        try:
            yield
        finally:
            self.path, self.narrower = before

    def truth(self, value: Any) -> "bool | Unknown":
        if not isinstance(value, Unknown):
            return bool(value)
        bit = value_of(self, self.current(self.graph.nonzero(word_of(self, value))))
        return bit if isinstance(bit, Unknown) else bool(bit)

    def choice(self, test: Any, a: Any, b: Any) -> Any:
        """`a if test else b`, for values that are at hand."""
        if isinstance(test := self.truth(test), bool):
            return a if test else b
        here = _State(self.path, self.narrower, {})
        return self._checked(self._merged(test.word, a, b, here, here))

    def _put_aside(self, jump: Jump, also: Contents) -> None:
        if jump.target is not None:
            self._aside.append(self._state(jump.value, also)._replace(target=jump.target))

    def _state(self, value: Any = None, also: Contents | None = None) -> _State:
        """`also` has containers that may be out of reach along this way, but not along another."""
        roots = [value, *self.variables, *(each for each, _ in (also or {}).values())]
        contents = {id(each): (each, each.copy()) for each in _containers(roots)}
        return _State(self.path, self.narrower, contents, value)

    def _restore(self, state: _State) -> None:
        self.path, self.narrower = state.path, state.narrower
        for container, items in state.contents.values():
            container.clear()
            (container.update if isinstance(container, dict | set) else container.extend)(items)

    def _joined(self, states: list[_State]) -> Any:
        if not states:
            raise Jump
        state = states.pop()
        while states:
            state = self._merged_states(states.pop(), state)
        self._restore(state)
        return self._checked(state.value)

    def _merged_states(self, a: _State, b: _State) -> _State:
        pairs = enumerate(zip(a.path, b.path, strict=False))
        common = next((i for i, (x, y) in pairs if x != y), min(len(a.path), len(b.path)))
        bit, other = (self.all_of(each.path[common:]) for each in (a, b))
        either = [self.graph.bitwise(Op.OR, bit, other)] * (other != self.graph.not_(bit))
        contents = a.contents | b.contents
        for key in (key for key in a.contents if key in b.contents):
            container = contents[key][0]
            items = self._merged_items(bit, a.contents[key][1], b.contents[key][1], a, b)
            contents[key] = container, items
        narrower = dict(a.narrower.items() & b.narrower.items())
        value = self._merged(bit, a.value, b.value, a, b)
        return _State((*a.path[:common], *either), narrower, contents, value)

    def _merged_items(self, bit: int, x: Any, y: Any, a: _State, b: _State) -> Any:
        """For one container. A name that only one way has set cannot be used along the other."""
        if isinstance(x, dict):
            return x | y | {k: self._merged(bit, x[k], y[k], a, b) for k in x if k in y}
        if isinstance(x, list | deque) and len(x) == len(y):
            return [self._merged(bit, *pair, a, b) for pair in zip(x, y, strict=True)]
        if len(x) != len(y) or x != y:
            raise UnsupportedError(
                f"changes the size or the members of a {type(x).__name__} for only some inputs; "
                "keep to a list of one length, and assign to its items"
            )
        return x

    def _merged(self, bit: int, x: Any, y: Any, a: _State, b: _State) -> Any:
        if x is y:
            return x
        if is_number(x) and is_number(y):
            words = (self._word_in(a, x), self._word_in(b, y))
            return value_of(self, idioms.select(self.graph, bit, *words))
        x, y = (state.contents.get(id(z), (z, z))[1] for z, state in ((x, a), (y, b)))
        if isinstance(x, list | tuple) and isinstance(y, list | tuple) and len(x) == len(y):
            items = (self._merged(bit, *pair, a, b) for pair in zip(x, y, strict=True))
            return x._make(items) if hasattr(x, "_make") else type(x)(items)
        return x if isinstance(x, str) and x == y else Unmerged()

    def _word_in(self, state: _State, value: Any) -> int:
        """With its range in that state, unless that would hide which word it is."""
        word = value.word if isinstance(value, Unknown) else word_of(self, value)
        while (narrowed := state.narrower.get(word)) and self.graph.value(narrowed) is None:
            word = narrowed
        return word

    @staticmethod
    def _checked(value: Any) -> Any:
        if isinstance(value, Unmerged):
            raise UnsupportedError(
                "gives values of different kinds for different inputs; "
                "give a number, or a list of one length, along every way"
            )
        return value


def _containers(roots: list[Any]) -> Iterator[Any]:
    seen: set[int] = set()
    while roots:
        if isinstance(each := roots.pop(), (*MUTABLE, tuple)) and id(each) not in seen:
            seen.add(id(each))
            roots += each.values() if isinstance(each, dict) else each
            if not isinstance(each, tuple):
                yield each
