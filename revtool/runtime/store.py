"""Keep machine code on disk. A file that is damaged or cannot be written only costs a compilation.

A kernel holds copies of the kernels and constants that it uses, so its file is named after the text
of its module and of all that this imports. Files appear whole, so processes may share a folder.
"""

import os
import re
import secrets
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

COMPILING = "compiling kernels on first use; later runs start sooner"

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from revtool([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_CHECK = sha256().digest_size


def load(function: Callable[..., Any], machine: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            data = (folder / ".".join(_name(function, machine))).read_bytes()
            if data[:_CHECK] == sha256(data[_CHECK:]).digest():
                return data[_CHECK:]
    return None


def save(function: Callable[..., Any], machine: str, code: bytes) -> bool:
    """In the first folder that takes it, where it replaces the code of earlier sources."""
    kernel, sources, _ = parts = _name(function, machine)
    for folder in _folders():
        draft = folder / f"{secrets.token_hex(8)}.part"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(sha256(code).digest() + code)
            draft.replace(folder / ".".join(parts))
        except OSError:
            with suppress(OSError):
                draft.unlink()
            continue
        with suppress(OSError):
            for path in folder.glob(f"{kernel}.*.kernel"):
                if sources not in path.name:
                    path.unlink(missing_ok=True)
        return True
    return False


@cache
def warn_of_no_cache() -> None:
    warnings.warn(
        "the kernels cannot be cached, so every run compiles them; "
        "set NUMBA_CACHE_DIR to a folder that you can write",
        RuntimeWarning,
        stacklevel=2,
    )


def _folders() -> Iterator[Path]:
    own = f"revtool-{_digest(os.fsencode(_PACKAGE))}"  # installs do not remove each other's files
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, own)
        return
    yield _PACKAGE / "runtime" / "__pycache__"
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    with suppress(RuntimeError):  # there is no home
        yield Path(usual or Path.home() / ".cache", own)


def _name(function: Callable[..., Any], machine: str) -> tuple[str, str, str]:
    kernel = f"{function.__module__}.{function.__name__}".replace(".", "-")
    return kernel, sources_digest(function.__module__), f"{_digest(machine.encode())}.kernel"


@cache
def sources_digest(module: str) -> str:
    compilers = [_PACKAGE / "runtime" / name for name in ("compiler.py", "reference.py")]
    found = [_home(module.removeprefix("revtool"), ""), *compilers]
    for path in found:  # which grows
        found += [each for each in _imports(path) if each not in found]
    return _digest(b"\0".join(map(_text, found)))


@cache
def _imports(path: Path) -> list[Path]:
    lines = ((x.decode(), names.decode()) for x, names in _IMPORT.findall(_text(path)))
    homes = (_home(module, name) for module, names in lines for name in re.findall(r"\w+", names))
    return list(dict.fromkeys(homes))


def _home(module: str, name: str) -> Path:
    """The file of a name that is imported from this module of the package."""
    place = _PACKAGE.joinpath(*module.split("."))
    homes = (place.with_suffix(".py"), place / f"{name}.py")
    return next((each for each in homes if each.is_file()), place / "__init__.py")


_text = cache(Path.read_bytes)


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:16]
