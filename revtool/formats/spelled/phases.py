"""The phase that a basis state has gathered, and the proof that it is the same for all of them.

The phase is a sum of eighths of a turn, each on a value. Most terms cancel as they stand. With few
lines the rest is added up row by row. Otherwise the identity a + b - (a xor b) = 2ab is tried on
each product that a gate made. What is still left is expanded into a polynomial modulo 8.

Cost: about linear in the gates; the expansion is given up at `_MOST_MONOMIALS`.
"""

from revtool.model.algebra import Algebra, Graph
from revtool.model.polynomials import vanishes
from revtool.model.xag import TRUE

Terms = dict[int, int]  # eighths, by a value that is no complement

_MOST_MONOMIALS = 100_000  # Writing so many takes about half a second.
_ROUNDS = 3  # One use of the identity can make way for another, but seldom for long.


class Phases:
    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self.terms: Terms = {}
        self.origins: dict[int, int] = {}  # for each term, the step at which it arose
        self.step = 0
        self._products: dict[tuple[int, int], int] = {}

    def add(self, value: int, eighths: int) -> None:
        if value > TRUE:
            key = value & ~1
            if total := (self.terms.pop(key, 0) + (-eighths if value & 1 else eighths)) % 8:
                self.terms[key] = total
                self.origins.setdefault(key, self.step)
            else:
                self.origins.pop(key, None)

    def product(self, a: int, b: int) -> int:
        """The AND of two values, which is remembered for the proof."""
        value = self._products[a, b] = self._algebra.and_(a, b)
        return value

    def are_global(self) -> bool:
        """False if that cannot be proved."""
        if not isinstance(self._algebra, Graph):
            return _rows_agree(self.terms)
        for _ in range(_ROUNDS):
            for (a, b), product in reversed(self._products.items()):
                if product & ~1 in self.terms:
                    self._simplify({a: 1, b: 1, self._algebra.xor(a, b): -1, product: -2})
        return _expands_to_nothing(self.terms, self._algebra)

    def _simplify(self, identity: Terms) -> None:
        """Add the multiple of these terms, whose sum is 0, that leaves the fewest odd ones."""
        if len({value >> 1 for value in identity}) < 4:
            return
        pairs = [(self.terms.get(x & ~1, 0), -k if x & 1 else k) for x, k in identity.items()]

        def left(times: int) -> tuple[int, ...]:
            return tuple(sum((x + times * k) % m > 0 for x, k in pairs) for m in (2, 4, 8))

        times = min(range(8), key=left)
        for value, eighths in identity.items():
            self.add(value, times * eighths)


def _rows_agree(terms: Terms) -> bool:
    """Each table is 0 in the first row, so the sum must be 0 in all."""
    bits = [0, 0, 0]
    for table, eighths in terms.items():
        carry = 0
        for i, own in enumerate(bits):
            added = table * (eighths >> i & 1)
            bits[i], carry = own ^ added ^ carry, own & added | carry & (own ^ added)
    return not any(bits)


def _expands_to_nothing(terms: Terms, graph: Graph) -> bool:
    monomials = [(frozenset([value >> 1]), eighths) for value, eighths in terms.items()]
    return vanishes(monomials, graph.nodes, graph.first, 8, _MOST_MONOMIALS + 4 * len(terms))
