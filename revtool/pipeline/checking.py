"""From a user's words and numbers to options, with every mistake found before the work starts."""

from enum import StrEnum
from typing import Any, cast

from revtool.methods import exact
from revtool.methods.bsssn import BSSSN
from revtool.methods.registry import METHODS
from revtool.model import values
from revtool.model.errors import InputError
from revtool.model.hints import NO_HINTS, Hints
from revtool.model.options import (
    ANY_FORM,
    AUTO,
    NETWORK,
    BsssnChoices,
    Direction,
    Library,
    LineLimit,
    Objective,
    Select,
    SynthOptions,
)
from revtool.passes.registry import PASSES

_FLAGS = ("optimize", "oracle", "reduce_controls")
_CHOICES: dict[str, type[StrEnum]] = {
    kind.__name__.lower(): kind for kind in (Library, Objective, Select, Direction)
}


def methods() -> dict[str, str]:
    """What `--method` takes, each with a few words on it."""
    registered = {name: METHODS[name].summary for name in sorted(METHODS)}
    return {AUTO: "The best of those that suit.", **registered, exact.NAME: exact.SUMMARY}


def passes() -> dict[str, str]:
    """What `--passes` takes, each with a few words on it."""
    return {name: PASSES[name].summary for name in sorted(PASSES)}


def checked_options(hints: Hints = NO_HINTS, **given: Any) -> SynthOptions:
    given = {name: value for name, value in given.items() if value is not None or name in _FLAGS}
    given = {name: _checked(name, value) for name, value in given.items()}
    form = {name: given.pop(name) for name in BsssnChoices._fields if name in given}
    options = SynthOptions(**given, bsssn=BsssnChoices(**form), hints=hints)
    if options.effort not in range(4):
        raise InputError(f"effort cannot be {options.effort!r}; give 0, 1, 2 or 3")
    if options.seed < 0:
        raise InputError(f"seed cannot be {options.seed!r}; give a whole number from 0 up")
    if options.bsssn != ANY_FORM and options.method not in (AUTO, BSSSN.name):
        raise InputError(f"{options.method} takes none of bsssn's options; leave them out")
    if options.passes is not None and not options.optimize:
        raise InputError("--no-optimize runs no pass; leave out either that or --passes")
    if options.needs_network and (
        options.method not in (AUTO, NETWORK) or options.bsssn != ANY_FORM
    ):
        raise InputError("only network takes nct or toffoli; use --method network or auto")
    if options.oracle and options.needs_network:
        raise InputError("an oracle is made by esop, which takes neither nct nor toffoli; use that")
    if options.oracle:
        refuse_dont_cares(options, "an oracle has none, so leave it out")
    return options


def refuse_dont_cares(options: SynthOptions, advice: str) -> None:
    for name in options.passes or ():
        if PASSES[name].needs_dont_cares:
            raise InputError(f"the pass {name} needs constants or garbage that are free; {advice}")


def _checked(name: str, value: Any) -> Any:
    if name in _CHOICES:
        return _CHOICES[name](values.one_of(list(_CHOICES[name]), name, value))
    if name in _FLAGS:
        return values.flag(value, name)
    if name == "method":
        return values.one_of(methods(), name, value)
    if name == "passes":
        is_text = isinstance(value, str)
        names = map(str.strip, value.split(",")) if is_text else values.in_order(value, name)
        return tuple(values.one_of(passes(), "a pass", each) for each in names)
    return _line_limit(value) if name == "lines" else values.integer(value, name)


def _line_limit(value: str | int) -> LineLimit:
    word = str(value).lower()
    if word in ("min", "max", "any"):
        return cast(LineLimit, word)
    if word.isdecimal() and len(word) < 10 and int(word):
        return int(word)
    raise InputError(f"lines cannot be {value!r}; give min, max, any or a number above 0")
