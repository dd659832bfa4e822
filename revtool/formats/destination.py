"""Text out, without ever leaving half a file or replacing what must not be replaced."""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from revtool.formats.storage import STANDARD_STREAM
from revtool.model.errors import InputError

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|[0-9]+)(?:/task/[0-9]+)?)/fd/([0-9]{1,9})")
_MOST_LINKS = 40  # as many as Linux follows
_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def write_text(path: str, text: str, own: bool = False) -> None:
    write_bytes(path, text.encode(errors="backslashreplace"), own)


def write_bytes(path: str, data: bytes, own: bool = False) -> None:
    """A file that is revtool's `own`, as a run's are, is replaced whenever the system allows it."""
    with _explaining(path):
        if is_stdout(path):
            _write_stdout(data)
        elif (descriptor := _descriptor_of(path)) is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif is_stream(path):
            Path(path).write_bytes(data)
        else:
            with _beside(path, own) as (target, temporary):
                _fill(temporary, data)
                if target.exists():
                    shutil.copymode(target, temporary)
                temporary.replace(target)


def check(path: str, own: bool = False) -> None:
    """Refuse a path that cannot be written. Call it before long work."""
    with _explaining(path):
        if is_stdout(path):
            _write_stdout(b"")
        elif (descriptor := _descriptor_of(path)) is not None:
            os.write(descriptor, b"")
        elif not is_stream(path):
            with _beside(path, own):
                pass
        elif os.path.isdir(path):
            raise _failure(errno.EISDIR)
        elif not os.access(path, os.W_OK):
            raise _failure(errno.EACCES)


def is_stdout(path: str) -> bool:
    return path == STANDARD_STREAM or _descriptor_of(path) == 1


def is_stream(path: str) -> bool:
    """Whether the path is written to where it is, as a device or a pipe must be."""
    is_open = path == STANDARD_STREAM or _descriptor_of(path) is not None
    return is_open or (os.path.exists(path) and not os.path.isfile(path))


def output_name(path: str) -> str:
    return "<stdout>" if path == STANDARD_STREAM else path


def _descriptor_of(path: str) -> int | None:
    """For a name such as /dev/stdout. Opening that anew would wipe the file behind it."""
    with suppress(OSError, ValueError):  # the chain of links has ended
        for _ in range(_MOST_LINKS):
            folder, name = os.path.split(os.path.abspath(path))
            folder = os.path.realpath(folder)
            match = _DESCRIPTOR.fullmatch(f"{folder}/{name}")
            if match and folder.startswith(("/dev/", f"/proc/{os.getpid()}/")):
                return int(match[1])
            path = os.path.join(folder, os.readlink(path))
    return None


def _write_stdout(data: bytes) -> None:
    if sys.stdout is None or sys.stdout.closed:
        raise InputError("cannot write it: it is closed", source="<stdout>")
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(data)
    else:  # a notebook's takes text only
        sys.stdout.write(data.decode())
    sys.stdout.flush()


@contextmanager
def _beside(path: str, own: bool) -> Iterator[tuple[Path, Path]]:
    """The file that the path leads to, and a new empty one in its folder."""
    target = Path(os.path.realpath(path))
    with suppress(FileNotFoundError):
        # Renaming over a file asks only its folder, and root is never refused.
        is_locked = not (target.stat().st_mode & _ANYONE_WRITES or own)
        if is_locked or not os.access(target, os.W_OK):
            cause = "it is read-only; make it writable, or name another file"
            raise InputError(cause, source=path)
    temporary = target.with_name(f".revtool-{secrets.token_hex(8)}.tmp")
    temporary.touch(exist_ok=False)
    try:
        yield target, temporary
    finally:
        temporary.unlink(missing_ok=True)


def _fill(path: Path, data: bytes) -> None:
    with open(path, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _failure(code: int) -> OSError:
    return OSError(code, os.strerror(code))


@contextmanager
def _explaining(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError) and is_stdout(path):
            raise  # the reader has had enough, which needs no message
        raise InputError(f"cannot write it: {error.strerror}", source=output_name(path)) from None
