"""Users' text, made safe for each kind of output."""

import html
import json
import re
import sys
from collections.abc import Mapping

_UNLOADABLE = 10**sys.int_info.default_max_str_digits
_LATEX = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: f"{{{c}}}" for c in "[]*-"},  # these would join a preceding \\ or form a dash
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot drive a terminal or end a line."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def xml(text: str) -> str:
    return html.escape(printable(text))


def markdown(text: str) -> str:
    """An underscore inside a word means nothing, so it is left readable."""
    escaped = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))
    return html.escape(escaped, quote=False)


def latex(text: str) -> str:
    """pdfLaTeX stops at a letter that its fonts lack, so only Western ones stay as they are."""
    known = (c if c.isascii() or c in "ßäöüÄÖÜéèêàçñ" else ascii(c)[1:-1] for c in printable(text))
    return "".join(_LATEX.get(c, c) for c in "".join(known))


def as_json(value: object) -> str:
    """A number too long for Python's own JSON reader is written as a string of its digits."""
    return json.dumps(_loadable(value))


def _loadable(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _loadable(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_loadable, value))
    return str(value) if isinstance(value, int) and value >= _UNLOADABLE else value
