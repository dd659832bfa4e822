"""Find the bilinear blocks inside a graph, and give each its fewest products.

Every value is a sum of inputs and ANDs. ANDs of one level that share operands are a block if the
rest of the graph needs only a few sums of them, as it does of the 64 in a product in GF(2^8). A few
of the block's ANDs then come to stand for those sums, and the others for 0, so that all the XORs
after the block stay as they are.

Cost: the nodes times the ANDs in bit operations, and that of `gf2/bilinear` for each block.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from revtool.analysis.simulation.quadratics import affine_part_of_product
from revtool.gf2.bilinear import blocks_of, fewest_terms
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.spans import Span, independent, transposed
from revtool.model.bits import mask_of, members
from revtool.model.xag import AND, FALSE, TRUE, Builder, Xag

_MOST_BITS = 1 << 31  # nodes times inputs and ANDs
_MOST_OPERANDS = 3_000_000  # in the sums that the ANDs read, all together
_FLIPS = 1_000_000  # The same at every effort, so that each effort starts from the same graphs.


class _Block(NamedTuple):
    """Sums are masks of atoms: the constant 1 in bit 0, then the inputs, and then the ANDs."""

    atoms: list[int]  # its ANDs
    carriers: list[int]  # those of them that stand for its outputs
    terms: list[Term]
    linear: list[int]  # the sum that each output has beside those terms


class _Sums:
    def __init__(self, graph: Xag) -> None:
        self.graph, self.of_node = graph, [0, *(1 << node for node in range(1, graph.first))]
        self.factors: dict[int, tuple[int, int]] = {}  # by atom
        for kind, a, b in graph.nodes:
            x, y, atom = self.of(a), self.of(b), graph.first + len(self.factors)
            self.of_node.append(1 << atom if kind == AND else x ^ y)
            if kind == AND:
                self.factors[atom] = x, y
        read = (x for pair in self.factors.values() for x in pair)
        self.needed = list({x & ~1 for x in (*read, *map(self.of, graph.outputs))})

    @cached_property
    def readers(self) -> dict[int, list[int]]:
        """For each AND, the places of the needed sums that have it."""
        found, first = defaultdict[int, list[int]](list), self.graph.first
        for place, needed in enumerate(self.needed):
            for i in members(needed >> first):
                found[first + i].append(place)
        return found

    def of(self, literal: int) -> int:
        return self.of_node[literal >> 1] ^ literal & 1

    def levels(self) -> Iterator[dict[int, int]]:
        """Of the ANDs: each as early as it can be, and then each as late."""
        first = self.graph.first
        reads = {
            x: [first + i for i in members((a | b) >> first)] for x, (a, b) in self.factors.items()
        }
        early, late = dict[int, int](), dict.fromkeys(reads, len(reads))
        for atom, operands in reads.items():
            early[atom] = 1 + max(map(early.__getitem__, operands), default=0)
        for atom, operands in reversed(reads.items()):
            late |= {x: min(late[x], late[atom] - 1) for x in operands}
        yield from (early, late)


def with_fewer_products(graph: Xag) -> Xag | None:
    """None if no block is found that can do with fewer."""
    bits = (graph.first + len(graph.nodes)) * (graph.first + graph.ands)
    if bits > _MOST_BITS or graph.ands in (0, len(graph.nodes)):  # A block has ANDs and XORs.
        return None
    sums = _Sums(graph)
    if sum((a | b).bit_count() for a, b in sums.factors.values()) > _MOST_OPERANDS:
        return None
    found = []
    for levels in sums.levels():
        by_level = defaultdict[int, list[int]](list)
        for atom, level in levels.items():
            by_level[level].append(atom)
        if blocks := [block for atoms in by_level.values() for block in _blocks(sums, atoms)]:
            found.append(_rebuilt(sums, levels, blocks))
    return min(found, key=lambda each: each.ands, default=None)


def _blocks(sums: _Sums, atoms: list[int]) -> list[_Block]:
    """Of one level: its parts that share operands or, as in a matrix product, the whole."""
    terms = [Term(a & ~1, b & ~1, atom) for atom in atoms for a, b in [sums.factors[atom]]]
    parts = [sorted(term.c for term in part) for part in blocks_of(terms).values()]
    found = list(filter(None, (_smaller(sums, part) for part in parts)))
    return found or list(filter(None, [_smaller(sums, atoms)] if parts[1:] else []))


def _smaller(sums: _Sums, atoms: list[int]) -> _Block | None:
    pairs = [sums.factors[atom] for atom in atoms]
    factors = {x >> 1 for pair in pairs for x in pair}
    # The ANDs of a plain product use each factor many times, and outnumber its inputs and outputs.
    if 2 * len(factors) > 3 * len(atoms) or Span(factors).rank > len(atoms):
        return None
    mask = mask_of(atoms)
    places = {place for atom in atoms for place in sums.readers[atom]}
    needed = independent(sorted({(sums.needed[x] & mask) >> atoms[0] for x in places}))[0]
    if not 0 < 2 * len(needed) <= len(atoms):
        return None
    columns = transposed(needed, atoms[-1] - atoms[0] + 1)
    uses = [columns[atom - atoms[0]] for atom in atoms]
    basis, outputs = independent(uses)
    old = [Term(a, b, c) for (a, b), c in zip(pairs, outputs, strict=True)]
    new = fewest_terms([Term(a & ~1, b & ~1, c) for a, b, c in old], _FLIPS, seed=0)
    if len(new) >= len(old):
        return None
    linear = [0] * len(basis)
    for a, b, c in (*old, *new):
        for output in members(c):
            linear[output] ^= affine_part_of_product(a, b)
    return _Block(atoms, [atoms[uses.index(each)] for each in basis], new, linear)


def _rebuilt(sums: _Sums, levels: dict[int, int], blocks: Sequence[_Block]) -> Xag:
    """Level by level. An XOR waits for the latest AND below it, even one that cancels."""
    graph, builder = sums.graph, Builder(sums.graph.inputs)
    atoms = dict(enumerate([TRUE, *builder.inputs]))
    images = dict(enumerate([FALSE, *builder.inputs]))
    block_of = {atom: block for block in blocks for atom in block.atoms}

    def total(mask: int) -> int:
        return builder.sum_of(atoms[atom] for atom in members(mask))

    def image(literal: int) -> int:
        known = images.get(literal >> 1)
        return total(sums.of(literal)) if known is None else known ^ literal & 1

    turns = [(0, False)] * graph.first
    for node, (kind, a, b) in enumerate(graph.nodes, graph.first):
        atom, later = sums.of_node[node].bit_length() - 1, max(turns[a >> 1], turns[b >> 1])[0]
        turns.append((levels[atom], False) if kind == AND else (later, True))
    for node in sorted(range(graph.first, len(turns)), key=turns.__getitem__):
        kind, a, b = graph.nodes[node - graph.first]
        atom = sums.of_node[node].bit_length() - 1
        if kind != AND:
            images[node] = builder.xor(image(a), image(b))
            continue
        if not (block := block_of.get(atom)):
            atoms[atom] = builder.and_(image(a), image(b))
        elif atom not in atoms:
            products = [(builder.and_(total(x), total(y)), c) for x, y, c in block.terms]
            atoms |= dict.fromkeys(block.atoms, FALSE)
            for k, (carrier, linear) in enumerate(zip(block.carriers, block.linear, strict=True)):
                atoms[carrier] = builder.sum_of(
                    [total(linear), *(x for x, c in products if c >> k & 1)]
                )
        images[node] = atoms[atom]
    return builder.finish(map(image, graph.outputs))
