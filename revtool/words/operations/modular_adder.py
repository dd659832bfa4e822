"""Add a number to a register modulo N, where both are below N.

Add it, and subtract N. If that goes below 0, which a flag line then shows, add N again. The sum is
below the addend just if N stayed subtracted, so a comparison erases the flag (Vedral, Barenco and
Ekert, "Quantum networks for elementary arithmetic operations", arXiv:quant-ph/9511018).

Cost for n bits: 4n - 2 ANDs, or 5n + 1 under a control; the flag, and the adders' work lines.
"""

from collections.abc import Sequence
from functools import lru_cache, partial

from revtool.model.errors import FullError
from revtool.model.xag import FALSE, TRUE, Builder
from revtool.words.operations import adder, sums
from revtool.words.operations.pieces import Piece, Placed, Style, computes, literal_of, localised
from revtool.words.operations.sums import Bits


def added(
    lines: Sequence[int],
    addend: Bits,
    modulus: int,
    control: int,
    pool: Sequence[int],
    style: Style,
) -> list[Placed]:
    """Raises FullError if the pool is too small."""
    if not any(addend):
        return []
    if not pool:
        raise FullError
    count = len(lines)
    own, read = localised([*sums.padded(addend, count), control], count + 1)
    spare = min(len(pool) - 1, count + 1)
    piece = _adder(own[:-1], own[-1], modulus, count + 1 + len(read), spare, style.measure)
    return [piece.on([*lines, pool[-1], *read], pool[:-1])]


@lru_cache(maxsize=1024)
def _adder(
    addend: tuple[int, ...], control: int, modulus: int, data: int, spare: int, measure: bool
) -> Piece:
    """The flag is the line after the register."""
    flag, pool = len(addend), range(data, data + spare)
    plus = partial(adder.on_first_lines, pool=pool, measure=measure)
    gates = [
        *plus([*addend, FALSE], control),
        *plus(sums.constant_bits(-modulus, flag + 1), control),
        *plus(sums.constant_bits(modulus, flag), literal_of(flag)),
        *adder.carried(flag, [(i, bit ^ 1) for i, bit in enumerate(addend)], TRUE, control, pool),
    ]
    name = f"an adder modulo a number of {flag} bits"
    return Piece(name, gates, data, partial(_adds, addend, control, modulus))


def _adds(addend: Bits, control: int, modulus: int, piece: Piece) -> bool:
    builder, flag = Builder(piece.data), len(addend)
    register, others = builder.inputs[:flag], builder.inputs[flag:]
    bound = sums.constant_bits(modulus, flag)
    below = [sums.is_less(builder, each, bound) for each in (register, addend)]
    is_due = builder.all_of([control, others[0] ^ 1, *below])
    total = sums.total(builder, [*sums.weighted(register), *sums.weighted(addend)], flag + 1)
    *reduced, is_small = sums.total(builder, sums.weighted(total), flag + 1, -modulus)
    cases = [
        [builder.and_(is_due, is_small), *total[:flag], *others],
        [builder.and_(is_due, is_small ^ 1), *reduced, *others],
        *[[builder.and_(control ^ 1, others[0] ^ 1), *builder.inputs]] * (control != TRUE),
    ]
    order = [flag, *adder.from_the_top(addend, control)]
    return computes(piece, map(builder.finish, cases), order, flag)
