"""Spread independent calls over the cores. Results keep their order, so they never depend on it."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from revtool.model import progress

T = TypeVar("T")
R = TypeVar("R")


def in_parallel(activity: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Only work in kernels overlaps, since Python code holds the GIL."""
    if len(items) < 2:
        return [function(item) for item in items]
    pool = ThreadPoolExecutor(min(len(items), os.cpu_count() or 1))
    try:
        results: list[R] = []
        for result in pool.map(function, items):
            results.append(result)
            progress.report(activity, len(results), len(items))
        return results
    finally:
        pool.shutdown(cancel_futures=True)
