"""All that reaches the user's terminal: answers, summaries, problems and the progress bar."""

import shutil
import sys
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple, TextIO

from revtool.formats import destination, escaping, storage
from revtool.model.errors import InputWarning, RevtoolError, VerificationError
from revtool.model.wording import naming
from revtool.runtime import late, progress

CHECK_FAILED = 1
BAD_INPUT = 2

_PATIENCE = 0.5  # seconds of work before a bar is worth showing


class Report(NamedTuple):
    text: str
    figures: Mapping[str, object]

    def render(self, as_json: bool) -> str:
        return escaping.as_json(self.figures) if as_json else self.text


def answer(text: str) -> None:
    """Print what the command was asked for."""
    destination.write_text(storage.STANDARD_STREAM, _printable(text) + "\n")


def expect_answer(wanted: bool = True) -> None:
    """Refuse before the work if stdout could not take its result."""
    if wanted:
        destination.check(storage.STANDARD_STREAM)


def summarize(report: Report, as_json: bool, output: str) -> None:
    """Describe a file that was written. JSON goes to stdout, unless the file went there."""
    if as_json and not destination.is_stdout(output):
        answer(report.render(as_json))
    else:
        remark(report.render(as_json))


def complain(error: RevtoolError) -> int:
    """Print an error, and return its exit status."""
    remark(f"error: {error}")
    return CHECK_FAILED if isinstance(error, VerificationError) else BAD_INPUT


@contextmanager
def reporting_problems() -> Iterator[None]:
    """Turn errors and warnings into one line each."""
    with warnings.catch_warnings(action="always", category=InputWarning), naming(keywords=False):
        warnings.showwarning = _show_warning
        progress.notice_listeners[:] = [cache(lambda text: remark(f"note: {text}"))]
        try:
            yield
        except RevtoolError as error:
            sys.exit(complain(error))
        except OSError as error:  # such as a full disk under --help or a temporary file
            sys.exit(complain(RevtoolError(error.strerror or str(error), source=error.filename)))
        except MemoryError:
            sys.exit(complain(RevtoolError("out of memory; try a smaller function or circuit")))


@contextmanager
def progress_bar(at_once: bool = False) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    rich = late.rich_progress
    columns = (rich.BarColumn(), rich.TaskProgressColumn(), rich.TimeElapsedColumn())
    bar = rich.Progress(
        "{task.description}",
        *columns,
        console=late.rich_console.Console(stderr=True, markup=False, highlight=False),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task("", total=1)
    due = time.monotonic() + (0 if at_once else _PATIENCE)

    def show(activity: str, share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.05
            bar.update(task, description=activity, completed=share)
            bar.start()

    try:
        with progress.listening(show):
            yield
    finally:
        if bar.live.is_started:
            bar.stop()


def _show_warning(
    message: Warning | str,
    category: type[Warning],
    filename: str,
    lineno: int,
    file: TextIO | None = None,
    line: str | None = None,
) -> None:
    remark(f"warning: {message}")


def remark(text: str) -> None:
    print(_printable(text), file=sys.stderr)


def width_of(output: str) -> int | None:
    """The terminal's width, if that is where the output goes."""
    is_terminal = destination.is_stdout(output) and sys.stdout.isatty()
    return shutil.get_terminal_size().columns if is_terminal else None


def _printable(text: str) -> str:
    return "\n".join(map(escaping.printable, text.split("\n")))
