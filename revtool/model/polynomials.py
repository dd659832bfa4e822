"""Prove an identity on integers between the nodes of an XAG.

A node is a polynomial in its operands: x y for an AND, and x + y - 2 x y for an XOR. Each node is
replaced by that, the latest first, until only the inputs are left (Ciesielski et al., "Verification
of gate-level arithmetic circuits by function extraction", DAC 2015).

Cost: linear in the nodes for a network of adders, where the terms of each adder cancel at once.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from revtool.model.xag import XOR, Node

Monomial = frozenset[int]  # of nodes
Term = tuple[Monomial, int]

_ONE: Monomial = frozenset()


def of_literal(literal: int, factor: int = 1) -> list[Term]:
    own = [(frozenset([literal >> 1]), -factor if literal & 1 else factor)] * (literal > 1)
    return own + [(_ONE, factor)] * (literal & 1)


def product(left: Sequence[Term], right: Sequence[Term]) -> list[Term]:
    return [(a | b, j * k) for a, j in left for b, k in right]


def vanishes(
    terms: Iterable[Term], nodes: Sequence[Node], first: int, modulus: int, most_terms: int
) -> bool:
    """Whether the sum is always a multiple of the modulus. False too if that takes too many terms.

    `first` is the number of the first node that is no input.
    """
    filed = defaultdict[int, dict[Monomial, int]](dict)  # by their latest node, which is left out
    latest: list[int] = []

    def add(monomial: Monomial, factor: int) -> None:
        if (last := max(monomial, default=0)) not in filed:
            heappush(latest, -last)
        known, others = filed[last], monomial - {last}
        known[others] = (known.get(others, 0) + factor) % modulus

    for term in terms:
        add(*term)
    while latest:
        node = -heappop(latest)
        if not (monomials := [(x, k) for x, k in filed.pop(node).items() if k]):
            continue
        if node < first or most_terms < 0:
            return False
        for monomial, factor in product(monomials, _definition(nodes[node - first])):
            if factor % modulus:
                add(monomial, factor)
                most_terms -= 1
    return True


def _definition(node: Node) -> list[Term]:
    kind, a, b = node
    if kind == XOR:
        return [*of_literal(a), *of_literal(b), *product(of_literal(a), of_literal(b, -2))]
    return product(of_literal(a), of_literal(b))
