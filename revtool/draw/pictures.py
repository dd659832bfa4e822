"""Write a picture in the format that its path asks for."""

import re
import shutil
import sys
from typing import TextIO

from revtool.draw.diagram import diagram_of
from revtool.draw.dot import as_dot
from revtool.draw.quantikz import as_quantikz
from revtool.draw.svg import as_svg
from revtool.draw.text import as_text
from revtool.formats import destination, files
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError

_GRAPH_FORMATS = ("dot", "gv")
FORMATS = ("txt", "svg", "tex", *_GRAPH_FORMATS)

_FILE_WIDTH = 100


def write(circuit: Circuit, path: str, gates: str = ":", graph: bool = False) -> None:
    name = files.destination_format(path, _GRAPH_FORMATS if graph else FORMATS)
    part = _part(gates, len(circuit.gates))
    fits_terminal = name == "txt" and destination.is_stdout(path)
    text = for_stream(circuit, sys.stdout, part) if fits_terminal else drawn(circuit, name, part)
    destination.write_text(path, text)


def drawn(circuit: Circuit, name: str, part: slice = slice(None)) -> str:
    """In the format of this name."""
    if name in _GRAPH_FORMATS:
        return as_dot(circuit, part)
    if name == "txt":
        return as_text(diagram_of(circuit, part), _FILE_WIDTH, "utf-8")
    return (as_svg if name == "svg" else as_quantikz)(diagram_of(circuit, part))


def for_stream(circuit: Circuit, stream: TextIO, part: slice = slice(None)) -> str:
    """Text that fits the terminal's width and the stream's encoding."""
    encoding = "utf-8" if (stream.encoding or "").lower() in ("utf-8", "utf8") else "ascii"
    return as_text(diagram_of(circuit, part), shutil.get_terminal_size().columns, encoding)


def _part(text: str, count: int) -> slice:
    match = re.fullmatch(r"(-?[0-9]{1,9})?:(-?[0-9]{1,9})?", text)
    if not match:
        raise InputError(f"--gates cannot be {text!r}; give A:B, such as 0:20 for the first 20")
    part = slice(*(int(bound) if bound else None for bound in match.groups()))
    if count and not range(count)[part]:
        raise InputError(f"--gates {text} holds no gate; the circuit's are 0:{count}")
    return part
