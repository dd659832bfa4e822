"""Large gates on lines whose values are known, with products kept for the gates that follow.

Two controls are multiplied onto a known line, which then stands for both. Wherever that product is
1 the two controls are known too, and wherever it is 0 the gate does nothing whatever they hold. So
they serve as further known lines, and one is enough to start with. These are the conditionally
clean lines of Khattar and Gidney, "Rise of conditionally clean ancillae", 2024.

Cost: 2k - 3 Toffoli gates for k controls, less two for each that the gate before it shares.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from revtool.lowering.flips import Fanout, Flip, flip


class _Stack(NamedTuple):
    """The controls so far all hold exactly when the `flags` do."""

    flags: tuple[int, ...]
    known: tuple[tuple[int, int], ...]  # a count, rising, and what holds if so many flags do

    def usable(self) -> int:
        """How many of the known lines could take the product of the last two flags."""
        count = len(self.known)
        while count and self.known[count - 1][0] > len(self.flags) - 2:
            count -= 1
        return count

    def multiplied(self) -> tuple["_Stack", Flip]:
        *rest, a, b = self.flags
        count = self.usable()
        taken = self.known[count - 1][1]
        freed = [*(literal for _, literal in self.known[count:]), a, b]
        known = (*self.known[: count - 1], *((len(rest) + 1, literal) for literal in freed))
        return _Stack((*rest, taken ^ 1), known), flip(taken >> 1, a, b)


class _Step(NamedTuple):
    literal: int
    gates: list[Flip]
    stack: _Stack


def on_known_lines(cubes: Sequence[Fanout], known: Sequence[int]) -> Iterator[Flip]:
    """Right wherever the `known` literals hold. No cube has their lines, and all is restored."""
    empty = _Stack((), tuple((0, literal) for literal in reversed(known)))
    steps: list[_Step] = []

    def undo(kept: int) -> Iterator[Flip]:
        while len(steps) > kept:
            yield from reversed(steps.pop().gates)

    for cube, lives in zip(cubes, _lives(cubes), strict=True):
        spoiled = (i for i, step in enumerate(steps) if _is_spoiled(step, cube))
        yield from undo(next(spoiled, len(steps)))
        if len(cube.controls) <= 2:
            yield from cube.around([Flip(cube.targets[0], cube.controls)])
            continue
        missing = cube.controls.difference(step.literal for step in steps)
        order = sorted(missing, key=lambda literal: (-lives[literal], literal))
        for literal in order[:-1]:
            steps.append(_pushed(steps[-1].stack if steps else empty, literal))
            yield from steps[-1].gates
        stack = steps[-1].stack._replace(flags=(*steps[-1].stack.flags, *order[-1:]))
        gates = []
        while len(stack.flags) > 2:
            stack, gate = stack.multiplied()
            gates.append(gate)
        yield from (*gates, *cube.around([flip(cube.targets[0], *stack.flags)]), *gates[::-1])
    yield from undo(0)


def _pushed(stack: _Stack, literal: int) -> _Step:
    """Multiply as long as a line is left for each flag that must be multiplied in the end."""
    stack, gates = stack._replace(flags=(*stack.flags, literal)), []
    while 1 <= len(stack.flags) - 1 <= stack.usable():
        stack, gate = stack.multiplied()
        gates.append(gate)
    return _Step(literal, gates, stack)


def _is_spoiled(step: _Step, cube: Fanout) -> bool:
    if len(cube.controls) > 2:
        return step.literal not in cube.controls
    touched = {*cube.targets, *(literal >> 1 for literal in cube.controls)}
    return step.literal >> 1 in cube.targets or any(x.target in touched for x in step.gates)


def _lives(cubes: Sequence[Fanout]) -> list[dict[int, int]]:
    """For each literal of each large cube, how many in a row have it from there on."""
    lives, later = [], dict[int, int]()
    for targets, controls in reversed(cubes):
        if len(controls) > 2:
            later = {literal: later.get(literal, 0) + 1 for literal in controls}
        else:
            later = {x: count for x, count in later.items() if x >> 1 not in targets}
        lives.append(later)
    return lives[::-1]
