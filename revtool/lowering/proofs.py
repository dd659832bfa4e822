"""The proofs of the lowering's steps. Each raises VerificationError if a step changed the function.

A whole circuit may be too large to compare. So a step either changes one short stretch at a time,
which is compared by simulation or decision diagrams, or is of a kind that one scan can check.

Cost: linear in the gates, besides the comparison of each stretch.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import zip_longest
from operator import and_

from revtool.analysis.equivalence.checks import fault, is_proved
from revtool.lowering.flips import Flip, image, lines_of
from revtool.model.bits import counting_signals, mask_of, ones
from revtool.model.xag import FALSE, Builder, Xag

_SIMULATED_LINES = 18


def are_proved_equal(ours: Sequence[Flip], theirs: Sequence[Flip], width: int) -> bool:
    """The lines from `width` on start at 0. False if the proof gives up."""
    lines = sorted(lines_of([*ours, *theirs]))
    free = [line for line in lines if line < width]
    if len(free) > _SIMULATED_LINES:
        return is_proved(_graph(ours, lines, free), _graph(theirs, lines, free), are_alike=False)
    everywhere, ends = ones(1 << len(free)), []
    for gates in (ours, theirs):
        state = dict.fromkeys(lines, 0) | dict(zip(free, counting_signals(len(free)), strict=True))
        for target, controls in gates:
            signals = (state[x >> 1] ^ everywhere if x & 1 else state[x >> 1] for x in controls)
            state[target] ^= reduce(and_, signals, everywhere)
        ends.append(state)
    if ends[0] != ends[1]:
        raise fault()
    return True


def _graph(gates: Sequence[Flip], lines: Sequence[int], free: Sequence[int]) -> Xag:
    builder = Builder(len(free))
    state = dict.fromkeys(lines, FALSE) | dict(zip(free, builder.inputs, strict=True))
    for target, controls in gates:
        product = builder.all_of(state[x >> 1] ^ x & 1 for x in sorted(controls))
        state[target] = builder.xor(state[target], product)
    return builder.finish(state.values())


def check_runs(runs: Sequence[Sequence[Flip]], gates: Sequence[Flip]) -> None:
    """The runs are the gates in order, and within each run all gates commute."""
    if [gate for run in runs for gate in run] != list(gates):
        raise fault()
    for run in runs:
        written = {gate.target for gate in run}
        if any(x >> 1 in written for gate in run for x in gate.controls):
            raise fault()


def check_sorted(ours: Sequence[Flip], run: Sequence[Flip]) -> None:
    """Gates that commute may come in any order, and two equal ones may be left out."""
    if ours != run:
        missing = Counter(run)
        missing.subtract(ours)
        if any(count < 0 or count % 2 for count in missing.values()):
            raise fault()


def check_moved_nots(ours: Iterable[Flip], theirs: Iterable[Flip]) -> None:
    """The other gates must be the same, and each must see the same values in both circuits."""
    # These are the lines on which the two circuits hold opposite values so far.
    opposite: set[int] = set()

    def without_nots(gates: Iterable[Flip]) -> Iterator[Flip]:
        for gate in gates:
            if gate.controls:
                yield gate
            else:
                opposite.symmetric_difference_update([gate.target])

    for one, other in zip_longest(without_nots(ours), without_nots(theirs)):
        if one is None or other != (one.target, {x ^ (x >> 1 in opposite) for x in one.controls}):
            raise fault()
    if opposite:
        raise fault()


def check_identity(palindromes: Sequence[list[Flip]], width: int) -> None:
    """These circuits, one after another, must change no state.

    A circuit that reads the same backwards changes only the states on which its middle gate fires.
    That gate may lack a control on two lines at most, so it fires on at most four states.
    """
    changed: set[int] = set()
    for gates in palindromes:
        middle, *after = gates[len(gates) // 2 :]
        if gates != gates[::-1] or len(middle.controls) < width - 2:
            raise fault()
        firing = [mask_of(x >> 1 for x in middle.controls if not x & 1)]
        for line in set(range(width)) - {x >> 1 for x in middle.controls}:
            firing += [state | 1 << line for state in firing]
        changed.update(image(state, after) for state in firing)
    whole = [gate for gates in palindromes for gate in gates]
    if any(image(state, whole) != state for state in changed):
        raise fault()
