"""From the paths that a user gives to the jobs of a run."""

import os
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from revtool import __version__
from revtool.bench import records
from revtool.bench.folder import digest
from revtool.bench.results import Result
from revtool.bench.worker import Job
from revtool.formats import files, storage
from revtool.formats.detect import format_of
from revtool.formats.escaping import printable
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.hints import Hints
from revtool.model.options import SynthOptions
from revtool.runtime import progress

_FUNCTIONS = (".pla", ".spec", ".aig", ".aag", ".blif", ".cnf", ".expr", ".v", ".sv", ".truth")
_DOCUMENTS = (".csv", ".tsv", ".md")  # may hold a table of results, which must not fail a run


def jobs_for(
    paths: Sequence[str], options: SynthOptions, timeout: float | None, published_lines: bool
) -> list[Job]:
    """A job for each function and line count. One whose file is bad has its verdict already."""
    found = (each for name in paths for each in _expand(name, options.hints))
    sources = list({os.path.realpath(each): each for each in found}.values())
    jobs, suffix = [], options.suffix
    for source, stem in zip(sources, _stems([*map(Path, sources)]), strict=True):
        known, data = _inspect(source, options)
        fair = records.matching(records.published(), known) if published_lines else []
        variants = {
            f"{stem}.{lines}-lines.{suffix}": replace(options, lines=lines)
            for lines in sorted({record.lines for record in fair if known.inputs})
        }
        for name, chosen in (variants or {f"{stem}.{suffix}": options}).items():
            allowed = chosen.lines if isinstance(chosen.lines, int) else None
            result = replace(known, circuit=name, options=chosen.command(), lines_allowed=allowed)
            jobs.append(Job(result, data, chosen, timeout))
    return jobs


def job_for(
    function: Function, source: str, data: bytes, options: SynthOptions, timeout: float | None
) -> Job:
    """For a trade-off, which has read the function already and solves each limit by itself."""
    result = _sized(_described(source, options), function, data)
    if source == storage.STANDARD_STREAM:
        result = replace(result, function="stdin")
    return Job(result, data, options, timeout, for_tradeoff=True)


def _expand(name: str, hints: Hints) -> Iterator[str]:
    """Each begins as the user wrote it."""
    path = Path(name)
    if not path.is_dir():
        yield name
        return
    found = [
        each
        for each in sorted(path.rglob("*"))
        if not any(part.startswith(".") for part in each.relative_to(path).parts)
        and _is_function(each, hints)
    ]
    if not found:
        raise InputError("this folder holds no function; give .pla or .spec files", source=name)
    yield from (os.path.join(name, each.relative_to(path)) for each in found)


def _is_function(path: Path, hints: Hints) -> bool:
    """A `.pla`, `.spec` or netlist is meant to be one. For the rest, the content decides."""
    if path.is_dir():
        return False
    if path.suffix.lower() in _FUNCTIONS:
        return True
    if path.suffix.lower() in ("", ".txt", *_DOCUMENTS) and path.is_file():
        with suppress(InputError):
            if (
                format_of(storage.decode(storage.read_bytes(str(path))), "")
                not in files.CIRCUIT_WRITERS
            ):
                return path.suffix.lower() not in _DOCUMENTS or _is_readable(path, hints)
    return False


def _is_readable(path: Path, hints: Hints) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            files.read(str(path), hints)
    except InputError as error:
        progress.notice(f"left out: {error}")
        return False
    return True


def _stems(sources: Sequence[Path]) -> list[str]:
    """The names of the circuits. Inputs that share a stem keep their extension, then a number."""
    stems = Counter(path.stem.lower() for path in sources)
    taken: dict[str, str] = {}
    for path in sources:
        name = printable(path.stem if stems[path.stem.lower()] == 1 else path.name)
        while name.lower() in taken:
            name += f".{len(taken)}"
        taken[name.lower()] = name
    return list(taken.values())


def _described(source: str, options: SynthOptions) -> Result:
    return Result(
        printable(Path(source).stem),
        library=str(options.library),
        objective=str(options.objective),
        version=__version__,
        seed=options.seed,
        file=printable(source),
    )


def _inspect(source: str, options: SynthOptions) -> tuple[Result, bytes]:
    result = _described(source, options)
    try:
        with files.blaming(result.file), warnings.catch_warnings(action="ignore"):
            data = storage.read_bytes(source)
            function = files.as_function(files.parse(data, result.file, options.hints), result.file)
    except InputError as error:
        return replace(result, verdict="error", detail=str(error)), b""
    return _sized(result, function, data), data


def _sized(result: Result, function: Function, data: bytes) -> Result:
    inputs, outputs = len(function.unpinned.inputs), len(function.unpinned.outputs)
    return replace(result, inputs=inputs, outputs=outputs, file_sha256=digest(data))
