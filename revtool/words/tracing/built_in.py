"""Those of Python's built-in functions that operators alone do not carry over to an input."""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from itertools import count
from typing import Any, NamedTuple

from revtool.words import arithmetic
from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.containers import Traced
from revtool.words.tracing.paths import Paths
from revtool.words.tracing.unknown import Unknown, is_number, power, value_of, word_of


class Guarded(NamedTuple):
    """An item that is there only if the test holds."""

    test: Any
    value: Any


class Filtered(Traced):
    """Items of which an input decides how many there are."""

    def __init__(self, items: Iterable[Guarded]) -> None:
        self.items = items

    def __iter__(self) -> Iterator[Any]:
        raise UnsupportedError(
            "has a length that depends on an input; "
            "give it straight to sum, len, all, any or `for`, or keep to one length"
        )


class Range(Filtered):
    """One whose end depends on an input. Once an item is not there, no later one is."""


class _Binary(Traced):
    def __init__(self, number: Unknown) -> None:
        self._number = number

    def count(self, digit: str) -> Any:
        if digit != "1":
            raise UnsupportedError("counts other digits than 1; use bit_count and bit_length")
        return self._number.bit_count()


def guarded(items: Any) -> Iterable[Guarded]:
    return items.items if isinstance(items, Filtered) else (Guarded(True, each) for each in items)


def _sum(paths: Paths, items: Any, start: Any = 0) -> Any:
    return sum((paths.choice(test, value, 0) for test, value in guarded(items)), start)


def _len(paths: Paths, items: Any) -> Any:
    return sum(test for test, _ in items.items) if isinstance(items, Filtered) else len(items)


def _any(paths: Paths, items: Any) -> Any:
    return reduce(operator.or_, (test & paths.truth(x) for test, x in guarded(items)), False)


def _all(paths: Paths, items: Any) -> Any:
    holds = ((test ^ True) | paths.truth(x) for test, x in guarded(items))
    return reduce(operator.and_, holds, True)


def _extreme(is_greatest: bool, paths: Paths, *given: Any, key: Any = None, **default: Any) -> Any:
    def better(a: tuple[Any, Any], b: tuple[Any, Any]) -> Any:
        if key is None and is_number(a[0]):
            words = word_of(paths, a[0]), word_of(paths, b[0])
            return (value_of(paths, arithmetic.extreme(paths.graph, *words, is_greatest)),) * 2
        return paths.choice(b[0] > a[0] if is_greatest else b[0] < a[0], b, a)

    ranked = [(key(x) if key else x, x) for x in (given if len(given) > 1 else given[0])]
    return reduce(better, ranked)[1] if ranked else min((), **default)


def _range(paths: Paths, *given: Any) -> Range:
    start, stop, step = (0, *given, 1) if len(given) == 1 else (*given, 1)[:3]
    if not operator.index(step):
        raise ValueError("the step of a range is 0")

    def items() -> Iterator[Guarded]:
        for turn in count():
            value = start + turn * step
            if (test := paths.truth(value < stop if step > 0 else value > stop)) is False:
                return
            yield Guarded(test, value)

    return Range(items())


def _int(paths: Paths, value: Any, *base: Any) -> Any:
    return value if isinstance(value, Unknown) and not base else int(value, *base)


def _isinstance(paths: Paths, value: Any, kinds: Any) -> bool:
    return isinstance(0 if isinstance(value, Unknown) else value, kinds)


BUILT_IN: dict[Any, Callable[..., Any]] = {
    sum: _sum,
    len: _len,
    any: _any,
    all: _all,
    min: partial(_extreme, False),
    max: partial(_extreme, True),
    pow: lambda paths, base, exp, mod=None: power(paths, base, exp, mod),
    range: _range,
    int: _int,
    bool: Paths.truth,
    isinstance: _isinstance,
    bin: lambda _, number: _Binary(number),
    int.bit_count: lambda _, number: number.bit_count(),
    int.bit_length: lambda _, number: number.bit_length(),
    operator.not_: lambda paths, value: paths.truth(value) ^ True,
    operator.index: _int,
}
