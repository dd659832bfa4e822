"""Choose how a kernel gets its machine code.

Plain numba, in `reference.py`, is the reference. The quick loader, in `native.py`, starts sooner,
but relies on numba's internals. So it runs only where it is tested, and gives way to the reference
at its first fault.
"""

import ctypes
import os
import platform
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import cache
from importlib import metadata
from typing import Annotated, Any, get_args, get_origin

from revtool.model.errors import InputError, RevtoolError
from revtool.runtime import late
from revtool.runtime.declarations import parameter_types

SETTING = "REVTOOL_KERNELS"

# `make lowest` runs the tests on the first pair of numba and llvmlite, and `make test` on the last.
_TESTED_VERSIONS = {("0.61", "0.44"), ("0.68", "0.50")}
_TESTED_PLATFORMS = {("linux", "x86_64")}

_LOCK = threading.Lock()
_has_fallen_back = False


def loaded(function: Callable[..., Any]) -> Callable[..., Any]:
    """The compiled kernel. It refuses an array that it would misread."""
    _require_executable_memory()
    compiled = _quickly_loaded(function) or _loaded_by_numba(function)
    converters = [_converter(each) for each in parameter_types(function)]
    return lambda *arguments: compiled(
        *[convert(each) for convert, each in zip(converters, arguments, strict=True)]
    )


@cache
def versions() -> tuple[str, str]:
    """Those of numba and llvmlite, found without the time that importing numba takes."""
    return metadata.version("numba"), metadata.version("llvmlite")


def is_tested() -> bool:
    """Whether the quick loader is tested on this platform, with these versions."""
    releases = tuple(".".join(version.split(".")[:2]) for version in versions())
    return releases in _TESTED_VERSIONS and (sys.platform, platform.machine()) in _TESTED_PLATFORMS


def _quickly_loaded(function: Callable[..., Any]) -> Callable[..., Any] | None:
    choice = os.environ.get(SETTING, "")
    if choice not in ("", "numba"):
        raise InputError(f"{SETTING} is `{choice}`; set it to `numba`, or leave it unset")
    if choice or _has_fallen_back:
        return None
    try:
        tools = "numba {} and llvmlite {}".format(*versions())
        if is_tested():
            with late.LOCK:
                from revtool.runtime import native
            return native.loaded(function, tools)
        cause = f"is not tested with {tools} on {platform.system()} {platform.machine()}"
    except CancelledError:
        raise
    except Exception as error:
        cause = f"failed ({_last_line(error)})"
    _fall_back(cause)
    return None


def _fall_back(cause: str) -> None:
    global _has_fallen_back
    with _LOCK:
        is_news, _has_fallen_back = not _has_fallen_back, True
    if is_news:
        warnings.warn(
            f"the quick kernel loader {cause}, so plain numba runs the kernels, more slowly; "
            f"{SETTING}=numba chooses it without this notice",
            RuntimeWarning,
            stacklevel=2,
        )


def _loaded_by_numba(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        with late.LOCK:
            from revtool.runtime import reference
        return reference.loaded(function)
    except Exception as error:
        raise RevtoolError(
            f"numba could not compile {function.__name__} ({_last_line(error)}); "
            "install numba again, or an earlier release of it"
        ) from error


@cache
def _require_executable_memory() -> None:
    """Without this check, the first call of a kernel would be a segmentation fault."""
    try:
        late.llvm.check_jit_execution()
    except (ImportError, OSError, MemoryError) as error:
        raise RevtoolError(
            f"compiled kernels cannot run here ({_last_line(error)}); they need llvmlite and "
            "executable memory, which SELinux or systemd's MemoryDenyWriteExecute may forbid"
        ) from error


def _last_line(error: BaseException) -> str:
    return str(error).strip().rpartition("\n")[2] or type(error).__name__


def _converter(annotation: Any) -> Callable[[Any], Any]:
    """Both loaders get the same values: checked arrays, and integers that wrap at 64 bits."""
    if get_origin(annotation) is tuple:
        parts = [_converter(each) for each in get_args(annotation)]
        return lambda values: tuple(part(x) for part, x in zip(parts, values, strict=True))
    if get_origin(annotation) is not Annotated:
        return (lambda x: ctypes.c_int64(int(x)).value) if annotation is int else annotation
    dtype, dimensions = layout = get_args(annotation)[1]

    def checked(array: Any) -> Any:
        if array.dtype != dtype or array.ndim != dimensions or not array.flags.c_contiguous:
            raise TypeError(f"a kernel needs {layout}, in one piece")
        return array

    return checked
