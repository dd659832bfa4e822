"""Lines on which values are kept as sums.

A value need not be on a line of its own: it is enough that some lines add up to it. So an XOR costs
nothing until a gate must read it. CNOTs then gather it on one of those lines, and every other value
that involves that line is written anew. They are undone only where that is the cheaper way.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.network.stages import ONE, Form, Product, form_of

_HIGH = -1  # a line that is always 1, so that a NOT is a CNOT like any other
_MOST_SHARERS = 12  # If more values than this involve a line, its exact cost is not worked out.


class Frame(NamedTuple):
    """The lines that may be used."""

    inputs: Sequence[int]
    constants: Sequence[tuple[int, int]]  # those among the given lines, with their values
    width: int  # the given lines, and after them more that start at 0
    ends: Sequence[int] | None  # the line for each output, if that is fixed
    reserved: int = 0  # lines after the given ones, which hold no value and are only added to


class Negatives(Enum):
    """How many of a gate's controls may be negative."""

    NONE = auto()
    NOT_ALL = auto()
    ALL = auto()


class Style(NamedTuple):
    negatives: Negatives
    copies: bool = False  # a sum may take a new line, where that saves CNOTs
    restores: bool = False  # always undo, so that each value stays on its own line
    is_plain: bool = False  # each finished sum takes a line, as in a gate-by-gate translation


class Placement(NamedTuple):
    gates: list[Pins]
    ends: list[int]
    width: int


class LineAllocator:
    def __init__(self, frame: Frame, style: Style) -> None:
        self.gates: list[Pins] = []
        self._frame, self._style = frame, style
        self._free = list(reversed(frame.constants))
        self._width = len(frame.inputs) + len(frame.constants) + frame.reserved
        if self._width > frame.width:
            raise FullError
        self._lines: defaultdict[int, set[int]] = defaultdict(set)  # by value
        self.values: defaultdict[int, set[int]] = defaultdict(set)  # by line
        for node, line in enumerate([_HIGH, *frame.inputs]):
            self._toggle(node, [line])

    def add(self, node: int, form: Iterable[int]) -> None:
        for other in form:
            self._toggle(node, tuple(self._lines[other]))

    def forget(self, node: int) -> Collection[int]:
        """The result is the lines that it involved."""
        lines = self._lines.pop(node, set())
        for line in lines:
            self.values[line].remove(node)
        return lines

    def is_constant(self, node: int) -> bool:
        return self._lines[node] <= {_HIGH}

    def own_line(self, node: int) -> int | None:
        """One that no other value involves, so that a gate onto it changes just this one."""
        lines = (line for line in self._lines[node] if line != _HIGH)
        return next((line for line in lines if len(self.values[line]) == 1), None)

    def new_line(self, node: int) -> int:
        """Give the value a line of its own."""
        if self._free:
            line, start = self._free.pop()
        elif self._width < self._frame.width:
            line, start, self._width = self._width, 0, self._width + 1
        else:
            raise FullError
        self._toggle(node, [line, *[_HIGH] * start])
        return line

    def release(self, node: int, line: int) -> None:
        """Take back the line of a value that has become 0."""
        self.gather(node, line)
        self._free.append((line, int(_HIGH in self.forget(node))))

    def gather(self, node: int, target: int) -> list[int]:
        """Leave the value, or its complement, on one of its lines. Gives the others."""
        others = sorted(self._lines[node] - {target, _HIGH})
        for line in others:
            self._cnot(line, target)
        return others

    def settle(self, node: int) -> None:
        """Leave the value on one line, and every other value as it is."""
        if len(self._lines[node] - {_HIGH}) > 1:
            line = self.own_line(node)
            self.gather(node, self.new_line(node) if line is None else line)

    def copy(self, node: int, onto: Sequence[int]) -> None:
        """Add a value to reserved lines."""
        for line in sorted(self._lines[node]):
            self.gates += (Pins((x,), () if line == _HIGH else (line,)) for x in onto)

    def multiply(
        self, node: int, product: Product, last_uses: Iterable[int] = (), onto: Sequence[int] = ()
    ) -> list[int]:
        """Add a product to a value, or to reserved lines. Gives the lines of the values used up."""
        factors = range(-len(product), 0)  # numbers that no node has
        for factor, form in zip(factors, product, strict=True):
            self.add(factor, form)
        freed = [line for other in last_uses for line in self.forget(other)]
        held: dict[int, bool] = {}  # for each line, whether it is a negative control
        undo: list[tuple[int, int]] = []
        for factor, form in zip(factors, product, strict=True):
            if rest := {line for line in self._lines[factor] if line not in held} - {_HIGH}:
                line = self._hold(factor, rest, form, undo)
                held[line] = _HIGH in self._lines[factor]
            elif not sum(not held.get(line, False) for line in self._lines[factor]) % 2:
                break  # the factor is 0 wherever the earlier ones are 1
        else:
            self._toffoli(node, held, onto)
        for factor in factors:
            self.forget(factor)
        for control, target in reversed(undo):
            self._cnot(control, target)
        return freed

    def finish(self, outputs: Sequence[int]) -> Placement:
        """Put each output on a line. No other value is wanted after this."""
        nodes = range(-len(outputs), 0)
        for node, literal in zip(nodes, outputs, strict=True):
            self.add(node, form_of(literal))
        for node in [node for node in self._lines if node > ONE]:
            self.forget(node)
        taken: dict[int, None] = {}
        for j, node in enumerate(nodes):
            rest = {line for line in self._lines[node] if line not in taken} - {_HIGH}
            line = self._cheapest(node, rest)[1] if rest else self.new_line(node)
            if self._frame.ends is not None:
                line = self._reach(node, line, self._frame.ends[j])
            self.gather(node, line)
            if _HIGH in self._lines[node]:
                self._cnot(_HIGH, line)
            self.forget(node)
            taken[line] = None
        return Placement(self.gates, list(taken), self._width)

    def straighten(self) -> None:
        """Take back each NOT gate. Only the inputs may be left, each on its own line."""
        inputs = enumerate(self._frame.inputs, 1)
        inverted = [line for node, line in inputs if _HIGH in self._lines[node]]
        self.gates += (Pins((line,)) for line in inverted + [x for x, one in self._free if one])

    def _reach(self, node: int, line: int, end: int) -> int:
        """Make the value involve the line that it must end on."""
        if spare := [each for each in self._free if each[0] == end]:
            self._free.remove(spare[0])
            self._free.append(spare[0])
            self.new_line(node)
        elif end not in self._lines[node]:
            self._cnot(end, line)
        return end

    def _hold(self, factor: int, choices: set[int], form: Form, undo: list[tuple[int, int]]) -> int:
        """Gather a factor on one of these lines, or on a new one."""
        if not (cnots := len(self._lines[factor] - {_HIGH}) - 1):
            return next(iter(choices))
        harm, line = self._cheapest(factor, choices)
        if harm > 1 and self._style.copies:
            self.gather(factor, line := self.new_line(factor))
            for node in filter(self._lines.__contains__, form - {ONE}):  # it has just one
                self.forget(node)
                self.add(node, [factor, *form & {ONE}])
            return line
        others = self.gather(factor, line)
        if harm > cnots or self._style.restores:
            undo += [(other, line) for other in others]
        return line

    def _cheapest(self, node: int, choices: Iterable[int]) -> tuple[int, int]:
        """How many lines the other values gain at least by its gathering, and on which line."""
        lines = self._lines[node] - {_HIGH}

        def harm(line: int) -> int:
            if len(others := self.values[line]) > _MOST_SHARERS:
                return len(others) * len(lines)
            shared = (len(self._lines[other] & lines) for other in others if other != node)
            return sum(len(lines) + 1 - 2 * count for count in shared)

        return min((harm(line), line) for line in choices)

    def _toffoli(self, node: int, held: dict[int, bool], onto: Sequence[int]) -> None:
        negative = sorted(line for line in held if held[line])
        if self._style.negatives is Negatives.NONE:
            inverted, negative = negative, []
        else:
            count = self._style.negatives is Negatives.NOT_ALL and len(negative) == len(held)
            inverted, negative = negative[:count], negative[count:]
        for line in inverted:
            self._cnot(_HIGH, line)
        target = onto[0] if onto else self.own_line(node)
        target = self.new_line(node) if target is None else target
        positive = tuple(sorted(held.keys() - negative))
        copies = [Pins((line,), (target,)) for line in onto[1:]]
        self.gates += [*copies, Pins((target,), positive, tuple(negative)), *copies]

    def _cnot(self, control: int, target: int) -> None:
        self.gates.append(Pins((target,), () if control == _HIGH else (control,)))
        for node in self.values[target]:
            self._lines[node] ^= {control}
        self.values[control] ^= self.values[target]

    def _toggle(self, node: int, lines: Sequence[int]) -> None:
        self._lines[node].symmetric_difference_update(lines)
        for line in lines:
            self.values[line] ^= {node}
