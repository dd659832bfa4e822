"""Follow Clifford and T gates on all basis states at once, and find the classical gates in them.

A line is in the X basis from one Hadamard gate on it to the next, as c is in `H c; Z a b c; H c`.
The state is kept as three layers: classical gates; a Hadamard gate, and then phases, on each line
in the X basis; and last the pending CNOT and NOT gates, which mix such lines with others.
Each new gate is moved down into the layer where it belongs. If in the end only the first layer is
left, and the phase is the same for all states, the gates are proved classical. This is a sum over
paths (Amy, "Towards large-scale functional verification of universal quantum circuits", QPL 2018)
in which no two variables may meet in a phase.

Cost: about linear in the gates.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations

from revtool.formats.spelled.record import Record
from revtool.formats.spelled.steps import UnreadableError
from revtool.formats.spelled.turns import Turns
from revtool.model.pins import Pins

_HIGH = -1  # a line that is always 1, so that a NOT is a CNOT like any other


class Frame:
    def __init__(self, record: Record) -> None:
        self._record = record
        self.in_x_basis: dict[int, Turns] = {}
        # A line that pending gates have changed holds the sum of these lines of the layers below.
        self._rows: dict[int, set[int]] = {}
        self._readers = defaultdict[int, set[int]](set)  # for each line, the rows that have it

    @property
    def is_classical(self) -> bool:
        return not (self.in_x_basis or self._rows or self._record.phases.terms)

    def hadamard(self, line: int) -> None:
        self.settle([line])
        if line not in self.in_x_basis:
            self.in_x_basis[line] = Turns(self._record, line)
        elif (left := self.in_x_basis[line].make_gates()) == 2:  # H S H is S* H S*, but for a phase
            self._record.phases.add(self._record.values[line], -2)
            self.in_x_basis[line].add((), False, -2)
        elif left:
            raise UnreadableError
        else:
            self.release(line)

    def release(self, line: int) -> None:
        """Take a line as classical again."""
        del self.in_x_basis[line]
        self._record.set_hidden(line, False)
        if not self.in_x_basis:
            self.settle(list(self._rows))

    def phase(self, lines: Sequence[int], eighths: int) -> None:
        """On the states in which these lines are all 1."""
        if eighths % (1 << len(lines) - 1):
            raise UnreadableError
        for size in range(1, len(lines) + 1):
            share = (eighths >> len(lines) - 1) * (1 if size % 2 else -1)
            for subset in combinations(lines, size):
                self._phase_on_sum(reduce(set.symmetric_difference, map(self._row, subset)), share)

    def flip(self, gate: Pins) -> None:
        """A classical gate."""
        if not any(self._is_mixed(line) or line in self.in_x_basis for line in gate.lines):
            self._record.append(gate)
        elif len(gate.targets) == 2:
            a, b = gate.targets
            middle = gate._replace(targets=(b,), positive=(*gate.positive, a))
            for part in (Pins((a,), (b,)), middle, Pins((a,), (b,))):
                self.flip(part)
        elif len(gate.lines) <= 2 and not self._joins_idle_lines(gate):
            [target], controls = gate.targets, (*gate.positive, *gate.negative)
            added = {_HIGH} if not gate.positive else set()
            self._add_to_row(
                target, reduce(set.symmetric_difference, map(self._row, controls), added)
            )
        else:
            self.settle(gate.lines)
            self._flip_below(gate)

    def sign(self, gate: Pins) -> None:
        """A Z gate with controls."""
        if len(gate.lines) <= 3 and not gate.negative and any(map(self._is_mixed, gate.lines)):
            self.phase(gate.lines, 4)
        else:
            self.settle(gate.lines)
            self._conjugated(gate, [line for line in gate.lines if line in self.in_x_basis])

    def settle(self, lines: Iterable[int]) -> None:
        """Move the pending gates that involve these lines down, by Gauss-Jordan elimination."""
        waiting, sources = self._joined(lines), dict[int, int]()
        taken = {_HIGH}
        while waiting:
            line = next((x for x in waiting if x in self._row(x) and x not in taken), None)
            waiting.pop(line := next(iter(waiting)) if line is None else line)
            row = sorted(self._row(line))
            pivot = max(set(row) - taken, key=lambda x: (x in self.in_x_basis, x == line, x))
            for other in (each for each in row if each != pivot):
                self._move_down(other, pivot)
            taken.add(pivot)
            sources[line] = pivot
        while sources:
            line, source = sources.popitem()
            if source != line:
                sources[next(x for x in self._readers[line] if x != line)] = source
                self._swap_down(line, source)

    def resolve(self, line: int) -> None:
        """Bring the classical value of a line in the X basis up to date."""
        if line in self.in_x_basis and self.in_x_basis[line].make_gates():
            raise UnreadableError

    def _flip_below(self, gate: Pins) -> None:
        """Between Hadamard gates, a control acts as a target, and a target as a control."""
        flipped = [
            line for line in gate.lines if (line in self.in_x_basis) != (line in gate.targets)
        ]
        self._conjugated(gate, flipped)

    def _conjugated(self, gate: Pins, flipped: Sequence[int]) -> None:
        """Record the gate as a NOT on the one line in `flipped`, or as a sign if there is none."""
        if len(flipped) > 1 or any(line in self.in_x_basis for line in gate.negative):
            raise UnreadableError
        controls = sorted({*gate.positive, *gate.targets}.difference(flipped))
        for line in controls:
            self.resolve(line)
        found = Pins(tuple(flipped), tuple(controls), gate.negative)
        if flipped:
            self._record.append(found)
        else:
            self._record.add_sign(found)
        for line in controls:  # No gate may be inserted before this one, which reads the line.
            self.resolve(line)

    def _phase_on_sum(self, row: set[int], eighths: int) -> None:
        record, lines = self._record, sorted(row - {_HIGH})
        in_x_basis = [line for line in lines if line in self.in_x_basis]
        if len(in_x_basis) > 1 and eighths % 4:
            raise UnreadableError
        others = [line for line in lines if line not in self.in_x_basis]
        if in_x_basis:
            self.in_x_basis[in_x_basis[0]].add(others, _HIGH in row, eighths)
        else:
            value = reduce(record.algebra.xor, (record.values[line] for line in others), 0)
            record.phases.add(value ^ (_HIGH in row), eighths)
        for line in in_x_basis[1:]:
            self.in_x_basis[line].add((), False, eighths)

    def _move_down(self, control: int, target: int) -> None:
        """Take a CNOT off the start of the pending gates."""
        if control in self.in_x_basis and target not in self.in_x_basis:
            raise UnreadableError
        self._flip_below(Pins((target,), () if control == _HIGH else (control,)))
        for line in self._holders(target):
            self._add_to_row(line, {control})

    def _swap_down(self, a: int, b: int) -> None:
        for line in (a, b):
            self.resolve(line)
        in_x_basis = [x for x, other in ((a, b), (b, a)) if self.in_x_basis.pop(other, None)]
        self._record.append(Pins(tuple(sorted((a, b)))))
        for line in (a, b):
            self._record.set_hidden(line, False)
        self.in_x_basis.update((line, Turns(self._record, line)) for line in in_x_basis)
        for line in self._holders(a) ^ self._holders(b):
            self._add_to_row(line, {a, b})

    def _joined(self, lines: Iterable[int]) -> dict[int, None]:
        """The lines that pending gates connect with these."""
        found: dict[int, None] = {}
        waiting = [line for line in lines if self._is_mixed(line)]
        while waiting:
            if (line := waiting.pop()) != _HIGH and line not in found:
                found[line] = None
                waiting += sorted(self._row(line) | self._readers[line])
        return found

    def _joins_idle_lines(self, gate: Pins) -> bool:
        """A CNOT between two lines in the X basis, with no phase yet, is part of no other gate."""
        are_idle = (x in self.in_x_basis and self.in_x_basis[x].is_idle for x in gate.lines)
        return bool(gate.positive) and all(are_idle) and not any(map(self._is_mixed, gate.lines))

    def _is_mixed(self, line: int) -> bool:
        return line in self._rows or bool(self._readers.get(line))

    def _row(self, line: int) -> set[int]:
        return self._rows.get(line) or {line}

    def _holders(self, line: int) -> set[int]:
        return self._readers[line] | ({line} if line not in self._rows else set())

    def _add_to_row(self, line: int, added: set[int]) -> None:
        row = self._row(line) ^ added
        for other in self._rows.pop(line, ()):
            self._readers[other].remove(line)
        if row != {line}:
            self._rows[line] = row
            for other in row:
                self._readers[other].add(line)
