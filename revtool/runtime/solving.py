"""Call pysat without letting it take over Ctrl-C.

On the main thread pysat installs a handler that jumps out of the solver, and leaves it installed
afterwards, so that the next Ctrl-C jumps into a frame that is gone. On any other thread it installs
none. Ctrl-C then takes effect when the call returns, so give each call a small budget.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


def off_main_thread(call: Callable[P, R], *arguments: P.args, **keywords: P.kwargs) -> R:
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(call, *arguments, **keywords).result()
