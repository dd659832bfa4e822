"""Gates as the lowering sees them: one target, and a set of literals that must all hold.

A literal is twice a line, plus 1 if the line must be 0. NOT gates are folded into the literals on
the way in, and made again on the way out.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from revtool.model.pins import Pins

Literals = frozenset[int]


class Flip(NamedTuple):
    target: int
    controls: Literals = frozenset()

    @property
    def is_large(self) -> bool:
        return len(self.controls) > 2


class Fanout(NamedTuple):
    """The gates that have the same controls."""

    targets: tuple[int, ...]
    controls: Literals

    def around(self, gates: Iterable[Flip]) -> list[Flip]:
        """Hand what the gates add to the first target on to the others."""
        copies = [flip(line, 2 * self.targets[0]) for line in self.targets[1:]]
        return [*copies, *gates, *reversed(copies)]


class Merge(NamedTuple):
    """`gates` can replace the circuit's gates from `start` up to `stop`."""

    start: int
    stop: int
    gates: tuple[Flip, ...]


def flip(target: int, *literals: int) -> Flip:
    return Flip(target, frozenset(literals))


def lines_of(gates: Iterable[Flip]) -> set[int]:
    return {line for target, controls in gates for line in (target, *(x >> 1 for x in controls))}


def image(state: int, gates: Iterable[Flip]) -> int:
    """What the gates make of a state in which bit i is line i."""
    for target, controls in gates:
        state ^= all((state >> (x >> 1) ^ x) & 1 for x in controls) << target
    return state


def flips_of(gates: Iterable[Pins]) -> Iterator[Flip]:
    """A Fredkin gate becomes three. There must be no V gate."""
    for targets, positive, negative, *_ in (part for gate in gates for part in gate.parts()):
        controls = [*(2 * line for line in positive), *(2 * line + 1 for line in negative)]
        if len(targets) == 2:
            a, b = targets
            yield from (flip(a, 2 * b), flip(b, 2 * a, *controls), flip(a, 2 * b))
        else:
            yield flip(targets[0], *controls)


def with_nots_last(gates: Iterable[Flip]) -> Iterator[Flip]:
    """A control changes its sign for each NOT gate that is moved past it."""
    inverted: set[int] = set()
    for target, controls in gates:
        if controls:
            yield Flip(target, frozenset(x ^ (x >> 1 in inverted) for x in controls))
        else:
            inverted ^= {target}
    yield from map(Flip, sorted(inverted))


def with_nots(gates: Iterable[Flip]) -> Iterator[Pins]:
    """With positive controls. A line stays inverted until it is wanted the other way."""
    inverted: set[int] = set()
    for target, controls in gates:
        literals = sorted(controls)
        wrong = [x >> 1 for x in literals if x & 1 != (x >> 1 in inverted)]
        inverted.symmetric_difference_update(wrong if controls else [target])
        yield from (Pins((line,)) for line in wrong)
        if controls:
            yield Pins((target,), tuple(x >> 1 for x in literals))
    yield from (Pins((line,)) for line in sorted(inverted))


def merges(gates: Iterable[Flip]) -> list[Merge]:
    """Equal neighbours cancel, and two that differ in the sign of a control become one gate."""
    kept: list[tuple[int, Flip]] = []  # each with the place of the first gate that it stands for
    found: list[Merge] = []
    for at, gate in enumerate(gates):
        start = at
        while kept and kept[-1][1].target == gate.target:
            differing = kept[-1][1].controls ^ gate.controls
            if len(differing) != 2 or min(differing) ^ max(differing) != 1:
                break
            start, gate = kept.pop()[0], Flip(gate.target, gate.controls - differing)
        cancels = bool(kept) and kept[-1][1] == gate
        if cancels:
            start = kept.pop()[0]
        else:
            kept.append((start, gate))
        if start < at:
            while found and found[-1].start >= start:
                found.pop()
            found.append(Merge(start, at + 1, () if cancels else (gate,)))
    return found


def commuting_runs(gates: Iterable[Flip]) -> Iterator[list[Flip]]:
    """Stretches in which no gate reads a line that another writes."""
    run, read, written = list[Flip](), set[int](), set[int]()
    for gate in gates:
        lines = [literal >> 1 for literal in gate.controls]
        if gate.target in read or not written.isdisjoint(lines):
            yield run
            run, read, written = [], set(), set()
        run.append(gate)
        read.update(lines)
        written.add(gate.target)
    yield run


def cubes_of(run: Iterable[Flip]) -> list[Fanout]:
    """For gates that commute, in an order that keeps those with common controls together."""
    targets: dict[Literals, set[int]] = {}
    for gate in run:
        targets.setdefault(gate.controls, set()).symmetric_difference_update([gate.target])
    ordered: list[Fanout] = []
    groups = [[Fanout(tuple(sorted(lines)), each) for each, lines in targets.items() if lines]]
    while groups:
        if len(group := groups.pop()) < 2:
            ordered += group
        else:
            groups += split(group)[::-1]
    return ordered


def split(cubes: Sequence[Fanout]) -> tuple[list[Fanout], list[Fanout]]:
    """Two or more distinct cubes, by the commonest literal that not all of them have."""
    common = frozenset.intersection(*(cube.controls for cube in cubes))
    literal = commonest([cube.controls - common for cube in cubes])
    return (
        [cube for cube in cubes if literal in cube.controls],
        [cube for cube in cubes if literal not in cube.controls],
    )


def commonest(products: Collection[Literals]) -> int:
    counts = Counter(literal for product in products for literal in product)
    return max(counts, key=lambda literal: (counts[literal], -literal))
