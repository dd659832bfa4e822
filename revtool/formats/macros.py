"""The `.define` macros of a `.real` file.

A macro is expanded where it is used. One that only spells out the Peres gate of its own name is
that gate. Sizes are added up before anything is expanded, so a file cannot exhaust the memory.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from lark import Tree

from revtool.formats.gates import Operands, operands_of, read_gate, resolve
from revtool.formats.syntax import Directive, index, line_of, require_distinct, shown, tokens
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.model.pins import Pins

NEGATED = "-{}"


class Macro(NamedTuple):
    parameters: Sequence[str]
    body: Sequence[tuple[str, Sequence[str], "Macro | None"]]  # a name, its operands, its meaning
    size: int
    depth: int


def read_macros(trees: Iterable[Tree[Any]]) -> dict[str, Macro]:
    macros: dict[str, Macro] = {}
    for tree in trees:
        index(map(Directive.of, tree.find_data("directive")), (".cost", ".description"))
        start = line_of(tokens(tree)[0])
        words = [str(token) for token in tokens(tree) if token.type == "WORD"]
        if len(words) < 2:
            raise InputError(".define needs a name and the lines that it takes", start)
        name, *parameters = words
        require_distinct(parameters, Directive(".define", (), start))
        if name in macros:
            raise InputError(f"the macro {shown(name)} is defined twice; keep one", start)
        macro = _define(parameters, tree, macros)
        if macro.depth > limits.MACRO_DEPTH:
            raise LimitError(f"macros nest deeper than the limit of {limits.MACRO_DEPTH}", start)
        if not _is_peres(name, macro, start):
            macros[name] = macro
    return macros


def expand(macro: Macro, words: Sequence[str], operands: Operands, line: int) -> Iterator[Pins]:
    numbers = _arguments(macro, words, operands, line)
    inner = dict(zip(macro.parameters, numbers, strict=True))
    inner = {NEGATED.format(name): -number for name, number in inner.items()} | inner
    for name, arguments, nested in macro.body:
        if nested:
            yield from expand(nested, arguments, inner, line)
        else:
            yield read_gate(name, arguments, inner, line)


def _define(parameters: Sequence[str], tree: Tree[Any], macros: dict[str, Macro]) -> Macro:
    operands = operands_of(parameters, NEGATED)
    body = []
    for row in tokens(tree):
        if row.type == "GATE":
            name, *words = row.split()
            if nested := macros.get(name):
                _arguments(nested, words, operands, line_of(row))
            else:
                read_gate(name, words, operands, line_of(row))
            body.append((name, words, nested))
    inner = [nested for *_, nested in body if nested]
    # A call counts as a step too, or empty macros could nest without bound.
    size = len(body) + sum(nested.size for nested in inner)
    return Macro(parameters, body, size, 1 + max((nested.depth for nested in inner), default=0))


def _arguments(macro: Macro, words: Sequence[str], operands: Operands, line: int) -> list[int]:
    if len(words) != len(macro.parameters):
        raise InputError(f"the macro takes {len(macro.parameters)} lines, not {len(words)}", line)
    return resolve(words, operands, line)


def _is_peres(name: str, macro: Macro, line: int) -> bool:
    if name.lower() not in ("p", "pi") or (len(macro.parameters), macro.size) != (3, 2):
        return False
    words, operands = macro.parameters, operands_of(macro.parameters, NEGATED)
    expansion = tuple(expand(macro, words, operands, line))
    return expansion == read_gate(name, words, operands, line).parts()
