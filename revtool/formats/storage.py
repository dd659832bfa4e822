"""Text in from a file or stdin."""

import codecs
import os
import sys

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
            if sys.stdin is None:
                raise InputError("cannot read it: it is closed")
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                _check_size(os.fstat(file.fileno()).st_size)
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    _check_size(len(data))
    return data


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
