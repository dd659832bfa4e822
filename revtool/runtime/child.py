"""A Python process that answers questions, one at a time. Both are pickles."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from io import BufferedReader, BufferedWriter
from tempfile import TemporaryFile
from typing import Any, cast


class EndedError(Exception):
    """The process ended without an answer. The text is what it said, or else its status."""


class Child:
    def __init__(self, arguments: Sequence[str], settings: Mapping[str, str] | None = None) -> None:
        self._errors = TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=settings,
            start_new_session=True,  # so it is spared Ctrl-C, which would look like a crash
        )
        self.kill = self._process.kill

    def ask(self, question: object) -> Any:
        questions = cast(BufferedWriter, self._process.stdin)
        try:
            pickle.dump(question, questions)
            questions.flush()
            return pickle.load(cast(BufferedReader, self._process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            self._errors.seek(0)
            words = self._errors.read().decode(errors="replace").strip()
            self.close()
            raise EndedError(words or f"exit status {self._process.returncode}") from None

    def close(self) -> None:
        self.kill()
        with suppress(OSError), self._errors, self._process:
            pass


def serve(answer: Callable[[Any], object]) -> None:
    """The child's side, until the parent closes it."""
    while cast(BufferedReader, sys.stdin.buffer).peek(1):
        pickle.dump(answer(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
        sys.stdout.flush()
