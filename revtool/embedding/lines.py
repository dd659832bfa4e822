"""The names and labels of the lines that a function is put on."""

from collections.abc import Sequence

from revtool.model.circuit import GARBAGE_LABEL, Line
from revtool.model.function import Function


def name_lines(function: Function, places: Sequence[int], width: int) -> list[Line]:
    """The inputs in order and then constants, with output j ending on `places[j]`."""
    lines = list(function.lines or ())
    names = {line.name for line in lines}

    def unused(name: str) -> str:
        while name in names:
            name += "_"
        names.add(name)
        return name

    inputs = len(function.inputs)
    for i in range(len(lines), width):
        if i < inputs:
            label = function.inputs[i]
            name = label if label.isascii() and label.isidentifier() else f"x{i}"
            lines.append(Line(unused(name), label, GARBAGE_LABEL, garbage=True))
        else:
            lines.append(Line(unused(f"c{i - inputs}"), "0", GARBAGE_LABEL, 0, garbage=True))
    if function.lines is None:
        for label, i in zip(function.outputs, places, strict=True):
            lines[i] = lines[i]._replace(output=label, garbage=False)
    return lines
