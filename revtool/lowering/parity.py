"""Gates that touch every line, where no line may be added.

Such a gate exchanges two states, so it is an odd permutation, which smaller gates cannot make. Two
of them are even, though. The first is carried along, as the two states that it exchanges, until the
second comes. A few gates then bring all four states onto one square, which a gate with one control
fewer turns over. The idea is that of Shende et al., "Synthesis of reversible logic circuits", 2003.

Cost: a few CNOTs for each line, two Toffoli gates and one large gate, or twice that, for each pair.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from revtool.analysis.equivalence.checks import fault
from revtool.lowering.flips import Flip, flip, image
from revtool.model.bits import mask_of, members


class Pair(NamedTuple):
    """The places of two gates that touch every line, and what takes the place of the second."""

    first: int
    second: int
    exchanges: list[list[Flip]]  # each reads the same backwards


def paired_full_gates(gates: Iterable[Flip], width: int) -> Iterator[Pair]:
    """The gates that touch every line must be even in number, and the lines four or more."""
    waiting, places = list[int](), list[int]()
    for at, gate in enumerate(gates):
        if len(gate.controls) < width - 1:
            waiting = [image(state, [gate]) for state in waiting]
            continue
        state = mask_of(literal >> 1 for literal in gate.controls if not literal & 1)
        waiting += [state, state | 1 << gate.target]
        places.append(at)
        if len(places) == 2:
            yield Pair(places[0], at, _exchanges(waiting, width))
            waiting, places = [], []
    if waiting:
        raise fault()


def _exchanges(states: Sequence[int], width: int) -> list[list[Flip]]:
    """Exchange the first two states, and then the last two, which may be among them."""
    if len(set(states)) == 2:
        return []
    if len(set(states)) == 4:
        return [_exchanging(states, width)]
    others = [state for state in range(5) if state not in states][:2]
    return [_exchanging([*states[:2], *others], width), _exchanging([*others, *states[2:]], width)]


def _exchanging(states: Sequence[int], width: int) -> list[Flip]:
    """Exchange the first two of four distinct states, and also the last two."""
    gates, sides = [Flip(line) for line in members(states[0])], list[int]()
    for state in states[1:]:
        moved = image(state, gates)
        if line_mask := moved & ~mask_of(sides):
            sides.append(next(members(line_mask)))
            others = moved ^ (1 << sides[-1]) ^ mask_of(sides[:2]) * (len(sides) == 3)
            gates += [flip(line, 2 * sides[-1]) for line in members(others)]
    a, b, *extra = sides
    gates += [flip(line, 2 * a, 2 * b) for line in extra]
    turn = flip(a, *(2 * line + 1 for line in range(width) if line not in (a, b)))
    return [*gates, turn, *reversed(gates)]
