"""Functions as people write them down: lists, strings, cycles and tables.

A text is either values in brackets (`code`) or rows of cells (`grid`). The rules that tell the
kinds apart are in docs/formats.md. Where a second reading is likely, a warning names its flag.
"""

import re

from revtool.formats.informal import code, grid
from revtool.formats.syntax import Warn
from revtool.model.function import Function
from revtool.model.hints import Hints

READERS = {"code": code.read, "grid": grid.read}

_COMMENT = re.compile(
    r"""
    ( "[^"\n]*" | (?<![\w.])[A-Za-z_]\w*+\#             # kept: quoted text, a name such as CS#,
    | \#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!) )  # and a spreadsheet's error
    | (?:\#|//|^[ \t]*```).* | /\*[\s\S]*?\*/
    | (/\*[\s\S]*)                                      # kept, to be refused: it never ends
    """,
    re.MULTILINE | re.VERBOSE,
)


def kind_of(text: str) -> str | None:
    """Its key in `READERS`, if it has one."""
    text = _without_comments(text)
    if code.recognises(text):
        return "code"
    return "grid" if grid.recognises(text) else None


def read(kind: str, text: str, warn: Warn, hints: Hints) -> Function:
    return READERS[kind](_without_comments(text), warn, hints)


def _without_comments(text: str) -> str:
    """Line numbers stay as they are."""
    if not any(mark in text for mark in "#/`"):
        return text
    return _COMMENT.sub(lambda m: m[1] or m[2] or " " + "\n" * m[0].count("\n"), text)
