"""The cubes of an ESOP, and what they cost."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from revtool.analysis.costs import UNIT, gate_prices
from revtool.analysis.objectives.gates import GATES
from revtool.model.cover import Cover, Cube
from revtool.model.target import CostModel


class Prices(NamedTuple):
    by_literals: Sequence[int]
    per_extra_output: int
    temperature: float  # the rise in price that a random walk takes about one time in three

    @classmethod
    def of(cls, objective: CostModel, lines: int) -> "Prices":
        """A cube reaches each further output by a CNOT, of which about half are shared."""
        if objective.has_free_cnots:
            return cls(gate_prices(GATES, lines), 2, UNIT / 5)
        temperature = UNIT / 4.5 if objective.is_uniform else UNIT * 2.0
        return cls(gate_prices(objective, lines), UNIT // 2, temperature)

    def total(self, terms: Iterable[Cube]) -> int:
        return sum(
            self.by_literals[term.size] + self.per_extra_output * (term.outputs.bit_count() - 1)
            for term in terms
        )


def combined(terms: Iterable[Cube]) -> list[Cube]:
    """One term for each distinct product."""
    outputs: dict[tuple[int, int], int] = {}
    for term in terms:
        outputs[term[:2]] = outputs.get(term[:2], 0) ^ term.outputs
    return [Cube(ones, zeros, mask) for (ones, zeros), mask in outputs.items() if mask]


def as_cover(terms: Iterable[Cube], inputs: int, outputs: int) -> Cover:
    return Cover(inputs, outputs, "esop", tuple(terms))
