"""A graph from a sum of products, or from an ESOP, by taking out common divisors.

The cubes that have the commonest literal give a quotient. Every cube by which that whole quotient
occurs is then taken out with it, and the rest is treated likewise. This is the quick factoring of
Brayton et al., "MIS: a multiple-level logic optimization system", IEEE TCAD 1987.

Cost: the literals, times the parts of the longest sum at worst.
"""

from collections import Counter
from collections.abc import Sequence

from revtool.model.cover import Cover
from revtool.model.xag import FALSE, Builder, Xag, in_pairs

Literals = frozenset[int]  # This is a product, as the set of its literals in the XAG.

_DEPTH = 100  # of divisions within divisions, well inside Python's stack


def factored(cover: Cover) -> Xag:
    builder, lists_zeros = Builder(cover.inputs), cover.kind in ("r", "dr")
    cubes = [frozenset(builder.literals_of(cube)) for cube in cover.cubes]
    popularity = Counter(literal for cube in cubes for literal in cube)
    add = builder.xor if cover.kind == "esop" else builder.or_

    def product(cube: Literals) -> int:
        """In one order everywhere, so that cubes share their beginnings."""
        return builder.all_of(sorted(cube, key=lambda literal: (-popularity[literal], literal)))

    def total(cubes: Sequence[Literals], depth: int) -> int:
        parts = []
        while len(cubes) > 1 and depth < _DEPTH and (division := _divided(cubes)):
            divisor, quotient, cubes = division
            parts.append(builder.and_(total(divisor, depth + 1), total(quotient, depth + 1)))
        return in_pairs(add, [*parts, *map(product, cubes)], FALSE)

    def distinct(cubes: Sequence[Literals]) -> list[Literals]:
        return [cube for cube, count in Counter(cubes).items() if count % 2 or cover.kind != "esop"]

    planes = cover.planes(cubes)[lists_zeros]
    return builder.finish(total(distinct(each), 0) ^ lists_zeros for each in planes)


def _divided(
    cubes: Sequence[Literals],
) -> tuple[list[Literals], list[Literals], list[Literals]] | None:
    """A divisor, a quotient and a remainder, if any two cubes share a literal."""
    counts = Counter(literal for cube in cubes for literal in cube)
    literal = max(counts, key=lambda each: (counts[each], -each))
    if counts[literal] < 2:
        return None
    chosen = [cube for cube in cubes if literal in cube]
    common = frozenset.intersection(*chosen)
    quotient, known = [cube - common for cube in chosen], set(cubes)
    longest, inside = max(quotient, key=len), frozenset[int]().union(*quotient)
    rests = (cube - longest for cube in cubes if longest <= cube)
    divisor = [x for x in rests if not x & inside and all(x | part in known for part in quotient)]
    taken = {rest | part for rest in divisor for part in quotient}
    return divisor, quotient, [cube for cube in cubes if cube not in taken]
