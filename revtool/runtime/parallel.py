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


def cores() -> int:
    """That this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(activity: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Only work in kernels overlaps, since Python code holds the GIL."""
    if min(len(items), cores()) < 2:
        return [function(item) for item in items]
    outer, stop = progress.listener(), threading.Event()
    context = copy_context()  # A new thread would not know how errors are to be worded.
    results: list[R] = []

    def relay(*_: object) -> None:
        """A thread cannot be interrupted, so after Ctrl-C it ends at its next report."""
        if stop.is_set():
            raise CancelledError
        outer(activity, len(results) / len(items))

    def call(item: T) -> R:
        with progress.listening(relay):
            relay()
            return function(item)

    with ThreadPoolExecutor(min(len(items), cores())) as pool:
        try:
            for result in pool.map(lambda item: context.copy().run(call, item), items):
                results.append(result)
        finally:
            stop.set()
    return results
