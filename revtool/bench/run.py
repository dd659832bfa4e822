"""A batch run. The results file is rewritten after each case, and is all that a resume needs."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from revtool.bench import results
from revtool.bench.cases import digest
from revtool.bench.results import NOT_RUN, Result
from revtool.bench.worker import Job, Outcome
from revtool.formats import destination, storage
from revtool.model import progress
from revtool.model.errors import InputError

Pool = Callable[[Sequence[Job]], Generator[Outcome, None, None]]


def run(
    jobs: Sequence[Job], pool: Pool, folder: Path, table: Path, announce: Callable[[Result], None]
) -> list[Result]:
    """The result of each job. The table keeps its rows for the folder's other circuits."""
    for needed in (folder, table.parent):
        try:
            needed.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot create it: {error.strerror}", source=str(needed)) from None
    earlier = results.read(str(table)) if table.exists() else []
    rows = {row.circuit: row for row in earlier if row.succeeded and _is_intact(row, folder)}
    pending = []
    for job in jobs:
        name = job.result.circuit
        if name not in rows or _recipe(rows[name]) != _recipe(job.result):
            rows[name] = job.result
            if job.result.verdict == NOT_RUN:
                pending.append(job)
            else:
                announce(job.result)

    def save(done: int) -> None:
        results.write((rows[name] for name in sorted(rows)), str(table))
        progress.report(f"{done} of {len(pending)} cases", done, len(pending) or 1)

    save(0)
    with closing(pool(pending)) as outcomes:
        for done, outcome in enumerate(outcomes, 1):
            result = rows[outcome.result.circuit] = _store(outcome, folder)
            save(done)
            announce(result)
    return [rows[job.result.circuit] for job in jobs]


def _recipe(result: Result) -> tuple[str, ...]:
    return result.file_sha256, result.options, result.version


def _is_intact(result: Result, folder: Path) -> bool:
    path = folder / result.circuit
    return path.is_file() and digest(storage.read_bytes(str(path))) == result.circuit_sha256


def _store(outcome: Outcome, folder: Path) -> Result:
    result, text = outcome
    if not result.succeeded:
        return result
    try:
        destination.write_text(str(folder / result.circuit), text)
    except InputError as error:
        return replace(result, verdict="error", detail=str(error))
    return replace(result, circuit_sha256=digest(text.encode()))
