"""A permutation as its cycles, such as (0 3)(1 2). Each value goes to the next in its group."""

from collections.abc import Sequence
from itertools import islice

from revtool.formats.informal import lists, words
from revtool.formats.informal.words import FREE, Words
from revtool.formats.syntax import Warn, counted, shown
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import Hints
from revtool.model.table import check_table_size


def read(groups: Sequence[Words], warn: Warn, hints: Hints) -> Function:
    given = [word for group in groups for word in group.words]
    source = Words(given, [line for group in groups for line in group.lines])
    width = hints.inputs or hints.outputs
    if hints.outputs not in (None, width):
        raise InputError("cycles have as many outputs as inputs; give only --inputs")
    if not (source.words or width):
        raise InputError("no value shows the width; give --inputs", 1)
    if all(len(group.words) < 2 for group in groups) and any(len(w) > 1 for w in source.words):
        raise InputError("no cycle has two values; put blanks between them", source.lines[0])
    base = words.base_of(source.words, width)
    rows = words.as_bits(source, base, width, "--inputs") if source.words else []
    width = width or len(rows[0])
    check_table_size(width, width)
    _require_each_once(rows, source)

    images = [f"{value:0{width}b}" for value in range(1 << width)]
    half = len(images) // 2
    if not (hints.inputs or hints.outputs or images[0] in rows) and max(rows) == images[half]:
        cause = f"revtool counts from 0, so the value {half} needs {width} bits"
        warn(f"{cause}; if these cycles count from 1, subtract 1 from each", source.lines[0])
    remaining = iter(rows)
    for group in groups:
        cycle = list(islice(remaining, len(group.words)))
        for row, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            images[int(row, 2)] = image
    return lists.tabulated(images, hints, counted(len(groups), "cycle"))


def _require_each_once(rows: Sequence[str], source: Words) -> None:
    seen = set()
    for row, word, line in zip(rows, *source, strict=True):
        if FREE in row:
            raise InputError(f"a cycle cannot hold {shown(word)}; give numbers", line)
        if row in seen:
            # Authors differ on which end of a product acts first.
            raise InputError(f"{shown(word)} occurs twice; write cycles that share no value", line)
        seen.add(row)
