"""Reading and writing by path, in the format that fits."""

import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePath

from revtool.formats import pla, real, spec, storage
from revtool.formats.syntax import Warn
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning, RevtoolError
from revtool.model.function import Function

_READERS: dict[str, Callable[[str, Warn], Circuit | Function]] = {
    ".pla": pla.read,
    ".spec": spec.read,
    ".real": real.read,
}
_WRITTEN_AS = {Circuit: ".real", Function: ".spec"}

# The first of these to occur in the text names its format.
_SIGNATURES = (
    (r"^[ \t]*\.[io][ \t]", ".pla"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[01-]", ".spec"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[a-z]", ".real"),
)


def read(path: str) -> Circuit | Function:
    """Read a file, or stdin for `-`. The content decides the format; failing that, the name."""

    def warn(cause: str, line: int) -> None:
        warnings.warn(InputWarning(cause, line, display_name(path)), stacklevel=2)

    with blaming(path):
        text = storage.read_text(path)
        return _READERS[_format_of(text, path)](text, warn)


def read_circuit(path: str) -> Circuit:
    item = read(path)
    if not isinstance(item, Circuit):
        cause = "this is a function, but a circuit is needed; `revtool synth` makes one"
        raise InputError(cause, source=display_name(path))
    return item


def read_function(path: str) -> Function:
    item = read(path)
    if not isinstance(item, Function):
        cause = "this is a circuit, but a function is needed; give a .pla or .spec file"
        raise InputError(cause, source=display_name(path))
    return item


def write(item: Circuit | Function, path: str) -> None:
    """Write a file, or stdout for `-`. An earlier file survives any failure."""
    check_destination(type(item), path)
    storage.write_text(path, real.write(item) if isinstance(item, Circuit) else spec.write(item))


def check_destination(kind: type[Circuit | Function], path: str) -> None:
    """Refuse a path that cannot take the result. Call it before long work."""
    suffix, wanted = PurePath(path).suffix.lower(), _WRITTEN_AS[kind]
    if os.path.isdir(path or ".") and path != storage.STANDARD_STREAM:
        raise InputError(f"this is a folder; name a {wanted} file", source=path or ".")
    if suffix not in ("", wanted):
        cause = f"cannot write a {kind.__name__.lower()} as {suffix}; name a {wanted} file"
        raise InputError(cause, source=path)
    if not os.path.isdir(PurePath(path).parent):
        raise InputError("its folder does not exist; create that first", source=path)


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


def _format_of(text: str, path: str) -> str:
    if not text.strip():
        raise InputError("the file is empty", 1)
    for signature, suffix in _SIGNATURES:
        if re.search(signature, text, re.IGNORECASE | re.MULTILINE):
            return suffix
    suffix = PurePath(path).suffix.lower()
    if suffix in _READERS:
        return suffix
    if ".numvars" in text.lower():
        return ".real"  # the one format whose body may be empty
    raise InputError(f"the format is not recognised; use one of {', '.join(_READERS)}", 1)
