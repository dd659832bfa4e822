"""Place an XAG in rounds, each of which is one layer of Toffoli gates.

Every AND gets a line, and every other value is a sum of lines. A round first brings each factor of
its ANDs onto a line of its own by CNOTs: in place where the factors are independent, and else onto
a copy. It takes those CNOTs back after the Toffoli gates. The ANDs with the longest path ahead go
first, and one that can wait gets no copy. So with lines enough, the rounds are the graph's levels.

Cost: the ANDs that are ready in each round, in operations on masks of ANDs.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum, auto

from revtool.gf2.spans import Span, transposed
from revtool.model.bits import mask_of, members
from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.network.allocation import Placement
from revtool.network.atoms import Atoms
from revtool.network.gathering import sum_onto


class Sinks(Enum):
    """Where an AND goes that only the outputs read."""

    DIRECT = auto()  # onto the outputs, in the first round in which those are free
    IF_FREE = auto()  # onto the outputs if they are free at once, and else onto a line of its own
    ASIDE = auto()  # onto a line of its own
    SIGNS = auto()  # onto the one output, which stands for a sign and so is always free


def place(atoms: Atoms, width: int, sinks: Sinks, clears: bool) -> Placement:
    """The outputs are added to the lines after the inputs. Raises FullError."""
    return _Rounds(atoms, width, sinks).placed(clears)


class _Rounds:
    def __init__(self, atoms: Atoms, width: int, sinks: Sinks) -> None:
        self._atoms, self._sinks, first = atoms, sinks, atoms.inputs + 1
        self._lines = {atom: atom - 1 for atom in range(1, first)}
        self._outputs = range(atoms.inputs, atoms.inputs + len(atoms.outputs))
        self._reach = transposed(atoms.outputs, len(atoms.operands))  # masks of outputs
        self._waiting = [x for x in range(first, len(atoms.operands)) if atoms.heights[x]]
        self._width, self._copies = self._outputs.stop, list[int]()
        self._spare = width - self._width - sum(not self._is_sink(x) for x in self._waiting)
        if self._spare < 0:
            raise FullError

    def placed(self, clears: bool) -> Placement:
        operands, gates, undoing = self._atoms.operands, list[Pins](), list[Pins]()
        missing, readers = Counter[int](), defaultdict[int, list[int]](list)
        for atom in self._waiting:
            for other in members(operands[atom][0] | operands[atom][-1]):
                missing[atom] += other > self._atoms.inputs
                readers[other].append(atom)
        ready = [atom for atom in self._waiting if not missing[atom]]
        while ready:
            if done := [atom for atom in ready if len(operands[atom]) == 1]:
                self._lines |= {atom: self._new_line() for atom in done}
                own = [
                    x for atom in done for x in self._adding(operands[atom][0], self._lines[atom])
                ]
                gates, undoing = gates + own, undoing + own
            else:
                done = self._chosen(ready)
                gates += self._round(done)
                undoing += self._round([x for x in done if x in self._lines]) if clears else ()
            ready = sorted(set(ready).difference(done))
            for reader in (reader for atom in done for reader in readers[atom]):
                missing[reader] -= 1
                ready += [reader] * (not missing[reader])
        held = mask_of([0, *self._lines])
        for line, value in zip(self._outputs, self._atoms.outputs, strict=True):
            gates += self._adding(value & held, line)
        return Placement(gates + undoing[::-1] * clears, list(self._outputs), self._width)

    def _is_sink(self, atom: int) -> bool:
        is_product = len(self._atoms.operands[atom]) == 2
        return is_product and not self._atoms.read >> atom & 1 and self._sinks is not Sinks.ASIDE

    def _new_line(self) -> int:
        self._width += 1
        return self._width - 1

    def _chosen(self, ready: Sequence[int]) -> list[int]:
        """The ANDs of the next round. Those that go onto a line of their own get that here."""
        heights, span, taken, chosen = self._atoms.heights, Span(), 0, list[int]()
        # The last round need not be undone if it is all sinks, so the others aim at the one before.
        urgent = max(heights[atom] for atom in ready) - 1
        for atom in sorted(ready, key=lambda x: -heights[x]):
            is_sink, count, copies = self._is_sink(atom), span.count, len(span.relations)
            is_blocked = is_sink and bool(taken & self._reach[atom])
            for factor in self._atoms.operands[atom]:
                span.add(factor >> 1)
            more = max(len(span.relations) - len(self._copies), 0) + is_blocked
            must_wait = more > self._spare or (is_blocked and self._sinks is Sinks.DIRECT)
            if must_wait or (
                heights[atom] < urgent and (is_blocked or len(span.relations) > copies)
            ):
                span.forget(count)
                continue
            chosen.append(atom)
            self._spare -= more
            self._copies += (self._new_line() for _ in range(more - is_blocked))
            if is_blocked or not is_sink:
                self._lines[atom] = self._new_line()
            elif self._sinks is not Sinks.SIGNS:
                taken |= self._reach[atom]
        return chosen

    def _round(self, products: Sequence[int]) -> list[Pins]:
        factors = [x for atom in products for x in self._atoms.operands[atom]]
        gathering, lines = self._gathered([x & ~1 for x in factors])
        gathering += (Pins((line,)) for line, x in zip(lines, factors, strict=True) if x & 1)
        toffolis = []
        for atom, *controls in zip(products, lines[::2], lines[1::2], strict=True):
            reached = [self._outputs[j] for j in members(self._reach[atom])]
            target, *others = [self._lines[atom]] if atom in self._lines else reached
            gathering += (Pins((line,), (target,)) for line in others)
            toffolis.append(Pins((target,), tuple(sorted(controls))))
        return [*gathering, *toffolis, *reversed(gathering)]

    def _gathered(self, factors: Sequence[int]) -> tuple[list[Pins], list[int]]:
        """CNOTs that leave each factor on a line of its own, and those lines."""
        times, span, gates = Counter(factors), Span(), list[Pins]()
        copies, holders, in_place = iter(self._copies), dict[int, list[int]](), dict[int, int]()
        for factor in sorted(times, key=int.bit_count):
            if span.add(factor):
                in_place[factor] = factor
            else:
                holders[factor] = [next(copies)]
                gates += self._adding(factor, *holders[factor])
        users = Counter(atom for factor in in_place for atom in members(factor))
        held = 0
        while in_place:
            factor = min(in_place, key=lambda x: in_place[x].bit_count())
            own = in_place.pop(factor)
            pivot = min(members(own & ~held), key=users.__getitem__)
            held, holders[factor] = held | 1 << pivot, [self._lines[pivot]]
            gates += self._adding(others := own ^ 1 << pivot, self._lines[pivot])
            if others:
                in_place = {x: y ^ others * (y >> pivot & 1) for x, y in in_place.items()}
        for factor, lines in holders.items():  # Each copy makes further ones, so they double.
            for count in range(1, times[factor]):
                lines.append(next(copies))
                gates.append(Pins((lines[-1],), (lines[count - (1 << count.bit_length() - 1)],)))
        return gates, [holders[factor].pop() for factor in factors]

    def _adding(self, value: int, line: int) -> list[Pins]:
        return sum_onto(line, members(value), self._lines)
