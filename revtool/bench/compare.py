"""Set each result beside the best that each other source has for it, where that is fair."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.bench import figures, records
from revtool.bench.records import Index, Record
from revtool.bench.results import Result
from revtool.bench.sources import Kind, Source
from revtool.model.gate import Library

METRICS = ("gates", "quantum_cost")
MISSING = "missing"

_LEFT_OUT = (
    "Records with V or Peres gates count only for a run in ncv or mct+p, and may cost less than "
    "those of Toffoli gates; records with Fredkin gates are left out"
)
_LEFT_OUT_OF_T_COUNTS = (
    "The records of T gates are PyZX's, which add no qubit; results that spend a measured qubit on "
    "each Hadamard gate are lower"
)


class Match(NamedTuple):
    ours: float | None
    record: float | None = None
    record_lines: int | None = None
    source: str = ""
    mixed_against_positive: bool = False
    # Where there is no record, this is the best figure on more lines or in a wider library.
    unfair: float | None = None

    @property
    def shown(self) -> float | None:
        return self.unfair if self.record is None else self.record

    @property
    def ratio(self) -> float | None:
        return ratio_of(self.ours, self.record)

    @property
    def sign(self) -> int | None:
        """1 for a loss, 0 for a tie and -1 for a win."""
        if self.ours is None or self.record is None:
            return None
        return (self.ours > self.record) - (self.ours < self.record)


class Row(NamedTuple):
    result: Result
    against: list[dict[str, Match]]  # for each other source, by figure
    has_lost: bool  # in the metric that was asked for, or else in what the run minimised
    has_namesake: bool  # A record has its name, but is for another function.

    def values(self, metric: str) -> list[float | None]:
        """One for each source."""
        return [self.against[0][metric].ours, *(each[metric].shown for each in self.against)]


class Tally(NamedTuple):
    wins: int
    ties: int
    losses: int
    no_record: int
    failed: int
    geometric_mean: float | None


@dataclass(frozen=True)
class Comparison:
    sources: Sequence[Source]  # ours first
    rows: Sequence[Row]
    metrics: Sequence[str]  # those to be shown
    metric: str  # the one that the chart goes by

    @property
    def others(self) -> Sequence[Source]:
        return self.sources[1:]

    @property
    def left_out(self) -> str:
        """What the records do not cover, as a sentence."""
        is_quantum = any(row.result.library == Library.CLIFFORD_T for row in self.rows)
        has_records = any(source.kind is Kind.PUBLISHED for source in self.sources)
        return (_LEFT_OUT_OF_T_COUNTS if is_quantum else _LEFT_OUT) * has_records

    def unmatched(self, other: Source) -> list[str]:
        """The names in a typed table that no case has, which may be slips."""
        cases = [row.result for row in self.rows]
        absent = _absent(cases, other.results) if other.kind is Kind.TYPED else []
        return list(dict.fromkeys(result.function for result in absent))

    def against(self, other: int = 0) -> str:
        if self.others[other].kind is Kind.PUBLISHED:
            return "the published records"
        is_baseline = len(self.others) == 1 and self.others[0].kind is Kind.RUN
        return "the baseline" if is_baseline else self.others[other].name

    def tally(self, metric: str, other: int = 0) -> Tally:
        matches = [row.against[other][metric] for row in self.rows if row.result.succeeded]
        signs = [match.sign for match in matches]
        return Tally(
            wins=signs.count(-1),
            ties=signs.count(0),
            losses=signs.count(1),
            no_record=signs.count(None),
            failed=len(self.rows) - len(matches),
            geometric_mean=_geometric_mean([match.ratio for match in matches if match.ratio]),
        )

    def means(self, metric: str) -> tuple[int, list[float | None]]:
        """The number of cases that all sources share, and each source's geometric mean of those.

        A case with a figure of 0 is left out, since it would make the mean 0.
        """
        rows = ([x for x in row.values(metric) if x] for row in self.rows)
        shared = [values for values in rows if len(values) == len(self.sources)]
        columns = ([values[i] for values in shared] for i in range(len(self.sources)))
        return len(shared), list(map(_geometric_mean, columns))

    @property
    def regressions(self) -> list[Result]:
        return [row.result for row in self.rows if row.has_lost or not row.result.succeeded]


def compared(
    sources: Sequence[Source], metrics: Sequence[str] = (), columns: Sequence[str] = ()
) -> Comparison:
    """The `metrics` decide a regression. They are shown, and so are the `columns`.

    A case that only another run has counts as failed.
    """
    shown = list(dict.fromkeys([*columns, *metrics])) or _usual_metrics(sources)
    main = next(iter([*metrics, *(x for x in shown if x not in figures.DESCRIPTIVE), *shown]))
    cases = _once_each(sources[0].results)
    for other in (each for each in sources[1:] if each.kind is Kind.RUN):
        cases += _once_each(_absent(cases, other.results))
    known = [(Index(other.records()), other.kind is not Kind.PUBLISHED) for other in sources[1:]]
    rows = [_row(case, known, [main, *METRICS, *shown], metrics) for case in cases]
    return Comparison(sources, rows, shown, main)


def ratio_of(ours: float | None, theirs: float | None) -> float | None:
    """None unless both figures are there. Zero has no ratio to anything but itself."""
    if ours is not None and ours == theirs:
        return 1.0
    with suppress(OverflowError):  # nor has a cost that is beyond any float
        return ours / theirs if ours and theirs else None
    return None


def _geometric_mean(values: Sequence[float]) -> float | None:
    with suppress(OverflowError):
        return math.exp(fmean(map(math.log, values))) if values else None
    return None


def _usual_metrics(sources: Sequence[Source]) -> list[str]:
    """Gates and quantum cost, unless a typed table has other figures, or the run minimised one."""
    tables = [each for each in sources if each.kind is Kind.TYPED]
    if not tables:
        if len(aims := set(map(_minimised, sources[0].results))) == 1 and aims.isdisjoint(METRICS):
            return [*aims, *METRICS]
        return list(METRICS)

    def has(source: Source, name: str) -> bool:
        return any(figures.value(result, name) is not None for result in source.results)

    given = [x for x in figures.TITLES if any(has(table, x) for table in tables)]
    usual = [x for x in METRICS if x in given or len(tables) < len(sources) - 1]
    costs = [x for x in given if x not in figures.DESCRIPTIVE and has(sources[0], x)]
    return list(dict.fromkeys([*usual, *costs])) or given[:1] or list(METRICS)


def _absent(cases: Sequence[Result], others: Sequence[Result]) -> list[Result]:
    """The rows of another run whose functions none of the cases has."""
    theirs, met = Index([Record(result, "") for result in others]), set()
    for case in cases:
        for old, _ in theirs.namesakes(case):
            if old.function == case.function or records.is_same_function(old, case):
                met.add(old)
    return [
        replace(x, verdict=MISSING, detail="only in the baseline") for x in others if x not in met
    ]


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
    contract = re.findall(r"--(?:oracle|phase|controls [0-9]+)", result.options)
    return result.function, stem, result.library, result.objective, *contract


def _badness(result: Result) -> tuple[bool, int]:
    return not result.succeeded, getattr(result, _minimised(result)) or 0


def _minimised(result: Result) -> str:
    """The column of the run's objective, or the gates if its library has no such column."""
    objective = OBJECTIVES.get(result.objective)
    return (objective and objective.column(result.library)) or METRICS[0]


def _row(
    result: Result,
    known: Sequence[tuple[Index, bool]],
    names: Sequence[str],
    aims: Sequence[str],
) -> Row:
    """`known` has each source's records, and whether to show those that are unfair."""
    allowed, aims = result.lines_allowed or result.lines or math.inf, aims or [_minimised(result)]
    against, has_namesake = [], False
    for own, shows_unfair in known:
        named = own.namesakes(result)
        same = [record for record in named if records.is_same_function(record.result, result)]
        fair = [x for x in same if x.lines <= allowed and x.is_within_rules_of(result)]
        unfair = same if shows_unfair else []
        against.append({x: _match(result, fair, unfair, x, names[0]) for x in (*names, *aims)})
        has_namesake |= bool(named) and not same
    has_lost = any(matches[aim].sign == 1 for matches in against for aim in aims)
    return Row(result, against, has_lost, has_namesake)


def _match(
    result: Result, fair: Sequence[Record], unfair: Sequence[Record], metric: str, main: str
) -> Match:
    ours = figures.value(result, metric) if result.succeeded else None
    order = (main, metric) if metric in figures.DESCRIPTIVE else (metric,)

    def standing(record: Record) -> tuple[object, ...]:
        values = (figures.value(record.result, name) for name in order)
        return *(math.inf if x is None else x for x in values), record.lines, record.library

    for pool in (fair, unfair):
        if given := [x for x in pool if figures.value(x.result, metric) is not None]:
            best = min(given, key=standing)
            figure = figures.value(best.result, metric)
            if pool is not fair:
                return Match(ours, unfair=figure)
            return Match(
                ours, figure, best.result.lines, best.source, best.is_stricter_than(result)
            )
    return Match(ours)
