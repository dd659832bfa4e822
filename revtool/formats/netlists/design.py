"""A Verilog design before Yosys sees it: the files that it needs, and which module is the top.

Both are found from the words of the text, so a testbench need not be anything that Yosys can read.
"""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple

from revtool.formats import storage
from revtool.formats.syntax import C_COMMENT, C_STRING, Warn, shown
from revtool.model.errors import InputError

# Takes a path that is relative to the source's folder. Gives the file, or None if there is none.
Fetch = Callable[[str], bytes | None]

MAIN = "design.v"

_NAME = r"[A-Za-z_][\w$]*+|\\\S++"
# This matches an escaped name, a string or a comment. No keyword inside one of those counts.
_NOT_CODE = re.compile(rf"\\\S++|{C_STRING}|{C_COMMENT}")
_STRING = re.compile(rf'(`include\s*+)?"([^"\\\n]*+)"|{_NOT_CODE.pattern}')
_MODULE = re.compile(
    rf"(?P<marks>(?:\(\*(?!\))(?:[^*]|\*(?!\)))*+\*\)\s*+)*+)(?<![\w$\\`])(?:macro)?module\s++"
    rf"(?:automatic\s++)?(?P<name>{_NAME})(?P<body>[\s\S]*?)(?:\bendmodule\b(?:\s*:\s*\w+)?|\Z)"
)
# A module's name is followed by parameters, or by the name and the ports of an instance.
_INSTANCE = re.compile(rf"(?<![\w$])({_NAME})\s*+(?=#|(?:{_NAME})\s*+[(\[])")


class Design(NamedTuple):
    files: Mapping[str, str]  # The texts refer to each other by these names, in one folder.
    paths: Mapping[str, str]  # By those names, the user's own path of each but the main one.
    top: str


class _Module(NamedTuple):
    name: str
    line: int | None
    has_inputs: bool
    has_outputs: bool
    is_marked: bool  # It has the attribute `top`.
    parts: frozenset[str]


def design_of(text: str, fetch: Fetch, top: str | None, warn: Warn) -> Design:
    files, paths = _gathered(text, fetch)
    found = [each for name, content in files.items() for each in _modules(content, name == MAIN)]
    designs = [each for each in found if each.has_outputs]
    names = list(dict.fromkeys(each.name for each in designs))
    if not designs:
        raise InputError("there is no module with an output; give one", 1)
    if top is not None and top not in names:
        raise InputError(f"no module {shown(top)} has an output; give --top {_listed(names)}")
    chosen = top or _top(designs)
    # A module with no output that the top does not use is a testbench, which Yosys may not parse.
    used = _used_by(chosen, found)
    testbenches = {each.name: each for each in found if not (each.has_outputs or each.name in used)}
    for testbench in testbenches.values() if top is None else ():
        warn(f"the module {shown(testbench.name)} has no output, so it is left out", testbench.line)
    files = {name: _without(content, testbenches.keys() - names) for name, content in files.items()}
    return Design(files, paths, chosen)


def named_files(text: str, fetch: Fetch) -> dict[str, bytes]:
    """All that reading this source will fetch, so that it can be read elsewhere."""
    fetch = cache(fetch)
    return {path: fetch(path) or b"" for path in _gathered(text, fetch)[1].values()}


def _gathered(text: str, fetch: Fetch) -> tuple[dict[str, str], dict[str, str]]:
    """The source and what it includes. If they call $readmemh or $readmemb, any file they name."""
    files, names, waiting = {MAIN: text}, dict[str, str](), [(MAIN, "")]

    def renamed(found: re.Match[str], folder: str, reads_memory: bool) -> str:
        if found[2] and (found[1] or reads_memory):
            for path in (os.path.normpath(os.path.join(x, found[2])) for x in (folder, "")):
                if path not in names and (data := fetch(path)) is not None:
                    name = names[path] = f"file{len(files)}.{'v' if found[1] else 'txt'}"
                    files[name] = storage.decode(data)
                    waiting.extend([(name, os.path.dirname(path))] if found[1] else [])
                if path in names:
                    return f'{found[1] or ""}"{names[path]}"'
        return found[0]

    for name, folder in waiting:  # The list grows as includes are found.
        files[name] = _STRING.sub(partial(renamed, folder=folder, reads_memory=False), files[name])
    if any("$readmem" in content for content in files.values()):
        for name, folder in waiting:
            files[name] = _STRING.sub(
                partial(renamed, folder=folder, reads_memory=True), files[name]
            )
    return files, {name: path for path, name in names.items()}


def _code(text: str) -> str:
    """With blanks for its comments and strings, so that all else keeps its place."""
    return _NOT_CODE.sub(lambda found: found[0] if found[0][0] == "\\" else _blank(found[0]), text)


def _blank(text: str) -> str:
    return re.sub(".", " ", text)


def _modules(text: str, is_main: bool) -> list[_Module]:
    modules, line, place = [], 1, 0
    for found in _MODULE.finditer(_code(text)):
        line, place = line + text.count("\n", place, found.start("name")), found.start("name")
        # A macro may hold the ports, and the ports of a task or a function are not the module's.
        body = re.sub(r"\b(task|function)\b[\s\S]*?(?:\bend\1\b|\Z)", "", found["body"])
        body = re.sub(r"\b(?:begin|end\w*)\s*:\s*\w+", "", body)  # A block's label is no instance.
        has_ports = bool(re.match(r"\s*+(?!;|\(\s*+\))", body))
        modules.append(
            _Module(
                found["name"].removeprefix("\\"),
                line if is_main else None,
                has_inputs=has_ports and bool(re.search(r"\binput\b|`", body)),
                has_outputs=has_ports and bool(re.search(r"\b(?:output|inout)\b|`", body)),
                is_marked=bool(re.search(r"\btop\b", found["marks"])),
                parts=frozenset(name.removeprefix("\\") for name in _INSTANCE.findall(body)),
            )
        )
    return modules


def _top(designs: list[_Module]) -> str:
    """The one that is marked so, or else the one that no other uses."""
    used = {part for each in designs for part in each.parts - {each.name}}
    marked = [each for each in designs if each.is_marked]
    roots = marked or [each for each in designs if each.name not in used] or designs
    names = list(dict.fromkeys(each.name for each in roots))
    # One that has no input and uses another is as likely to be a testbench that reports a result.
    if len(names) == 1 and not (marked or roots[0].has_inputs):
        names += dict.fromkeys(x.name for x in designs if x.name in roots[0].parts - {names[0]})
    if len(names) > 1:
        raise InputError(f"the top module is not clear; give --top {_listed(names)}", roots[0].line)
    return names[0]


def _used_by(top: str, modules: list[_Module]) -> set[str]:
    """The top module, and every name that it instantiates at any depth."""
    used, new = set[str](), {top}
    while new:
        used |= new
        new = {part for each in modules if each.name in new for part in each.parts} - used
    return used


def _without(text: str, names: set[str]) -> str:
    """With blanks in place of these modules."""
    for found in _MODULE.finditer(_code(text)) if names else ():
        if found["name"].removeprefix("\\") in names:
            text = text[: found.start()] + _blank(found[0]) + text[found.end() :]
    return text


def _listed(names: Iterable[str]) -> str:
    return " or ".join(names)
