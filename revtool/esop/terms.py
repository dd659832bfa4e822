"""The cubes of an ESOP, and what they cost."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from revtool.analysis.costs import UNIT, gate_prices
from revtool.analysis.objectives.gates import GATES
from revtool.model.bits import reverse
from revtool.model.cover import Cover, Cube
from revtool.model.target import CostModel


class Term(NamedTuple):
    """A product of literals, XORed onto some outputs. Bit i is variable i, or output i."""

    positive: int
    negative: int
    outputs: int = 1


class Prices(NamedTuple):
    by_literals: Sequence[int]
    per_extra_output: int
    temperature: float  # the rise in price that a random walk takes about one time in three

    @classmethod
    def of(cls, objective: CostModel, lines: int) -> "Prices":
        """A cube reaches each further output by a CNOT, of which about half are shared."""
        if objective.has_free_cnots:
            return cls(gate_prices(GATES, lines), 2, UNIT / 5)
        heat = UNIT / 4.5 if objective.is_uniform else UNIT * 2.0
        return cls(gate_prices(objective, lines), UNIT // 2, heat)

    def total(self, terms: Iterable[Term]) -> int:
        return sum(
            self.by_literals[(positive | negative).bit_count()]
            + self.per_extra_output * (outputs.bit_count() - 1)
            for positive, negative, outputs in terms
        )


def combined(terms: Iterable[Term]) -> list[Term]:
    """One term for each distinct product."""
    outputs: dict[tuple[int, int], int] = {}
    for term in terms:
        outputs[term[:2]] = outputs.get(term[:2], 0) ^ term.outputs
    return [Term(*product, mask) for product, mask in outputs.items() if mask]


def as_cover(terms: Iterable[Term], inputs: int, outputs: int) -> Cover:
    cubes = (
        Cube(reverse(ones | zeros, inputs), reverse(ones, inputs), reverse(mask, outputs), 0, 0)
        for ones, zeros, mask in terms
    )
    return Cover(inputs, outputs, "esop", tuple(cubes))
