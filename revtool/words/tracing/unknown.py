"""An integer that depends on an input. Python's operators on it add words to the graph."""

import operator
from collections.abc import Callable
from typing import Any, NoReturn

from revtool.model import values
from revtool.model.errors import InputError
from revtool.model.program import Op
from revtool.words import arithmetic, idioms
from revtool.words.tracing.conditions import Conditions, UnsupportedError

_Rule = Callable[[Conditions, int, int], int]


def is_number(value: Any) -> bool:
    """Whether it is an integer or a boolean, known or not."""
    if isinstance(value, Unknown | int):
        return True
    try:
        values.integer(value, "")
    except InputError:
        return False
    return True


def word_of(conditions: Conditions, value: Any) -> int:
    if isinstance(value, Unknown):
        return conditions.current(value.word)
    if not is_number(value):
        kind = type(value).__name__
        raise UnsupportedError(f"mixes an input with a {kind}; use only integers and booleans")
    return conditions.graph.constant(values.integer(value, ""))


def value_of(conditions: Conditions, word: int) -> Any:
    """A plain integer, if the word is a constant."""
    known = conditions.graph.value(word)
    return Unknown(conditions, word) if known is None else known


def _from_zero(conditions: Conditions, word: int) -> int:
    """For an operand that Python refuses if it is negative."""
    graph = conditions.graph
    conditions.raises_if(arithmetic.is_negative(graph, word))
    if (high := graph.words[word].high) < 0:
        raise ValueError("a negative number")
    return graph.narrowed(word, 0, high)


def _divided(conditions: Conditions, a: int, b: int) -> tuple[int, int]:
    graph = conditions.graph
    if graph.value(b) == 0:
        raise ZeroDivisionError("division by zero")
    conditions.raises_if(graph.not_(graph.nonzero(b)))
    return arithmetic.divided(graph, a, b)


def _modulo(conditions: Conditions, a: int, b: int) -> int:
    """A number times a power is that number times each square in turn, which can be in place."""
    graph = conditions.graph
    if (modulus := graph.value(b) or 0) <= 0:
        return _divided(conditions, a, b)[1]
    factors = graph.words[a].operands if graph.words[a].op is Op.MULTIPLY else ()
    for power, factor in zip(factors, factors[::-1], strict=True):
        if (known := conditions.powers.get(power)) and known[2] == modulus:
            return arithmetic.times_power(graph, graph.modulo(factor, modulus), *known)
    return graph.modulo(a, modulus)


def _power(conditions: Conditions, a: int, b: int, modulus: int | None = None) -> int:
    graph = conditions.graph
    if graph.words[b].is_signed:
        raise UnsupportedError("may have a negative exponent; assert that it is 0 or more")
    if graph.value(a) == 2 and modulus is None:
        return arithmetic.shifted(graph, graph.constant(1), b, is_left=True)
    result = arithmetic.power(graph, a, b, modulus)
    if modulus:
        conditions.powers[result] = graph.modulo(a, modulus), b, modulus
    return result


def power(conditions: Conditions, base: Any, exponent: Any, modulus: Any = None) -> Any:
    if modulus is not None and (isinstance(modulus, Unknown) or modulus < 1):
        raise UnsupportedError("needs a constant modulus above 0; write the loop of products out")
    a, b = word_of(conditions, base), word_of(conditions, exponent)
    return value_of(conditions, _power(conditions, a, b, modulus and operator.index(modulus)))


def _both_ways(rule: _Rule) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def forward(self: "Unknown", other: Any) -> Any:
        return self.combined(rule, self, other)

    def reflected(self: "Unknown", other: Any) -> Any:
        return self.combined(rule, other, self)

    return forward, reflected


class Unknown:
    __slots__ = ("conditions", "word")
    __array_ufunc__ = None  # This makes numpy's integers leave their operators to this class.

    def __init__(self, conditions: Conditions, word: int) -> None:
        self.conditions, self.word = conditions, word

    def combined(self, rule: _Rule, a: Any, b: Any) -> Any:
        own = self.conditions
        return value_of(own, rule(own, word_of(own, a), word_of(own, b)))

    __add__, __radd__ = _both_ways(lambda c, a, b: idioms.add(c.graph, a, b))
    __sub__, __rsub__ = _both_ways(lambda c, a, b: idioms.add(c.graph, a, c.graph.scale(b, -1)))
    __mul__, __rmul__ = _both_ways(lambda c, a, b: c.graph.multiply(a, b))
    __floordiv__, __rfloordiv__ = _both_ways(lambda c, a, b: _divided(c, a, b)[0])
    __mod__, __rmod__ = _both_ways(_modulo)
    __pow__, __rpow__ = _both_ways(_power)
    __and__, __rand__ = _both_ways(lambda c, a, b: c.graph.bitwise(Op.AND, a, b))
    __or__, __ror__ = _both_ways(lambda c, a, b: c.graph.bitwise(Op.OR, a, b))
    __xor__, __rxor__ = _both_ways(lambda c, a, b: c.graph.bitwise(Op.XOR, a, b))
    __lshift__, __rlshift__ = _both_ways(
        lambda c, a, b: arithmetic.shifted(c.graph, a, _from_zero(c, b), is_left=True)
    )
    __rshift__, __rrshift__ = _both_ways(
        lambda c, a, b: arithmetic.shifted(c.graph, a, _from_zero(c, b), is_left=False)
    )
    __lt__, __gt__ = _both_ways(lambda c, a, b: c.graph.less(a, b))
    __ge__, __le__ = _both_ways(lambda c, a, b: c.graph.not_(c.graph.less(a, b)))

    def __ne__(self, other: Any) -> Any:
        if other is None or isinstance(other, str | list | tuple):
            return True
        return self.combined(lambda c, a, b: c.graph.differs(a, b), self, other)

    def __eq__(self, other: Any) -> Any:
        return (self != other) ^ 1

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __rdivmod__(self, other: Any) -> tuple[Any, Any]:
        return other // self, other % self

    def __pos__(self) -> "Unknown":
        return self

    def __neg__(self) -> Any:
        return self * -1

    def __invert__(self) -> Any:
        return self ^ -1

    def __abs__(self) -> Any:
        return self.combined(lambda c, a, _: arithmetic.absolute(c.graph, a), self, 0)

    def bit_count(self) -> Any:
        return self.combined(lambda c, a, _: c.graph.count(a), abs(self), 0)

    def bit_length(self) -> Any:
        return self.combined(lambda c, a, _: arithmetic.bit_length(c.graph, a), self, 0)

    def __truediv__(self, other: Any) -> NoReturn:
        raise UnsupportedError("gives a float; use // to divide")

    __rtruediv__ = __truediv__

    def _refuse(self, *_: Any) -> NoReturn:
        raise UnsupportedError(
            "needs a value that depends on an input; write it with operators, `if` and loops, "
            "or look it up in a list"
        )

    __bool__ = __index__ = __int__ = __float__ = __hash__ = __format__ = __str__ = _refuse
