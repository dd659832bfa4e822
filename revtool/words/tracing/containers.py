"""Lists, tuples and dicts whose items or indices depend on an input."""

import ast
import operator
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import Any

from revtool.model import limits, values
from revtool.model.errors import LimitError
from revtool.words.tracing.conditions import UnsupportedError
from revtool.words.tracing.paths import MUTABLE, Paths
from revtool.words.tracing.unknown import Unknown, is_number, value_of, word_of

_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Is: operator.is_,
    ast.IsNot: operator.is_not,
}


class Traced:
    """An object of the tracer's own, which may hold an input."""


def has_unknown(value: Any) -> bool:
    """Whether it may depend on an input. An iterator cannot be looked into."""
    waiting, seen = [value], set()
    while waiting:
        if isinstance(each := waiting.pop(), Unknown | Traced | Iterator):
            return True
        if not isinstance(each, int) and id(each) not in seen:
            seen.add(id(each))
            if isinstance(each, (*MUTABLE, tuple)):
                waiting += each.values() if isinstance(each, dict) else each
            elif not callable(each):
                waiting += getattr(each, "__dict__", {}).values()
    return False


def item(paths: Paths, container: Any, index: Any) -> Any:
    if isinstance(index, tuple) and hasattr(container, "tolist") and has_unknown(index):
        return reduce(lambda rows, each: item(paths, rows, each), index, container.tolist())
    if not isinstance(index, Unknown):
        return container[index]
    if isinstance(container, Mapping):
        keys = [values.integer(key, "a key") for key in container]
        paths.raises_if(word_of(paths, contains(paths, keys, index) ^ 1))
        _check_length(len(span := range(min(keys), max(keys) + 1)))
        rows = [container[key if key in container else span[0]] for key in span]
        return _row(paths, rows, word_of(paths, index - span[0]))
    _check_length(len(container))
    rows = container.tolist() if hasattr(container, "tolist") else list(container)
    _check_index(paths, len(rows), index)
    if (low := paths.graph.words[word_of(paths, index)].low) < 0:
        rows, index = rows[(low := max(low, -len(rows))) :] + rows, index - low
    return _row(paths, rows, word_of(paths, index))


def _check_length(length: int) -> None:
    if length > limits.LOOKED_UP_ROWS:
        cause = f"a table of {length:,} rows is over the limit of {limits.LOOKED_UP_ROWS:,}"
        raise LimitError(f"{cause}; split it")


def _check_index(paths: Paths, length: int, index: Unknown) -> None:
    paths.raises_if(word_of(paths, outside := (index >= length) | (index < -length)))
    if not isinstance(outside, Unknown) and outside:
        raise IndexError("the index is out of range")


def _row(paths: Paths, rows: Sequence[Any], index: int) -> Any:
    """For an index that is known to be from 0 to the last row."""
    graph = paths.graph
    if (known := graph.value(index := graph.narrowed(index, 0, len(rows) - 1))) is not None:
        return rows[known]
    rows = rows[: graph.words[index].high + 1]
    if all(is_number(x) and not isinstance(x, Unknown) for x in rows):
        return value_of(paths, graph.lookup([values.integer(x, "") for x in rows], index))
    if all(isinstance(x, list | tuple) and len(x) == len(rows[0]) for x in rows):
        # A tuple, since an assignment to one of its items would not reach the rows.
        return tuple(_row(paths, column, index) for column in zip(*rows, strict=True))
    for place in range(graph.words[index].width):
        bit, pairs = value_of(paths, index) >> place & 1, range(0, len(rows), 2)
        rows = [paths.choice(bit, rows[i : i + 2][-1], rows[i]) for i in pairs]
    return rows[0]


def set_item(paths: Paths, container: Any, index: Any, value: Any) -> None:
    if not isinstance(index, Unknown):
        container[index] = value
        return
    if not isinstance(container, list):
        raise UnsupportedError("assigns at an index that depends on an input; use a flat list")
    _check_index(paths, len(container), index)
    for i, old in enumerate(container):
        container[i] = paths.choice((index == i) | (index == i - len(container)), value, old)


def equal(a: Any, b: Any) -> Any:
    if not (isinstance(a, list | tuple) and has_unknown((a, b))):
        return a == b
    if not isinstance(b, list if isinstance(a, list) else tuple) or len(a) != len(b):
        return False
    return reduce(operator.and_, map(equal, a, b), True)


def contains(paths: Paths, container: Any, value: Any) -> Any:
    if isinstance(container, range) and isinstance(value, Unknown):
        if not container:
            return False
        low, high = sorted([container[0], container[-1]])
        return (value >= low) & (value <= high) & ((value - low) % abs(container.step) == 0)
    if not has_unknown((container, value)):
        return value in container
    members = list(container)
    if isinstance(value, Unknown) and all(type(x) is int for x in members):
        members = sorted(set(members))
        if members and members[-1] - members[0] + 1 == len(members):
            return contains(paths, range(members[0], members[-1] + 1), value)
    return reduce(operator.or_, (equal(each, value) for each in members), False)


def compared(paths: Paths, test: ast.cmpop, a: Any, b: Any) -> Any:
    if isinstance(test, ast.Is | ast.IsNot):
        # `is` tells a boolean from an integer, and the graph does not.
        if (isinstance(a, Unknown) or isinstance(b, Unknown)) and a is not None and b is not None:
            raise UnsupportedError("asks for the identity of a number; use == or !=")
    elif isinstance(test, ast.In | ast.NotIn):
        return paths.truth(contains(paths, b, a)) ^ isinstance(test, ast.NotIn)
    elif isinstance(test, ast.Eq | ast.NotEq):
        return paths.truth(equal(a, b)) ^ isinstance(test, ast.NotEq)
    return _COMPARISONS[type(test)](a, b)
