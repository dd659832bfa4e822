"""Text in from a file or stdin."""

import codecs
import os
import re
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


def read_text(path: str) -> str:
    """For a text with no comments."""
    check_unicode(text := decode(read_bytes(path)))
    return text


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


def decode(data: bytes) -> str:
    """The text, with every line end as \\n, and U+FFFD for bytes that are no Unicode."""
    text = data.decode(_encoding_of(data), errors="replace").removesuffix("\x1a")  # DOS's end mark
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            "a NUL byte: this is not text; save it as UTF-8",
            text.count("\n", 0, text.index("\0")) + 1,
        )
    return text


def check_unicode(text: str, comment: str = "(?!)") -> None:
    """Bytes of an unknown code page are harmless in a comment, but would corrupt a name."""
    if "\ufffd" in text:
        for found in re.finditer(f"{comment}|(?P<bad>\ufffd)", text, re.MULTILINE):
            if found["bad"]:
                line = text.count("\n", 0, found.start()) + 1
                raise InputError("this line is not valid Unicode; save the file as UTF-8", line)
