"""What labels say about lines, and names that a format can hold."""

import re
from collections.abc import Iterable, Sequence

from revtool.model.line import GARBAGE_LABEL, Line

Lines = tuple[Line, ...]


def garbage_by_labels(lines: Lines) -> Lines:
    """The lines with `.garbage` put right if it shows one of the three slips of RevLib's files.

    Each test is narrow on purpose. A real output may be named `g`, and must not be lost.
    """
    if _is_mirrored(lines):
        return _marked(lines, (line.constant is None for line in lines))
    labelled = [line.output == GARBAGE_LABEL for line in lines]
    marks = [line.garbage for line in lines]
    forgot_the_marks = sum(labelled) > 1 and not any(marks)
    kept_the_first_line = (
        sum(labelled) == sum(marks) == len(lines) - 1 > 1
        and not marks[0]
        and all(line.constant is None for line in lines)
    )
    return _marked(lines, labelled) if forgot_the_marks or kept_the_first_line else lines


def garbage_beyond_doubt(lines: Lines, changed: int = -1) -> Lines:
    """The same, but a line that may well be an output is kept. A reference is read this way.

    `changed` masks the lines that may end with more than their input or its complement.
    """
    repaired = garbage_by_labels(lines)
    if _is_mirrored(lines):
        return tuple(
            new._replace(garbage=old.garbage) if new.garbage and changed >> i & 1 else new
            for i, (old, new) in enumerate(zip(lines, repaired, strict=True))
        )
    if {line.garbage for line in repaired if line.output == GARBAGE_LABEL} == {True, False}:
        return _marked(lines, (line.garbage and not names_a_result(line) for line in lines))
    return repaired


def names_a_result(line: Line) -> bool:
    """Whether the line ends with a name of its own, as opposed to its input's or garbage's."""
    return line.output != line.input and line.output.lower() not in (GARBAGE_LABEL, "garbage")


def constants_by_labels(lines: Lines) -> Lines:
    """The lines with an input labelled `0` or `1` taken as that constant."""
    return tuple(
        line._replace(constant=int(line.input))
        if line.constant is None and line.input in ("0", "1")
        else line
        for line in lines
    )


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{k}" for k in range(count))


def distinct_names(names: Sequence[str], forbidden: str) -> list[str]:
    """The names with `_` for each match of the pattern, and numbered where they would repeat."""
    return without_repeats([re.sub(forbidden, "_", name) or "_" for name in names], names, "_")


def without_repeats(cleaned: Sequence[str], names: Sequence[str], separator: str) -> list[str]:
    """A cleaned name that would repeat gets its position added. An unchanged name goes first."""
    reserved = {new for new, old in zip(cleaned, names, strict=True) if new == old}
    chosen: dict[str, None] = {}
    for position, (new, old) in enumerate(zip(cleaned, names, strict=True)):
        while new in chosen or (new != old and new in reserved):
            new += f"{separator}{position}"
        chosen[new] = None
    return list(chosen)


def _marked(lines: Lines, garbage: Iterable[bool]) -> Lines:
    return tuple(line._replace(garbage=mark) for line, mark in zip(lines, garbage, strict=True))


def _is_mirrored(lines: Lines) -> bool:
    """Whether the marks, read backwards, keep just the constant lines, which alone have results."""
    return all(
        (line.output == line.input and opposite.garbage)
        if line.constant is None
        else (names_a_result(line) and not opposite.garbage)
        for line, opposite in zip(lines, reversed(lines), strict=True)
    )
