"""Maslov's `.tfc` circuits.

`.i` and `.o` pick lines in the order of the function's columns. The format has no place for input
labels, the labels of garbage, or buses, so those travel in comments that begin `#real`.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from lark import Token, Tree

from revtool.formats import header, marks, ports
from revtool.formats.gates import operands_of, read_gate, write_gates
from revtool.formats.syntax import (
    Directive,
    Warn,
    index,
    line_of,
    parse,
    require_distinct,
    shown,
    tokens,
    unquote,
)
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.labels import distinct_names
from revtool.model.line import GARBAGE_LABEL
from revtool.model.pins import Pins, stored

_DIRECTIVES = (".v", ".i", ".o", ".ol", ".c")
NEGATED = "{}'"
_UNFIT = r"""^"|[\s#,']"""
_CARRIED = re.compile(r"^#real (\.inputs|\.outputs|\.inputbus|\.outputbus) (.*)", re.MULTILINE)
_WORD = re.compile(r'"(?:[^"]|"")*"(?!\S)|\S+')


def read(text: str, warn: Warn) -> Circuit:
    return read_dialect(text, warn, _gates, expects_constants=True)


def read_dialect(
    text: str,
    warn: Warn,
    gates_of: Callable[[Sequence[Token], Sequence[str]], Iterable[Pins]],
    expects_constants: bool,
) -> Circuit:
    """`gates_of` takes the rows of the body, and the names of the lines."""
    head, begin, body, _ = parse("tfc", text)
    found = index(map(_directive, head.children), _DIRECTIVES)
    names = _names(found.get(".v"), line_of(begin))
    gates = stored(gates_of(tokens(body), names), len(names))
    circuit = ports.circuit(names, found, gates, warn, expects_constants)
    circuit = marks.read_roles(_with_carried(circuit, text), text)
    return marks.read_signature(circuit, text, warn)


def words_of(row: str) -> list[str]:
    """The name of a gate, and then its operands."""
    return row.replace(",", " ").split() or [""]


def _gates(rows: Sequence[Token], names: Sequence[str]) -> Iterator[Pins]:
    operands = operands_of(names, NEGATED)
    for row in rows:
        name, *words = words_of(row)
        yield read_gate(name, words, operands, line_of(row))


def write(circuit: Circuit) -> str:
    lines, ends = circuit.lines, kept_lines(circuit)
    names = distinct_names([line.name for line in lines], _UNFIT)
    labels = [re.sub(r"[,#]|^\s|\s$|[^\S ]", "_", lines[i].output) or "_" for i in ends]
    lists = {
        ".ol": labels if labels != ports.implied_labels(names, ends) else [],
        ".c": [str(line.constant) for line in lines if line.constant is not None],
    }
    rows = [
        *write_ports(circuit, names, ","),
        *(f"{key} {','.join(words)}" for key, words in lists.items() if words),
        *write_carried(circuit, names, labels),
    ]
    return "\n".join([*rows, "BEGIN", *write_gates(circuit.gates, names, NEGATED, ","), "END", ""])


def kept_lines(circuit: Circuit) -> list[int]:
    """For `.o`. A line that it left out would be garbage, so the work lines are there too."""
    return [*circuit.output_lines, *circuit.work_lines]


def write_ports(circuit: Circuit, names: Sequence[str], separator: str) -> Iterator[str]:
    lists = {".v": range(len(names)), ".i": circuit.input_lines, ".o": kept_lines(circuit)}
    for key, lines in lists.items():
        yield f"{key} {separator.join(names[i] for i in lines)}".strip()


def write_carried(circuit: Circuit, names: Sequence[str], labels: Sequence[str]) -> Iterator[str]:
    """The comments for all that these names of lines and labels of outputs leave unsaid."""
    lines, kept = circuit.lines, dict(zip(kept_lines(circuit), labels, strict=True))
    yield from marks.write_roles(circuit)
    yield from marks.write_signature(circuit)
    if any(
        line.input != (name if line.constant is None else str(line.constant))
        for line, name in zip(lines, names, strict=True)
    ):
        yield _carry(".inputs", (line.input for line in lines))
    if any(line.output != kept.get(i, GARBAGE_LABEL) for i, line in enumerate(lines)):
        yield _carry(".outputs", (line.output for line in lines))
    yield from (f"#real {row}" for row in header.write_registers(circuit.registers, names))


def _directive(tree: Tree[Any]) -> Directive:
    keyword, *rest = tokens(tree)
    name, text = keyword.lower(), "".join(rest)
    # Only an output's label may hold a blank.
    words = text.split(",") if name == ".ol" else text.replace(",", " ").split()
    return Directive(name, tuple(word.strip() for word in words), line_of(keyword))


def _names(directive: Directive | None, begin_line: int) -> Sequence[str]:
    if not (directive and directive.words):
        raise InputError("the lines are missing; list them before BEGIN, as in .v a,b", begin_line)
    if len(directive.words) > limits.LINES:
        raise LimitError(f".v is over the limit of {limits.LINES} lines", directive.line)
    require_distinct(directive.words, directive)
    for name in directive.words:
        if name.endswith("'"):
            raise InputError(
                f"{shown(name)} reads as a negative control; rename it", directive.line
            )
    return directive.words


def _carry(name: str, labels: Iterable[str]) -> str:
    return " ".join(["#real", name, *map(header.quote, labels)])


def _with_carried(circuit: Circuit, text: str) -> Circuit:
    lines, directives = circuit.lines, []
    number = seen = 0
    for match in _CARRIED.finditer(text):
        number, seen = number + text.count("\n", seen, match.start()), match.start()
        words = unquote(_WORD.findall(match[2]), number + 1)
        directives.append(Directive(match[1], words, number + 1))
        if match[1] in header.BUSES:
            continue
        if len(words) != len(lines):
            raise InputError(f"#real {match[1]} does not fit .v; mend or remove it", number + 1)
        lines = tuple(
            line._replace(input=word) if match[1] == ".inputs" else line._replace(output=word)
            for line, word in zip(lines, words, strict=True)
        )
    return replace(circuit, lines=lines, registers=header.read_registers(directives, lines))
