"""The fewest products for a quadratic map that can be found: its rank.

The map is split into blocks that share no input. Where a block is bilinear in two sets of inputs,
`recognising.py` looks for a product of polynomials behind it. The best of that, of the given terms,
and of each output alone then takes a walk on the flip graph (`flips.py`).

Cost: the flips that it is given, and about the cube of a block's inputs.
"""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache

from revtool.analysis.simulation.quadratics import Polynomials
from revtool.gf2.bilinear import flips
from revtool.gf2.bilinear.recognising import flipped, operand_bases, recognised
from revtool.gf2.bilinear.terms import Tensor, Term, merged, of_one_output, tensor_of
from revtool.gf2.spans import dual, independent, total, transposed
from revtool.model.bits import mask_where, members, ones
from revtool.runtime.parallel import in_parallel


def terms_of(polynomials: Sequence[int], inputs: int) -> list[Term]:
    """One for each product of two inputs that any of them has."""
    ring = Polynomials(inputs)
    by_input = zip(*map(ring.partners, polynomials), strict=True)
    return [
        Term(1 << i, 1 << j, outputs)
        for i, partners in enumerate(by_input)
        for j, outputs in enumerate(transposed(partners, inputs))
        if j > i and outputs
    ]


def fewest_terms(terms: Sequence[Term], steps: int, seed: int) -> list[Term]:
    """Terms whose sum differs from that of these only by a linear map. A step is one flip.

    Their factors are sums of the given factors, and their outputs are sums of the given outputs.
    """
    forms, factors = independent(x for term in terms for x in term[:2])
    sums, outputs = independent(term.c for term in terms)
    given = merged(map(Term, factors[::2], factors[1::2], outputs))
    blocks, found, ranks = blocks_of(given), list[Term](), 0
    for inputs, block in blocks.items():
        units, local = [1 << i for i in members(inputs)], _renumbered(inputs)
        reached, own = independent(term.c for term in block)
        narrow = (
            Term(total(local, x.a), total(local, x.b), c) for x, c in zip(block, own, strict=True)
        )
        best = _of_block(tuple(narrow), len(units), len(reached), steps // len(blocks), seed)
        found += (term.through(units, units, reached) for term in best)
        ranks += len(reached)
    if ranks > len(sums) > 1:  # The blocks share outputs, as those of a matrix product do.
        found = merged(flips.walked(found, len(sums), steps, seed))
    return [term.through(forms, forms, sums) for term in found]


def blocks_of(terms: Sequence[Term]) -> dict[int, list[Term]]:
    """The sets of terms that share no input, by the mask of their inputs."""
    blocks: dict[int, list[Term]] = {}
    for term in terms:
        met = [inputs for inputs in blocks if inputs & (term.a | term.b)]
        joined, *others = [blocks.pop(inputs) for inputs in met] or [[]]
        joined += (*(x for other in others for x in other), term)
        blocks[sum(met) | term.a | term.b] = joined
    return blocks


def _renumbered(inputs: int) -> list[int]:
    """For each bit, the one that it becomes when just those of the mask are kept."""
    return [1 << (inputs & ones(i)).bit_count() for i in range(inputs.bit_length())]


@lru_cache(maxsize=64)  # A cipher has the same block many times over.
def _of_block(
    terms: tuple[Term, ...], inputs: int, outputs: int, steps: int, seed: int
) -> list[Term]:
    tensor, draw = tensor_of(terms, inputs), random.Random(seed)
    slices = zip(*(transposed(row, outputs) for row in tensor), strict=True)
    alone = (Term(a, b, 1 << k) for k, each in enumerate(slices) for a, b in of_one_output(each))
    starts = sorted([list(terms), merged(alone), *_as_bilinear(tensor, outputs, draw)], key=len)
    if outputs == 1:
        return starts[0]
    # A product has two factors and one sum of outputs, and together they must span the map's.
    floor = max(
        (len(_concise_rows(tensor, outputs)[0]) + 1) // 2,
        len(independent(entry for row in tensor for entry in row)[0]),
    )
    walks = in_parallel(
        "seeking fewer products", lambda start: flips.walked(start, floor, steps, seed), starts[:2]
    )
    return min(map(merged, walks), key=len)


def _as_bilinear(tensor: Tensor, outputs: int, draw: random.Random) -> Iterator[list[Term]]:
    """From a symmetric tensor, if its inputs fall into two sets with no product inside either."""
    tensor, rows = _concise_rows(tensor, outputs)
    tensor, _ = _concise_rows(flipped(tensor), outputs)
    if not (first := _one_side(tensor)):
        if not (basis := operand_bases(tensor, outputs, draw)):
            return
        for _ in range(2):
            tensor = [[total(row, vector) for row in tensor] for vector in basis]
        rows = [total(rows, form) for form in dual(basis)]
        if not (first := _one_side(tensor)):
            return
    ours, theirs = list(members(first)), list(members(first ^ ones(len(tensor))))
    sums, entries = independent(tensor[i][j] for i in ours for j in theirs)
    bilinear = [entries[at : at + len(theirs)] for at in range(0, len(entries), len(theirs))]
    for terms in recognised(bilinear, len(sums), draw):
        yield [x.through([rows[i] for i in ours], [rows[j] for j in theirs], sums) for x in terms]


def _concise_rows(tensor: Tensor, outputs: int) -> tuple[Tensor, list[int]]:
    """Without the rows that are sums of others. Also gives the sum of inputs that each now has."""
    packed = [sum(entry << outputs * j for j, entry in enumerate(row)) for row in tensor]
    kept, coordinates = independent(packed)
    return [tensor[packed.index(row)] for row in kept], transposed(coordinates, len(kept))


def _one_side(tensor: Tensor) -> int:
    """The mask of one of two sets of inputs with no product inside either, or else 0."""
    partners, sides = list(map(mask_where, tensor)), [0, 0]
    while left := ones(len(tensor)) & ~sides[0] & ~sides[1]:
        waiting = [(next(members(left)), 0)]
        for i, side in waiting:
            if not sides[side] >> i & 1:
                sides[side] |= 1 << i
                waiting += ((j, 1 - side) for j in members(partners[i] & ~sides[1 - side]))
    return 0 if sides[0] & sides[1] else sides[0]
