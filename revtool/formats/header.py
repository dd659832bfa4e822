"""The RevLib header that `.real` and `.spec` share, and the frame around their rows."""

import re
from collections.abc import Iterable, Sequence

from revtool.formats.syntax import Directive, Warn, find_lines, index, require_distinct, shown
from revtool.model import limits
from revtool.model.errors import InputError
from revtool.model.labels import (
    constants_by_labels,
    distinct_names,
    garbage_beyond_doubt,
    garbage_by_labels,
)
from revtool.model.line import Line, Register

_DIRECTIVES = (
    ".version",
    ".numvars",
    ".variables",
    ".inputs",
    ".outputs",
    ".constants",
    ".garbage",
)
BUSES = (".inputbus", ".outputbus")
_UNFIT = r'^["-]|[\s#]'  # in the name of a line


def read_lines(directives: Iterable[Directive], begin_line: int, warn: Warn) -> tuple[Line, ...]:
    found = index((each for each in directives if each.name not in BUSES), _DIRECTIVES)
    if ".numvars" not in found:
        raise InputError("the number of lines is missing; add .numvars before .begin", begin_line)
    count = found[".numvars"].columns(limits.LINES)

    names = _words(found.get(".variables"), [f"x{i}" for i in range(count)])
    if variables := found.get(".variables"):
        require_distinct(names, variables)
        for name in names:
            if not name or re.search(_UNFIT, name):
                raise InputError(
                    f"a gate could not name the line {shown(name)}; use letters, digits and _",
                    variables.line,
                )
    lines = tuple(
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
    if ".constants" not in found and constants_by_labels(lines) != lines:
        warn("an input is labelled 0 or 1, but there is no .constants", found[".numvars"].line)
    place = found.get(".garbage") or found.get(".outputs") or found[".numvars"]
    if (meant := garbage_by_labels(lines)) != lines:
        wanted = shown(_garbage_flags(meant))
        warn(f".garbage contradicts the output labels, which call for {wanted}", place.line)
    elif garbage_beyond_doubt(lines) != lines:
        warn(".garbage keeps a line labelled g but discards a named output; check it", place.line)
    return lines


def read_registers(directives: Iterable[Directive], lines: Sequence[Line]) -> tuple[Register, ...]:
    positions = {line.name: i for i, line in enumerate(lines)}
    registers = []
    for directive in directives:
        if directive.name in BUSES:
            if len(directive.words) < 2:
                raise InputError(f"{directive.name} needs a name and its lines", directive.line)
            name, *members = directive.words
            found = find_lines(members, positions, directive)
            registers.append(Register(name, found, is_output=directive.name == BUSES[1]))
    return tuple(registers)


def line_names(lines: Sequence[Line]) -> list[str]:
    return distinct_names([line.name for line in lines], _UNFIT)


def write_registers(registers: Iterable[Register], names: Sequence[str]) -> list[str]:
    return [
        " ".join(
            [BUSES[register.is_output], quote(register.name), *(names[i] for i in register.lines)]
        )
        for register in registers
    ]


def write_file(
    lines: Sequence[Line], rows: Iterable[str], version: str = "1.0", extra: Iterable[str] = ()
) -> str:
    values = (
        version,
        len(lines),
        " ".join(line_names(lines)),
        " ".join(quote(line.input) for line in lines),
        " ".join(quote(line.output) for line in lines),
        "".join("-" if line.constant is None else str(line.constant) for line in lines),
        _garbage_flags(lines),
    )
    header = (f"{name} {value}" for name, value in zip(_DIRECTIVES, values, strict=True))
    return "\n".join([*header, *extra, ".begin", *rows, ".end", ""])


def _garbage_flags(lines: Sequence[Line]) -> str:
    return "".join("1" if line.garbage else "-" for line in lines)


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


def quote(label: str) -> str:
    if re.fullmatch(r'[^\s#"][^\s#]*', label):
        return label
    if re.search(r"[\r\n]", label):
        raise InputError(f"the label {shown(label)} cannot be written; remove its line break")
    return '"{}"'.format(label.replace('"', '""'))
