"""Messages are written with the command line's flags. A Python caller reads keywords instead."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_has_keywords: ContextVar[bool | None] = ContextVar("has_keywords", default=None)

# The flags that take a value, each with the values that a message may suggest.
_VALUES = {
    "lines": r"[0-9]+|min|max|any",
    "library": r"mpmct|mct\+p|mct|nct|ncv|clifford\+t",
    "method": r"\w+",
    "top": r"[^\s,;]+",
    "inputs": r"[0-9]+|N",
    "outputs": r"[0-9]+",
    "controls": r"[0-9]+",
    "inverse": r"FUNCTION",
    "bit-order": r"msb|lsb",
    "passes": r"(?!)",
    "variables": r"(?!)",
    "gates": r"(?!)",
}
_SWITCHES = "oracle|clean|phase|measure|cycles|matrix|use-dont-cares|no-optimize|any-order"
_WITH_VALUES = "|".join(
    rf"{flag}(?: (?:{value})\b(?:(?:, |,? or )(?:{value})\b)*)?" for flag, value in _VALUES.items()
)
# Text in quotes is the user's own, so it is matched only to be passed over.
_FLAG = re.compile(rf"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"[^"]*")|--({_WITH_VALUES}|{_SWITCHES})\b""")


def worded(message: str) -> str:
    if not _has_keywords.get():
        return message
    return _FLAG.sub(_as_keyword, message)


def _as_keyword(found: re.Match[str]) -> str:
    if found[1] is None:
        return found[0]
    flag, _, values = found[1].partition(" ")
    if flag == "gates":  # `write` has no such keyword.
        return "Circuit(circuit.lines, circuit.gates[start:stop])"
    keyword = flag.removeprefix("no-").replace("-", "_")
    if flag not in _VALUES:
        return f"{keyword}={not flag.startswith('no-')}"
    quoted = re.sub(
        r"[^\s,]+",
        lambda x: x[0] if re.fullmatch("or|N|FUNCTION|[0-9]+", x[0]) else f'"{x[0]}"',
        values,
    )
    return f"{keyword}={quoted}" if values else keyword


@contextmanager
def naming(keywords: bool) -> Iterator[None]:
    """The outermost caller decides, since it is the one who reads the message."""
    token = _has_keywords.set(keywords if _has_keywords.get() is None else _has_keywords.get())
    try:
        yield
    finally:
        _has_keywords.reset(token)


def names_keywords(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        with naming(keywords=True):
            return function(*args, **kwargs)

    return call
