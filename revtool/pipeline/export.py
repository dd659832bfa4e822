"""Write a circuit or a function in any format. For a circuit, a table means simulating it."""

import warnings

from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.simulation import graphs
from revtool.analysis.simulation.tabulate import function_of, permutation_of, xag_of
from revtool.formats import destination, files
from revtool.formats.qasm import writing
from revtool.model import limits
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.errors import InputError, InputWarning, LimitError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.quantum import CliffordT
from revtool.model.table import check_table_size
from revtool.model.xag import Xag
from revtool.passes.expanding import in_library

CIRCUIT_FORMATS = (*files.CIRCUIT_WRITERS, *files.FUNCTION_WRITERS, *files.NETLIST_WRITERS)
FUNCTION_FORMATS = tuple(files.FUNCTION_WRITERS)


def write(
    item: Circuit | CliffordT | Function,
    path: str,
    keep_peres: bool = False,
    qasm: int | None = None,
) -> None:
    """Write a file by its extension, or stdout for `-`. An earlier file survives any failure."""
    formats = formats_for(item, qasm)
    if is_bristol_text(path) and "bristol" in formats:
        files.destination_format(path, ["txt"])  # This only checks the path.
        name = "bristol"
    else:
        name = files.destination_format(path, formats)
    destination.write_bytes(path, data := encoded(item, name, path, keep_peres, qasm))
    if len(data) > limits.FILE_BYTES:
        _warn(
            f"it is written, but is over the {limits.FILE_BYTES >> 20} MiB that revtool reads", path
        )


def is_bristol_text(path: str) -> bool:
    """Bristol Fashion has no extension of its own, and its users name their files .txt."""
    return path.lower().endswith(".txt")


def encoded(
    item: Circuit | CliffordT | Function, name: str, path: str, keep_peres: bool, qasm: int | None
) -> bytes:
    """In the format of this name. The path is for warnings."""
    if isinstance(item, CliffordT) or (qasm and isinstance(item, Circuit)):
        return writing.write(item, qasm or 3).encode()
    if name in files.NETLIST_WRITERS:
        return _netlist(item, name, path)
    return _text(item, name, path, keep_peres).encode(errors="backslashreplace")


def circuit_format(path: str, needs_qasm: bool = False) -> str:
    """Refuses a path that cannot take the circuit, so call it before long work."""
    return files.destination_format(path, ["qasm"] if needs_qasm else CIRCUIT_FORMATS)


def formats_for(item: Circuit | CliffordT | Function, qasm: int | None) -> tuple[str, ...]:
    """The first is the default."""
    if not isinstance(item, Function):
        is_quantum = isinstance(item, CliffordT) or item.contract == PHASE_NAME or item.has_z_gates
        return ("qasm",) if is_quantum or qasm is not None else CIRCUIT_FORMATS
    if isinstance(item.definition, Xag):
        return (*files.NETLIST_WRITERS, *FUNCTION_FORMATS)
    return (*FUNCTION_FORMATS[:: 1 if item.lines else -1], *files.NETLIST_WRITERS)


def _netlist(item: Circuit | Function, name: str, path: str) -> bytes:
    function = xag_of(as_reference(item)) if isinstance(item, Circuit) else item.unpinned
    if not function.outputs:
        raise InputError("a netlist needs an output that is kept; mend .garbage")
    _check_names("".join([*function.inputs, *function.outputs]))
    if function.may_have_dont_cares:
        _warn(f"a .{name} is written without don't-cares, so any are given fixed values", path)
    return files.NETLIST_WRITERS[name](function, graphs.of_function(function))


def _text(item: Circuit | Function, name: str, path: str, keep_peres: bool) -> str:
    if isinstance(item, Function):
        text = files.FUNCTION_WRITERS[name](item)
    elif name in files.CIRCUIT_WRITERS:
        if name in files.READERS and not 1 <= len(item.lines) <= limits.LINES:
            raise LimitError(
                f"a .{name} file holds 1 to {limits.LINES} lines, not {len(item.lines)}"
            )
        item = _as_positive_toffolis(item, path) if name == "qc" else item
        text = files.CIRCUIT_WRITERS[name](item if keep_peres else item.without_peres())
    else:
        table = (permutation_of if name == "spec" else function_of)(as_reference(item))
        text = files.FUNCTION_WRITERS[name](table)
    _check_names(text)
    return text


def _check_names(text: str) -> None:
    if "\0" in text or "\ufffd" in text:
        raise InputError("a name holds NUL or U+FFFD, so the file could not be read; rename it")


def _warn(cause: str, path: str) -> None:
    warnings.warn(InputWarning(cause, source=destination.output_name(path)), stacklevel=3)


def _as_positive_toffolis(circuit: Circuit, path: str) -> Circuit:
    """The tools that read `.qc` agree on no other classical gate."""
    if circuit.has_v_gates:
        raise InputError("a .qc has no V gate; write a .real, .tfc or .qasm")
    circuit = circuit.without_peres()
    if (plain := in_library(circuit, Library.MCT)) is not circuit:
        cause = (
            "a .qc has no negative control and no Fredkin gate, "
            f"so it holds {len(plain.gates)} gates in place of {len(circuit.gates)}"
        )
        _warn(cause, path)
    return plain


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
