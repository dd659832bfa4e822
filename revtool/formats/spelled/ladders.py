"""Find the large gates that revtool has written as ladders, which cannot be followed stepwise."""

from collections.abc import Iterable, Iterator
from copy import copy
from functools import cache
from itertools import chain, islice, tee

from revtool.formats.spelled.steps import Step, built_in, idle
from revtool.model.ladder import CONTROLS, ladder
from revtool.model.pins import Pins

_OPENING = 5  # All ladders begin with so many gates alike.


@cache
def steps_of(controls: int) -> list[Step]:
    spelled = ((built_in(name, (), len(lines)), lines) for name, lines, _ in ladder(controls))
    return [step.placed(lines) for steps, lines in spelled for step in steps or ()]


def with_large_gates(steps: Iterable[Step]) -> Iterator[Step]:
    """Each ladder is one gate again. Idle steps keep the numbering."""
    [rest], opening = tee(steps, 1), steps_of(CONTROLS[0])[:_OPENING]
    for step in rest:
        may_open = step.matrix == opening[0].matrix and _lines(opening, step, rest)
        for controls in CONTROLS if may_open else ():
            if lines := _lines(own := steps_of(controls), step, rest):
                yield Step(
                    Pins((lines[controls],), tuple(sorted(lines[i] for i in range(controls))))
                )
                for _ in islice(rest, len(own) - 1):
                    yield idle(lines[controls])
                break
        else:
            yield step


def _lines(pattern: list[Step], first: Step, rest: Iterator[Step]) -> dict[int, int] | None:
    """The line that stands for each of the pattern's, if the steps begin with the pattern."""
    lines, ahead = dict[int, int](), chain([first], copy(rest))
    for wanted in pattern:
        step = next(ahead, None)
        if not (step and step.is_unitary and step.matrix == wanted.matrix):
            return None
        pairs = zip(wanted.pins.lines, step.pins.lines, strict=False)
        if step.pins.shape != wanted.pins.shape or any(
            lines.setdefault(a, b) != b for a, b in pairs
        ):
            return None
    return lines if len(set(lines.values())) == len(lines) else None
