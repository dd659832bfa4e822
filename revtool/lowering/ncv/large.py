"""A gate of three or more controls as V gates and Toffoli gates, on lines that it borrows.

Split the controls into two products A and B, and borrow a line w. As w takes the values w, w + A,
w + A + B and w + B, four V gates of alternating signs add 2AB quarter turns to the target. Each
product is added to w twice, so its ladder of Toffoli gates need not restore what it borrows.

Miller, Wille and Sasanian, "Elementary quantum gate realizations for multiple-control Toffoli
gates", 2011.

Cost: 14 NCV gates for 3 controls, and 12c - 28 for c controls and c - 3 idle lines. With fewer idle
lines, each product borrows the other's controls, which takes up to twice the gates.
"""

from collections.abc import Sequence

from revtool.lowering.turns import V_INVERSE, Turn, V, turn


def first_sizes(controls: int, idle: int) -> list[int]:
    """The sizes worth trying for A: half, and the most whose ladder fits on the idle lines."""
    return sorted({(controls + 1) // 2, max(min(idle + 1, controls - 2), 2)})


def through_v_gates(
    target: int, literals: Sequence[int], idle: Sequence[int], first_size: int
) -> list[Turn]:
    """Positive literals should come first, since a gate with only negative ones costs more."""
    w, *spare = idle
    a = [literals[0], *literals[2 : first_size + 1]]
    b = [literals[1], *literals[first_size + 1 :]]
    adding = []
    for own, other in ((a, b), (b, a)):
        if (rungs := max(len(own) - 2, 0)) <= len(spare):
            adding.append(_ladder(w, own, spare[:rungs]))
            spare = spare[rungs:]
        else:
            borrowed = [*idle[1:], *(literal >> 1 for literal in other)]
            adding.append(through_v_gates(w, own, borrowed, (len(own) + 1) // 2))
    undoing = [[gate._replace(quarters=4 - gate.quarters) for gate in x[::-1]] for x in adding]
    turns = [turn(target, w, quarters) for quarters in (V, V_INVERSE, V, V_INVERSE)]
    return [gate for v, rest in zip(turns, adding + undoing, strict=True) for gate in (v, *rest)]


def _ladder(target: int, literals: Sequence[int], spare: Sequence[int]) -> list[Turn]:
    """Add the product to the target. The spare lines are not restored."""
    if not spare:
        return [Turn(target, frozenset(literals))]
    rung = Turn(target, frozenset([literals[-1], 2 * spare[0]]))
    return [rung, *_ladder(spare[0], literals[:-1], spare[1:]), rung]
