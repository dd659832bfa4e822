"""Which format a text is in. The content decides; the file's name only where that is unclear."""

import re
from itertools import islice
from pathlib import PurePath

from revtool.formats import pairs, qc
from revtool.model.errors import InputError

_SUFFIXES = ("pla", "spec", "real", "tfc", "qc")

# The first of these to occur in the text names its format.
_SIGNATURES = (
    (r"^[ \t]*\.v[ \t]", "tfc"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[01-]", "spec"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[a-z]", "real"),
    (r"^[ \t]*\.(?:[io]|mv)[ \t]", "pla"),
)
_LIST_START = re.compile(r"[\[({0-9]|/[/*]|[A-Za-z_][^=]*=")


def format_of(text: str, path: str) -> str:
    content = (match[1] for match in re.finditer(r"^[^\S\n]*+([^\s#][^\n#]*)", text, re.MULTILINE))
    opening = list(islice(content, 3))
    if not opening:
        raise InputError("the file is empty" + ", but for comments" * ("#" in text), 1)
    if re.search(r"^OPENQASM\b", text, re.MULTILINE):
        raise InputError("OpenQASM is written but not read; give a .real or .tfc circuit", 1)
    suffix = PurePath(path).suffix.lower()[1:]
    for signature, name in _SIGNATURES:
        if re.search(signature, text, re.IGNORECASE | re.MULTILINE):
            is_qc = name == "tfc" and (suffix == "qc" or qc.has_own_gates(text, suffix))
            return "qc" if is_qc else name
    if _are_pairs(opening):
        return "pairs"
    if ".numvars" in text.lower():
        return "spec" if suffix == "spec" else "real"  # only a circuit's body may be empty
    if re.match(r"[01]*-[-01\s]*$", opening[0]):
        return "pla"  # cubes that have lost their header
    if _LIST_START.match(opening[0]):
        return "permutation"
    if suffix in _SUFFIXES:
        return suffix
    raise InputError(
        "the format is not recognised; use .pla, .spec, .real, .tfc, or a list such as [1, 0]", 1
    )


def _are_pairs(opening: list[str]) -> bool:
    found = [pairs.PAIR.fullmatch(row) for row in opening]
    widths = {len(pair[1]) for pair in found if pair}
    if sizes := pairs.SIZES.fullmatch(opening[0]):
        return all(found[1:]) and (widths == {int(sizes[1])} or (len(found) > 2 and widths != {1}))
    return len(found) > 1 and all(found[:2]) and len(widths) == 1
