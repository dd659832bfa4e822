"""The classical gates that have been found, and the value on each line at each time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce

from revtool.formats.spelled.phases import Phases
from revtool.model.algebra import algebra_for
from revtool.model.phase import z_gates
from revtool.model.pins import Pins
from revtool.model.xag import TRUE


class Record:
    """`constants` has the value at which each line is known to start, or None."""

    def __init__(self, constants: Sequence[int | None], gates: int, keeps_signs: bool) -> None:
        self.keeps_signs = keeps_signs  # A change of sign is then a gate, and no phase to cancel.
        self.algebra = algebra_for(constants.count(None), gates)
        self.phases = Phases(self.algebra)
        inputs = iter(self.algebra.inputs)
        self.values = [next(inputs) if each is None else each for each in constants]
        self._starts = list(self.values)
        self._gates: list[list[Pins]] = []  # by time
        self._changes = defaultdict[int, list[tuple[int, int | None]]](list)  # by line
        self._hidden: set[int] = set()

    @property
    def now(self) -> int:
        return len(self._gates) - 1

    def append(self, gate: Pins) -> None:
        self._gates.append([gate])
        change = self.product(gate)
        if len(gate.targets) == 2:
            differing = self.algebra.xor(*(self.values[line] for line in gate.targets))
            change = self.algebra.and_(change, differing)
        for line in gate.targets:
            self.values[line] = self.algebra.xor(self.values[line], change)
            self._note(line)

    def add_sign(self, gate: Pins) -> None:
        """A minus where its controls hold."""
        if self.keeps_signs:
            self._gates.append(list(z_gates(gate.positive, gate.negative)))
        else:
            self.phases.add(self.product(gate), 4)

    def insert(self, time: int, target: int, controls: Sequence[int]) -> None:
        """A gate at an earlier time, onto a line that has been hidden since then."""
        self._gates[time].append(Pins((target,), tuple(sorted(controls))))
        factors = [self.value_at(line, time) or 0 for line in controls]
        self.values[target] = self.algebra.xor(self.values[target], self._all_of(factors))

    def set_hidden(self, line: int, is_hidden: bool) -> None:
        """No inserted gate may read a hidden line, since gates may yet be inserted onto it."""
        (self._hidden.add if is_hidden else self._hidden.discard)(line)
        self._gates.append([])
        self._note(line)

    def value_at(self, line: int, time: int) -> int | None:
        """None if the line was hidden."""
        changes = self._changes[line]
        at = bisect_right(changes, time, key=lambda change: change[0])
        return changes[at - 1][1] if at else self._starts[line]

    def times_of(self, line: int, since: int) -> list[int]:
        """The times after `since` at which the line has changed."""
        changes = self._changes[line]
        return [x for x, _ in changes[bisect_right(changes, since, key=lambda x: x[0]) :]]

    def product(self, gate: Pins) -> int:
        """The value that says whether its controls hold."""
        zeros = (self.values[line] ^ 1 for line in gate.negative)
        return self._all_of([*(self.values[line] for line in gate.positive), *zeros])

    def gates_until(self, time: int) -> Iterator[Pins]:
        return (gate for gates in self._gates[: time + 1] for gate in gates)

    def _all_of(self, factors: Sequence[int]) -> int:
        return reduce(self.phases.product, factors) if factors else TRUE

    def _note(self, line: int) -> None:
        self._changes[line].append((self.now, None if line in self._hidden else self.values[line]))
