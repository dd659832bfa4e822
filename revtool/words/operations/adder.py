"""Add a number to a register, modulo its size, on whatever work lines there are.

With a work line for each carry, an AND makes the carry on the way up, and is erased on the way down
(Gidney, "Halving the cost of quantum addition", arXiv:1709.06648). With none, each carry is kept
on the addend's own line (Takahashi, Tani and Kunihiro, arXiv:0910.2530). In between, the low bits
go the first way and the high bits the second. A constant has no lines, so there only some carries
are kept, and the others are made again. A control belongs only on the gates that write the sum.

Cost for n bits: n - 1 ANDs, or 2n - 3 Toffoli gates with no work line; n more under a control. A
constant needs about log2(n) work lines at least.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import NamedTuple

from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.model.xag import FALSE, TRUE, Builder
from revtool.words.operations import sums
from revtool.words.operations.pieces import (
    Piece,
    Placed,
    Style,
    computes,
    flip,
    line_of,
    literal_of,
    localised,
)
from revtool.words.operations.sums import Bits

Column = tuple[int, int]  # a line of the register, and the literal that is added to it


def added(
    lines: Sequence[int],
    addend: Bits,
    control: int,
    pool: Sequence[int],
    style: Style,
    carry: int = FALSE,
) -> list[Placed]:
    """Raises FullError if the pool is too small."""
    (carry, *addend), control = _under_control([carry, *addend], control)
    if carry > TRUE and carry >> 1 in {bit >> 1 for bit in addend}:  # A carry's line gets changed.
        numbers = addend, sums.padded([carry], len(lines))
        return [each for bits in numbers for each in added(lines, bits, control, pool, style)]
    if (first := next((i for i, bit in enumerate(addend) if bit or carry), None)) is None:
        return []
    lines, count = lines[first:], len(lines) - first
    (*own, control, carry), read = localised([*addend[first:], control, carry], count)
    spare = min(len(pool), count)
    piece = _adder(tuple(own), carry, control, count + len(read), spare, style.measure)
    return [piece.on([*lines, *read], pool)]


def _under_control(addend: Bits, control: int) -> tuple[list[int], int]:
    """The addend and what is left of the control. A constant takes the control as its ones."""
    bits = [bit ^ control ^ 1 if bit >> 1 == control >> 1 else bit for bit in addend]
    if control == FALSE or max(bits) <= TRUE:
        return [control * bit if control else FALSE for bit in bits], TRUE
    return bits, control


@lru_cache(maxsize=1024)
def _adder(
    addend: tuple[int, ...], carry: int, control: int, data: int, spare: int, measure: bool
) -> Piece:
    gates = _addition(list(enumerate(addend)), carry, control, range(data, data + spare), measure)
    proof = partial(_adds, addend, carry, control)
    return Piece(f"an adder of {len(addend)} bits", gates, data, proof)


def _adds(addend: Bits, carry: int, control: int, piece: Piece) -> bool:
    builder, count = Builder(piece.data), len(addend)
    register, others = builder.inputs[:count], builder.inputs[count:]
    terms = [each for number in ([carry], register, addend) for each in sums.weighted(number)]
    total = sums.total(builder, terms, count)
    cases = [[control, *total, *others], *[[control ^ 1, *builder.inputs]] * (control != TRUE)]
    return computes(piece, map(builder.finish, cases), from_the_top(addend, control))


def from_the_top(addend: Bits, control: int) -> list[int]:
    """An order of the lines in which each carry adds only a few nodes to the one before."""
    return [
        line_of(control),
        *(x for i, bit in [*enumerate(addend)][::-1] for x in (i, line_of(bit))),
    ]


def on_first_lines(addend: Bits, control: int, pool: Sequence[int], measure: bool) -> list[Pins]:
    """For use inside another piece, whose register comes first."""
    bits, control = _under_control(addend, control)
    return _addition(list(enumerate(bits)), FALSE, control, pool, measure)


def _addition(
    columns: Sequence[Column], carry: int, control: int, pool: Sequence[int], measure: bool
) -> list[Pins]:
    times = Counter(bit >> 1 for _, bit in columns)
    hosts = columns[: len(columns) - (control == TRUE)]
    homeless = {line for line, bit in hosts if bit <= TRUE or times[bit >> 1] > 1}
    if measure or 2 * len(homeless) > len(columns) or len(columns) < 3:
        with suppress(FullError):
            return _on_work_lines(columns, carry, control, pool)
    if len(homeless) > len(pool):
        return _recomputing(columns, carry, control, pool)
    low = min(len(pool) - len(homeless), len(columns) - 2) * measure
    rungs, carry = _ladder(columns[:low], carry, control, pool)
    spares, copies, high = iter(pool[low:]), list[Pins](), list[Column]()
    for line, bit in columns[low:]:
        if line in homeless:
            copies += flip(host := next(spares), bit)
        high.append((line, literal_of(host) if line in homeless else bit))
    return _around(rungs, [*copies, *_on_the_addend(high, carry, control), *copies])


class _Rung(NamedTuple):
    """One column of an adder."""

    opening: list[Pins]
    carrying: list[Pins]  # After the opening, these add the carry to a line.
    closing: list[Pins]  # These undo the opening, and write the sum.


def _rung(column: Column, carry: int, control: int, onto: int, is_shared: bool) -> _Rung:
    """`is_shared` says that other columns read the line of the carry."""
    (line, bit), own = column, literal_of(column[0])
    if min(bit, carry) <= TRUE or bit >> 1 == carry >> 1:
        fixed, other = sorted([bit, carry])
        if (plain := _plain_carry(column, carry)) is not None:
            return _Rung([], flip(onto, plain), flip(line, control, bit ^ carry))
        carrying = [*flip(onto, own ^ fixed, other ^ fixed), *flip(onto, fixed)]
        return _Rung([], carrying, flip(line, control, other ^ fixed))
    # The carry out is a + (t + a)(c + a), for the register's bit t, the addend's a and the carry c.
    mixed, turned = flip(line, bit), flip(line_of(carry), bit)
    product = [*flip(onto, own, carry), *flip(onto, bit)]
    if control != TRUE:
        closing = [*mixed, *turned * is_shared, *flip(line, control, carry), *turned]
    else:
        closing = [*turned * (not is_shared), *flip(line, carry)]
    if is_shared:
        return _Rung(mixed, [*turned, *product, *turned], closing)
    return _Rung([*mixed, *turned], product, closing)


def _plain_carry(column: Column, carry: int) -> int | None:
    """The carry out, where it needs no gate."""
    line, bit = column
    return {carry: bit, carry ^ 1: literal_of(line)}.get(bit)


def _ladder(
    columns: Sequence[Column], carry: int, control: int, pool: Sequence[int]
) -> tuple[list[_Rung], int]:
    """With each carry on a line of the pool. Gives the last carry too."""
    rungs, used = [], 0
    for column in columns:
        if (plain := _plain_carry(column, carry)) is not None:
            rungs.append(_rung(column, carry, control, -1, True)._replace(carrying=[]))
            carry = plain
        elif used == len(pool):
            raise FullError
        else:
            is_shared = not used or carry != literal_of(pool[used - 1])
            rungs.append(_rung(column, carry, control, pool[used], is_shared))
            carry, used = literal_of(pool[used]), used + 1
    return rungs, carry


def _up(rungs: Sequence[_Rung]) -> list[Pins]:
    return [gate for each in rungs for gate in (*each.opening, *each.carrying)]


def _around(rungs: Sequence[_Rung], middle: Sequence[Pins]) -> list[Pins]:
    down = (gate for each in reversed(rungs) for gate in (*each.carrying[::-1], *each.closing))
    return [*_up(rungs), *middle, *down]


def _on_work_lines(
    columns: Sequence[Column], carry: int, control: int, pool: Sequence[int]
) -> list[Pins]:
    """With no control, the last carry goes straight onto the top line."""
    *lower, (top, bit) = columns
    if control == TRUE and lower:
        rungs, carry = _ladder(lower[:-1], carry, control, pool)
        last = _rung(lower[-1], carry, control, top, is_shared=False)
        return _around(rungs, [*last.opening, *last.carrying, *flip(top, bit), *last.closing])
    rungs, carry = _ladder(lower, carry, control, pool)
    last = _rung(columns[-1], carry, control, -1, is_shared=False)
    return _around(rungs, [*last.opening, *last.closing])


def _recomputing(
    columns: Sequence[Column], carry: int, control: int, pool: Sequence[int]
) -> list[Pins]:
    """The high part is added while one line holds the carry into it, and then the low part."""
    with suppress(FullError):
        return _on_work_lines(columns, carry, control, pool)
    low = _split(len(columns), len(pool))
    toggle = carried(pool[0], columns[:low], carry, TRUE, pool[1:])
    high = _recomputing(columns[low:], literal_of(pool[0]), control, pool[1:])
    return [*toggle, *high, *toggle[::-1], *_recomputing(columns[:low], carry, control, pool)]


def carried(
    onto: int, columns: Sequence[Column], carry: int, control: int, pool: Sequence[int]
) -> list[Pins]:
    """Add the carry out of these columns to a line, and change no other. This is a comparison."""
    with suppress(FullError):
        rungs, last = _ladder(columns[: len(columns) - (control == TRUE)], carry, TRUE, pool)
        middle = flip(onto, control, last)
        if control == TRUE:
            opening, carrying, _ = _rung(columns[-1], last, TRUE, onto, is_shared=False)
            middle = [*opening, *carrying, *opening[::-1]]
        return [*_up(rungs), *middle, *_up(rungs)[::-1]]
    low = _split(len(columns), len(pool))
    if control != TRUE and 2 * len(columns) > len(pool) * (len(pool) - 1):
        toggle = carried(pool[0], columns, carry, TRUE, pool[1:])
        return [*toggle, *flip(onto, control, literal_of(pool[0])), *toggle[::-1]]
    toggle = carried(pool[0], columns[:low], carry, TRUE, pool[1:])
    high = carried(onto, columns[low:], literal_of(pool[0]), control, pool[1:])
    return [*toggle, *high, *toggle[::-1]]


def _split(count: int, spare: int) -> int:
    """The columns whose carries are made again: as few as the lines allow, or else half."""
    if not spare or count < 2:
        raise FullError
    return count // 2 if 2 * count > spare * (spare + 1) else max(1, min(spare, count - spare))


def _on_the_addend(columns: Sequence[Column], carry: int, control: int) -> list[Pins]:
    """Each line of the addend comes to hold its bit plus the carry into it."""
    hosts = columns[: len(columns) - (control == TRUE)]
    lines, bits = [line for line, _ in columns], [bit for _, bit in columns]
    homes = [*(line_of(bit) for _, bit in hosts), *lines[len(hosts) :]]
    mixed = [gate for line, bit in hosts for gate in flip(line, bit)]
    chained = [flip(homes[i], bits[i - 1] if i else carry) for i in range(len(columns))]
    products = [flip(homes[i + 1], bits[i], literal_of(lines[i])) for i in range(len(columns) - 1)]
    gates = [*mixed, *(x for each in [*chained[::-1], *products] for x in each)]
    gates += flip(lines[-1], bits[-1]) if control == TRUE else []
    for i in reversed(range(len(hosts))):
        gates += [*flip(lines[i], control, bits[i]), *(products[i - 1] if i else ())]
    return [*gates, *(x for each in chained[: len(hosts)] for x in each), *mixed]
