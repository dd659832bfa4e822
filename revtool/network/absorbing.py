"""Add an oracle's first products onto its inputs, so that they need no line.

Say that a product p is added to some of the inputs' lines. Each later factor then gains p if it
has an odd number of those. If that is so for just the factors that should have p, it can be
left out of the graph. Linear algebra finds such lines, as it does for the syndrome of a code or the
carries of a sum. The outputs take p directly where they need it, and the inputs are restored at
the end.

Cost: an elimination among the inputs for each product that is tried.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from revtool.gf2.spans import Span, transposed
from revtool.model.bits import mask_where, members, ones
from revtool.model.pins import Pins
from revtool.model.xag import FALSE, Builder, Xag
from revtool.network.atoms import atoms_of
from revtool.network.gathering import fanned_out, product_onto


class Absorbed(NamedTuple):
    """An oracle is the first gates, then one for the rest of the graph, and then the last gates."""

    first: list[Pins]
    rest: Xag
    last: list[Pins]

    def around(self, gates: Sequence[Pins]) -> list[Pins]:
        return [*self.first, *gates, *self.last]


def absorbed(graph: Xag) -> Absorbed | None:
    """None if no line is saved."""
    atoms, first = atoms_of(graph, math.inf), graph.first
    waiting = [x for x in range(first, len(atoms.operands)) if atoms.heights[x]]
    factors = [x for atom in waiting for x in atoms.operands[atom]]
    columns, rows = transposed(factors, len(atoms.operands)), ones(len(factors))
    own_rows = {atom: 3 << 2 * i for i, atom in enumerate(waiting)}
    lines = {i + 1: i for i in range(graph.inputs + len(graph.outputs))}
    done, before, after = ones(first), list[Pins](), list[Pins]()
    while True:
        span = Span(column & rows for column in columns[1:first])
        ready = [x for x in waiting if not (atoms.operands[x][0] | atoms.operands[x][1]) & ~done]
        if not (able := [atom for atom in ready if columns[atom] & rows in span]):
            break
        for atom in able:
            inputs = span.reduced(columns[atom] & rows)[1]
            outputs = mask_where(
                (x & (inputs << 1 | 1 << atom)).bit_count() % 2 for x in atoms.outputs
            )
            for gates, targets in ((before, inputs | outputs << graph.inputs), (after, inputs)):
                # No factor changes, so after the fan-out none has the first target.
                kept = ones(first) & ~((targets & -targets) << 1)
                product = tuple(frozenset(members(x & kept)) for x in atoms.operands[atom])
                if onto := list(members(targets)):
                    gates += fanned_out(onto, product_onto(onto[0], product, lines))
            done |= 1 << atom
        rows &= ~sum(own_rows[atom] for atom in able)
        waiting = [atom for atom in waiting if not done >> atom & 1]
    gone = {atoms.nodes[atom] for atom in members(done & ~ones(first))}
    return Absorbed(before, _without(graph, gone), after[::-1]) if after else None


def _without(graph: Xag, nodes: set[int]) -> Xag:
    builder = Builder(graph.inputs)
    images = [FALSE, *builder.inputs]
    for node, (kind, *pair) in enumerate(graph.nodes, graph.first):
        operands = (images[x >> 1] ^ x & 1 for x in pair)
        images.append(FALSE if node in nodes else builder.join(kind, *operands))
    return builder.finish(images[x >> 1] ^ x & 1 for x in graph.outputs)
