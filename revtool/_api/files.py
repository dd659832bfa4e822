"""Reading and writing: files, texts and Qiskit circuits."""

import warnings
from collections.abc import Sequence
from typing import Any

from revtool._api.arguments import (
    Item,
    Path,
    Source,
    as_circuit,
    as_item,
    as_path,
    warn_of_a_line,
    without_clifford_t,
)
from revtool.draw import pictures
from revtool.formats import files
from revtool.model import values
from revtool.model.circuit import Circuit, Decomposition
from revtool.model.errors import InputError, InputWarning
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.hints import checked_hints
from revtool.model.options import library_for, line_rule
from revtool.model.quantum import CliffordT
from revtool.model.wording import names_keywords
from revtool.pipeline import export, reading


@names_keywords
def read(
    path: Path,
    *,
    inputs: int | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
    cycles: bool = False,
    top: str | None = None,
    variables: Sequence[str] | str | None = None,
    matrix: bool = False,
) -> Circuit | Function:
    """A circuit or a function, whichever the file holds. `FILE.py:NAME` imports that file.

    `top` names the top module of Verilog, and `variables` orders the inputs of expressions. With
    `matrix`, rows of bits are a matrix. The other options are for lists and tables.
    """
    hints = checked_hints(inputs, outputs, bit_order, cycles, top, variables, matrix)
    return reading.read(as_path(path), hints)


@names_keywords
def expression(text: str, *, variables: Sequence[str] | str | None = None) -> Function:
    """The function of Boolean expressions, such as `s = a ^ b; c = a & b`."""
    hints = checked_hints(variables=variables)
    return files.read_expression(values.text(text, "the expression"), hints)


@names_keywords
def write(
    item: Source,
    path: Path,
    *,
    keep_peres: bool = False,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
    qasm: int | None = None,
) -> None:
    """Write a file or a picture, by its extension. An earlier file survives any failure."""
    item, name = as_item(item), as_path(path)
    form = files.destination_format(name, _formats(item))
    ready = _prepared(item, form, library, lines, measure, qasm)
    if form in pictures.FORMATS:
        pictures.write(_to_draw(ready), name)
    else:
        export.write(ready, name, _keeps_peres(item, library, keep_peres), qasm)


@names_keywords
def dumps(
    item: Source,
    format: str,
    *,
    keep_peres: bool = False,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
    qasm: int | None = None,
) -> str:
    """The text that `write` puts in a file with this extension, such as "real"."""
    item, word = as_item(item), values.text(format, "format").lower().removeprefix(".")
    form = values.one_of([x for x in _formats(item) if x != "aig"], "format", word)
    ready = _prepared(item, form, library, lines, measure, qasm)
    if form in pictures.FORMATS:
        return pictures.drawn(_to_draw(ready), form)
    values.one_of(export.formats_for(ready, qasm), "format", form)
    return export.encoded(ready, form, "", _keeps_peres(item, library, keep_peres), qasm).decode()


@names_keywords
def to_qiskit(
    circuit: Item,
    *,
    library: str | None = None,
    lines: int | str | None = None,
    measure: bool = False,
    registers: bool | None = None,
) -> Any:
    """A `QuantumCircuit` with the registers `q`, whose first qubit is the last line, and `anc`.

    With `registers`, which is the default for a Python function, each port has its own instead.
    """
    from revtool.formats import qiskit

    result = _warned(as_circuit(circuit), library, lines, measure, None)
    assert not isinstance(result, Function)
    return qiskit.write(result, None if registers is None else values.flag(registers, "registers"))


@names_keywords
def from_qiskit(circuit: Any, *, phase: bool = False) -> Circuit:
    """From a `QuantumCircuit` whose gates come to classical ones or, with `phase`, Z gates."""
    from revtool.formats import qiskit

    return qiskit.read(
        circuit,
        lambda cause, _: warnings.warn(InputWarning(cause), stacklevel=5),
        values.flag(phase, "phase"),
    )


def conversion(
    item: Item, library: str | None, lines: int | str | None, measure: bool, qasm: int | None
) -> Item | CliffordT:
    """What is to be written. A circuit that was made for Clifford+T stays as it was made."""
    asked = None if library is None else Library(values.one_of([*Library], "library", library))
    form = Decomposition(trusts_constants=False)
    if isinstance(item, Circuit) and (own := item.clifford_t):
        item, asked = without_clifford_t(item), asked or Library.CLIFFORD_T
        if asked is Library.CLIFFORD_T and lines is None:
            measure = measure or own.measure
            form = own._replace(trusts_constants=own.trusts_constants and not own.is_adjoint)
    chosen = library_for(asked, values.flag(measure, "measure"), qasm)
    if chosen is None and lines is not None:
        raise InputError("--lines is for lowering gates; give --library nct or clifford+t too")
    if isinstance(item, Function) and (chosen or qasm):
        raise InputError("a function has no gates to lower; synth makes a circuit for it")
    if chosen is None or isinstance(item, Function):
        return item
    from revtool.pipeline.convert import converted

    limit = None if lines is None else line_rule(lines)
    return converted(item, chosen, limit, form._replace(measure=measure))


def _keeps_peres(item: Item, library: str | None, keep_peres: bool) -> bool:
    is_made_so = isinstance(item, Circuit) and bool(item.report and item.report.keeps_peres)
    return values.flag(keep_peres, "keep_peres") or is_made_so or library == Library.MCT_PERES


def _formats(item: Item) -> tuple[str, ...]:
    """The first is the default."""
    if isinstance(item, Function):
        return export.formats_for(item, None)
    first = ["qasm"] * bool(item.clifford_t or item.has_z_gates)
    return tuple(dict.fromkeys([*first, *export.CIRCUIT_FORMATS, *pictures.FORMATS]))


def _prepared(
    item: Item,
    form: str,
    library: str | None,
    lines: int | str | None,
    measure: bool,
    qasm: int | None,
) -> Item | CliffordT:
    """What is to be written in this format."""
    qasm = None if qasm is None else values.integer(qasm, "qasm")
    is_plain = library is None and qasm is None and not measure
    if is_plain and isinstance(item, Circuit) and item.clifford_t and form != "qasm":
        if form not in pictures.FORMATS:
            cause = f"only a .qasm holds Clifford+T gates, so the .{form} has their Toffoli gates"
            warnings.warn(InputWarning(cause), stacklevel=4)
        item = without_clifford_t(item)
    return _warned(item, library, lines, measure, qasm)


def _to_draw(item: Item | CliffordT) -> Circuit:
    if isinstance(item, CliffordT):
        raise InputError("Clifford+T gates cannot be drawn; write a .qasm, or give --library nct")
    return as_circuit(item)


def _warned(
    item: Item, library: str | None, lines: int | str | None, measure: bool, qasm: int | None
) -> Item | CliffordT:
    result = conversion(item, library, lines, measure, qasm)
    lowered = result.source if isinstance(result, CliffordT) else result
    warn_of_a_line(lines in (None, "min") and len(lowered.lines or ()) > len(item.lines or ()))
    return result
