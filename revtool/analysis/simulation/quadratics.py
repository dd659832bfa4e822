"""Simulate an XAG on polynomials over GF(2) of degree two at most.

Such a polynomial has one form, so this proves linear layers and field products at widths that are
beyond decision diagrams and SAT. A netlist may spell an XOR or a multiplexer with ANDs of a higher
degree. Where an AND cannot be multiplied out, its function of a few earlier nodes is tried.

Cost: the nodes, times the inputs or their square in bit operations.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from revtool.model import limits
from revtool.model.bits import counting_signals, members, ones, reed_muller
from revtool.model.cover import Cover
from revtool.model.xag import XOR, Xag

_QUADRATIC_INPUTS = 1024  # One polynomial then takes 128 KiB.
_SAMPLES = 64  # for a guess at the degree
_EXPANSIONS, _LEAVES = 5, 4  # of a cut; an XOR of four NANDs takes four expansions


def affine_part_of_product(a: int, b: int) -> int:
    """For two affine polynomials. An input that both have is squared, which leaves that input."""
    return a & b ^ (a & ~1) * (b & 1) ^ (b & ~1) * (a & 1)


class Polynomials:
    """A polynomial is an integer of rows. Bit 0 of row 0 is the constant, and bit i + 1 input i.

    The product of the inputs i and j is bit j + 1 of row i + 1, and also bit i + 1 of row j + 1.
    """

    def __init__(self, inputs: int) -> None:
        self.inputs, self._bytes = inputs, inputs // 8 + 1

    def is_affine(self, polynomial: int) -> bool:
        return polynomial.bit_length() <= self.inputs + 1

    def affine_part(self, polynomial: int) -> int:
        return polynomial & ones(self.inputs + 1)

    def partners(self, polynomial: int) -> list[int]:
        """For each input, the mask of those with which it has a product. Bit i is input i."""
        size = self._bytes
        data = polynomial.to_bytes(size * (self.inputs + 1), "little")
        starts = range(size, len(data), size)
        return [int.from_bytes(data[at : at + size], "little") >> 1 for at in starts]

    def product(self, a: int, b: int) -> int:
        """Of two affine polynomials."""
        return (
            affine_part_of_product(a, b) ^ self._outer(a & ~1, b & ~1) ^ self._outer(b & ~1, a & ~1)
        )

    def _outer(self, a: int, b: int) -> int:
        rows = {"0": bytes(self._bytes), "1": b.to_bytes(self._bytes, "big")}
        return int.from_bytes(b"".join([rows[bit] for bit in f"{a:b}"]), "big")


@lru_cache(maxsize=4)  # A function is recognised first, and then compared with its circuit.
def of_graph(graph: Xag) -> list[int] | None:
    """The polynomial of each output, whatever the don't-cares. None unless all are found."""
    if graph.inputs > limits.COLUMNS:
        return None
    least = likely_degree(Xag(graph.inputs, graph.nodes, graph.outputs))
    # Products may cancel, so even an affine function can need the higher degree on the way.
    for degree in range(least, 2 + (graph.inputs <= _QUADRATIC_INPUTS)):
        if (found := _Simulation(graph, degree).outputs()) is not None:
            return found
    return None


def likely_degree(graph: Xag | Cover) -> int:
    """1, 2, or 3 for more. A sum over a cube of d dimensions is 0 if the degree is under d."""
    if isinstance(graph, Xag) and not graph.ands:
        return 1
    draw, signals = random.Random(0), []
    for _ in range(graph.inputs):
        signal = draw.getrandbits(_SAMPLES)
        for dimension in range(3):
            step = draw.getrandbits(_SAMPLES) * ones(_SAMPLES << dimension) // ones(_SAMPLES)
            signal |= (signal ^ step) << (_SAMPLES << dimension)
        signals.append(signal)
    sums = graph.evaluate(signals, ones(8 * _SAMPLES))[0]
    for degree in range(3):
        half = 4 * _SAMPLES >> degree
        sums = [each & ones(half) ^ each >> half for each in sums]
        if not any(sums):
            return max(degree, 1)
    return 3


class _Simulation:
    def __init__(self, graph: Xag, degree: int) -> None:
        self._graph, self._degree, self._ring = graph, degree, Polynomials(graph.inputs)
        # By node. One that is missing has too high a degree, or is no longer needed.
        self._values = {0: 0} | {node: 1 << node for node in range(1, graph.first)}

    def outputs(self) -> list[int] | None:
        graph, values, expiring = self._graph, self._values, self._expiring()
        unknown: dict[int, int] = {}  # how deep each such node lies among others
        for node, (kind, a, b) in enumerate(graph.nodes, graph.first):
            x, y = self._of_literal(a), self._of_literal(b)
            if kind == XOR and x is not None and y is not None:
                values[node] = x ^ y
            elif kind != XOR and self._is_affine(x) and self._is_affine(y):
                if (product := self._times(x, y)) is not None:
                    values[node] = product
            elif (found := self._by_a_cut(node)) is not None:
                values[node] = found
            if node not in values:
                unknown[node] = 1 + max(unknown.get(a >> 1, 0), unknown.get(b >> 1, 0))
                if unknown[node] > _EXPANSIONS:
                    return None
            for old in expiring.get(node, ()):
                values.pop(old, None)
        known = [x for x in map(self._of_literal, graph.outputs) if x is not None]
        return known if len(known) == len(graph.outputs) else None

    def _expiring(self) -> dict[int, list[int]]:
        """For each node, those that no later node needs, even as a leaf of a cut."""
        graph = self._graph
        last = list(range(graph.first + len(graph.nodes)))
        for _ in range(_EXPANSIONS if graph.ands else 1):
            for node, (_, a, b) in enumerate(graph.nodes, graph.first):
                for operand in (a >> 1, b >> 1):
                    last[operand] = max(last[operand], last[node])
        kept, found = {x >> 1 for x in graph.outputs}, defaultdict[int, list[int]](list)
        for node in range(graph.first, len(last)):
            found[last[node]] += [node] * (node not in kept)
        return found

    def _of_literal(self, literal: int) -> int | None:
        value = self._values.get(literal >> 1)
        return value ^ 1 if value is not None and literal & 1 else value

    def _is_affine(self, value: int | None) -> bool:
        return value is not None and self._ring.is_affine(value)

    def _times(self, x: int | None, y: int | None) -> int | None:
        if x is None or y is None:
            return None
        if min(x, y) <= 1:
            return x * y
        if x | 1 == y | 1:
            return x * (x == y)
        is_possible = self._degree > 1 and self._is_affine(x) and self._is_affine(y)
        return self._ring.product(x, y) if is_possible else None

    def _by_a_cut(self, root: int) -> int | None:
        graph, values = self._graph, self._values
        leaves, inner = {root}, list[int]()
        for _ in range(_EXPANSIONS):
            if (node := max(leaves, key=lambda x: (x not in values, x))) < graph.first:
                break
            inner.append(node)
            operands = (x >> 1 for x in graph.nodes[node - graph.first][1:])
            leaves = leaves.union(operands).difference(inner)
            if inner[1:] and len(leaves) <= _LEAVES and all(x in values for x in leaves):
                order = sorted(leaves, key=lambda x: (not self._is_affine(values[x]), x))
                if (found := self._substituted(self._table(order, inner), order)) is not None:
                    return found
        return None

    def _table(self, leaves: Sequence[int], inner: Sequence[int]) -> int:
        """Of the first inner node. Leaf i is bit i of a row's number."""
        everywhere, graph = ones(1 << len(leaves)), self._graph
        signals = dict(zip(leaves, counting_signals(len(leaves))[::-1], strict=True))
        for node in sorted(inner):
            kind, *operands = graph.nodes[node - graph.first]
            x, y = (signals[each >> 1] ^ everywhere * (each & 1) for each in operands)
            signals[node] = x ^ y if kind == XOR else x & y
        return signals[inner[0]]

    def _substituted(self, table: int, leaves: Sequence[int]) -> int | None:
        """Each leaf multiplies the sum of its later partners, in which products may cancel."""
        values, total = [self._values[leaf] for leaf in leaves], 0
        partners = defaultdict[int, int](int)
        for monomial in members(reed_muller([table], len(leaves))[0]):
            match list(members(monomial)):
                case []:
                    total ^= 1
                case [i]:
                    total ^= values[i]
                case [i, j]:
                    partners[i] ^= values[j]
                case _:
                    return None
        for i, partner in partners.items():
            if (product := self._times(values[i], partner)) is None:
                return None
            total ^= product
        return total
