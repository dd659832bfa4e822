"""Standard streams that may be closed, or may lose their reader, without changing a verdict."""

import io
import os
import sys
from typing import Any, TextIO


class _Forgiving(io.FileIO):
    """Writes all of its data, or drops it when the write fails in a given way."""

    def __init__(self, descriptor: int, forgiven: type[OSError]) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._forgiven = forgiven

    def write(self, data: Any) -> int:
        rest = memoryview(data)
        try:
            # Even an empty write is made, since it shows a stream that is not open for writing.
            while rest := rest[os.write(self.fileno(), rest) :]:
                pass
        except self._forgiven:
            pass
        return len(data)


def protect() -> None:
    """Call once, at the start. A stream that a host program has replaced is left alone."""
    # A closed descriptor's number would go to the next file opened, and stray output with it.
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(spare)
    if sys.stderr is None:
        sys.stderr = _wrapped(2, OSError, "utf-8", "backslashreplace")
    elif _is_redirected(sys.stderr, sys.__stderr__):
        sys.stderr = _wrapped(2, OSError, sys.stderr.encoding, sys.stderr.errors)
    if _is_redirected(sys.stdout, sys.__stdout__):
        sys.stdout = _wrapped(1, BrokenPipeError, sys.stdout.encoding, sys.stdout.errors)


def _is_redirected(stream: TextIO | None, original: TextIO | None) -> bool:
    return stream is not None and stream is original and not stream.isatty()


def _wrapped(descriptor: int, forgiven: type[OSError], encoding: str, errors: str | None) -> TextIO:
    return io.TextIOWrapper(_Forgiving(descriptor, forgiven), encoding, errors, write_through=True)
