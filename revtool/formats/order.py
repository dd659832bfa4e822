"""What a `.real` header has no place for: the order of the columns, and being an oracle.

Where the lines and their labels would suggest another order, a comment gives the right one.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from revtool.formats.syntax import Warn
from revtool.model.circuit import Circuit

_ORACLE = "#revtool oracle"
_COMMENT = re.compile(r"^#revtool (input|output) order: (.*)", re.MULTILINE)


def write_oracle(circuit: Circuit) -> list[str]:
    return [_ORACLE] * circuit.is_oracle


def read_oracle(circuit: Circuit, text: str) -> Circuit:
    is_marked = re.search(rf"^{_ORACLE}[ \t]*$", text, re.MULTILINE)
    return replace(circuit, is_oracle=True) if is_marked else circuit


def write(circuit: Circuit, names: Sequence[str]) -> Iterator[str]:
    yield from write_oracle(circuit)
    unordered = Circuit(circuit.lines, ())
    for end, meant, implied in (
        ("input", circuit.input_lines, unordered.input_lines),
        ("output", circuit.output_lines, unordered.output_lines),
    ):
        if meant != implied:
            yield f"#revtool {end} order: {' '.join(names[i] for i in meant)}"


def read(circuit: Circuit, text: str, warn: Warn, names: Sequence[str] = ()) -> Circuit:
    positions = {name: i for i, name in enumerate(names or (x.name for x in circuit.lines))}
    for match in _COMMENT.finditer(text):
        end, order = match[1], tuple(positions.get(name, -1) for name in match[2].split())
        if sorted(order) != sorted(circuit.input_lines if end == "input" else circuit.output_lines):
            line = text.count("\n", 0, match.start()) + 1
            warn(f"this order is ignored, since it does not list each {end} line once", line)
        elif end == "input":
            circuit = replace(circuit, input_order=order)
        else:
            circuit = replace(circuit, output_order=order)
    return read_oracle(circuit, text)
