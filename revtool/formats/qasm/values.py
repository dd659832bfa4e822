"""The value of an expression: an angle, a count, a size or an index."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from lark import Token

from revtool.formats.syntax import shown
from revtool.model.errors import InputError

XOR = "⊕"  # The grammar has this for the ^ of version 3.

Known = Mapping[str, float]  # The constants, parameters and loop variables have these values.


def _xor(a: float, b: float) -> float:
    if a % 1 or b % 1:
        raise ValueError
    return int(a) ^ int(b)


_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": math.pow, "**": math.pow, "negative": operator.neg, "positive": operator.pos},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "log")},
    **{"ln": math.log, "%": math.fmod, XOR: _xor},
}
_ON_INTEGERS = _FUNCTIONS | {"/": lambda a, b: a / b if a % 1 or b % 1 else math.trunc(a / b)}


def number(node: Any, known: Known, at: int) -> float:
    return _value(node, known, at, _FUNCTIONS)


def integer(node: Any, known: Known, at: int) -> int:
    """Here a division of whole numbers drops its remainder."""
    if (result := _value(node, known, at, _ON_INTEGERS)) % 1:
        raise InputError(f"a size or an index cannot be {result:g}; give a whole number", at)
    return int(result)


def _value(
    node: Any, known: Known, at: int, functions: Mapping[str, Callable[..., float]]
) -> float:
    def value(node: Any) -> float:
        if isinstance(node, Token):
            if node.type == "NUMBER":
                return float(node)
            return known[node] if node in known else _CONSTANTS[node]
        if node.data == "binary":
            left, sign, right = node.children
            return float(functions[sign](value(left), value(right)))
        first, argument = node.children
        return functions[first if node.data == "function" else node.data](value(argument))

    try:
        if math.isfinite(result := float(value(node))):
            return result
    except KeyError as error:
        raise InputError(f"{shown(error.args[0])} is not known; give a number", at) from None
    except (ArithmeticError, ValueError, RecursionError):
        pass
    raise InputError("an angle or a count has no value; give a plain number", at)
