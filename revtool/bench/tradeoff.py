"""`revtool tradeoff`: one function on a spread of line counts, and the circuits worth keeping."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.bench import records
from revtool.bench.folder import Folder, create
from revtool.bench.jobs import Job, Outcome
from revtool.bench.records import Record
from revtool.bench.results import Result
from revtool.bench.run import Pool
from revtool.draw import curve
from revtool.formats.escaping import printable
from revtool.model.circuit import EMBED_NAME
from revtool.model.errors import LimitError, VerificationError
from revtool.model.function import Function
from revtool.model.options import LineRule, SynthOptions
from revtool.pipeline import tradeoff
from revtool.runtime import progress

_ROUNDS = 2


class Point(NamedTuple):
    result: Result
    cost: int  # in the objective
    file: str
    record: Record | None  # the best on no more lines

    @property
    def is_mixed_against_positive(self) -> bool:
        return self.record is not None and self.record.is_stricter_than(self.result)


class Tradeoff(NamedTuple):
    points: list[Point]
    published: list[Record]  # those that no other beats
    tried: list[int | str]
    failed: list[tuple[int | str, Result]]
    picture: str


def run(function: Function, job: Job, pool: Pool, out: str) -> Tradeoff:
    """The job has all but the lines. An earlier trade-off of the function in `out` is replaced."""
    name, options = job.result.function, job.options
    limits = tradeoff.ends(function, options)
    folder = Folder(create(Path(out)), (), "tradeoff")
    pattern = rf"{re.escape(name)}\.([0-9]+-lines\.(real|qasm)|svg)"
    earlier = {path.name for path in folder.path.iterdir() if re.fullmatch(pattern, path.name)}
    for each in sorted({*earlier, f"{name}.svg"}):
        folder.check(each)

    with progress.part(0, _ROUNDS):
        outcomes = _solved(job, limits, pool)
    known = [x for x in limits[1:] if isinstance(x, int) and not outcomes[x].enough]
    known += [each.result.lines for each in outcomes.values() if each.result.lines]
    refused = {x: each.enough for x, each in outcomes.items() if isinstance(x, int) and each.enough}
    with progress.part(1, _ROUNDS):
        outcomes |= _solved(job, tradeoff.between(known, refused) if known else [], pool)
    good = [each for each in outcomes.values() if each.result.succeeded]
    failed = [(x, each.result) for x, each in outcomes.items() if not each.result.succeeded]
    for _, result in failed:
        if result.verdict == "wrong":
            raise VerificationError(result.detail)
    if not good:
        raise LimitError(f"no circuit was found: {failed[0][1].verdict}: {failed[0][1].detail}")

    published, points = _published(job), []
    for i in tradeoff.unbeaten([(each.result.lines or 0, each.cost) for each in good]):
        result = good[i].result
        folder.store(file := f"{name}.{result.lines}-lines.{options.suffix}", good[i].circuit)
        fair = [record for record in published if record.lines <= (result.lines or 0)]
        points.append(Point(result, good[i].cost, file, fair[-1] if fair else None))
    folder.store(picture := f"{name}.svg", _picture(name, options, points, published))
    for stale in earlier - {picture, *(point.file for point in points)}:
        folder.remove(stale)
    return Tradeoff(points, published, list(outcomes), failed, picture)


def _solved(job: Job, limits: Sequence[LineRule], pool: Pool) -> dict[int | str, Outcome]:
    """In the order of the limits, however the jobs end."""
    jobs = [
        job._replace(
            result=replace(job.result, circuit=str(lines)),
            options=replace(job.options, lines=lines),
        )
        for lines in limits
    ]
    done: dict[str, Outcome] = {}
    progress.report(f"0 of {len(jobs)} line counts", 0, 1)
    with closing(pool(jobs)) as outcomes:
        for outcome in outcomes:
            done[outcome.result.circuit] = outcome
            progress.report(f"{len(done)} of {len(jobs)} line counts", len(done), len(jobs))
    return {lines: done[str(lines)] for lines in limits if lines}


def _published(job: Job) -> list[Record]:
    """Oracles and clean circuits solve a harder problem than the records do."""
    options = job.options
    if options.contract != EMBED_NAME:
        return []
    objective, matching = OBJECTIVES[options.objective], records.published_for(job.result)
    found = [record for record in matching if record.cost(objective) is not None]
    pairs = [(record.lines, record.cost(objective) or 0) for record in found]
    return [found[i] for i in tradeoff.unbeaten(pairs)]


def _picture(
    name: str, options: SynthOptions, points: Sequence[Point], published: Sequence[Record]
) -> str:
    ours = [(point.result.lines or 0, point.cost) for point in points]
    objective = OBJECTIVES[options.objective]
    theirs = [(record.lines, record.cost(objective) or 0) for record in published]
    libraries = " and ".join(sorted({record.library for record in published}))
    return curve.as_svg(
        printable(name),
        objective.noun,
        curve.Series(f"revtool, {options.library}", ours),
        curve.Series(f"published, {libraries}", theirs),
    )
