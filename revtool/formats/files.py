"""Reading and writing by path, in the format that fits."""

import os
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath

from revtool.formats import destination, informal, matrix, pla, qc, real, spec, storage, tfc, truth
from revtool.formats.detect import checked_format, format_of
from revtool.formats.netlists import aiger, blif, bristol, cnf, design, expression, iscas, verilog
from revtool.formats.netlists.design import Fetch
from revtool.formats.qasm import reading as qasm_reading
from revtool.formats.qasm import writing as qasm_writing
from revtool.formats.syntax import Warn
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning, RevtoolError
from revtool.model.function import Function
from revtool.model.hints import NO_HINTS, Hints
from revtool.model.xag import Xag

READERS: dict[str, Callable[[str, Warn], Circuit | Function]] = {
    "pla": pla.read,
    "spec": spec.read,
    "real": real.read,
    "tfc": tfc.read,
    "qc": qc.read,
    "qasm": qasm_reading.read,
    "aag": aiger.read,
    "bench": iscas.read,
    "blif": blif.read,
    "bristol": bristol.read,
    "cnf": cnf.read,
    "matrix": lambda text, _: matrix.read(text),
}
CIRCUIT_WRITERS: dict[str, Callable[[Circuit], str]] = {
    "real": real.write,
    "tfc": tfc.write,
    "qasm": qasm_writing.write,
    "qc": qc.write,
}
FUNCTION_WRITERS: dict[str, Callable[[Function], str]] = {"spec": spec.write, "pla": pla.write}
NETLIST_WRITERS: dict[str, Callable[[Function, Xag], bytes]] = {
    "blif": blif.write,
    "aig": aiger.write_binary,
    "aag": aiger.write_text,
    "bristol": bristol.write,
    "matrix": matrix.write,
}
_ONE_FORMAT_HINTS = {
    "matrix": ("matrix", "rows of bits"),
    "top": ("v", "Verilog"),
    "variables": ("expr", "expressions"),
}
EXPRESSION = "<expression>"  # in place of a path, for a text that is known to be one


def read(path: str, hints: Hints = NO_HINTS, is_phase: bool = False) -> Circuit | Function:
    """Read a file, or stdin for `-`. With `is_phase`, OpenQASM is a phase oracle, marked or not."""
    with blaming(path):
        return parse(storage.read_bytes(path), path, hints, is_phase=is_phase)


def read_expression(text: str, hints: Hints = NO_HINTS) -> Function:
    return as_function(parse(text.encode(errors="surrogatepass"), EXPRESSION, hints), EXPRESSION)


def beside(path: str) -> Fetch:
    """Reads the files that a source names, from its folder. For stdin that is the working one."""

    def fetch(name: str) -> bytes | None:
        other = os.path.join(os.path.dirname(path), name)
        with blaming(other):
            return storage.read_bytes(other) if os.path.isfile(other) else None

    return fetch


def named_files(data: bytes, path: str) -> dict[str, bytes]:
    """The other files that are part of this one. Only Verilog has any."""
    text = "" if aiger.BINARY.match(data) else storage.decode(data)
    # The search for these two words spares other files a second detection of their format.
    if ("`include" in text or "$readmem" in text) and format_of(text, path) == "v":
        return design.named_files(text, beside(path))
    return {}


def parse(
    data: bytes,
    path: str,
    hints: Hints = NO_HINTS,
    fetch: Fetch | None = None,
    is_phase: bool = False,
) -> Circuit | Function:
    def warn(cause: str, line: int | None) -> None:
        warnings.warn(InputWarning(cause, line, display_name(path)), stacklevel=2)

    with blaming(path):
        item: Circuit | Function
        if aiger.BINARY.match(data):
            name, item = "aig", aiger.read_binary(data)
        else:
            text = storage.decode(data)
            name = checked_format(text, path, "expr" if path == EXPRESSION else None, hints.matrix)
            if name in informal.READERS:
                item = informal.read(name, text, warn, hints)
            elif name == "v":
                item = verilog.read(text, warn, fetch or beside(path), hints.top)
            elif name == "qasm":
                item = qasm_reading.read(text, warn, is_phase)
            elif name == "expr":
                item = expression.read(text, hints.variables)
            else:
                item = truth.read(text, hints) if name == "truth" else READERS[name](text, warn)
        _check_hints(item, name, warn, hints)
        return item


def _check_hints(item: Circuit | Function, name: str, warn: Warn, hints: Hints) -> None:
    """One command may read files of several formats, so a hint for another is only a warning."""
    for hint, flag in hints.flags().items():
        if hint in _ONE_FORMAT_HINTS:
            own, noun = _ONE_FORMAT_HINTS[hint]
            if name != own:
                warn(f"{flag} has no effect on this file; it is for {noun}", None)
        elif name in informal.READERS:
            continue
        elif isinstance(item, Circuit) or hint not in ("inputs", "outputs"):
            warn(f"{flag} has no effect on a .{name} file; it is for lists and tables", None)
        elif (count := len(getattr(item, hint))) != getattr(hints, hint):
            raise InputError(f"the file states {count} {hint}; leave out {flag}")


def as_circuit(item: Circuit | Function, path: str) -> Circuit:
    if not isinstance(item, Circuit):
        cause = "this is a function, but a circuit is needed; `revtool synth` makes one"
        raise InputError(cause, source=display_name(path))
    return item


def as_function(item: Circuit | Function, path: str) -> Function:
    if not isinstance(item, Function):
        cause = "this is a circuit, but a function is needed; `revtool convert` writes its table"
        raise InputError(cause, source=display_name(path))
    return item


def destination_format(path: str, formats: Collection[str]) -> str:
    """The format that the extension asks for, or the first if there is no extension.

    Refuses a path that cannot take the result, so call it before long work.
    """
    suffix = PurePath(path).suffix.lower()[1:]
    advice = f"name a file that ends in .{', .'.join(formats)}"
    names_a_folder = os.path.basename(path) in ("", ".", "..") or os.path.isdir(path)
    if names_a_folder and path != storage.STANDARD_STREAM:
        raise InputError(f"this names a folder; {advice}", source=path or ".")
    if suffix and suffix not in formats:
        raise InputError(f"cannot write this result as .{suffix}; {advice}", source=path)
    if not os.path.isdir(PurePath(path).parent):
        raise InputError("its folder does not exist; create that first", source=path)
    destination.check(path)
    return suffix or next(iter(formats))


def refuse_overwriting(source: str, path: str) -> None:
    """A result that holds less than its source must not take its place."""
    if destination.is_stream(path):
        return
    with suppress(OSError):  # one of the two does not exist
        origin = os.fstat(0) if source == storage.STANDARD_STREAM else os.stat(source)
        if os.path.samestat(origin, os.stat(path)):
            raise InputError("this is the input; name another file to write", source=path)


def display_name(path: str) -> str:
    return "<stdin>" if path == storage.STANDARD_STREAM else path


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Name this file in any error that names none."""
    try:
        yield
    except RevtoolError as error:
        error.source = error.source or display_name(path)
        raise
