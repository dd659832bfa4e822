"""Set each result beside the best record that it may fairly be compared with."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import geometric_mean
from typing import NamedTuple

from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.bench import records
from revtool.bench.records import Record
from revtool.bench.results import Result

METRICS = ("gates", "quantum_cost")
MISSING = "missing"

_LEFT_OUT = (
    "The records have no V gates, and price a Peres gate as two Toffoli gates; RevLib's circuits "
    "with those gates cost less than revtool's on 3_17, miller, 0410184, 4mod5, rd32 and peres"
)


class Match(NamedTuple):
    ours: int | None
    record: int | None = None
    record_lines: int | None = None
    source: str = ""
    mixed_against_positive: bool = False

    @property
    def ratio(self) -> float | None:
        """None unless both figures are there. Zero has no ratio to anything but itself."""
        if self.ours is not None and self.ours == self.record:
            return 1.0
        with suppress(OverflowError):  # nor has a cost that is beyond any float
            return self.ours / self.record if self.ours and self.record else None
        return None

    @property
    def excess(self) -> int | None:
        return None if self.ours is None or self.record is None else self.ours - self.record


class Row(NamedTuple):
    result: Result
    matches: dict[str, Match]  # by metric
    aim: Match  # in what the run minimised


class Tally(NamedTuple):
    wins: int
    ties: int
    losses: int
    no_record: int
    failed: int
    geometric_mean: float | None


@dataclass(frozen=True)
class Comparison:
    against: str
    rows: Sequence[Row]
    path: str = ""  # of the baseline, as the user gave it
    left_out: str = ""  # what the records do not cover, as a sentence

    def tally(self, metric: str) -> Tally:
        matches = [row.matches[metric] for row in self.rows if row.result.succeeded]
        excesses = [match.excess for match in matches if match.excess is not None]
        ratios = [match.ratio for match in matches if match.ratio]
        return Tally(
            wins=sum(excess < 0 for excess in excesses),
            ties=excesses.count(0),
            losses=sum(excess > 0 for excess in excesses),
            no_record=len(matches) - len(excesses),
            failed=len(self.rows) - len(matches),
            geometric_mean=geometric_mean(ratios) if ratios else None,
        )

    @property
    def regressions(self) -> list[Result]:
        """The cases that failed, or lost in what their run minimised."""
        return [x.result for x in self.rows if not x.result.succeeded or (x.aim.excess or 0) > 0]


def with_published(results: Sequence[Result]) -> Comparison:
    rows = [_row(result, records.published()) for result in _once_each(results)]
    return Comparison("the published records", rows, left_out=_LEFT_OUT)


def with_baseline(
    results: Sequence[Result], baseline: Sequence[Result], path: str = ""
) -> Comparison:
    """A function of the baseline that was not run counts as failed."""
    names, runs = {old.function for old in baseline}, defaultdict(list)
    for result in results:
        for name in records.namesakes(names, result.function):
            runs[name].append(result)
    absent = [
        replace(old, verdict=MISSING, detail="only in the baseline")
        for old in baseline
        if not any(
            new.function == old.function or records.have_same_size(old, new)
            for new in runs[old.function]
        )
    ]
    earlier = records.of_run(baseline)
    cases = (*_once_each(results), *_once_each(absent))
    return Comparison("the baseline", [_row(result, earlier) for result in cases], path)


def _once_each(results: Sequence[Result]) -> list[Result]:
    """A run with --published-lines repeats, under another name, a case of a run without.

    The worse of the two stands, so that neither can hide a loss. A case that failed may not know
    its lines, and then goes with any other failure of its function.
    """
    chosen: dict[object, Result] = {}
    failed = {_subject(row) for row in results if row.lines_allowed and not row.succeeded}
    for number, row in enumerate(results):
        if not (row.succeeded or row.lines_allowed) and _subject(row) in failed:
            continue
        case = (_subject(row), row.lines_allowed or row.lines) if row.circuit else number
        chosen[case] = max(chosen.get(case, row), row, key=_badness)
    return list(chosen.values())


def _subject(result: Result) -> tuple[object, ...]:
    stem = re.sub(r"(\.[0-9]+-lines)?\.(real|qasm)$", "", result.circuit)
    return result.function, stem, result.library, result.objective, "--oracle" in result.options


def _badness(result: Result) -> tuple[bool, int]:
    return not result.succeeded, getattr(result, _minimised(result)) or 0


def _minimised(result: Result) -> str:
    """The column of the run's objective, or the gates if its library has no such column."""
    objective = OBJECTIVES.get(result.objective)
    return (objective and objective.column(result.library)) or METRICS[0]


def _row(result: Result, known: Sequence[Record]) -> Row:
    allowed = result.lines_allowed or result.lines or 0
    fair = [record for record in records.matching(known, result) if record.lines <= allowed]
    matches, aim = {metric: _match(result, fair, metric) for metric in METRICS}, _minimised(result)
    counted = [record for record in fair if getattr(record, aim) is not None]
    return Row(result, matches, _match(result, counted, aim))


def _match(result: Result, fair: Sequence[Record], metric: str) -> Match:
    ours = getattr(result, metric) if result.succeeded else None
    if not fair:
        return Match(ours)
    best = min(fair, key=lambda record: (getattr(record, metric), record.lines, record.library))
    return Match(
        ours, getattr(best, metric), best.lines, best.source, best.is_stricter_than(result)
    )
