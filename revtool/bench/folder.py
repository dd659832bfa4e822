"""The folder of a run: which of its files the command wrote, and so may replace.

A hidden file lists the digest and the name of each circuit, from before the circuit is written.
Runs only append to it, so several may share the folder.
"""

import hashlib
import os
import warnings
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from revtool.bench.results import Result
from revtool.formats import destination, files, storage
from revtool.model.errors import InputError
from revtool.runtime import progress

_LEDGERS = {"bench": ".revtool-written", "tradeoff": ".revtool-tradeoff"}  # by command


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def create(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot create it: {error.strerror}", source=str(path)) from None
    return path


class Folder:
    def __init__(self, path: Path, earlier: Iterable[Result], command: str = "bench") -> None:
        """The `earlier` rows vouch for circuits too, since a copy may have left the list out."""
        self.path, self._command, self._ledger = path, command, path / _LEDGERS[command]
        self._written = {(row.circuit_sha256, row.circuit) for row in earlier if row.circuit_sha256}
        with suppress(FileNotFoundError):
            for entry in self._ledger.read_text("utf-8", "replace").split("\n"):
                self._written.add((entry[:64], entry[65:]))

    def holds(self, result: Result) -> bool:
        """Whether the result's circuit is there, unchanged."""
        return self._digest_of(result.circuit) == result.circuit_sha256

    def check(self, name: str) -> None:
        """Refuse a name that belongs to someone else's file, or cannot be written."""
        path = self.path / name
        if os.path.lexists(path) and not (self._is_ours(name) or self._is_damaged(name)):
            cause = f"{self._command} did not write this, and would replace it"
            raise InputError(f"{cause}; move it, or give another --out", source=str(path))
        destination.check(str(path), own=True)

    def remember(self, name: str) -> None:
        """List a checked circuit whose row is about to be replaced."""
        if (found := self._digest_of(name)) and (found, name) in self._written:
            self._record(found, name)

    def store(self, name: str, text: str) -> str:
        """Write a circuit, and return its digest."""
        self.check(name)
        path, new = self.path / name, digest(text.encode())
        if path.exists() and not self._is_ours(name):
            spare = (path.with_name(f"{name}.damaged-{number}") for number in count(1))
            kept = path.rename(next(each for each in spare if not os.path.lexists(each)))
            progress.notice(f"{path} was damaged; it is kept as {kept.name}")
        self._record(new, name)
        destination.write_text(str(path), text, own=True)
        return new

    def remove(self, name: str) -> None:
        """Unless it has changed since it was written."""
        if self._is_ours(name):
            (self.path / name).unlink()

    def _digest_of(self, name: str) -> str | None:
        path = self.path / name
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    def _is_ours(self, name: str) -> bool:
        return (self._digest_of(name), name) in self._written

    def _is_damaged(self, name: str) -> bool:
        """Whether it was written here, and is no longer readable. A readable one was edited."""
        path = str(self.path / name)
        if (
            name.endswith(".svg")
            or not os.path.isfile(path)
            or all(name != known for _, known in self._written)
        ):
            return False
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            files.parse(storage.read_bytes(path), path)
            return False
        return True

    def _record(self, sha256: str, name: str) -> None:
        with open(self._ledger, "ab", buffering=0) as ledger:
            ledger.write(f"{sha256} {name}\n".encode())
        self._written.add((sha256, name))
