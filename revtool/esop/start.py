"""A first ESOP for a function of several outputs, and the cubes on which it matters.

A narrow function is expanded from its table. A wide one never has a table: its cubes or nodes go
into a decision diagram, and the same three-way expansion runs on that, sharing equal cofactors.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice

import numpy as np

from revtool.analysis.equivalence import diagrams
from revtool.analysis.equivalence.diagrams import Diagram, Space
from revtool.embedding.words import gather, given_rows, to_words
from revtool.esop import kronecker
from revtool.esop.fit import fit
from revtool.esop.terms import combined
from revtool.model import limits
from revtool.model.bits import ones
from revtool.model.cover import Cover, Cube
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.model.xag import Xag

_TABLE_INPUTS = 16
_MINTERM_INPUTS = 11
_COFACTORS = 150_000
_CARE_CUBES = 1 << 16

Way = list[tuple[Diagram, int]]  # two cofactors that rebuild a node, with their literals' signs


@lru_cache(maxsize=4)  # each effort starts from the same terms
def first_terms(function: Function) -> tuple[list[Cube], list[Cube]]:
    """The terms, and the care cubes: none if everything matters. Bit i is column i."""
    definition = function.definition
    if isinstance(definition, Table) and definition.inputs > limits.EMBEDDED_LINES:
        raise LimitError(
            f"a table is synthesized up to the limit of {limits.EMBEDDED_LINES} inputs; "
            "give the function as the cubes of a PLA"
        )
    if isinstance(definition, Table) or definition.inputs <= _TABLE_INPUTS:
        found = [_from_table(function.table)]
    else:
        orders, expand = smallest_first(definition), partial(_from_diagrams, definition)
        found = list(islice(diagrams.attempts(expand, orders, diagrams.MANY_NODES), 1))
    if isinstance(definition, Cover) and definition.kind == "esop":
        found.append((combined(definition.cubes), []))
    if not found:
        raise LimitError(
            f"no ESOP was found within the limit of {limits.TERMS:,} cubes; split the function"
        )
    return min(found, key=lambda each: len(each[0]))


@lru_cache(maxsize=2)  # The ESOP and each effort of the linear method start from the same orders.
def smallest_first(source: Cover | Xag) -> list[Sequence[int]]:
    """The orders of variables, by the size of the diagrams that they give."""

    def size(space: Space) -> tuple[int, Sequence[int]]:
        uses = Counter(space.of(source)[0])
        return sum(count * node.node_count() for node, count in uses.items()), space.order

    orders = diagrams.orders_of(source)
    fitting = sorted(diagrams.attempts(size, orders, diagrams.FEW_NODES))
    return [order for _, order in fitting] or list(orders[:2])


def _from_table(table: Table) -> tuple[list[Cube], list[Cube]]:
    inputs = table.inputs
    variables = range(inputs)[::-1]
    is_sparse = table.is_sparse
    rows = given_rows(table) if is_sparse else np.arange(1 << inputs)
    points = gather(rows, variables)
    terms: list[Cube] = []
    for output, (on, care) in enumerate(zip(table.on, table.care, strict=True)):
        values, known = (to_words([each], inputs, rows).astype(np.bool_) for each in (on, care))
        found = []
        if not is_sparse:
            found.append(kronecker.expand(kronecker.to_leaves(values), variables))
            found.append(kronecker.expand(kronecker.to_leaves(values[points]), variables[::-1]))
        if is_sparse or not known.all():
            found.append(fit(points[known], values[known], variables))
        terms += (term._replace(outputs=1 << output) for term in min(found, key=len))

    def minterms(signals: tuple[int, ...]) -> list[Cube]:
        words = np.zeros(len(rows), object)
        for start in range(0, len(signals), 32):
            part = to_words(signals[start : start + 32][::-1], inputs, rows)
            words |= part.astype(object) << start
        pairs = zip(points.tolist(), words.tolist(), strict=True)
        return [Cube(point, point ^ ones(inputs), word) for point, word in pairs if word]

    terms = combined(terms)
    if inputs <= _MINTERM_INPUTS:
        terms = min(terms, minterms(table.on), key=len)
    return terms, [] if table.is_complete else minterms(table.care)


def _from_diagrams(source: Cover | Xag, space: Space) -> tuple[list[Cube], list[Cube]]:
    on, care = space.of(source)
    expansions = Expansions(space)
    if expansions.size(on) > limits.TERMS:
        raise diagrams.TooLargeError
    terms = expansions.terms(on)
    if all(node.valid() for node in care):
        return terms, []
    known = list(islice(_cubes(care, _disjoint, space), _CARE_CUBES))
    # With too many care cubes to list, the don't-cares stay 0.
    return terms, combined(known) if len(known) < _CARE_CUBES else []


class Expansions:
    """The fewest terms of each node met so far, and the way that gives them."""

    def __init__(self, space: Space) -> None:
        self._space, self._ways = space, dict[Diagram, Way]()
        self.sizes = {space.false: 0, space.true: 1}

    def size(self, roots: Sequence[Diagram]) -> int:
        """A diagram is as deep as it has inputs, which is too deep for recursion."""
        sizes = self.sizes
        stack: list[tuple[Diagram, list[Way]]] = [(node, []) for node in reversed(roots)]
        while stack:
            node, ways = stack.pop()
            if ways:
                totals = [sum(sizes[part] for part, _ in way) for way in ways]
                sizes[node], self._ways[node] = min(totals), ways[totals.index(min(totals))]
                if not len(sizes) % 1024:
                    self._space.check()
            elif node not in sizes:
                (high, _), (low, _) = _disjoint(node)
                ways = [[(low, -1), (high, 1)]]
                if len(sizes) < _COFACTORS:
                    ways = [[(low, 0), (low ^ high, 1)], [(high, 0), (low ^ high, -1)], *ways]
                stack.append((node, ways))
                stack += reversed([(part, []) for way in ways for part, _ in way])
        return sum(sizes[node] for node in roots)

    def terms(self, roots: Sequence[Diagram]) -> list[Cube]:
        """Of nodes whose size is known."""
        return combined(_cubes(roots, self._ways.__getitem__, self._space))


def _disjoint(node: Diagram) -> Way:
    return list(zip(node.cofactors() or (), (1, -1), strict=True))


def _cubes(
    roots: Sequence[Diagram], way_of: Callable[[Diagram], Way], space: Space
) -> Iterator[Cube]:
    """The terms of each output in turn. Equal outputs share theirs."""
    outputs: Counter[Diagram] = Counter()
    for j, node in enumerate(roots):
        outputs[node] |= 1 << j
    stack = [(node, Cube(0, 0, mask)) for node, mask in reversed(outputs.items())]
    while stack:
        node, term = stack.pop()
        if node == space.true:
            yield term
        elif node != space.false:
            bit = 1 << space.order[node.node_var() or 0]
            for part, sign in reversed(way_of(node)):
                signs = term.positive | bit * (sign > 0), term.negative | bit * (sign < 0)
                stack.append((part, Cube(*signs, term.outputs)))
