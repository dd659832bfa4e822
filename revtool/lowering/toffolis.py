"""A gate of many controls as Toffoli gates, on lines that it borrows and leaves as they were.

With k - 2 lines to borrow, k controls take 4k - 8 Toffoli gates. With one, the gate splits in two
halves that each borrow the other's lines. These are lemmas 7.2 and 7.3 of Barenco et al.,
"Elementary gates for quantum computation", 1995. Each pattern is proved before it is first used.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from revtool.analysis.equivalence import prove
from revtool.model.circuit import Circuit, unnamed_lines
from revtool.model.errors import LimitError
from revtool.model.pins import Pins, pins_of, stored


def lowered(circuit: Circuit) -> Circuit:
    """Its gates have positive controls only, and those with over two leave a line untouched."""
    width = len(circuit.lines)
    return circuit.with_gates(stored(_lowered(pins_of(circuit.gates), width), width))


def _lowered(gates: Iterable[Pins], width: int) -> Iterator[Pins]:
    for gate in gates:
        if (controls := len(gate.positive)) <= 2:
            yield gate
            continue
        touched = set(gate.lines)
        spare = islice((line for line in range(width) if line not in touched), controls - 2)
        lines = [*gate.lines, *spare]
        for target, pair, *_ in _pattern(controls, len(lines)):
            yield Pins((lines[target[0]],), tuple(sorted(lines[i] for i in pair)))


@cache
def _pattern(controls: int, width: int) -> list[Pins]:
    """For the controls on the first lines and the target on the next."""
    gates = list(_spelled(range(controls), controls, range(controls + 1, width)))
    whole = Pins((controls,), tuple(range(controls)))
    ours, theirs = (Circuit(unnamed_lines(width), stored(x, width)) for x in (gates, [whole]))
    if not prove(ours, theirs).proved:
        raise LimitError(f"a gate of {controls} controls could not be lowered; give more lines")
    return gates


def _spelled(controls: Sequence[int], target: int, spare: Sequence[int]) -> Iterator[Pins]:
    if len(controls) <= 2:
        yield Pins((target,), tuple(sorted(controls)))
    elif len(spare) >= len(controls) - 2:
        steps = [*spare[: len(controls) - 2], target]
        pairs = [controls[:2], *zip(controls[2:], steps, strict=False)]
        ladder = [Pins((x,), tuple(sorted(pair))) for x, pair in zip(steps, pairs, strict=True)]
        for rungs in (ladder, ladder[:-1]):
            yield from (*rungs[:0:-1], *rungs)
    else:
        half = (len(controls) + 1) // 2
        first, second = controls[:half], controls[half:]
        for _ in range(2):
            yield from _spelled(first, spare[0], [*second, target])
            yield from _spelled([*second, spare[0]], target, first)
