"""Add a row of a small table to some lines, by the monomials of its address.

Each monomial is made on a work line, and each bit of the row is a sum of those. While they stay,
the same CNOTs take the row off again. The first row must be 0, so a control needs only be ANDed
onto each bit of the address.

Cost for w address bits: 2^w - w - 1 ANDs and work lines, and w more under a control.
"""

from collections.abc import Sequence
from functools import lru_cache, partial

from revtool.analysis.equivalence.checks import fault
from revtool.model.bits import counting_signals, mask_where, members, ones, reed_muller
from revtool.model.pins import Pins
from revtool.model.xag import FALSE, TRUE
from revtool.words.operations.pieces import Piece, flip, line_of, literal_of, localised


def loaded(values: tuple[int, ...], width: int, control: int, erases: bool) -> Piece:
    """On the address, any control, and the row. Unless it erases them, the monomials stay."""
    [own], _ = localised([control], len(values).bit_length() - 1)
    return _loaded(values, width, own, erases)


@lru_cache(maxsize=512)
def _loaded(values: tuple[int, ...], width: int, control: int, erases: bool) -> Piece:
    size = len(values).bit_length() - 1
    data = (first := size + (control > TRUE)) + width
    proof = partial(_looks_up, values, control, erases)
    if (values, width) == ((0, 1), 1):
        return Piece("a look-up", flip(first, literal_of(0), control), data, proof)
    making, monomials = list[Pins](), [FALSE]
    for mask in range(1, len(values)):
        if rest := mask & mask - 1:
            factors = monomials[rest], monomials[mask ^ rest]
        else:
            factors = literal_of(mask.bit_length() - 1), control
        if factors[1] != TRUE:
            making += flip(data + len(making), *factors)
        monomials.append(factors[0] if factors[1] == TRUE else literal_of(data + len(making) - 1))
    columns = reed_muller(_columns(values, width), size)
    sources = [(line_of(literal),) for literal in monomials]
    adding = [Pins((first + j,), sources[x]) for j, own in enumerate(columns) for x in members(own)]
    return Piece("a look-up", [*making, *adding, *making[::-1] * erases], data, proof)


def _columns(values: Sequence[int], width: int) -> list[int]:
    return [mask_where(value >> j & 1 for value in values) for j in range(width)]


def _looks_up(values: Sequence[int], control: int, erases: bool, piece: Piece) -> bool:
    """By simulating every address, with the row's lines at 0."""
    first = len(values).bit_length() - 1 + (control > TRUE)
    signals = counting_signals(first)[::-1]
    state = [*signals, *[0] * (piece.width - first)]
    for (target,), positive, negative, *_ in piece.gates:
        fires = ones(1 << first)
        for line in (*positive, *negative):
            fires &= ~state[line] if line in negative else state[line]
        state[target] ^= fires
    idle = [0] * len(values) * (control > TRUE)
    wanted = _columns([*values, *idle] if control & 1 else [*idle, *values], piece.data - first)
    if state[: piece.data] != signals + wanted or (erases and any(state[piece.data :])):
        raise fault()
    return True
