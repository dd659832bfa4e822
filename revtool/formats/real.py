"""RevLib `.real` circuits."""

from collections.abc import Iterator, Sequence

from lark import Token

from revtool.formats import header, marks
from revtool.formats.gates import Operands, operands_of, read_gate, write_gates
from revtool.formats.macros import NEGATED, Macro, expand, read_macros
from revtool.formats.syntax import Warn, directives_in, line_of, parse, tokens
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.gate import Kind
from revtool.model.pins import Pins, stored

# Readers disagree about what these names mean, so a file that uses them says.
_DEFINITIONS = {
    Kind.PERES: ".define p a b c\n.cost 4\nt3 a b c\nt2 a b\n.enddefine",
    Kind.PERES_INVERSE: ".define pi a b c\n.cost 4\nt2 a b\nt3 a b c\n.enddefine",
}


def read(text: str, warn: Warn) -> Circuit:
    head, begin, *rest = parse("real", text)
    if begin.type == "MODULE":
        raise InputError(".module is not supported; write it as a .define", line_of(begin))
    directives = directives_in(head)
    lines = header.read_lines(directives, line_of(begin), warn)
    macros = read_macros(child for child in head.children if child.data == "macro")
    operands = operands_of([line.name for line in lines], NEGATED)
    gates = stored(_read_gates(tokens(rest[0]), operands, macros), len(lines))
    labelled = any(each.name in (".inputs", ".outputs") for each in directives)
    registers = header.read_registers(directives, lines)
    circuit = Circuit(lines, gates, registers, has_labels=labelled)
    return marks.read(circuit, text, warn)


def write(circuit: Circuit) -> str:
    names = header.line_names(circuit.lines)
    kinds = {gate.kind for gate, _ in circuit.shapes}
    return header.write_file(
        circuit.lines,
        write_gates(circuit.gates, names, NEGATED, " "),
        "2.0" if circuit.has_negative_controls or circuit.registers else "1.0",
        [
            *header.write_registers(circuit.registers, names),
            *marks.write(circuit, names),
            *(text for kind, text in _DEFINITIONS.items() if kind in kinds),
        ],
    )


def _read_gates(
    rows: Sequence[Token], operands: Operands, macros: dict[str, Macro]
) -> Iterator[Pins]:
    expanded = 0
    for row in rows if macros else ():
        if macro := macros.get(row.split()[0]):
            expanded += macro.size
        if expanded > limits.MACRO_GATES:
            raise LimitError(
                f"macros expand past the limit of {limits.MACRO_GATES:,} gates", line_of(row)
            )
    for row in rows:
        name, *words = row.split()
        if name in macros:
            yield from expand(macros[name], words, operands, line_of(row))
        else:
            yield read_gate(name, words, operands, line_of(row))
