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


class Cube(NamedTuple):
    """The gates that have the same controls."""

    targets: tuple[int, ...]
    controls: Literals

    def around(self, gates: Iterable[Flip]) -> list[Flip]:
        """Hand what the gates add to the first target on to the others."""
        copies = [flip(line, 2 * self.targets[0]) for line in self.targets[1:]]
        return [*copies, *gates, *reversed(copies)]


def flip(target: int, *literals: int) -> Flip:
    return Flip(target, frozenset(literals))


def lines_of(gates: Iterable[Flip]) -> set[int]:
    return {line for target, controls in gates for line in (target, *(x >> 1 for x in controls))}


def flips_of(gates: Iterable[Pins]) -> Iterator[Flip]:
    """The same permutation, with every NOT gate at the end. There must be no V gate."""
    inverted: set[int] = set()

    def literal(line: int, is_negative: bool = False) -> int:
        return 2 * line + (is_negative != (line in inverted))

    for targets, positive, negative, *_ in (part for gate in gates for part in gate.parts()):
        controls = [*map(literal, positive), *(literal(line, True) for line in negative)]
        if len(targets) == 2:
            a, b = targets
            yield from (flip(a, literal(b)), flip(b, literal(a), *controls), flip(a, literal(b)))
        elif controls:
            yield flip(targets[0], *controls)
        else:
            inverted ^= {targets[0]}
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


def merged(gates: Iterable[Flip]) -> list[Flip]:
    """Without equal neighbours, and with one gate for two that differ in the sign of a control."""
    kept: list[Flip] = []
    for gate in gates:
        while kept and kept[-1].target == gate.target:
            differing = kept[-1].controls ^ gate.controls
            if len(differing) != 2 or min(differing) ^ max(differing) != 1:
                break
            gate = Flip(gate.target, kept.pop().controls - differing)
        if kept and kept[-1] == gate:
            kept.pop()
        else:
            kept.append(gate)
    return kept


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


def cubes_of(run: Iterable[Flip]) -> list[Cube]:
    """For gates that commute, in an order that keeps those with common controls together."""
    targets: dict[Literals, set[int]] = {}
    for gate in run:
        targets.setdefault(gate.controls, set()).symmetric_difference_update([gate.target])
    ordered: list[Cube] = []
    groups = [[Cube(tuple(sorted(lines)), each) for each, lines in targets.items() if lines]]
    while groups:
        if len(group := groups.pop()) < 2:
            ordered += group
        else:
            groups += split(group)[::-1]
    return ordered


def split(cubes: Sequence[Cube]) -> tuple[list[Cube], list[Cube]]:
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
