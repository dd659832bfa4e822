"""From the steps of a file to classical gates.

Clifford and T gates are followed symbolically, at any width. Where that fails, the gates since the
last point at which all was classical are run numerically, until they are a permutation again.
"""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import islice, tee

from revtool.formats.spelled import amplitudes
from revtool.formats.spelled.following import Followed, followed
from revtool.formats.spelled.ladders import with_large_gates
from revtool.formats.spelled.steps import Action, Step, Z, as_gate, built_in, idle
from revtool.formats.syntax import counted
from revtool.model.line import Line
from revtool.model.pins import Pins
from revtool.model.quantum import SPELLED_CCZ

NOT_CLASSICAL = "is not classical, and nothing after it is found to make up for that"


class NotClassicalError(Exception):
    def __init__(self, at: int) -> None:
        self.at = at  # the number of the first step after the longest classical start


def decoded(
    steps: Iterable[Step],
    lines: Sequence[Line],
    size: int,
    most_work: float = amplitudes.WORK,
    keeps_signs: bool = False,
) -> list[Pins]:
    """The classical gates that the steps come to. Raises NotClassicalError.

    `size` is roughly the length of the circuit, and decides whether truth tables fit in memory.

    Only the work lines are taken to start at their constants, unless the gates are classical only
    if the other constant lines do too. If it `keeps_signs`, the gates may include Z gates.
    """
    steps = with_large_gates(steps)
    [source] = tee(_with_ccz_gates(list(steps)) if keeps_signs else steps, 1)
    if all(map(as_gate, copy(source))):
        return [gate for step in source if (gate := as_gate(step))]
    work = tuple(line.constant if line.work else None for line in lines)
    nothing, blamed = (None,) * len(lines), []
    for constants in dict.fromkeys([work, tuple(line.constant for line in lines), nothing]):
        if constants == nothing and not keeps_signs:
            found = _for_all_states(copy(source), len(lines), size, most_work)
        else:
            found = followed(copy(source), constants, size, keeps_signs)
        if found.blamed is None:
            return found.gates
        blamed.append(found.blamed)
    raise NotClassicalError(max(blamed))


def _with_ccz_gates(steps: list[Step]) -> list[Step]:
    """Each CCZ that revtool has spelled out is one gate again. Idle steps keep the numbering."""
    for at in range(len(steps) - len(SPELLED_CCZ) + 1):
        if steps[at].matrix and steps[at].matrix == steps[at + 2].matrix:
            lines = [step.pins.lines[-1] for step in steps[at : at + 3]]
            spelled = (
                step.placed([lines[i] for i in places])
                for name, places in SPELLED_CCZ
                for step in built_in(name, (), len(places)) or ()
            )
            pairs = zip(spelled, steps[at : at + len(SPELLED_CCZ)], strict=True)
            if all(x[:2] == y[:2] and y.is_unitary for x, y in pairs):
                ccz = Step(Pins((lines[2],), tuple(sorted(lines[:2]))), Z)
                steps[at : at + len(SPELLED_CCZ)] = [
                    ccz,
                    *[idle(lines[2])] * (len(SPELLED_CCZ) - 1),
                ]
    return steps


def final_measurements(steps: Sequence[Step]) -> set[int]:
    """The numbers of the measurements whose qubit and whose bit nothing uses afterwards."""
    found, lines, bits = set[int](), set[int](), set[str | None]()
    for at, step in reversed(list(enumerate(steps))):
        if (
            step.action is Action.MEASURE
            and step.pins.lines[0] not in lines
            and step.bit not in bits
        ):
            found.add(at)
        else:
            lines.update(step.pins.lines)
            bits.update([step.bit] * (step.action is Action.GATE and step.bit is not None))
    return found


def dropping(count: int) -> str:
    return f"the final measurement of {counted(count, 'qubit')} is dropped"


def _for_all_states(steps: Iterator[Step], width: int, size: int, most_work: float) -> Followed:
    gates, done = list[Pins](), 0
    while step := next(copy(steps), None):
        if gate := as_gate(step):
            found, count, blamed = Followed([gate], 1, None)
        else:
            found, count, blamed = followed(copy(steps), [None] * width, size)
        gates += found
        done += count
        next(islice(steps, count, count), None)
        if blamed is not None and not as_gate(next(copy(steps))):
            if not (run := amplitudes.first_run(steps, most_work)):
                return Followed(gates, done, done + blamed - count)
            gates += (each.pins for each in run.steps if not each.is_global_phase)
            done += run.length
    return Followed(gates, done, None)
