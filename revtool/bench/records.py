"""Circuits to compare with: the published ones, or those of an earlier run."""

import csv
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from revtool.bench.results import Result
from revtool.formats.resources import locate
from revtool.model.gate import Library
from revtool.model.target import CostModel

_WIDER: dict[str, tuple[str, ...]] = {  # the libraries that hold another
    Library.NCT: (Library.MCT, Library.MPMCT),
    Library.MCT: (Library.MPMCT,),
}


class Record(NamedTuple):
    function: str
    inputs: int | None
    outputs: int | None
    library: str
    lines: int
    gates: int
    quantum_cost: int
    source: str
    toffolis: int | None = None
    t_gates: int | None = None

    def cost(self, objective: CostModel) -> int | None:
        """None if the record does not give that figure."""
        figure: int | None = getattr(self, objective.column(self.library) or "", None)
        return figure

    def is_stricter_than(self, result: Result) -> bool:
        """Whether the result has negative controls, and this has none."""
        is_mixed = result.succeeded and (result.library_used or result.library) == Library.MPMCT
        return is_mixed and self.library == Library.MCT


@cache
def published() -> tuple[Record, ...]:
    """Without the circuits that leave a permutation's outputs on other lines: an easier problem."""
    with locate("benchmarks/published.csv").open(encoding="utf-8") as file:
        return tuple(
            Record(
                row["function"],
                int(row["inputs"]),
                int(row["outputs"]),
                row["library"],
                int(row["lines"]),
                int(row["gates"]),
                int(row["quantum_cost"]),
                f"{row['source']}: {row['circuit']}",
            )
            for row in csv.DictReader(file)
            if row["outputs_permuted"] == "0"
        )


def of_run(results: Iterable[Result]) -> list[Record]:
    return [
        Record(
            result.function,
            result.inputs,
            result.outputs,
            result.library_used or result.library,
            result.lines or 0,
            result.gates or 0,
            result.quantum_cost or 0,
            f"baseline: {result.circuit or result.function}",
            result.toffolis,
            result.t_gates,
        )
        for result in results
        if result.succeeded
    ]


def matching(records: Sequence[Record], result: Result) -> list[Record]:
    """The records for the result's function, within its library, on any number of lines."""
    names = namesakes({record.function for record in records}, result.function)
    return [record for record in records if record.function in names and _fits(record, result)]


def namesakes(known: Collection[str], function: str) -> list[str]:
    """The known names that stand for this function."""
    # RevLib numbers its files, as in rd53_68, but 3_17 is a name.
    for name in (function, re.sub(r"_[0-9]+$", "", function)):
        if found := [each for each in known if each.lower() == name.lower()]:
            return [name] if name in found else found
    return []


def have_same_size(one: Record | Result, other: Result) -> bool:
    """As far as their inputs and outputs are known."""
    sizes = ((one.inputs, other.inputs), (one.outputs, other.outputs))
    return all(None in pair or pair[0] == pair[1] for pair in sizes)


def _fits(record: Record, result: Result) -> bool:
    libraries = (record.library, *_WIDER.get(record.library, ()))
    return have_same_size(record, result) and result.library in libraries
