"""Find and call a user's own methods and passes."""

import hashlib
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from functools import cache, wraps
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from traceback import extract_tb
from types import ModuleType
from typing import Literal, cast

from revtool.model.errors import InputError, PluginError
from revtool.model.options import Callback
from revtool.runtime import late

Kind = Literal["methods", "passes"]


def module(name: str) -> ModuleType:
    """By a path that ends in .py, or by the name of a module here or on Python's path."""
    path = name if name.endswith(".py") else f"{name}.py"
    if name == path and not os.path.isfile(path):
        raise InputError(
            "this plugin does not exist; give a module's name or its path", source=name
        )
    try:
        with redirect_stdout(sys.stderr):
            return _from_file(Path(path).resolve()) if os.path.isfile(path) else import_module(name)
    except Exception as error:
        cause = f"the plugin {name!r} cannot be imported ({_described(error)}); mend it or its name"
        raise InputError(cause) from error


@cache
def _from_file(path: Path) -> ModuleType:
    spec = spec_from_file_location(f"revtool_plugin_{path.stem}", path)
    assert spec
    assert spec.loader
    sys.path.append(str(path.parent))  # It may import the modules beside it.
    loaded = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


def names(kind: Kind, modules: Sequence[str] = ()) -> list[str]:
    """The public functions that these modules define, and the installed entry points."""
    own = [
        name
        for each in map(module, modules)
        for name, value in vars(each).items()
        if callable(value) and getattr(value, "__module__", None) == each.__name__
        if not (name.startswith("_") or isinstance(value, type))
    ]
    return [*own, *sorted(late.metadata.entry_points(group=f"revtool.{kind}").names)]


def find(kind: Kind, name: str, modules: Sequence[str]) -> Callback | None:
    """What it prints goes to stderr, since stdout may hold the circuit."""
    if (found := _found(kind, name, modules)) is None:
        return None

    @wraps(found)
    def quiet(argument: object) -> object:
        with redirect_stdout(sys.stderr):
            return found(argument)

    quiet.__name__ = name
    return quiet


def _found(kind: Kind, name: str, modules: Sequence[str]) -> Callback | None:
    for each in map(module, modules):
        if callable(found := vars(each).get(name)):
            return cast(Callback, found)
    for point in late.metadata.entry_points(group=f"revtool.{kind}", name=name):
        try:
            return cast(Callback, point.load())
        except Exception as error:
            cause = f"the entry point {name!r} cannot be loaded ({_described(error)}); reinstall it"
            raise InputError(cause) from error
    return None


def fingerprint(modules: Sequence[str], callbacks: Sequence[Callback]) -> str:
    """Of the files that hold them, so that a batch is not resumed after one has changed."""
    homes = [*map(module, modules), *(sys.modules.get(each.__module__) for each in callbacks)]
    paths = {path for each in homes if (path := getattr(each, "__file__", None))}
    digests = sorted(
        hashlib.sha256(Path(x).read_bytes()).digest() for x in paths if os.path.isfile(x)
    )
    return hashlib.sha256(b"".join(digests)).hexdigest()[:8] if digests else ""


def name_of(callback: Callback) -> str:
    inner = getattr(callback, "func", callback)  # as in functools.partial
    return str(getattr(inner, "__name__", type(inner).__name__))


def called(subject: str, callback: Callback, argument: object) -> object:
    """`subject` says in a message whose fault it is."""
    try:
        return callback(argument)
    except Exception as error:
        raise PluginError(f"{subject} failed ({_described(error)}); mend it") from error


def _described(error: Exception) -> str:
    frames = [x for x in extract_tb(error.__traceback__) if x.filename != __file__]
    own = [
        x for x in frames if not x.filename.startswith(("<frozen", os.path.dirname(os.__file__)))
    ]
    place = f", at {Path(own[0].filename).name}:{own[0].lineno}" if own else ""
    return f"{type(error).__name__}: {error}{place}"
