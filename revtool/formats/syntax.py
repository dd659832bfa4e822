"""The Lark grammars, and the directives that they all produce."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from revtool.formats.resources import locate
from revtool.model import limits
from revtool.model.errors import InputError, LimitError

# Takes a cause and, where there is one, a line number.
Warn = Callable[[str, int | None], None]

# A comment as in C, Verilog and OpenQASM. One that is never closed runs to the end of the text.
C_COMMENT = r"//.*|/\*[\s\S]*?(?:\*/|\Z)"
C_STRING = r'"(?:\\.|[^"\\\n])*+"'

_ADVICE = {
    "matrix": "a matrix has only rows of 0 and 1; make any other text a comment with #",
    "aiger": "expected the header, rows of numbers, names such as i0 a, and then c for notes",
    "blif": "expected a directive or a row of a cover",
    "bristol": "expected two or three rows of sizes, and then gates such as 2 1 0 1 2 XOR",
    "cnf": "expected a header such as p cnf 3 2, and then whole numbers",
    "code": "keep only the list and its name, or make this a comment with #",
    "expression": "join names with ~ & ^ |, close each bracket, and put brackets around a == b",
    "iscas": "expected a port such as INPUT(a), or a gate such as f = NAND(a, b)",
    "pla": "expected a directive or a cube",
    "qasm": "expected a declaration, a gate, or a loop of gates, with a ; after each statement",
    "truth": "expected one output on each line, in binary or hex; name any other table .txt",
}


@dataclass(frozen=True)
class Directive:
    """A line such as `.numvars 3`. The name is in lower case, with its dot."""

    name: str
    words: tuple[str, ...]
    line: int

    @classmethod
    def of(cls, tree: Tree[Token]) -> "Directive":
        keyword, *words = tokens(tree)
        return cls(keyword.lower(), unquote(words, line_of(keyword)), line_of(keyword))

    def count(self) -> int:
        """The directive's one argument, as a whole number."""
        text = " ".join(self.words)
        if not re.fullmatch(r"[0-9]{1,18}", text):
            raise InputError(f"{self.name} needs one whole number, not {shown(text)}", self.line)
        return int(text)

    def columns(self, most: int = limits.COLUMNS) -> int:
        """The directive's one argument, as a number of lines, inputs or outputs."""
        count = self.count()
        if count == 0:
            raise InputError(f"{self.name} must be at least 1", self.line)
        if count > most:
            raise LimitError(f"{self.name} {count} is over the limit of {most}", self.line)
        return count


def parse(grammar: str, text: str) -> list[Any]:
    """The children of the grammar's start rule."""
    try:
        return _parser(grammar).parse(text + "\n").children
    except UnexpectedInput as error:
        raise _explain(error, text, grammar) from None


def index(directives: Iterable[Directive], known: Collection[str]) -> dict[str, Directive]:
    """Directives by name. An unknown one could change the meaning, so it is refused."""
    found: dict[str, Directive] = {}
    for directive in directives:
        name = directive.name
        if name not in known:
            raise InputError(
                f"the directive {shown(name)} is not supported; use {', '.join(known)}",
                directive.line,
            )
        if name in found:
            raise InputError(
                f"{name} was already given on line {found[name].line}; keep one", directive.line
            )
        found[name] = directive
    return found


def require_distinct(names: Iterable[str], directive: Directive) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(
                f"{directive.name} has {shown(name)} twice; rename one", directive.line
            )
        seen.add(name)


def find_lines(
    names: Sequence[str], positions: Mapping[str, int], directive: Directive
) -> tuple[int, ...]:
    """The positions of the distinct lines that a directive names."""
    require_distinct(names, directive)
    for name in names:
        if name not in positions:
            raise InputError(
                f"{directive.name} has {shown(name)}, which is no line; name a declared one",
                directive.line,
            )
    return tuple(positions[name] for name in names)


def directives_in(tree: Tree[Any]) -> list[Directive]:
    return [Directive.of(child) for child in tree.children if child.data == "directive"]


def tokens(tree: Tree[Token]) -> list[Token]:
    return [child for child in tree.children if isinstance(child, Token)]


def line_of(token: Token) -> int:
    return token.line or 1


def unquote(words: Sequence[str], line: int) -> tuple[str, ...]:
    for word in words:
        if word.startswith('"') and not re.fullmatch(r'"(?:[^"]|"")*"', word):
            raise InputError(f"{shown(word)} has a stray quotation mark; quote a whole name", line)
    return tuple(
        word[1:-1].replace('""', '"') if word.startswith('"') else str(word) for word in words
    )


def shown(text: str) -> str:
    """A piece of the user's file, quoted and short enough for a message."""
    return repr(str(text) if len(text) <= 40 else text[:40] + "...")


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


@cache
def _parser(grammar: str) -> Lark:
    folder = locate("grammars")
    source = (folder / f"{grammar}.lark").read_text(encoding="utf-8")
    return Lark(source, parser="lalr", import_paths=[str(folder)])


def _explain(error: UnexpectedInput, text: str, grammar: str) -> InputError:
    expected = error.expected if isinstance(error, UnexpectedToken) else set()
    begin, end = ("BEGIN", "END") if grammar == "tfc" else (".begin", ".end")
    awaited = {"BEGIN": begin, "ENDDEFINE": ".enddefine", "END": end, "CLOSE": "its last bracket"}
    missing = next((word for name, word in awaited.items() if name in expected), None)
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        last = text.rstrip().count("\n") + 1
        if grammar == "expression":
            return InputError(f"the expression stops short; {_ADVICE[grammar]}", last)
        return InputError(f"the file stops before {missing or 'its end'}; is it cut short?", last)
    if grammar in _ADVICE:
        advice = _ADVICE[grammar]
    elif missing == begin:
        advice = f"expected a directive or {begin}"
    elif missing:
        advice = f"expected a row or {missing}"
    else:
        advice = "remove it, or make it a comment with #"
    found = text.split("\n")[error.line - 1][error.column - 1 :].strip()
    what = f"unexpected {shown(found)}" if found else "the line stops short"
    return InputError(f"{what}; {advice}", error.line)
