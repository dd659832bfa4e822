"""Text in from a file or stdin, and text out without ever leaving half a file."""

import codecs
import os
import secrets
import shutil
import sys
from pathlib import Path

from revtool.model import limits
from revtool.model.errors import InputError, LimitError

STANDARD_STREAM = "-"

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNMARKED: dict[tuple[bool, ...], str] = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}


def read_text(path: str, comment: str | None = "#") -> str:
    return decode(read_bytes(path), comment)


def read_bytes(path: str) -> bytes:
    try:
        if path == STANDARD_STREAM:
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                _check_size(os.fstat(file.fileno()).st_size)
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    _check_size(len(data))
    return data


def write_text(path: str, text: str) -> None:
    data = text.encode(errors="backslashreplace")
    try:
        if path == STANDARD_STREAM:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a device or a pipe must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), data)
    except BrokenPipeError:
        raise  # the reader has had enough, which needs no message
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", source=output_name(path)) from None


def output_name(path: str) -> str:
    return "<stdout>" if path == STANDARD_STREAM else path


def _check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise LimitError(f"the file is over the limit of {limits.FILE_BYTES >> 20} MiB")


def _encoding_of(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # Every format opens in ASCII, which UTF-16 pads with a zero byte.
    zeros = tuple(not byte for byte in data[:4])
    return _UNMARKED.get(zeros, "utf-8-sig")


def decode(data: bytes, comment: str | None = "#") -> str:
    """The text, with every line end as \\n."""
    text = data.decode(_encoding_of(data), errors="replace").removesuffix("\x1a")  # DOS's end mark
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            "a NUL byte: this is not text; save it as UTF-8",
            text.count("\n", 0, text.index("\0")) + 1,
        )
    if "\ufffd" in text:
        # Bytes of an unknown code page are harmless in a comment, but would corrupt a name.
        for number, line in enumerate(text.split("\n"), 1):
            if "\ufffd" in (line.partition(comment)[0] if comment else line):
                raise InputError("this line is not valid Unicode; save the file as UTF-8", number)
    return text


def _replace(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".revtool-{secrets.token_hex(8)}.tmp")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
