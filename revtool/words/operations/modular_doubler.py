"""Double a register modulo an odd N, where it is below N.

Shift it up by one place, into a flag line, and subtract N. If that goes below 0, which the flag
then shows, add N again. The result is even just if that happened, so its lowest bit erases the flag
(Proos and Zalka, "Shor's discrete logarithm quantum algorithm for elliptic curves",
arXiv:quant-ph/0301141).

Cost for n bits: about 2n ANDs, or 3n under a control; the flag, and the adders' work lines.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import pairwise

from revtool.model.errors import FullError
from revtool.model.xag import FALSE, TRUE, Builder
from revtool.words.operations import adder, sums
from revtool.words.operations.pieces import (
    Piece,
    Placed,
    Style,
    computes,
    flip,
    literal_of,
    localised,
    swapped,
)


def doubled(
    lines: Sequence[int], modulus: int, control: int, pool: Sequence[int], style: Style
) -> list[Placed]:
    """Raises FullError if the pool is too small."""
    if not pool:
        raise FullError
    wider, count = [*lines, pool[-1]], len(lines)
    shift = [swapped(*pair, control) for pair in pairwise(wider[::-1])]
    [own], read = localised([control], count + 1)
    piece = _reducer(count, modulus, own, min(len(pool) - 1, count + 1), style.measure)
    return [*shift, piece.on([*wider, *read], pool[:-1])]


@lru_cache(maxsize=64)
def _reducer(flag: int, modulus: int, control: int, spare: int, measure: bool) -> Piece:
    """For an even number below 2N, whose top line is the flag."""
    data = flag + 1 + (control > TRUE)
    plus = partial(adder.on_first_lines, pool=range(data, data + spare), measure=measure)
    gates = [
        *plus(sums.constant_bits(-modulus, flag + 1), control),
        *plus(sums.constant_bits(modulus, flag), literal_of(flag)),
        *flip(flag, control, literal_of(0) ^ 1),
    ]
    name = f"a doubling modulo a number of {flag} bits"
    return Piece(name, gates, data, partial(_reduces, flag, modulus, control))


def _reduces(flag: int, modulus: int, control: int, piece: Piece) -> bool:
    builder = Builder(piece.data)
    number, others = builder.inputs[: flag + 1], builder.inputs[flag + 1 :]
    is_below = sums.is_less(builder, number, sums.constant_bits(2 * modulus, flag + 1))
    is_due = builder.all_of([control, number[0] ^ 1, is_below])
    *reduced, is_small = sums.total(builder, sums.weighted(number), flag + 1, -modulus)
    cases = [
        [builder.and_(is_due, is_small), *number[:flag], FALSE, *others],
        [builder.and_(is_due, is_small ^ 1), *reduced, FALSE, *others],
        *[[builder.and_(control ^ 1, number[flag] ^ 1), *builder.inputs]] * (control != TRUE),
    ]
    return computes(piece, map(builder.finish, cases), range(piece.data)[::-1], flag)
