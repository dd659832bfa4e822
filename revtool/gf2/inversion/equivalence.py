"""Whether a table is inversion in a field between two affine maps, as the S-box of AES is.

The equation x y = 1 gives relations of degree two between a table's inputs and outputs, which fail
only where x is 0. Other tables have too few such relations, and are dismissed at once. For the
rest, the images of two elements are guessed, and all others follow by linearity and through the
table (Biryukov, De Cannière, Braeken and Preneel, "A toolbox for cryptanalysis: linear and affine
equivalence algorithms", 2003). Scaling and its inverse cancel, so the first guess is always right.

Cost: an elimination among the rows, and then a short propagation for each row.
"""

from collections.abc import Sequence
from functools import cache, reduce
from operator import or_

from revtool.gf2.fields import field
from revtool.gf2.spans import Span
from revtool.model.bits import members


def field_elements(images: Sequence[int]) -> list[int] | None:
    """For each row, the element of `field` whose inverse its image stands for; or else None."""
    bits, rows = len(images).bit_length() - 1, range(len(images))
    if len(set(images)) < len(images):
        return None
    monomials = (
        sum(2 * y + 1 << (bits + 1) * i for i in members(2 * x + 1)) for x, y in enumerate(images)
    )
    span = Span(monomials)
    if span.rank > (bits + 1) ** 2 - (3 * bits - 1):  # Inversion has 3n - 1 relations.
        return None
    related = reduce(or_, span.relations, 0)
    for zero in (row for row in rows if not related >> row & 1):
        there = [images[row ^ zero] ^ images[zero] for row in rows]
        back = sorted(rows, key=there.__getitem__)
        for guess in rows[2:]:
            if elements := _propagated(there, back, guess):
                return [elements[row ^ zero] for row in rows]
    return None


@cache
def inverses(bits: int) -> list[int]:
    """Of each element, with 0 for 0."""
    ring, found = field(bits), [0] * (1 << bits)
    for generator in range(1, len(found)):
        if len(set(powers := ring.powers(generator, len(found) - 1))) == len(powers):
            for exponent, power in enumerate(powers):
                found[power] = powers[-exponent]
            break
    return found


def _propagated(there: Sequence[int], back: Sequence[int], guess: int) -> dict[int, int] | None:
    """The element of each row, supposing that row 1 is the element 1, and row `guess` is x."""
    inverse = inverses(len(there).bit_length() - 1)
    # For the inputs and for the outputs, a linear map as far as it is known.
    sides: tuple[dict[int, int], ...] = ({0: 0}, {0: 0})
    claims = [(0, 1, 1), (0, guess, 2)]
    for side, word, element in claims:
        known = sides[side]
        if word in known:
            if known[word] != element:
                return None
        elif element in known.values():
            return None
        else:
            known |= (new := {word ^ x: element ^ y for x, y in known.items()})
            claims += ((1 - side, (there, back)[side][x], inverse[y]) for x, y in new.items())
    return sides[0] if len(sides[0]) == len(there) else None
