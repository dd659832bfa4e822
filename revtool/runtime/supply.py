"""Get a kernel's machine code: from the disk, or else from compilers that run beside the work.

A run that lacks one kernel will soon want the common ones. So a compiler with nothing asked of it
works ahead, and all are stopped when the run ends.
"""

import atexit
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from pathlib import Path
from typing import Any

from revtool.runtime import progress, store
from revtool.runtime.child import Child, EndedError
from revtool.runtime.declarations import COMMON
from revtool.runtime.parallel import cores

Function = Callable[..., Any]

_MOST_COMPILERS = 4  # each takes a second to start, and there are few long kernels
_POLL = 0.1  # seconds between looks for Ctrl-C

# The package is loaded from its own folder, which is not put on the path. That is often
# site-packages, where an old backport such as `pathlib` would hide the standard module. scipy is
# kept out, since numba would load it only to look for linear algebra.
_START = """
import runpy, sys
from importlib import machinery, util
home, *sys.path[:] = sys.argv[1:]
sys.modules["scipy"] = None
spec = machinery.PathFinder.find_spec("revtool", [home])
sys.modules["revtool"] = util.module_from_spec(spec)
runpy.run_module("revtool.runtime.compiler", run_name="__main__")
"""


def machine_code(function: Function, machine: str) -> bytes:
    if code := store.load(function, machine):
        return code
    progress.notice(store.COMPILING)
    order = _compiler_pool(machine, os.getpid()).order(function)
    while not wait([order], _POLL).done:
        progress.report("compiling", 0, 1)
    code, is_saved = order.result()
    if not is_saved:
        store.warn_of_no_cache()
    return code


class _CompilerPool:
    def __init__(self, machine: str) -> None:
        self._machine, self._lock = machine, threading.Lock()
        self._orders: dict[Function, Future[tuple[bytes, bool]]] = {}
        self._waiting: list[Function] = []
        self._threads = 0

    def order(self, wanted: Function) -> Future[tuple[bytes, bool]]:
        with self._lock:
            for function in (wanted, *COMMON[::-1]):
                if function not in self._orders:
                    self._orders[function] = Future()
                    self._waiting.append(function)
            self._waiting.sort(key=lambda function: function is not wanted)
            while self._threads < min(cores(), _MOST_COMPILERS, len(self._waiting)):
                self._threads += 1
                threading.Thread(target=self._work, daemon=True).start()
            return self._orders[wanted]

    def _next(self) -> Function | None:
        with self._lock:
            self._threads -= not self._waiting
            return self._waiting.pop(0) if self._waiting else None

    def _work(self) -> None:
        compiler = None
        while function := self._next():
            try:
                code, is_saved = store.load(function, self._machine), True
                if not code:  # nor has another process made it meanwhile
                    code, compiler = _compiled(function, compiler or _compiler())
                    is_saved = store.save(function, self._machine, code)
                self._orders[function].set_result((code, is_saved))
            except Exception as error:  # it is raised again if the kernel is wanted
                self._orders[function].set_exception(error)
                compiler = None
        if compiler:
            compiler.close()


@cache
def _compiler_pool(machine: str, process: int) -> _CompilerPool:
    """A forked process has none of its parent's threads, so it needs its own."""
    return _CompilerPool(machine)


def _compiled(function: Function, compiler: Child) -> tuple[bytes, Child]:
    """Returns the code and a live compiler. One that was killed is replaced, once."""
    name = f"{function.__module__}:{function.__name__}"
    try:
        return compiler.ask(name), compiler
    except EndedError:
        if not threading.main_thread().is_alive():  # The run has ended, and has killed it.
            raise
        compiler = _compiler()
        return compiler.ask(name), compiler


def _compiler() -> Child:
    """It sees nothing of the working folder, where numba would look for `.numba_config.yaml`."""
    here = Path(__file__).parent
    paths = [os.path.abspath(path) for path in sys.path if os.path.abspath(path) != os.getcwd()]
    settings = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("NUMBA_") and name != "PYTHONPATH"
    }
    arguments = ["-c", _START, str(here.parents[1]), *paths]
    child = Child(arguments, settings | {"NUMBA_OPT": "0"}, str(here))
    atexit.register(child.kill)
    return child
