"""Fit the templates to real gates.

A template does nothing from whichever gate it is read, and in either direction. Two gates that
fit the start of such a reading fix its letters, and so spell out the rest of the identity.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from revtool.model.bits import members
from revtool.model.gate import Gate
from revtool.passes.templates.identities import TEMPLATES


class Pattern(NamedTuple):
    """One gate of a template."""

    target: str
    controls: tuple[tuple[str, bool], ...]  # a line, and whether it is primed
    sets: tuple[str, ...]


Reading = tuple[Pattern, ...]
_Lines = dict[str, tuple[int, bool]]  # a letter's mask, and whether its line is inverted
_Sets = dict[str, tuple[int, int]]  # a capital's positive and negative controls

MOST_CONTROLS = 64  # of a gate, to try one by one; it may have thousands


def parse_template(text: str) -> Reading:
    patterns = []
    for controls, target in re.findall(r"T\((.*?):(\w)\)", text):
        words = controls.split(",")
        lines = tuple((word[0], word.endswith("'")) for word in words if word.islower())
        patterns.append(Pattern(target, lines, tuple(word for word in words if word.isupper())))
    return tuple(patterns)


@cache
def readings() -> tuple[Reading, ...]:
    templates = [parse_template(text) for text in TEMPLATES.values()]
    return tuple(
        dict.fromkeys(
            _standardise(cycle[start:] + cycle[:start])
            for template in templates
            for cycle in (template, template[::-1])
            for start in range(len(cycle))
        )
    )


def completions(reading: Reading, first: Gate, second: Gate) -> Iterator[tuple[Gate, ...]]:
    """The rest of the reading, for each way to take its first two patterns as these gates."""
    start = ((reading[0], first), (reading[1], second))
    letters = dict.fromkeys(letter for pattern in reading for letter in _letters(pattern))
    for choice in product(*(_lines_for(letter, start) for letter in letters)):
        named = {mask for mask, _ in choice}
        if len(named) < len(letters) or (sets := _bind_sets(start, ~sum(named))) is None:
            continue
        lines = dict(zip(letters, choice, strict=True))
        rest = tuple(_instantiate(pattern, lines, sets) for pattern in reading[2:])
        # Sets that contradict each other only restate that the two gates commute.
        if not any(gate.positive & gate.negative for gate in rest):
            yield rest


def _letters(pattern: Pattern) -> list[str]:
    return [pattern.target, *(letter for letter, _ in pattern.controls)]


def _lines_for(letter: str, start: Sequence[tuple[Pattern, Gate]]) -> list[tuple[int, bool]]:
    """The lines that stand in both gates as the letter does in their patterns."""
    plain = inverted = -1
    for pattern, gate in start:
        if letter == pattern.target:
            plain, inverted = plain & gate.targets, inverted & gate.targets
        elif (letter, False) in pattern.controls:
            plain, inverted = plain & gate.positive, inverted & gate.negative
        elif (letter, True) in pattern.controls:
            plain, inverted = plain & gate.negative, inverted & gate.positive
        else:
            absent = ~(gate.targets | gate.controls)
            plain, inverted = plain & absent, inverted & absent
    if plain < 0:
        return []  # neither gate fixes the letter; another reading starts where one does
    return [
        (1 << line, is_inverted)
        for mask, is_inverted in ((plain, False), (inverted, True))
        for line in islice(members(mask), MOST_CONTROLS)
    ]


def _bind_sets(start: Sequence[tuple[Pattern, Gate]], unnamed: int) -> _Sets | None:
    """Give each set all that its gates have in common. If that does not fit, nothing does."""
    sets: _Sets = {}
    for pattern, gate in start:
        for name in pattern.sets:
            positive, negative = sets.get(name, (unnamed, unnamed))
            sets[name] = (positive & gate.positive, negative & gate.negative)
    for pattern, gate in start:
        if _union(pattern.sets, sets) != (gate.positive & unnamed, gate.negative & unnamed):
            return None
    return sets


def _union(names: Sequence[str], sets: _Sets) -> tuple[int, int]:
    positive = negative = 0
    for name in names:
        more_positive, more_negative = sets.get(name, (0, 0))
        positive, negative = positive | more_positive, negative | more_negative
    return positive, negative


def _instantiate(pattern: Pattern, lines: _Lines, sets: _Sets) -> Gate:
    positive, negative = _union(pattern.sets, sets)
    for letter, primed in pattern.controls:
        mask, inverted = lines[letter]
        if primed == inverted:
            positive |= mask
        else:
            negative |= mask
    return Gate(lines[pattern.target][0], positive, negative)


def _standardise(reading: Reading) -> Reading:
    """Rename and invert lines by first appearance, so that equal readings compare equal."""
    names: dict[str, str] = {}
    inverted: dict[str, bool] = {}

    def rename(letter: str) -> str:
        return names.setdefault(letter, f"line{len(names)}")

    def control(letter: str, primed: bool) -> tuple[str, bool]:
        return rename(letter), primed != inverted.setdefault(letter, primed)

    return tuple(
        Pattern(rename(p.target), tuple(control(*each) for each in p.controls), p.sets)
        for p in reading
    )
