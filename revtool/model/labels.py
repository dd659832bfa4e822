"""What labels say about lines, and names that a format can hold."""

import re
from collections.abc import Iterable, Sequence

from revtool.model.circuit import GARBAGE_LABEL, Line

Lines = tuple[Line, ...]


def garbage_by_labels(lines: Lines) -> Lines:
    """The lines with `.garbage` put right where the output labels contradict it.

    Published files err in two ways: the marks run backwards, or they keep a line labelled `g`.
    """
    mirrored = _marked(lines, (line.garbage for line in reversed(lines)))
    keeps_an_input = any(not line.garbage and line.output == line.input for line in lines)
    if keeps_an_input and _discards_a_result(lines) and not _discards_a_result(mirrored):
        return mirrored

    kept = [line for line in lines if not line.garbage and line.output == GARBAGE_LABEL]
    named = [line for line in lines if line.garbage and line.output != GARBAGE_LABEL]
    if len(kept) > 1 or (kept and named and all(x.output != x.input for x in kept + named)):
        return _marked(lines, (line.output == GARBAGE_LABEL for line in lines))
    return lines


def constants_by_labels(lines: Lines) -> Lines:
    """The lines with an input labelled `0` or `1` taken as that constant."""
    return tuple(
        line._replace(constant=int(line.input))
        if line.constant is None and line.input in ("0", "1")
        else line
        for line in lines
    )


def distinct_names(names: Sequence[str], forbidden: str) -> list[str]:
    """The names with `_` for each match of the pattern, and numbered where they would repeat."""
    cleaned = [re.sub(forbidden, "_", name) or "_" for name in names]
    reserved = {new for new, old in zip(cleaned, names, strict=True) if new == old}
    chosen: dict[str, None] = {}
    for position, (new, old) in enumerate(zip(cleaned, names, strict=True)):
        while new in chosen or (new != old and new in reserved):
            new += f"_{position}"
        chosen[new] = None
    return list(chosen)


def _marked(lines: Lines, garbage: Iterable[bool]) -> Lines:
    return tuple(line._replace(garbage=mark) for line, mark in zip(lines, garbage, strict=True))


def _discards_a_result(lines: Lines) -> bool:
    """Whether a constant line ends with a name of its own, and is thrown away."""
    return any(
        line.garbage
        and line.constant is not None
        and line.output not in (line.input, GARBAGE_LABEL, "garbage")
        for line in lines
    )
