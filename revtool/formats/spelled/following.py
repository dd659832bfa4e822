"""One pass over the steps, for as long as they are Clifford and T gates that can be followed.

A line may be cleared by measuring it between Hadamard gates, as in Gidney, "Halving the cost of
quantum addition" (2018). The outcome m leaves the sign (-1)^(mv) for the line's value v. Each Z
that waits for m adds its product to v, so it is read as a gate onto that line. The value must
end as a constant, or else the measurement has told something about the state.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from revtool.formats.spelled.frame import Frame
from revtool.formats.spelled.record import Record
from revtool.formats.spelled.steps import Action, Step, UnreadableError, Z
from revtool.formats.spelled.words import controlled_phase, word_of
from revtool.model.pins import Pins
from revtool.model.xag import TRUE


class Followed(NamedTuple):
    gates: list[Pins]
    steps: int  # So many steps come to those gates.
    blamed: int | None  # the step from which on the rest is not classical; None if there is no rest


def followed(
    steps: Iterable[Step], constants: Sequence[int | None], gates: int, keeps_signs: bool = False
) -> Followed:
    """`constants` are as for a `Record`, and `gates` is about how many there will be."""
    record = Record(constants, gates, keeps_signs)
    follower, time, done = _Follower(record), record.now, 0
    blamed = None
    with suppress(UnreadableError):
        for step in steps:
            follower.take(step)
            record.phases.step += 1
            if follower.frame.is_classical:
                time, done = record.now, record.phases.step
        follower.finish()
        if record.phases.are_global():
            return Followed(_tidied(record.gates_until(record.now)), record.phases.step, None)
        blamed = min(record.phases.origins.values())
    return Followed(_tidied(record.gates_until(time)), done, max(done, blamed or 0))


class _Follower:
    def __init__(self, record: Record) -> None:
        self._record, self.frame = record, Frame(record)
        self._bits: dict[str | None, int] = {}  # the line that each bit came from
        self._is_reset: dict[int, bool] = {}  # by the lines that are being cleared

    def take(self, step: Step) -> None:
        pins, line = step.pins, step.pins.lines[-1]
        if step.action is Action.RESET and line in self._is_reset:
            self._is_reset[line] = True
        elif step.action is Action.GATE and step.bit is not None:
            self._correct(step)
        else:
            for each in filter(self._is_reset.__contains__, pins.lines):
                self._clear(each)
            if step.action is Action.GATE:
                self._gate(step)
            else:
                self._measure(step, line)

    def finish(self) -> None:
        for line in list(self._is_reset):
            self._clear(line)
        if self.frame.in_x_basis:
            raise UnreadableError

    def _gate(self, step: Step) -> None:
        pins, frame = step.pins, self.frame
        if not step.matrix:
            frame.flip(pins)
        elif self._record.keeps_signs and step.matrix == Z:
            frame.sign(pins)
        elif len(pins.lines) == len(pins.targets):
            before, middle, after = word_of(step.matrix)
            if before:
                frame.phase(pins.lines, before)
            if middle == "h":
                frame.hadamard(*pins.lines)
            elif middle:
                frame.flip(pins)
            if after:
                frame.phase(pins.lines, after)
        elif (eighths := controlled_phase(step.matrix)) == 4:
            frame.sign(pins)
        elif pins.negative:
            raise UnreadableError
        elif eighths:
            frame.phase(pins.lines, eighths)

    def _measure(self, step: Step, line: int) -> None:
        """A reset is a measurement too, whose outcome is dropped."""
        self.frame.settle([line])
        if line in self.frame.in_x_basis:
            self.frame.resolve(line)
            self._bits[step.bit], self._is_reset[line] = line, step.action is Action.RESET
        elif step.action is Action.RESET:
            self._set_to_zero(line)
        else:
            raise UnreadableError

    def _correct(self, step: Step) -> None:
        line, pins = self._bits.get(step.bit), step.pins
        if line is None:
            raise UnreadableError
        if not step.matrix and pins == Pins((line,)) and not self._is_reset[line]:
            self._is_reset[line] = True
            return
        for each in filter(self._is_reset.__contains__, set(pins.lines) - {line}):
            self._clear(each)
        self.frame.settle(pins.lines)
        is_sign = step.matrix and controlled_phase(step.matrix) == 4
        if not is_sign or any(each in self.frame.in_x_basis for each in pins.lines):
            raise UnreadableError
        self._record.append(
            Pins((line,), tuple(sorted(pins.positive + pins.targets)), pins.negative)
        )

    def _clear(self, line: int) -> None:
        if not self._is_reset.pop(line):
            raise UnreadableError
        self._bits = {bit: each for bit, each in self._bits.items() if each != line}
        self.frame.release(line)
        self._set_to_zero(line)

    def _set_to_zero(self, line: int) -> None:
        if self._record.values[line] > TRUE:
            raise UnreadableError
        if self._record.values[line]:
            self._record.append(Pins((line,)))


def _tidied(gates: Iterator[Pins]) -> list[Pins]:
    """Without the pairs of NOT or CNOT gates that only served to spell another gate."""
    kept: list[Pins | None] = []
    latest: dict[int, list[int]] = {}  # for each line, the places of its gates
    for gate in gates:
        stacks = [latest.setdefault(line, []) for line in gate.lines]
        at = stacks[0][-1] if stacks[0] else -1
        if len(stacks) <= 2 and all(x and x[-1] == at for x in stacks) and kept[at] == gate:
            kept[at] = None
            for stack in stacks:
                stack.pop()
        else:
            for stack in stacks:
                stack.append(len(kept))
            kept.append(gate)
    return list(filter(None, kept))
