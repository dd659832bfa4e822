"""Toffoli gates as NCV gates, each oriented so that its ends cancel.

A Toffoli gate adds a + b - (a XOR b) quarter turns to its target. That takes three V gates, and two
CNOTs that put the XOR on one control, the pivot. Either control can be the pivot, the gates can run
either way, and V and V+ can change places. Of those eight forms, the one is taken that cancels most
against the gates so far, and leaves most for later gates to cancel. A negative control changes only
signs, so the NOT gates are first moved to the end.

Miller, Wille and Sasanian, "Elementary quantum gate realizations for multiple-control Toffoli
gates", 2011. `large.py` has the gates of more than two controls.

Cost: linear in the gates.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from revtool.analysis.equivalence.checks import fault, prove
from revtool.lowering.flips import Flip
from revtool.lowering.ncv import large
from revtool.lowering.ncv.signals import Signals
from revtool.lowering.proofs import check_moved_nots
from revtool.lowering.turns import NOT, Merging, Turn, renumbered, turn
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines

# A gate that may cancel later counts a little less than the two that cancel now.
_LATER = 1.5

Pair = tuple[int, int]  # the target and the control of an NCV gate


class _Form(NamedTuple):
    """Of a Toffoli gate. Its signs say which way each V gate turns."""

    pivot: int  # literals
    other: int
    sign: int
    opens_with_cnot: bool

    def gates(self, target: int) -> list[Turn]:
        lines = target, self.pivot >> 1, self.other >> 1
        shape = _shape(self.pivot & 1, self.other & 1, self.sign, self.opens_with_cnot)
        return [turn(lines[a], lines[b], quarters) for a, b, quarters in shape]


def mapped(gates: Sequence[Flip], width: int, garbage: frozenset[int]) -> list[Turn]:
    """The same permutation. CNOTs onto `garbage` are put last, where they can be dropped.

    A gate of more than two controls must leave a line idle.
    """
    ways = [_with_nots(gates, are_moved=True)]
    if len(ways[0]) > len(staying := _with_nots(gates, are_moved=False)):
        ways.append(staying)
    return min((_oriented([Turn(*x) for x in way], width, garbage) for way in ways), key=len)


def _is_negative(gate: Flip | Turn) -> bool:
    """Whether it is a small gate with only negative controls, which is cheapest with a NOT gate."""
    return 0 < len(gate.controls) <= 2 and all(literal & 1 for literal in gate.controls)


def _with_nots(gates: Sequence[Flip], are_moved: bool) -> list[Flip]:
    """Each negative gate is followed by a NOT gate. All other NOT gates may be moved to the end."""
    inverted, found = set[int](), list[Flip]()
    for target, controls in gates:
        gate = Flip(target, frozenset(x ^ (x >> 1 in inverted) for x in controls))
        if controls:
            found += [gate, Flip(target)] if _is_negative(gate) else [gate]
        if _is_negative(gate) or not controls:
            if are_moved:
                inverted ^= {target}
            else:
                found.append(Flip(target))
    found += map(Flip, sorted(inverted))
    check_moved_nots(found, gates)
    return found


def _oriented(gates: Sequence[Turn], width: int, garbage: frozenset[int]) -> list[Turn]:
    done, ahead = Merging(), zip(gates, _wanted_later(gates, garbage), strict=True)
    for gate, wanted in ahead:
        if len(gate.controls) > 2:
            new = _on_idle_lines(gate, width)
        elif len(gate.controls) == 2:
            new = _best_form(gate, done, wanted).gates(gate.target)
        else:
            new = [turn(gate.target, gate.control, gate.quarters)]
        if _is_negative(gate):
            next(ahead)  # The new gates include the NOT gate that follows.
        for each in new:
            done.add(each)
    return list(done)


def _on_idle_lines(gate: Turn, width: int) -> list[Turn]:
    literals = sorted(gate.controls, key=lambda literal: (literal & 1, literal))
    own = [gate.target, *(literal >> 1 for literal in literals)]
    idle = list(islice((x for x in range(width) if x not in own), max(len(literals) - 3, 1)))
    shape = _large_shape(len(literals), sum(literal & 1 for literal in literals), len(idle))
    return renumbered(shape, [*own, *idle])


@cache
def _large_shape(controls: int, negative: int, idle: int) -> list[Turn]:
    """Proved, on the target, the positive controls, the negative ones and the idle lines."""
    width, ways = 1 + controls + idle, []
    literals = [2 * line + (line > controls - negative) for line in range(1, controls + 1)]
    for size in large.first_sizes(controls, idle):
        gates = []
        for gate in large.through_v_gates(0, literals, range(controls + 1, width), size):
            gates += [gate, *[turn(gate.target, -1)] * 2 * _is_negative(gate)]
        ways.append(_oriented(gates, width, frozenset()))
    best, frame = min(ways, key=len), Circuit(unnamed_lines(width), ())
    ours = frame.with_gates(gate.pins().gate() for gate in best)
    whole = Gate.toffoli(range(1, controls + 1), 0, [x >> 1 for x in literals if x & 1])
    if not prove(ours, frame.with_gates([whole])).proved:
        raise fault()
    return best


def _ends(gate: Turn) -> list[Pair]:
    """The NCV gates that can stand at either end of it."""
    lines = sorted(literal >> 1 for literal in gate.controls if len(gate.controls) <= 2)
    among_controls = [(a, b) for a in lines for b in lines if a != b]
    return [*((gate.target, line) for line in lines), *among_controls]


def _wanted_later(gates: Sequence[Turn], garbage: frozenset[int]) -> list[list[Pair]]:
    """For each gate, those of its ends that a later gate could cancel, or the garbage absorb."""
    found, never = [], len(gates)
    read, written = (defaultdict[int, int](lambda: never) for _ in "rw")
    offered: dict[Pair, int] = {}
    for at in reversed(range(len(gates))):
        ends = _ends(gate := gates[at])
        found.append(
            [
                (target, control)
                for target, control in ends
                if offered.get((target, control), never + 1) <= min(read[target], written[control])
                or (target != gate.target and target in garbage and read[target] == never)
            ]
        )
        offered |= dict.fromkeys(ends, at)
        written[gate.target] = at
        read |= dict.fromkeys((literal >> 1 for literal in gate.controls), at)
    return found[::-1]


def _best_form(gate: Turn, done: Merging, wanted: Sequence[Pair]) -> _Form:
    waiting = {pair: done.waiting(turn(*pair)) for pair in _ends(gate)}

    def saved(pair: Pair, quarters: int) -> int:
        return 0 if not waiting[pair] else 1 if (waiting[pair] + quarters) % 4 else 2

    def gain(form: _Form) -> float:
        lines = gate.target, form.pivot >> 1, form.other >> 1
        shape = _shape(form.pivot & 1, form.other & 1, form.sign, form.opens_with_cnot)
        first, last, free = (((lines[a], lines[b]), k) for a, b, k in (shape[0], *shape[3:]))
        later = (last[0] in wanted) + (free[0] in wanted and saved(*free) < 2)
        return saved(*first) + saved(*free) + _LATER * later

    return max(_forms(gate), key=gain)


def _forms(gate: Turn) -> Iterator[_Form]:
    a, b = sorted(gate.controls)
    for opens_with_cnot, pair, sign in product((False, True), [(b, a), (a, b)], (1, -1)):
        yield _Form(*pair, sign, opens_with_cnot)


@cache
def _shape(
    is_pivot_negative: int, is_other_negative: int, sign: int, opens_with_cnot: bool
) -> list[tuple[int, int, int]]:
    """Proved, on the target, the pivot and the other control. The last gate commutes with the rest.

    With two negative controls, it includes a NOT gate on the target.
    """
    target, pivot, other = range(3)
    if is_pivot_negative and is_other_negative:
        by_pivot = by_other = by_sum = sign
    else:
        by_pivot, by_other = sign * (-1) ** is_pivot_negative, sign * (-1) ** is_other_negative
        by_sum = -sign * (-1) ** (is_pivot_negative + is_other_negative)
    cnot = pivot, other, NOT
    core = [(target, pivot, by_pivot), cnot, (target, pivot, by_sum), cnot]
    shape = [*core[:: -1 if opens_with_cnot else 1], (target, other, by_other)]

    ours, theirs = Signals(3), Signals(3)
    literals = frozenset([2 * pivot + is_pivot_negative, 2 * other + is_other_negative])
    theirs.apply(Turn(target, literals))
    if is_pivot_negative and is_other_negative:
        theirs.apply(turn(target, -1))
    if not all(ours.apply(turn(*each)) for each in shape) or ours.state != theirs.state:
        raise fault()
    return shape
