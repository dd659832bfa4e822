"""Espresso PLA files, in every two-valued `.type`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lark import Token, Tree

from revtool.formats.syntax import (
    Directive,
    Warn,
    index,
    line_of,
    parse,
    require_distinct,
    shown,
    unquote,
)
from revtool.model import limits
from revtool.model.cover import CUBE_CHARACTERS, KINDS, Cover, Cube, find_conflict
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function
from revtool.model.labels import distinct_names

# .phase only tells Espresso which polarity to minimise. It does not change the function.
_DIRECTIVES = (".i", ".o", ".ilb", ".ob", ".p", ".type", ".phase")
_COUNTED_BY = {".ilb": ".i", ".ob": ".o"}
_CUBE_TEXT = re.compile(r"[-01234~|?\s]+")
_PHASE_COMMENT = re.compile(r"^#\.phase[ \t]+1*0", re.MULTILINE)
_UNFIT = r'^"|[\s#]'  # other tools know no quotation marks
_INPUT_CHARACTERS = "01-2"


def read(text: str, warn: Warn) -> Function:
    directives, rows = _statements(text)
    found = index(directives, _DIRECTIVES)
    for name in (".i", ".o"):
        if name not in found:
            raise InputError(
                f"{name} is missing; give the inputs and outputs as in '.i 3' and '.o 2'",
                line_of(rows[0]) if rows else 1,
            )
    inputs, outputs = found[".i"].columns(), found[".o"].columns()
    kind = _kind(found)

    words = list(_split_cubes(rows, inputs + outputs, warn))
    cubes = tuple(_read_cube(word, inputs, kind, line) for word, line in words)
    if kind in ("fr", "fdr") and (conflict := find_conflict(cubes, inputs)):
        first, second = (words[i][1] for i in conflict)
        raise InputError(
            f"this cube and the one on line {first} set an output to both 0 and 1; "
            "write ~ where a cube says nothing",
            second,
        )
    if (stated := found.get(".p")) and stated.count() != len(cubes):
        warn(f".p says {stated.count()} cubes but there are {len(cubes)}", stated.line)
    if complemented := _PHASE_COMMENT.search(text):
        line = text.count("\n", 0, complemented.start()) + 1
        warn("#.phase says that Espresso complemented some outputs; they are read as written", line)
    return Function(
        _names(found.get(".ilb"), "x", inputs, warn),
        _names(found.get(".ob"), "f", outputs, warn),
        Cover(inputs, outputs, kind, cubes),
    )


def write(function: Function) -> str:
    """A cover keeps its cubes and its type; a table gets a row for every input."""
    function = function.unpinned
    inputs, definition = len(function.inputs), function.definition
    if not (inputs and function.outputs):
        raise InputError("a PLA needs an input that is not constant, and an output that is kept")
    if max(inputs, len(function.outputs)) > limits.COLUMNS:
        raise LimitError(f"a PLA holds up to {limits.COLUMNS} inputs, and as many outputs")
    if isinstance(definition, Cover):
        kind, rows = definition.kind, [_write_cube(cube, definition) for cube in definition.cubes]
    else:
        kind, rows = "fd", [f"{x:0{inputs}b} {row}" for x, row in enumerate(function.table.rows())]
    head = [
        f".i {inputs}",
        f".o {len(function.outputs)}",
        " ".join([".ilb", *distinct_names(function.inputs, _UNFIT)]),
        " ".join([".ob", *distinct_names(function.outputs, _UNFIT)]),
        *([f".type {kind}"] if kind != "fd" else []),
        f".p {len(rows)}",
    ]
    return "\n".join([*head, *rows, ".e", ""])


def _write_cube(cube: Cube, cover: Cover) -> str:
    silent = "~" if "r" in cover.kind else "0"
    left = (
        "1" if cube.positive >> i & 1 else "0" if cube.negative >> i & 1 else "-"
        for i in range(cover.inputs)
    )
    planes = ((cube.outputs, "1"), (cube.off, "0"), (cube.free, "-"))
    right = (
        next((symbol for plane, symbol in planes if plane >> bit & 1), silent)
        for bit in range(cover.outputs)
    )
    return f"{''.join(left)} {''.join(right)}"


def _statements(text: str) -> tuple[list[Directive], list[Token]]:
    """The directives and the rows of cubes, less a title and the overflow of name lists."""
    directives: list[Directive] = []
    rows: list[Token] = []
    for item in parse("pla", text):
        if isinstance(item, Tree):
            directives.append(Directive.of(item))
        elif item.type == "END":
            break
        elif rows or _CUBE_TEXT.fullmatch(item):
            rows.append(item)
        elif directives and _lacks_names(directives):
            last = directives[-1]
            directives[-1] = replace(last, words=last.words + unquote(item.split(), line_of(item)))
        elif directives:
            rows.append(item)
    return directives, rows


def _lacks_names(directives: Sequence[Directive]) -> bool:
    last = directives[-1]
    return any(
        size.name == _COUNTED_BY.get(last.name) and len(last.words) < size.count()
        for size in directives
    )


def _kind(found: dict[str, Directive]) -> str:
    if ".type" not in found:
        return "fd"
    kind = " ".join(found[".type"].words).lower()
    if kind not in KINDS:
        raise InputError(
            f".type {shown(kind)} is not supported; use {', '.join(KINDS)}", found[".type"].line
        )
    return kind


def _split_cubes(rows: Sequence[Token], width: int, warn: Warn) -> Iterator[tuple[str, int]]:
    """Each cube's characters and its first line. Blanks, bars and line ends mean nothing."""
    pending, start = "", 0
    straddles = None  # the first cube that wraps and then ends in the middle of a line
    for row in rows:
        characters = "".join(row.replace("|", "").split())
        if stray := characters.strip(CUBE_CHARACTERS):
            raise InputError(f"a cube cannot hold {shown(stray[0])}; use 0, 1 and -", line_of(row))
        if not pending:
            start = line_of(row)
        elif len(pending) + len(characters) > width:
            straddles = straddles or start
        pending += characters
        whole = len(pending) - len(pending) % width
        for offset in range(0, whole, width):
            yield pending[offset : offset + width], start
            start = line_of(row)
        pending = pending[whole:]
    if pending:
        raise InputError(
            f"the cube does not have the {width} characters that .i and .o call for",
            straddles or start,
        )
    if straddles:
        warn(
            f"cubes of {width} characters do not line up with the rows; check .i and .o", straddles
        )


def _read_cube(word: str, inputs: int, kind: str, line: int) -> Cube:
    left, right = word[:inputs], word[inputs:]
    if stray := left.strip(_INPUT_CHARACTERS):
        raise InputError(f"an input cannot be {shown(stray[0])}; use 0, 1 or -", line)
    if "r" in kind and "3" in right:
        raise InputError(f"an output of 3 is ambiguous in .type {kind}; write ~ or 0", line)
    return Cube.from_text(left, right, kind)


def _names(directive: Directive | None, prefix: str, count: int, warn: Warn) -> tuple[str, ...]:
    defaults = tuple(f"{prefix}{i}" for i in range(count))
    if directive is None:
        return defaults
    given = len(directive.words)
    counts = f"{directive.name} has {given} names but {_COUNTED_BY[directive.name]} is {count}"
    if given > count:
        raise InputError(f"{counts}; give one per column", directive.line)
    if given < count:
        warn(f"{counts}; the rest are named from {defaults[given]}", directive.line)
    names = directive.words + defaults[given:]
    require_distinct(names, directive)
    return names
