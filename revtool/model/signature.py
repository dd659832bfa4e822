"""The types in a Python function's annotations, and the bits that stand for their values.

The bits of a value run from its first part to its last, and each number has its highest bit first.
"""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple, get_args, get_origin

from revtool.model import limits, values
from revtool.model.bits import ones
from revtool.model.errors import InputError, LimitError
from revtool.model.labels import distinct_names

ADVICE = "use UInt[n], Int[n], bool, Array[type, length] or a tuple of those"


@dataclass(frozen=True, repr=False)
class ValueType:
    name: str  # as in an annotation
    size: int  # the bits of a number, or how many times the parts repeat
    parts: tuple["ValueType", ...] = ()

    def __repr__(self) -> str:
        inside = [*self.parts, *[self.size] * (self.name != "tuple")]
        return self.name if self == BOOL else f"{self.name}[{', '.join(map(repr, inside))}]"

    @cached_property
    def width(self) -> int:
        return self.size * (sum(part.width for part in self.parts) or 1)

    @cached_property
    def items(self) -> tuple["ValueType", ...]:
        """Of an array or a tuple."""
        return self.parts * self.size

    @property
    def bounds(self) -> tuple[int, int]:
        """The least and the greatest value of a number."""
        low = -(self.name == "Int") << self.size - 1
        return low, low + ones(self.size)

    def numbers(self, name: str = "") -> Iterator[tuple[str, "ValueType"]]:
        """The numbers and booleans in it, each with its path, such as `cells[3]`."""
        if not self.parts:
            yield name, self
        for i, item in enumerate(self.items):
            yield from item.numbers(f"{name}[{i}]")

    def labels(self, name: str) -> Iterator[str]:
        """One for each bit, such as `cells[3][0]`."""
        for path, number in self.numbers(name):
            yield from (
                [path] if number == BOOL else (f"{path}[{i}]" for i in range(number.size)[::-1])
            )

    def assembled(self, numbers: Iterator[Any]) -> Any:
        """The value that has these numbers in it."""
        if not self.parts:
            return next(numbers)
        items = [item.assembled(numbers) if item.parts else next(numbers) for item in self.items]
        return tuple(items) if self.name == "tuple" else items

    def flattened(self, value: Any, name: str) -> list[Any]:
        """The numbers in a value. Raises InputError if it has another shape."""
        if not self.parts:
            return [value]
        items = value if type(value) in (list, tuple) else list(values.in_order(value, name))
        if len(items) != len(self.items):
            raise InputError(f"{name} has {len(items)} items for {self}; make the two agree")
        pairs = zip(self.items, items, strict=True)
        return [number for item, own in pairs for number in item.flattened(own, name)]

    @cached_property
    def _fields(self) -> list[tuple[int, int, int, bool]]:
        """For each number: its lowest bit in a word, its mask, its least value, and if a bool."""
        kinds = [kind for _, kind in self.numbers()]
        ends = accumulate(kind.size for kind in kinds)
        pairs = zip(kinds, ends, strict=True)
        return [(self.width - end, ones(x.size), x.bounds[0], x == BOOL) for x, end in pairs]

    def value(self, word: int) -> Any:
        """For the bits of this word."""
        numbers = [
            word >> place & 1 == 1 if is_bool else ((word >> place) - low & mask) + low
            for place, mask, low, is_bool in self._fields
        ]
        return self.assembled(iter(numbers))

    def word(self, value: Any, name: str) -> int:
        """The bits of a value. Raises InputError if it is not of this type."""
        word = 0
        for (path, kind), own in zip(self.numbers(name), self.flattened(value, name), strict=True):
            number, (low, high) = values.integer(own, path), kind.bounds
            if not low <= number <= high:
                raise InputError(f"{path} cannot be {own!r}; it is {kind}")
            word = word << kind.size | number & ones(kind.size)
        return word


BOOL = ValueType("bool", 1)


class UInt:
    """`UInt[n]` annotates an integer from 0 to 2^n - 1."""

    def __class_getitem__(cls, width: int) -> Any:
        return ValueType("UInt", _size(width, "the width of a UInt"))


class Int:
    """`Int[n]` annotates an integer from -2^(n-1) to 2^(n-1) - 1, in two's complement."""

    def __class_getitem__(cls, width: int) -> Any:
        return ValueType("Int", _size(width, "the width of an Int"))


class Array:
    """`Array[type, length]` annotates a list."""

    def __class_getitem__(cls, arguments: tuple[Any, int]) -> Any:
        if not isinstance(arguments, tuple) or len(arguments) != 2:
            raise InputError("an Array needs a type and a length, as in Array[UInt[8], 4]")
        length = _size(arguments[1], "the length of an Array")
        return ValueType("Array", length, (type_of(arguments[0], "an Array's item"),))


def _size(given: Any, name: str) -> int:
    if (size := values.integer(given, name)) < 1:
        raise InputError(f"{name} cannot be {size}; give 1 or more")
    return size


def type_of(annotation: Any, name: str) -> ValueType:
    if annotation is bool or isinstance(annotation, ValueType):
        return BOOL if annotation is bool else annotation
    if get_origin(annotation) is tuple and (parts := get_args(annotation)):
        return ValueType("tuple", 1, tuple(type_of(part, name) for part in parts))
    shown = annotation.__name__ if type(annotation) is type else annotation
    raise InputError(f"{name} is annotated {shown}, which has no width; {ADVICE}")


class Port(NamedTuple):
    name: str
    type: ValueType


@dataclass(frozen=True)
class Signature:
    parameters: tuple[Port, ...]
    result: ValueType
    controls: int = 0  # lines that come before those of the parameters

    def __post_init__(self) -> None:
        for what, kind in (("parameters have", self.arguments), ("result has", self.result)):
            if kind.width > limits.COLUMNS:
                cause = f"the {what} {kind.width:,} bits, over the limit of {limits.COLUMNS:,}"
                raise LimitError(f"{cause}; use narrower types")

    def __str__(self) -> str:
        """As Python has it, without the controls."""
        return f"({', '.join(f'{x.name}: {x.type}' for x in self.parameters)}) -> {self.result}"

    @property
    def arguments(self) -> ValueType:
        return ValueType("tuple", 1, tuple(each.type for each in self.parameters))

    @property
    def inputs(self) -> tuple[Port, ...]:
        """The controls, if there are any, and then the parameters."""
        own = [Port(self._unused(["controls"])[0], ValueType("UInt", self.controls))]
        return *own * bool(self.controls), *self.parameters

    @property
    def results(self) -> tuple[Port, ...]:
        if self.result.name != "tuple":
            return (Port(self._unused(["result"])[0], self.result),)
        names = self._unused([f"result{i}" for i in range(len(self.result.parts))])
        return tuple(map(Port, names, self.result.parts))

    def inverse(self) -> "Signature":
        """For a function in place, whose registers stay as they are."""
        own = [[kind for _, kind in each.numbers()] for each in (self.arguments, self.result)]
        return self if own[0] == own[1] else replace(self, result=self.arguments)

    def _unused(self, names: list[str]) -> list[str]:
        taken = [each.name for each in self.parameters]
        return distinct_names([*taken, *names], "(?!)")[len(taken) :]

    def word(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> int:
        """The input bits for a call. The controls may come first, and are otherwise all 1."""
        ports = self.inputs if len(arguments) > len(self.parameters) else self.parameters
        given = dict(zip((x.name for x in ports), arguments, strict=False))
        defaults = {self.inputs[0].name: ones(self.controls)} if self.controls else {}
        named = defaults | given | keywords
        if named.keys() != {x.name for x in self.inputs} or len(given | keywords) < len(
            arguments
        ) + len(keywords):
            raise InputError(f"the function is {self}; give one value for each parameter")
        word = 0
        for name, kind in self.inputs:
            word = word << kind.width | kind.word(named[name], name)
        return word

    def call(self, word: int) -> str:
        """The input bits as arguments, for a message."""
        given = zip(self.parameters, self.arguments.value(word), strict=True)
        return ", ".join(f"{port.name}={_shown(value)}" for port, value in given)


def _shown(value: Any) -> str:
    """Python refuses to print thousands of decimal digits."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value))}]"
    return hex(value) if value.bit_length() > 64 else str(value)


def parsed(text: str, controls: int) -> Signature | None:
    """From what `str` gives for one. None if the text is no signature."""
    try:
        match ast.parse(f"def f{text}: pass").body:
            case [ast.FunctionDef(args=arguments, returns=result)]:
                ports = (Port(x.arg, _parsed_type(x.annotation)) for x in arguments.args)
                return Signature(tuple(ports), _parsed_type(result), controls)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    return None


def _parsed_type(node: ast.expr | None) -> Any:
    match node:
        case ast.Name("bool"):
            return BOOL
        case ast.Subscript(ast.Name("UInt" | "Int" as name), ast.Constant(width)):
            return ValueType(name, _size(width, name))
        case ast.Subscript(ast.Name("Array"), ast.Tuple([item, ast.Constant(length)])):
            return ValueType("Array", _size(length, "Array"), (_parsed_type(item),))
        case ast.Subscript(ast.Name("tuple"), ast.Tuple([_, *_] as parts)):
            return ValueType("tuple", 1, tuple(map(_parsed_type, parts)))
        case ast.Subscript(ast.Name("tuple"), part):
            return ValueType("tuple", 1, (_parsed_type(part),))
    raise ValueError
