"""Write a circuit or a function in any format. For a circuit, a table means simulating it."""

import warnings

from revtool.analysis.doubt import as_reference
from revtool.analysis.equivalence import prove
from revtool.analysis.tabulate import function_of, permutation_of
from revtool.formats import destination, files
from revtool.model import limits
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning, LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.table import check_table_size
from revtool.passes.polarity import positive_in_order

CIRCUIT_FORMATS = (*files.CIRCUIT_WRITERS, *files.FUNCTION_WRITERS)
FUNCTION_FORMATS = tuple(files.FUNCTION_WRITERS)


def write(item: Circuit | Function, path: str, keep_peres: bool = False) -> None:
    """Write a file by its extension, or stdout for `-`. An earlier file survives any failure."""
    if isinstance(item, Function):
        formats = FUNCTION_FORMATS if item.lines else FUNCTION_FORMATS[::-1]
        text = files.FUNCTION_WRITERS[files.destination_format(path, formats)](item)
    elif (name := files.destination_format(path, CIRCUIT_FORMATS)) in files.CIRCUIT_WRITERS:
        if name in files.READERS and not 1 <= len(item.lines) <= limits.LINES:
            raise LimitError(
                f"a .{name} file holds 1 to {limits.LINES} lines, not {len(item.lines)}"
            )
        item = _as_positive_toffolis(item, path) if name == "qc" else item
        text = files.CIRCUIT_WRITERS[name](item if keep_peres else item.without_peres())
    else:
        table = (permutation_of if name == "spec" else function_of)(as_reference(item))
        text = files.FUNCTION_WRITERS[name](table)
    if "\0" in text or "\ufffd" in text:
        raise InputError("a name holds NUL or U+FFFD, so the file could not be read; rename it")
    destination.write_text(path, text)
    if len(text) > limits.FILE_BYTES:
        cause = f"it is written, but is over the {limits.FILE_BYTES >> 20} MiB that revtool reads"
        warnings.warn(InputWarning(cause, source=destination.output_name(path)), stacklevel=2)


def _as_positive_toffolis(circuit: Circuit, path: str) -> Circuit:
    """The tools that read `.qc` agree on no other classical gate."""
    if any(gate.is_v for gate in circuit.gates):
        raise InputError("a .qc has no V gate; write a .real, .tfc or .qasm")
    circuit = circuit.without_peres()
    gates = [part for gate in circuit.gates for part in _without_swap(gate)]
    if circuit.has_negative_controls:
        gates = positive_in_order(gates)
    if (plain := circuit.with_gates(gates)) != circuit:
        prove(plain, circuit)
        cause = (
            "a .qc has no negative control and no Fredkin gate, "
            f"so it holds {len(gates)} gates in place of {len(circuit.gates)}"
        )
        warnings.warn(InputWarning(cause, source=destination.output_name(path)), stacklevel=2)
    return plain


def _without_swap(gate: Gate) -> tuple[Gate, ...]:
    if not gate.is_fredkin:
        return (gate,)
    a, b = (1 << line for line in members(gate.targets))
    return Gate(a, b), Gate(b, gate.positive | a, gate.negative), Gate(a, b)


def check_fit(source: Circuit | Function, name: str) -> None:
    """Refuse before the work if a circuit made from this source could not be in this format."""
    if isinstance(source, Circuit):
        inputs, outputs, lines = (
            len(source.input_lines),
            len(source.output_lines),
            len(source.lines),
        )
        if name in files.CIRCUIT_WRITERS:
            files.CIRCUIT_WRITERS[name](source.with_gates(()))  # a label may be unfit
    else:
        inputs, outputs = len(source.unpinned.inputs), len(source.unpinned.outputs)
        lines = max(len(source.inputs), outputs)
    if name in files.FUNCTION_WRITERS:
        inputs, outputs = (lines, lines) if name == "spec" else (inputs, outputs)
        check_table_size(inputs, inputs + outputs, limits.WRITTEN_BITS)
