"""From a user's words and numbers to options, with every mistake found before the work starts."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any

from revtool.analysis.contracts.registry import CONTRACTS
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.analysis.objectives.t_count import T_COUNT
from revtool.methods.bsssn import BSSSN
from revtool.methods.registry import METHODS
from revtool.model import values
from revtool.model.circuit import CLEAN_NAME, EMBED_NAME, ORACLE_NAME, PHASE_NAME
from revtool.model.errors import InputError
from revtool.model.gate import Library
from revtool.model.hints import NO_HINTS, Hints
from revtool.model.options import (
    ANY_FORM,
    AUTO,
    BsssnChoices,
    Direction,
    Select,
    SynthOptions,
    library_for,
    line_rule,
)
from revtool.passes.registry import PASSES
from revtool.pipeline.contracts import checked_controls, take_contract
from revtool.pipeline.named import own_method, own_pass
from revtool.runtime import plugins

_FLAGS = ("optimize", "measure", "any_order", "reduce_controls")
_MADE_FROM = {PHASE_NAME: [ORACLE_NAME], CLEAN_NAME: [CLEAN_NAME, EMBED_NAME]}  # contracts
_CHOICES: dict[str, type[StrEnum]] = {
    kind.__name__.lower(): kind for kind in (Library, Select, Direction)
}


def methods(modules: Sequence[str] = ()) -> dict[str, str]:
    """What `--method` takes, each with a few words on it."""
    registered = {each.name: each.summary for each in METHODS}
    built_in = {AUTO: "The best of those that suit.", **dict(sorted(registered.items()))}
    return _with_plugins(built_in, "methods", modules)


def passes(modules: Sequence[str] = ()) -> dict[str, str]:
    """What `--passes` takes, each with a few words on it."""
    return _with_plugins({x: PASSES[x].summary for x in sorted(PASSES)}, "passes", modules)


def _with_plugins(
    names: dict[str, str], kind: plugins.Kind, modules: Sequence[str]
) -> dict[str, str]:
    return names | {x: "From a plugin." for x in plugins.names(kind, modules) if x not in names}


def checked_options(hints: Hints = NO_HINTS, **given: Any) -> SynthOptions:
    contract = take_contract(given, in_synthesis=True)
    given = {name: value for name, value in given.items() if value is not None or name in _FLAGS}
    given = {name: _checked(name, value) for name, value in given.items()}
    form = {name: given.pop(name) for name in BsssnChoices._fields if name in given}
    library = library_for(given.get("library"), given.get("measure", False), given.get("qasm"))
    given["library"] = library or Library.MPMCT
    if library is Library.CLIFFORD_T:
        given.setdefault("objective", T_COUNT.name)
    options = SynthOptions(**given, contract=contract, bsssn=BsssnChoices(**form), hints=hints)
    _check_names(options)
    if options.effort not in range(4):
        raise InputError(f"effort cannot be {options.effort!r}; give 0, 1, 2 or 3")
    if options.seed < 0:
        raise InputError(f"seed cannot be {options.seed!r}; give a whole number from 0 up")
    if options.bsssn != ANY_FORM and options.method not in (AUTO, BSSSN.name):
        raise InputError("only the method bsssn takes bsssn's options; leave them out")
    if options.passes is not None and not options.optimize:
        raise InputError("--no-optimize runs no pass; leave out either that or --passes")
    made = _MADE_FROM.get(options.contract, [options.contract])
    able = list(dict.fromkeys(each.name for each in METHODS if each.contract.name in made))
    if able and options.method not in (AUTO, *able) and not own_method(options):
        choices = ", ".join([AUTO, *able[:-1]])
        raise InputError(
            f"{options.method} makes no {options.contract}; use --method {choices} or {able[-1]}"
        )
    if options.library.has_own_gates and options.contract == PHASE_NAME:
        raise InputError(f"{options.library} has no Z gate for --phase; give --library nct")
    if options.library is Library.NCV and OBJECTIVES[options.objective].has_free_cnots:
        raise InputError("ncv has no Toffoli or T gate to count; minimise its gates or depth")
    if options.inverse and options.contract != CLEAN_NAME:
        raise InputError("--inverse is for a permutation in place; give --clean")
    if not CONTRACTS[options.contract].has_dont_cares:
        refuse_dont_cares(options, f"--{options.contract} has none, so leave it out")
    return options


def _check_names(options: SynthOptions) -> None:
    built_in = {*PASSES, *(each.name for each in METHODS)}
    named = [x for x in (options.method, *(options.passes or ())) if isinstance(x, str)]
    for module in options.plugin:
        for clash in sorted(built_in.intersection(named, vars(plugins.module(module)))):
            raise InputError(f"revtool has its own {clash!r}; rename the one in {module}")
    if options.method not in (AUTO, *(x.name for x in METHODS)) and not own_method(options):
        values.one_of(methods(options.plugin), "method", options.method)
    for name in options.passes or ():
        if not own_pass(name, options) and name not in PASSES:
            values.one_of(passes(options.plugin), "a pass", name)


def refuse_dont_cares(options: SynthOptions, advice: str) -> None:
    for name in options.passes or ():
        if isinstance(name, str) and name in PASSES and PASSES[name].needs_dont_cares:
            raise InputError(f"the pass {name} needs constants or garbage that are free; {advice}")


def _checked(name: str, value: Any) -> Any:
    if name in _CHOICES:
        return _CHOICES[name](values.one_of(list(_CHOICES[name]), name, value))
    if name in _FLAGS:
        return values.flag(value, name)
    if name == "objective":
        return values.one_of(OBJECTIVES, name, value)
    if name == "method":
        return _name_or_function(value, "method")
    if name == "controls":
        return checked_controls(value)
    if name == "inverse":
        return value
    if name == "plugin":
        return tuple(value)
    if name == "passes" and isinstance(value, str):
        return tuple(map(str.strip, value.split(",")))
    if name == "passes":
        listed = [value] if callable(value) else values.in_order(value, name)
        return tuple(_name_or_function(each, "a pass") for each in listed)
    return line_rule(value) if name == "lines" else values.integer(value, name)


def _name_or_function(value: Any, name: str) -> Any:
    if not (isinstance(value, str) or callable(value)):
        raise InputError(f"{name} cannot be {value!r}; give a name, or a function of your own")
    return value
