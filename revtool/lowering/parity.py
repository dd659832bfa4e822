"""Gates that touch every line, where no line may be added.

Such a gate exchanges two states, so it is an odd permutation, which smaller gates cannot make. Two
of them are even, though. The first is carried along, as the two states that it exchanges, until the
second comes. A few gates then bring all four states onto one square, which a gate with one control
fewer turns over. The idea is that of Shende et al., "Synthesis of reversible logic circuits", 2003.

Cost: a few CNOTs for each line, two Toffoli gates and one large gate, or twice that, for each pair.
"""

from collections.abc import Iterable, Iterator, Sequence

from revtool.analysis.equivalence import fault
from revtool.lowering.flips import Flip, flip
from revtool.model.bits import mask_of, members


def without_full_gates(gates: Iterable[Flip], width: int) -> Iterator[Flip]:
    """They must be even in number, on four lines or more."""
    waiting: list[int] = []
    for gate in gates:
        if len(gate.controls) < width - 1:
            waiting = [_image(state, [gate]) for state in waiting]
            yield gate
            continue
        state = mask_of(literal >> 1 for literal in gate.controls if not literal & 1)
        waiting += [state, state | 1 << gate.target]
        if len(waiting) == 4:
            if len(set(waiting)) == 4:
                yield from _exchanging(waiting, width)
            elif len(set(waiting)) == 3:
                others = [state for state in range(5) if state not in waiting][:2]
                yield from _exchanging([*waiting[:2], *others], width)
                yield from _exchanging([*others, *waiting[2:]], width)
            waiting = []
    if waiting:
        raise fault()


def _exchanging(states: Sequence[int], width: int) -> list[Flip]:
    """Exchange the first two of four distinct states, and also the last two."""
    gates, sides = [Flip(line) for line in members(states[0])], list[int]()
    for state in states[1:]:
        image = _image(state, gates)
        if line_mask := image & ~mask_of(sides):
            sides.append(next(members(line_mask)))
            others = image ^ (1 << sides[-1]) ^ mask_of(sides[:2]) * (len(sides) == 3)
            gates += [flip(line, 2 * sides[-1]) for line in members(others)]
    a, b, *extra = sides
    gates += [flip(line, 2 * a, 2 * b) for line in extra]
    if [_image(state, gates) for state in states] != [0, 1 << a, 1 << b, 1 << a | 1 << b]:
        raise fault()
    turn = flip(a, *(2 * line + 1 for line in range(width) if line not in (a, b)))
    return [*gates, turn, *reversed(gates)]


def _image(state: int, gates: Iterable[Flip]) -> int:
    for target, controls in gates:
        state ^= all((state >> (x >> 1) ^ x) & 1 for x in controls) << target
    return state
