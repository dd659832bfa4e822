"""The process that runs cases, one after another. `worker_pool.py` starts it.

The process watches its parent, and ends with it. No other thread waits on stdin for that: on
Windows this would deadlock the import of numpy (numpy/numpy#24290).
"""

import gc
import os
import sys
import threading
import time
import warnings
from contextlib import suppress
from dataclasses import replace

from revtool import __version__
from revtool.bench import circuits
from revtool.bench.folder import digest
from revtool.bench.jobs import Job, Outcome, failure, figures_of, identified, verdict_name
from revtool.formats import files, real
from revtool.formats.qasm import writing
from revtool.model.errors import InputWarning, RevtoolError, TooFewLinesError, VerificationError
from revtool.model.function import Function
from revtool.model.options import ADDED_A_LINE
from revtool.model.phase import as_classical
from revtool.pipeline import reading
from revtool.pipeline.synthesize import synthesize
from revtool.runtime.child import serve

if sys.platform == "win32":
    import _winapi

_PARENT_POLL = 0.5  # seconds; rarely enough to leave the GIL to the work


def inspect(job: Job) -> Outcome:
    """With the function's sizes and fingerprint, or the error in its file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            result = identified(job.result, function := _function(job))
    except RevtoolError as error:
        return failure(job, "error", str(error))
    if function.program:  # What it computes may also depend on the modules that it imports.
        content = f"{result.file_sha256} {function.inputs} {function.definition}"
        result = replace(result, file_sha256=digest(content.encode()))
    return Outcome(result)


def _function(job: Job) -> Function:
    item = reading.parse(job.data, job.result.file, job.options.hints, job.named_files.get)
    return files.as_function(item, job.result.file)


def _run(job: Job) -> Outcome:
    if job.only_reads:
        return inspect(job)
    try:
        if job.refereeing:
            return circuits.run(job, job.refereeing)
        with warnings.catch_warnings(record=True) as caught:
            function = _function(job)
            synthesis = synthesize(function, job.options)
            if len(synthesis.circuit.lines) > synthesis.limit.allowed:
                warnings.warn(InputWarning(ADDED_A_LINE), stacklevel=1)
    except TooFewLinesError as error:
        return failure(job, "error", str(error))._replace(enough=error.enough)
    except RevtoolError as error:
        return failure(
            job, "wrong" if isinstance(error, VerificationError) else "error", str(error)
        )
    options, made, link = job.options, synthesis.result, synthesis.verdict.missing_link
    notes = [*(str(each.message) for each in caught), *[f"the missing link is {link}"] * bool(link)]
    result = replace(
        job.result,
        method=synthesis.method,
        verdict=verdict_name(synthesis.verdict),
        detail="; ".join(notes),
        lines_allowed=synthesis.limit.allowed,
        version=__version__
        + "".join(job.result.version.partition("+")[1:]),  # with any plugin's mark
        **figures_of(made, options.library),
    )
    passes, text = synthesis.reduction, real.write(as_classical(synthesis.circuit))
    outcome = Outcome(result, text, passes.saved, passes.skipped, len(passes.circuit.gates))
    if job.for_tradeoff:
        outcome = outcome._replace(cost=synthesis.cost)
    if not options.needs_qasm:
        return outcome
    return outcome._replace(circuit=writing.write(made, options.qasm or 3), toffoli_gates=text)


def _end_with(parent: int) -> None:
    if sys.platform == "win32":  # where a process keeps its parent's number for good
        with suppress(OSError):  # it has gone already
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(_PARENT_POLL)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with, args=[int(sys.argv[1])], daemon=True).start()
    gc.set_threshold(100_000)  # as the command does, and for the same reason
    serve(lambda job: tuple(_run(job)))
