"""What a `.real` header has no place for: the contract, the work lines, the columns' order,
and the types of a Python function.

Each travels in a comment. An order is given only where the lines and labels suggest another.
"""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from revtool.formats.syntax import Warn
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME, Circuit
from revtool.model.signature import parsed

_ORACLE = "#revtool oracle"
_CONTRACT = "#revtool contract:"
_FIRST_WORK_LINE = "#revtool first work line:"  # It is counted from 1, so a name plays no part.
_SIGNATURE = "#revtool signature:"  # and then how many controls, and the signature as a JSON string
_COMMENT = re.compile(r"^#revtool (input|output) order: (.*)", re.MULTILINE)


def write_roles(circuit: Circuit) -> Iterator[str]:
    if circuit.contract not in (EMBED_NAME, CLEAN_NAME):  # The roles of the lines tell those two.
        yield _ORACLE if circuit.is_oracle else f"{_CONTRACT} {circuit.contract}"
    if circuit.lines and circuit.lines[-1].returns_to_zero:
        yield f"{_FIRST_WORK_LINE} {circuit.work_lines.start + 1 if circuit.work_lines else 'none'}"


def read_roles(circuit: Circuit, text: str) -> Circuit:
    if re.search(rf"^{_ORACLE}[ \t]*$", text, re.MULTILINE):
        circuit = replace(circuit, contract=ORACLE_NAME)
    elif found := re.search(rf"^{_CONTRACT} ([\w-]+)[ \t]*$", text, re.MULTILINE):
        circuit = replace(circuit, contract=found[1])
    if not (circuit.lines and circuit.lines[-1].returns_to_zero):
        return circuit
    found = re.search(rf"^{_FIRST_WORK_LINE} (?:([0-9]{{1,9}})|none)[ \t]*$", text, re.MULTILINE)
    first = int(found[1]) - 1 if found and found[1] else len(circuit.lines)
    lines = (x._replace(work=i >= first if found else None) for i, x in enumerate(circuit.lines))
    return replace(circuit, lines=tuple(lines))


def write_signature(circuit: Circuit) -> Iterator[str]:
    if signature := circuit.signature:
        yield f"{_SIGNATURE} {signature.controls} {json.dumps(str(signature))}"


def write(circuit: Circuit, names: Sequence[str]) -> Iterator[str]:
    yield from write_roles(circuit)
    yield from write_signature(circuit)
    unordered = Circuit(circuit.lines, ())
    for end, meant, implied in (
        ("input", circuit.input_lines, unordered.input_lines),
        ("output", circuit.output_lines, unordered.output_lines),
    ):
        if meant != implied:
            yield f"#revtool {end} order: {' '.join(names[i] for i in meant)}"


def read(circuit: Circuit, text: str, warn: Warn, names: Sequence[str] = ()) -> Circuit:
    circuit = read_roles(circuit, text)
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
    return read_signature(circuit, text, warn)


def has_signature(text: str) -> bool:
    return _SIGNATURE in text


def read_signature(circuit: Circuit, text: str, warn: Warn) -> Circuit:
    if not (found := re.search(rf'^{_SIGNATURE} ([0-9]{{1,5}}) (".*")[ \t]*$', text, re.MULTILINE)):
        return circuit
    with suppress(ValueError):
        signature = parsed(json.loads(found[2]), int(found[1]))
        if signature and signature.controls + signature.arguments.width == len(circuit.input_lines):
            kept = len(circuit.input_lines) * circuit.is_oracle
            if signature.result.width + kept <= len(circuit.output_lines):
                return replace(circuit, signature=signature)
    line = text.count("\n", 0, found.start()) + 1
    warn("this signature is ignored, since it does not fit the lines", line)
    return circuit
