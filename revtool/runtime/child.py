"""A Python process that answers questions, one at a time. Both are pickles.

The answers come through the child's stdout, where a `sitecustomize.py` or a library may print too.
So the child announces the start of its answers, and from then on sends all printing to stderr.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from io import BufferedReader, BufferedWriter
from tempfile import TemporaryFile
from typing import Any, cast

_READY = b"revtool: the answers follow\n"


class EndedError(Exception):
    """The process ended without an answer. The text is what it said, or else its status."""


class Child:
    def __init__(
        self,
        arguments: Sequence[str],
        settings: Mapping[str, str] | None = None,
        folder: str | None = None,
    ) -> None:
        self._is_ready = False
        self._errors = TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=settings,
            cwd=folder,
            start_new_session=True,  # so it is spared Ctrl-C, which would look like a crash
        )
        self.kill = self._process.kill

    def ask(self, question: object) -> Any:
        questions = cast(BufferedWriter, self._process.stdin)
        answers = cast(BufferedReader, self._process.stdout)
        try:
            self._is_ready = self._is_ready or any(line.endswith(_READY) for line in answers)
            pickle.dump(question, questions)
            questions.flush()
            return pickle.load(answers)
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
    with open(os.dup(1), "wb") as answers:
        os.dup2(2, 1)
        answers.write(_READY)
        answers.flush()
        while cast(BufferedReader, sys.stdin.buffer).peek(1):
            pickle.dump(answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
