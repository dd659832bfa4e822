"""Values in brackets: a list as some programming language has it, or cycles."""

import re
from collections.abc import Sequence

from lark import Token, Tree

from revtool.formats.informal import cells, cycles, lists, tables, words
from revtool.formats.informal.cells import Row
from revtool.formats.informal.words import Words
from revtool.formats.syntax import Warn, line_of, parse, shown, tokens
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import Hints

_CAST = r"(?:\(\w+\)\s*|np\.\w+\()?"  # as in (byte) 3 or np.int64(3)
# A bracket and then a value.
_OPENING = re.compile(
    r"""\s*[\[({][\s\[({,;"']*+(?:[-0-9)\]]|\w{1,2}\b["']?[\s,]|np\.|True|False)"""
)
# A bracket and then two values, or a string of hex, perhaps in casts or quotation marks.
_VALUES = re.compile(
    rf"""[\[({{][\s,;"']*+{_CAST}"""
    r"""(?:[0-9a-f]{8,}["']|(?:[0-9][\w.']*+|[0-9a-f]{1,4}|true|false)["')]?(?:[\s,;]++)"""
    r"""["']?(?:[-(0-9]|[0-9a-f]{1,4}\b|np\.|true|false))""",
    re.IGNORECASE,
)
# Any other call may compute something, which revtool would miss.
_CONTAINERS = re.compile(
    r"(.*[.:])?(sbox|permutation|\w*array\w*|list|tuple|vec(tor)?!?|matrix|tensor|series"
    r"|bytes|fromhex|u?int[0-9]*|c|of|aslist|listof)",
    re.IGNORECASE,
)
_HARMLESS_OPTIONS = ("dtype", "shape")
_FIRST_WORDS = re.compile(rf"{_CAST}(\w+).*")  # of each line
_LEAD_LINES = 8  # imports and a declaration; more make a program


def recognises(text: str) -> bool:
    """Whether the text opens with values in brackets, or is mostly such values and ends in code."""
    if _OPENING.match(text):
        return True
    is_open = sum(map(text.count, "([{")) > sum(map(text.count, ")]}"))
    last = text.rstrip(" \t\n,;").rpartition("\n")[2]
    first = (is_open or re.search(r"[)\]}]", last)) and _VALUES.search(text)
    if not first:
        return False
    lead, rest = text[: first.start()], _FIRST_WORDS.findall(text, first.start())
    is_declaration = lead.count("=") == 1 or len(_FIRST_WORDS.findall(lead)) <= _LEAD_LINES
    listing = sum(words.is_value(words.plain(word)) for word in rest)
    return is_declaration and len(rest) <= 2 * listing + 1


def read(text: str, warn: Warn, hints: Hints) -> Function:
    groups: list[Tree[Token]] = parse("code", text)
    nested = [group for top in groups for group in top.iter_subtrees()]
    found = [each for group in nested for each in tokens(group)]
    found.sort(key=lambda each: each.start_pos or 0)
    _warn_of_code(found, warn)
    source = _words(found)
    if len(nested) == 1 and any(":" in word for word in source.words):
        return tables.read(None, _entries(found), warn, hints)
    innermost = (group for group in nested if len(tokens(group)) == len(group.children))
    rows = [source] if len(nested) == 1 else [_words(tokens(group)) for group in innermost]

    are_round = len(nested) == len(groups) and all("(" in tokens(group)[:2] for group in groups)
    is_lone = len(nested) == 1 and found[0] == "("
    is_distinct = len(set(source.words)) == len(source.words) > 1
    is_no_list = is_lone and is_distinct and not lists.has_full_length(source.words, hints)
    if hints.cycles or (are_round and len(groups) > 1) or is_no_list:
        if sum(len(row.words) for row in rows) < len(source.words):
            raise InputError("a value stands outside the cycles; put each in one", source.lines[0])
        return cycles.read(rows, warn, hints)
    if len(groups) > 1:
        cause = "a second list begins here; keep one, or put brackets around them all"
        raise InputError(cause, line_of(tokens(groups[1])[0]))
    if not source.words:
        raise InputError("the list is empty; give a value for each input", line_of(found[0]))

    if is_distinct and _may_be_cycles(rows, found, text[found[0].start_pos :]):
        warn("this is read as a list of values; if it is in cycles, give --cycles", source.lines[0])
    are_pairs = len(rows) > 1 and all(len(row.words) == 2 for row in rows)
    if are_pairs and words.counts_up(source.words[::2]):
        cause = "these pairs are read as one list; for inputs and outputs, write two columns"
        warn(cause, source.lines[0])
    return lists.read(source, warn, hints, is_bare=False)


def _may_be_cycles(rows: Sequence[Words], found: Sequence[Token], text: str) -> bool:
    if len(rows) > 1:  # as programs keep them: in rows of several lengths, or a list of tuples
        return len({len(row.words) for row in rows}) > 1 or found[:2] == ["[", "("]
    values = rows[0].words
    is_swap = len(values) == 2 and not lists.is_permutation(values)
    return found[0] == "(" and (is_swap or "," not in text or words.counts_up(values))


def _words(found: Sequence[Token]) -> Words:
    runs = [(run, re.findall(r"[^\s,;\\]+", run)) for run in found if run.type == "VALUES"]
    lines = [line for run, values in runs for line in [line_of(run)] * len(values)]
    return Words([words.plain(word) for _, values in runs for word in values], lines)


def _entries(found: Sequence[Token]) -> list[Row]:
    """Those of a mapping such as {0: 3, 1: 0}."""
    runs = (run for run in found if run.type == "VALUES")
    rows = (Row(cells.split(each), line_of(run), each) for run in runs for each in run.split(","))
    return [row for row in rows if row.text.strip()]


def _warn_of_code(found: Sequence[Token], warn: Warn) -> None:
    """Once for each piece of code that might change the values."""
    unknown = {
        str(each): line_of(each)
        for each in reversed(found)
        if (each.type == "CALL" and not _CONTAINERS.fullmatch(each))
        or (each.type == "OPTION" and not each.startswith(_HARMLESS_OPTIONS))
    }
    for piece, line in unknown.items():
        warn(f"{shown(piece)} is not run; the values are read as they stand", line)
