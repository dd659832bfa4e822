"""From the files that a user gives to the jobs of a run."""

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from revtool import __version__
from revtool.bench import executors, records, worker
from revtool.bench.folder import digest
from revtool.bench.jobs import FunctionFile, Job, Refereeing, identified
from revtool.bench.names import Names
from revtool.bench.results import NOT_RUN, Result
from revtool.formats import files, storage
from revtool.formats.escaping import printable
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.options import SynthOptions
from revtool.pipeline import reading
from revtool.pipeline.named import fingerprint
from revtool.words import files as programs


def jobs_for(
    sources: Sequence[str],
    options: SynthOptions,
    timeout: float | None,
    published_lines: bool,
    at_once: int = 1,
) -> list[Job]:
    """A job for each function and line count. One whose file is bad has its verdict already."""
    jobs, suffix = [], options.suffix
    inspected = _inspected([_loaded(source, options, timeout) for source in sources], at_once)
    for job, stem in zip(inspected, _stems([*map(_as_file, sources)]), strict=True):
        known = job.result
        fair = records.published_for(known) if published_lines else []
        variants = {
            f"{stem}.{lines}-lines.{suffix}": replace(options, lines=lines)
            for lines in sorted({record.lines for record in fair if known.inputs})
        }
        for name, chosen in (variants or {f"{stem}.{suffix}": options}).items():
            allowed = chosen.lines if isinstance(chosen.lines, int) else None
            result = replace(known, circuit=name, options=chosen.command(), lines_allowed=allowed)
            jobs.append(job._replace(result=result, options=chosen))
    return jobs


def jobs_for_circuits(
    sources: Sequence[str],
    functions: Sequence[str],
    options: SynthOptions,
    timeout: float | None,
    task: Refereeing,
) -> list[Job]:
    """A job for each circuit, with the function of its name if that is among the `functions`."""
    by_name = {printable(_as_file(path).stem): path for path in reversed(functions)}
    names, jobs = Names(sorted(by_name)), []
    for source, stem in zip(sources, _stems([*map(Path, sources)]), strict=True):
        job = _loaded(source, options, timeout)._replace(refereeing=task)
        result = replace(
            job.result, circuit=f"{stem}.{options.suffix}", options=_command(options, task)
        )
        job = job._replace(result=result)
        if task.looks_for_functions and result.verdict == NOT_RUN:
            found = names.namesakes(result.function, lambda *_: True)
            job = _with_function(job, task, [by_name[name] for name in found])
        jobs.append(job)
    return jobs


def _command(options: SynthOptions, task: Refereeing) -> str:
    if not options.optimize:
        return "stats"
    words = ["optimize", *[f"--library {options.library}"] * (not task.keeps_library)]
    words += (f"--{name} {getattr(options, name)}" for name in ("objective", "effort", "seed"))
    words += [f"--passes {','.join(map(str, options.passes))}"] if options.passes else []
    words += (f"--plugin {module}" for module in options.plugin)
    return " ".join([*words, *["--use-dont-cares"] * task.uses_dont_cares])


def _with_function(job: Job, task: Refereeing, paths: Sequence[str]) -> Job:
    """The job's digest covers the function and the check, so a change in either is a new case."""
    result, checked = job.result, [task.any_order, job.options.contract, job.options.hints.flags()]
    checked += [job.options.controls] if job.options.controls else []
    if len(paths) != 1:
        several = f"its name fits {', '.join(map(printable, paths))}; keep one"
        result = replace(result, detail=several if paths else "no function has its name")
    elif (loaded := _loaded(paths[0], job.options, None)).result.verdict != NOT_RUN:
        result = replace(result, verdict="error", detail=loaded.result.detail)
    else:
        task = task._replace(
            function=FunctionFile(loaded.result.file, loaded.data, loaded.named_files)
        )
        checked.append(loaded.result.file_sha256)
    result = replace(result, file_sha256=digest(f"{result.file_sha256} {checked}".encode()))
    return job._replace(result=result, refereeing=task)


def job_for(
    function: Function, source: str, data: bytes, options: SynthOptions, timeout: float | None
) -> Job:
    """For a trade-off, which has read the function already and solves each limit by itself."""
    job = _job(source, data, options, timeout)
    result = identified(job.result, function)
    if source == storage.STANDARD_STREAM:
        result = replace(result, function="stdin")
    return job._replace(result=result, for_tradeoff=True)


def _as_file(source: str) -> Path:
    """A Python function counts as a file of its own name."""
    path, name = programs.split(source)
    return Path(f"{name}.py" if name else path)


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
        printable(_as_file(source).stem),
        library=str(options.library),
        objective=options.objective,
        version="+".join(filter(None, [__version__, fingerprint(options)])),
        seed=options.seed,
        file=printable(source),
    )


def _job(source: str, data: bytes, options: SynthOptions, timeout: float | None) -> Job:
    """Its digest covers the files that it includes, so that a change in one is a new case."""
    named = {} if programs.is_program(data, source) else files.named_files(data, source)
    content = data + "".join(map(digest, named.values())).encode()
    result = replace(_described(source, options), file_sha256=digest(content))
    return Job(result, data, options, timeout, named_files=named)


def _loaded(source: str, options: SynthOptions, timeout: float | None) -> Job:
    try:
        with files.blaming(printable(source)):
            return _job(source, reading.read_bytes(source), options, timeout)
    except InputError as error:
        result = replace(_described(source, options), verdict="error", detail=str(error))
        return Job(result, b"", options, timeout)


def _inspected(jobs: Sequence[Job], at_once: int) -> list[Job]:
    """With their sizes or their errors. Only in a worker process can reading be cut short."""
    # A job is known by its number, since outcomes come in any order.
    waiting = [
        job._replace(result=replace(job.result, circuit=str(number)), only_reads=True)
        for number, job in enumerate(jobs)
        if job.result.verdict == NOT_RUN
    ]
    if any(job.timeout for job in waiting):
        with closing(executors.on_this_machine(waiting, at_once, keeps_workers=True)) as outcomes:
            results = [each.result for each in outcomes]
    else:
        results = [worker.inspect(job).result for job in waiting]
    done = list(jobs)
    for result in results:
        number, seconds = int(result.circuit), result.seconds * (result.verdict != NOT_RUN)
        done[number] = jobs[number]._replace(result=replace(result, circuit="", seconds=seconds))
    return done
