"""The RevLib header that `.real` and `.spec` share, and the frame around their rows."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from lark import Tree

from revtool.formats.syntax import Directive, Warn, index, require_distinct, shown
from revtool.model.circuit import Line
from revtool.model.errors import InputError

_DIRECTIVES = (
    ".version",
    ".numvars",
    ".variables",
    ".inputs",
    ".outputs",
    ".constants",
    ".garbage",
)


def read_lines(header: Tree[Any], begin_line: int, warn: Warn) -> tuple[Line, ...]:
    found = index(map(Directive.of, header.children), _DIRECTIVES)
    if ".numvars" not in found:
        raise InputError("the number of lines is missing; add .numvars before .begin", begin_line)
    count = found[".numvars"].columns()

    names = _words(found.get(".variables"), [f"x{i}" for i in range(count)])
    if variables := found.get(".variables"):
        require_distinct(names, variables)
        for name in names:
            if not re.fullmatch(r'[^\s#"-][^\s#]*', name):
                raise InputError(
                    f"a gate could not name the line {shown(name)}; use letters, digits and _",
                    variables.line,
                )
    return tuple(
        Line(name, start, end, None if constant == "-" else int(constant), garbage == "1")
        for name, start, end, constant, garbage in zip(
            names,
            _words(found.get(".inputs"), names),
            _words(found.get(".outputs"), names),
            _flags(found.get(".constants"), count, "01-", warn),
            _flags(found.get(".garbage"), count, "1-", warn),
            strict=True,
        )
    )


def write_file(lines: Sequence[Line], rows: Iterable[str], version: str = "1.0") -> str:
    values = (
        version,
        len(lines),
        " ".join(line.name for line in lines),
        " ".join(_quote(line.input) for line in lines),
        " ".join(_quote(line.output) for line in lines),
        "".join("-" if line.constant is None else str(line.constant) for line in lines),
        "".join("1" if line.garbage else "-" for line in lines),
    )
    header = (f"{name} {value}" for name, value in zip(_DIRECTIVES, values, strict=True))
    return "\n".join([*header, ".begin", *rows, ".end", ""])


def _words(directive: Directive | None, default: Sequence[str]) -> Sequence[str]:
    if directive is None:
        return default
    _require_length(directive, len(directive.words), len(default))
    return directive.words


def _flags(directive: Directive | None, count: int, allowed: str, warn: Warn) -> str:
    if directive is None:
        return "-" * count
    flags = "".join(directive.words)
    if stray := flags.strip(allowed):
        raise InputError(
            f"{directive.name} has {shown(stray[0])}; use only {' '.join(allowed)}", directive.line
        )
    if len(flags) != count and not flags.strip("-"):
        # With no line marked, the length cannot change the meaning.
        warn(f"{directive.name} has {len(flags)} dashes but .numvars is {count}", directive.line)
        return "-" * count
    _require_length(directive, len(flags), count)
    return flags


def _require_length(directive: Directive, length: int, count: int) -> None:
    if length != count:
        raise InputError(
            f"{directive.name} has {length} entries but .numvars is {count}; give one per line",
            directive.line,
        )


def _quote(label: str) -> str:
    if re.fullmatch(r'[^\s#"][^\s#]*', label):
        return label
    if re.search(r'["\r\n]', label):
        raise InputError(f"the label {shown(label)} cannot be written; remove its quotation marks")
    return f'"{label}"'
