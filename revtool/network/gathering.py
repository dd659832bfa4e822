"""Add a sum or a product of sums to a line, and leave all other lines as they were."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from revtool.model.pins import Pins
from revtool.model.xag import TRUE
from revtool.network.stages import ONE, Product
from revtool.words.operations.pieces import flip, literal_of


@lru_cache(maxsize=1 << 14)  # A long circuit then holds each of its CNOTs just once.
def cnot(control: int, target: int) -> Pins:
    return Pins((target,), (control,))


def sum_onto(line: int, form: Iterable[int], lines: Mapping[int, int]) -> list[Pins]:
    """`lines` has the line of each node."""
    literals = (TRUE if node == ONE else literal_of(lines[node]) for node in sorted(form))
    return [gate for literal in literals for gate in flip(line, literal)]


def product_onto(line: int, product: Product, lines: Mapping[int, int]) -> list[Pins]:
    """Each factor is gathered on one of its own lines, which the other does not read."""
    a, b = product
    a, b = (b, a) if a - {ONE} <= b else (a, b)
    if a - {ONE} <= b:
        return sum_onto(line, a, lines) if a == b else []
    if not b - {ONE}:
        return sum_onto(line, a, lines) if b else []
    gathering, literals = list[Pins](), []
    for form, home in ((a, max(a - b - {ONE})), (b, max(b))):
        gathering += sum_onto(lines[home], form - {home, ONE}, lines)
        literals.append(literal_of(lines[home]) | (ONE in form))
    return [*gathering, *flip(line, *literals), *gathering[::-1]]


def fanned_out(targets: Sequence[int], gates: Iterable[Pins]) -> list[Pins]:
    """What the gates add to the first target goes to the others too."""
    copies = [cnot(targets[0], line) for line in targets[1:]]
    return [*copies, *gates, *copies]
