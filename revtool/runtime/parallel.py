"""Spread independent calls over the cores. Results keep their order, so they never depend on it."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

from revtool.runtime import progress

T = TypeVar("T")
R = TypeVar("R")

# The calling thread works alone for this many seconds. Shorter work is mostly Python, and more
# threads would only fight over the GIL.
_ALONE = 0.05


def cores() -> int:
    """That this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(activity: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Only work in kernels overlaps, since Python code holds the GIL."""
    if (helpers := min(len(items), cores()) - 1) < 1:
        return [function(item) for item in items]
    outer, waiting = progress.listener(), iter(enumerate(items))
    all_taken, stop = threading.Event(), threading.Event()
    results: dict[int, R] = {}
    errors: dict[int, Exception] = {}

    def relay(*_: object) -> None:
        """A thread cannot be interrupted, so after Ctrl-C it ends at its next report."""
        if stop.is_set():
            raise CancelledError
        outer(activity, len(results) / len(items))

    def work(delay: float) -> None:
        if all_taken.wait(delay):
            return
        with progress.listening(relay):
            while not errors and (job := next(waiting, None)):
                try:
                    relay()
                    results[job[0]] = function(job[1])
                except Exception as error:
                    errors[job[0]] = error

    with ThreadPoolExecutor(helpers) as pool:
        try:
            # A new thread would not know how errors are to be worded, so it gets our context.
            others = [pool.submit(copy_context().run, work, _ALONE) for _ in range(helpers)]
            work(0)
            all_taken.set()
            for each in others:
                each.result()
        finally:
            all_taken.set()
            stop.set()
    if errors:
        raise errors[min(errors)]
    return [results[i] for i in range(len(items))]
