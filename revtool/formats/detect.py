"""Which format a text is in. The content decides; the file's name only where that is unclear."""

import re
from pathlib import PurePath

from revtool.formats import informal, qc, storage
from revtool.formats.netlists import bristol, cnf, expression, iscas
from revtool.formats.syntax import C_COMMENT, C_STRING
from revtool.model.errors import InputError

_SUFFIXES = (
    *("pla", "spec", "real", "tfc", "qc", "qasm"),
    *("aag", "bench", "blif", "cnf", "expr", "v"),
)

# Version 3 need not open with its name.
_QASM = (
    r'^[ \t]*(?:OPENQASM[ \t]+[0-9]|include "(?:stdgates|qelib1)'
    r"|(?:qreg \w+|qubit) ?\[[0-9]+\][ \w]*;)"
)

# A text that opens with one of these is of that format, whatever its comments and its body hold.
_LEADING_COMMENTS = re.compile(r"(?:\s|//.*+|/\*[\s\S]*?\*/)*+")
_MODULE = r"(?:macro)?module\s++(?:automatic\s++)?\S+?\s*+(?:#|\(|;|//|/\*|import\b)"
_OPENINGS = (
    (r"a[ai]g +[0-9]", "aag"),
    (rf"(?:\(\*[\s\S]*?\*\)\s*+)*+{_MODULE}|package\s++\w++\s*+;", "v"),
    (
        r"`(?:timescale|default_nettype|define|include|ifn?def|undef|resetall|celldefine)\b(?!`)",
        "v",
    ),
)

# The first of these to occur in the text names its format.
_SIGNATURES = (
    (r"^[ \t]*\.v[ \t]", "tfc"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[01-]", "spec"),
    (r"^[ \t]*\.begin\b(?:\s|#.*+)*+[a-z]", "real"),
    (r"^[ \t]*\.(?:[io]|mv)[ \t]", "pla"),
)
_NETLISTS = (
    (r"^[ \t]*\.(?:model|names)\b", "blif"),
    (cnf.HEADER, "cnf"),
    (iscas.SIGNATURE, "bench"),
    (rf"^[ \t]*(?:\(\*.*?\*\)[ \t]*)?{_MODULE}", "v"),
)
_KNOWN = (
    "a .pla or .spec function; a .real, .tfc, .qc or OpenQASM circuit; an AIGER, BLIF, "
    "Bristol, ISCAS, CNF or Verilog netlist; a .truth or .matrix file; "
    "expressions such as f = a & b; a list such as [3, 0, 0, 3], bare or in code; "
    "a string of bits or hex digits; cycles such as (0 3)(1 2); "
    "a truth table as CSV, TSV, Markdown or Logisim text; or two columns of inputs and outputs"
)

# Besides a comment after #, these parts of each format may hold bytes that are no Unicode.
_COMMENTS = {
    "aag": r"^c(?![0-9])[\s\S]*",
    "cnf": r"^[ \t]*[cC].*",
    "expr": "//.*",
    "v": rf"{C_STRING}|{C_COMMENT}",
    **dict.fromkeys(["qasm", *informal.READERS], C_COMMENT),
}


def checked_format(text: str, path: str, known: str | None = None, is_matrix: bool = False) -> str:
    """The format, unless that is `known`. Bytes that are no Unicode must be in its comments."""
    try:
        name = known or format_of(text, path, is_matrix)
    except InputError:
        storage.check_unicode(text, "#.*")
        raise
    storage.check_unicode(text, f"#.*|{_COMMENTS.get(name, '(?!)')}")
    return name


def format_of(text: str, path: str, is_matrix: bool = False) -> str:
    """With `is_matrix`, a text that has no other format's keywords is a matrix."""
    if not re.search(r"^[^\S\n]*+[^\s#]", text, re.MULTILINE):
        raise InputError("the file is empty" + ", but for comments" * ("#" in text), 1)
    body = _LEADING_COMMENTS.sub("", text, count=1)
    for opening, name in _OPENINGS:
        if re.match(opening, body):
            return name
    if re.search(_QASM, body, re.MULTILINE):
        return "qasm"
    suffix = PurePath(path).suffix.lower()[1:]
    if suffix in ("v", "sv") and re.search(r"\bendmodule\b", body):
        return "v"
    for signature, name in _SIGNATURES:
        if re.search(signature, body, re.IGNORECASE | re.MULTILINE):
            is_qc = name == "tfc" and (suffix == "qc" or qc.has_own_gates(text, suffix))
            return "qc" if is_qc else name
    if re.search(r"^[ \t]*\.numvars", text, re.IGNORECASE | re.MULTILINE):
        return "spec" if suffix == "spec" else "real"  # only a circuit's body may be empty
    for signature, name in _NETLISTS:
        if re.search(signature, body, re.IGNORECASE | re.MULTILINE):
            return name
    if is_matrix or suffix == "matrix":  # Its content may pass for a table.
        return "matrix"
    if bristol.recognises(text):
        return "bristol"
    if suffix in ("truth", "bristol"):  # The content of these may pass for a list.
        return suffix
    if suffix == "expr" or expression.recognises(text):
        return "expr"
    if kind := informal.kind_of(text):
        return kind
    if suffix in _SUFFIXES:
        return suffix
    raise InputError(f"the format is not recognised; revtool reads {_KNOWN}", 1)
