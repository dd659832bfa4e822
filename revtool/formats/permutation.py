"""A permutation as the list of its values, which is how S-boxes come."""

import re
from collections.abc import Sequence

from revtool.formats.syntax import Warn, line_of, parse, shown
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.model.function import Function

_NUMBER = re.compile(r"[0-9]{1,24}|0x[0-9a-f]{1,16}|0b[01]{1,64}", re.IGNORECASE)


def read(text: str, warn: Warn) -> Function:
    words: list[str] = []
    lines: list[int] = []
    for row in parse("permutation", text):
        if row.type == "VALUES":
            found = re.findall(r"[^\s,;]+", row)
            words += found
            lines += [line_of(row)] * len(found)
    width = len(words).bit_length() - 1
    if width > 0 and len(words) == (1 << width) + 1 and words[0] == str(width):
        del words[0], lines[0]  # Maslov's lists open with their width
    return from_values(_numbers(words, lines, width), lines)


def from_values(values: Sequence[int], lines: Sequence[int] | None = None) -> Function:
    """The permutation, or an error that names the value at fault and, if known, its line."""
    count = len(values)
    if count > 1 << limits.TABLE_INPUTS:
        raise LimitError(f"the list is over the limit of 2^{limits.TABLE_INPUTS} values")
    if count < 2 or count & (count - 1):
        raise InputError(
            f"the list has {count} values; a permutation of n bits has 2^n, such as 8 or 256",
            lines[-1] if lines else None,
        )
    seen = bytearray(count)
    for position, value in enumerate(values):
        if not 0 <= value < count:
            cause = f"the value {value} is out of range; use 0 to {count - 1}"
        elif seen[value]:
            cause = f"the value {value} occurs twice; give an irreversible function as a PLA"
        else:
            seen[value] = True
            continue
        raise InputError(cause, lines[position] if lines else None)
    return Function.from_permutation(values)


def _numbers(words: Sequence[str], lines: Sequence[int], width: int) -> list[int]:
    for word, line in zip(words, lines, strict=True):
        if not _NUMBER.fullmatch(word):
            raise InputError(f"{shown(word)} is not a number; write it as 99 or 0x63", line)
    # In decimal such words would be out of range, so there is no doubt.
    if all(len(word) == width and not word.strip("01") for word in words):
        return [int(word, 2) for word in words]
    return [int(word) if word.isdigit() else int(word, 0) for word in words]
