"""A batch run. The results file is rewritten after each case, and is all that a resume needs."""

import os
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from revtool.bench import results
from revtool.bench.folder import Folder, create
from revtool.bench.jobs import Job, Outcome
from revtool.bench.make import is_out_of_date
from revtool.bench.results import NOT_RUN, Result, Sheet
from revtool.formats import destination
from revtool.model.errors import InputError
from revtool.runtime import progress
from revtool.words import files as programs

Pool = Callable[[Sequence[Job]], Generator[Outcome, None, None]]
Announce = Callable[[Outcome], None]


def run(
    jobs: Sequence[Job],
    pool: Pool,
    out: Path,
    table: Path,
    announce: Announce,
    for_make: bool = False,
) -> list[Result]:
    """The result of each job. The table keeps its other rows, and the columns that a user added.

    For make, a circuit that is out of date is made again, and other rows stay only for their notes.
    """
    create(out)
    create(table.parent)
    destination.check(str(table), own=True)
    if destination.is_stream(str(table)):  # it cannot be read back or rewritten
        rows = _run(jobs, pool, _folder(out, []), [], lambda _: None, announce)
        results.write(rows, str(table))
        return rows

    with _alone(table):
        sheet = results.read_sheet(str(table)) if table.exists() else Sheet()

        def save(rows: Sequence[Result]) -> None:
            nonlocal sheet
            with suppress(InputError):  # take in the notes made meanwhile, if that is possible
                sheet = results.read_sheet(str(table))
            sheet = sheet.updated(rows, lambda row: for_make or _is_gone(row, out))
            destination.write_text(str(table), sheet.as_csv(), own=True)

        earlier = [row for row in sheet.results if not (for_make and is_out_of_date(row, out))]
        return _run(jobs, pool, _folder(out, sheet.results), earlier, save, announce)


def _run(
    jobs: Sequence[Job],
    pool: Pool,
    folder: Folder,
    earlier: Sequence[Result],
    save: Callable[[Sequence[Result]], None],
    announce: Announce,
) -> list[Result]:
    rows = {job.result.circuit: job.result for job in jobs}
    for row in earlier:
        is_wanted = row.circuit in rows and _recipe(row) == _recipe(rows[row.circuit])
        if is_wanted and row.succeeded and folder.holds(row):
            # A row from an older format has no fingerprint yet.
            rows[row.circuit] = replace(
                row, fingerprint=row.fingerprint or rows[row.circuit].fingerprint
            )
    pending = [job for job in jobs if rows[job.result.circuit].verdict == NOT_RUN]
    for job in pending:
        folder.check(job.result.circuit)
    for name, row in rows.items():
        if not row.succeeded:
            folder.remember(name)
            if row.verdict != NOT_RUN:
                announce(Outcome(row))

    def record(done: int) -> None:
        save(list(rows.values()))
        progress.report(f"{done} of {len(pending)} cases", done, len(pending) or 1)

    record(0)
    with closing(pool(pending)) as outcomes:
        for done, outcome in enumerate(outcomes, 1):
            result = rows[outcome.result.circuit] = _store(outcome, folder)
            record(done)
            announce(outcome._replace(result=result))
    return list(rows.values())


@contextmanager
def _alone(table: Path) -> Iterator[None]:
    """Two runs on one table would each replace the other's rows. A lock ends with its process."""
    target = Path(os.path.realpath(table))
    lock = FileLock(target.with_name(f".{target.name}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        cause = "another bench is writing it; wait for that one, or give another --out"
        raise InputError(cause, source=str(table)) from None
    except (NotImplementedError, OSError):
        progress.notice(f"{table} cannot be locked here; run only one bench on it at a time")
    try:
        yield
    finally:
        lock.release()


def _folder(out: Path, earlier: Sequence[Result]) -> Folder:
    """A run may have a table of its own, and then the folder's table vouches for circuits too."""
    with suppress(InputError):
        earlier = [*earlier, *results.read(str(out / "results.csv"))]
    return Folder(out, earlier)


def _recipe(result: Result) -> tuple[str, ...]:
    return result.file_sha256, result.options, result.version


def _is_gone(result: Result, out: Path) -> bool:
    """Whether the row's circuit has been deleted or, if it failed, its function."""
    subject = out / result.circuit if result.succeeded else programs.split(result.file)[0]
    return bool(result.circuit and result.file) and not os.path.lexists(subject)


def _store(outcome: Outcome, folder: Folder) -> Result:
    result = outcome.result
    if not result.succeeded:
        return result
    try:
        return replace(result, circuit_sha256=folder.store(result.circuit, outcome.circuit))
    except (InputError, OSError) as error:
        return replace(result, verdict="error", detail=str(error))
