"""Circuits to compare with: the published ones, those of another run, or a paper's."""

import csv
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from revtool.bench.names import Names, forms
from revtool.bench.results import UNCHECKED, Result
from revtool.formats.resources import locate
from revtool.model.gate import Library
from revtool.model.target import CostModel

_WIDER: dict[str, tuple[str, ...]] = {  # the libraries that hold another
    Library.NCT: (Library.MCT, Library.MPMCT, Library.MCT_PERES),
    Library.MCT: (Library.MPMCT, Library.MCT_PERES),
}
_ANY_ORDER = "--any-order"
_FIGURES = ("inputs", "outputs", "lines", "gates", "quantum_cost", "toffolis", "t_gates", "cnots")


class Record(NamedTuple):
    result: Result
    source: str

    @property
    def lines(self) -> int:
        """0 if they are not stated."""
        return self.result.lines or 0

    @property
    def library(self) -> str:
        """Empty if it is not stated."""
        return self.result.library_used or self.result.library

    def cost(self, objective: CostModel) -> int | None:
        """None if the record does not give that figure."""
        figure: int | None = getattr(self.result, objective.column(self.library) or "", None)
        return figure

    def is_stricter_than(self, result: Result) -> bool:
        """Whether the result has negative controls, and this has none."""
        is_mixed = result.succeeded and (result.library_used or result.library) == Library.MPMCT
        return is_mixed and self.library == Library.MCT

    def is_within_rules_of(self, result: Result) -> bool:
        """Whether the result was allowed this library, and this order of the outputs."""
        libraries = ("", self.library, *_WIDER.get(self.library, ()))
        is_allowed = self.library in ("", result.library_used) or result.library in libraries
        return is_allowed and (_has_any_order(result) or not _has_any_order(self.result))


def _has_any_order(result: Result) -> bool:
    """Whether its outputs may end on each other's lines, which is an easier problem."""
    return _ANY_ORDER in result.options.split()


@cache
def published() -> tuple[Record, ...]:
    def record(row: dict[str, str]) -> Record:
        cells: dict[str, Any] = {x: row[x] for x in ("function", "library", "fingerprint")}
        cells |= {x: int(row[x]) for x in _FIGURES if row[x]}
        cells["options"] = _ANY_ORDER * int(row["outputs_permuted"])
        return Record(Result(verdict=UNCHECKED, **cells), f"{row['source']}: {row['circuit']}")

    with locate("benchmarks/published.csv").open(encoding="utf-8") as file:
        return tuple(map(record, csv.DictReader(file)))


def of_run(results: Iterable[Result], name: str) -> list[Record]:
    return [Record(x, f"{name}: {x.circuit or x.function}") for x in results if x.succeeded]


class Index:
    """Records by the names of their functions."""

    def __init__(self, records: Sequence[Record]) -> None:
        self._records = records
        self._fingerprints = {x.result.function: x.result.fingerprint for x in records[::-1]}
        self._names = Names(x.result.function for x in records)

    def namesakes(self, result: Result) -> list[Record]:
        """The records whose names stand for the result's function."""

        def may_share(name: str, form: str) -> bool:
            """Two names with different endings need more than a common start."""
            is_same = bool(result.fingerprint) and self._fingerprints[name] == result.fingerprint
            is_known = _published_form(name) == form == _published_form(result.function)
            return is_same or is_known

        names = self._names.namesakes(result.function, may_share)
        return [record for record in self._records if record.result.function in names]


def published_for(result: Result) -> list[Record]:
    """The records for the result's function, within its rules, on any number of lines."""
    named = _published_index().namesakes(result)
    return [x for x in named if is_same_function(x.result, result) and x.is_within_rules_of(result)]


def is_same_function(theirs: Result, ours: Result) -> bool:
    """As far as is known. A paper that names a published function is taken to mean that one."""
    known = _published_functions().get(_published_form(theirs.function) or "")
    if known and not (theirs.fingerprint or theirs.library) and _have_same_size(known, ours):
        theirs = known
    prints = {theirs.fingerprint, ours.fingerprint}
    return _have_same_size(theirs, ours) and ("" in prints or len(prints) == 1)


def _have_same_size(one: Result, other: Result) -> bool:
    sizes = ((one.inputs, other.inputs), (one.outputs, other.outputs))
    return all(None in pair or pair[0] == pair[1] for pair in sizes)


def _published_form(name: str) -> str | None:
    return next((form for form in forms(name) if form in _published_functions()), None)


@cache
def _published_index() -> Index:
    return Index(published())


@cache
def _published_functions() -> dict[str, Result]:
    """Where two functions have one name, the earlier collection's is meant."""
    return {forms(record.result.function)[0]: record.result for record in published()[::-1]}
