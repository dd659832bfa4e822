"""The gates of a look-up of a given shape.

The lines are the address with its top bit first, the outputs, and the work lines. A table is the
Reed-Muller form of each output, over the last so many bits of the address.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from operator import or_

from revtool.gf2.spans import independent, transposed
from revtool.lowering import toffolis
from revtool.methods.lookup.shapes import Guard, Prices, Shape, borrowing
from revtool.model.bits import halves, members, ones
from revtool.model.circuit import Circuit
from revtool.model.line import unnamed_lines
from revtool.model.pins import Pins, pins_of
from revtool.network.gathering import cnot, fanned_out
from revtool.runtime import progress

Polynomials = Sequence[int]
Flag = int | None  # the line that holds a monomial; None for the constant 1

_FEW_MONOMIALS = 8  # With more, a line that goes from one sum to the next halves the CNOTs.


class Writer:
    def __init__(self, bits: int, outputs: int) -> None:
        self.gates: list[Pins] = []
        self._bits, self._outputs = bits, range(bits, bits + outputs)
        self._held = 0
        self._monomials: dict[int, int] = {}  # the line of each, by its mask
        self._adder: int | None = None  # a line that holds the sum of the monomials in `_added`
        self._added = 0

    def on_work_lines(self, table: Polynomials, shape: Shape, work: Sequence[int]) -> list[Pins]:
        if shape.guard is Guard.NONE:
            self._with_monomials(table, self._bits, shape, work, None, None)
        elif shape.guard is Guard.TWICE:
            self._twice(table, self._bits, shape, (), work[0], work[1:])
        else:
            for known, part in self._selections(table, self._bits, shape.selected, ()):
                selector = self._selector(known, work[0], work[1:])
                self.gates += selector
                bits, pool = self._bits - shape.selected, [*known, *work[1:]]
                self._with_monomials(part, bits, shape, pool, None, work[0])
                self.gates += selector
        return self.gates

    def on_no_work_line(self, table: Polynomials, prices: Prices) -> list[Pins]:
        """Each monomial borrows the first bit that it lacks. The bits before that one are known."""
        for first in range(self._bits - 1):
            bits = self._bits - first - 1
            lacking, table = _halves(table, bits + 1)
            shape = min(borrowing(bits, len(table), first, prices), key=lambda each: each.cost)
            self._twice(lacking, bits, shape, range(first), first, ())
        for controls, part in zip((self._bits - 1, self._bits), _halves(table, 1), strict=True):
            if targets := [line for line, bit in zip(self._outputs, part, strict=True) if bit]:
                others = (x for x in range(controls, self._outputs.stop) if x != targets[0])
                gates = _large_gate(range(controls), targets[0], [*others][:1], ())
                self.gates += fanned_out(targets, gates)
        return self.gates

    def _twice(
        self,
        table: Polynomials,
        bits: int,
        shape: Shape,
        first: Sequence[int],
        borrowed: int,
        work: Sequence[int],
    ) -> None:
        """Add the table wherever the `first` lines are all 1."""
        for known, part in self._selections(table, bits, shape.selected, first):
            start = len(self.gates)
            self._with_monomials(
                part, bits - shape.selected, shape, [*known, *work], borrowed, None
            )
            self.gates += self._selector(known, borrowed, work)
            self.gates += self.gates[start:]

    def _selections(
        self, table: Polynomials, bits: int, selected: int, first: Sequence[int]
    ) -> Iterator[tuple[list[int], Polynomials]]:
        """For each value of the top bits: the lines that are then 0, and the table's part."""
        lines, parts = [*first, *range(self._bits - bits, self._bits - bits + selected)], [table]
        for done in range(selected):
            pairs = (_halves(part, bits - done) for part in parts)
            parts = [x for low, high in pairs for x in ([*map(int.__xor__, low, high)], low)]
        inverted = 0
        for zeros, part in enumerate(parts):
            progress.report("looking up", zeros, len(parts))
            if any(part):
                wanted = ones(len(lines)) ^ zeros
                self.gates += (Pins((lines[~i],)) for i in members(inverted ^ wanted))
                inverted = wanted
                yield lines, part
        self.gates += (Pins((lines[~i],)) for i in members(inverted))

    def _selector(self, zeros: Sequence[int], target: int, work: Sequence[int]) -> list[Pins]:
        """These flip the target where those lines are all 0."""
        nots, others = [Pins((x,)) for x in zeros], {*range(self._bits)} - {*zeros, target}
        return [*nots, *_large_gate(zeros, target, sorted(others), work), *nots]

    def _with_monomials(
        self,
        table: Polynomials,
        bits: int,
        shape: Shape,
        pool: Sequence[int],
        flag: Flag,
        guard: int | None,
    ) -> None:
        """Add the flag times the table, and times any `guard`. The true work lines come last."""
        self._held, self._monomials, making = shape.held, {}, list[Pins]()
        for mask in _used(table, bits, shape):
            if rest := mask & mask - 1:
                factors = sorted([self._monomials[rest], self._bit(mask ^ rest)])
                self._monomials[mask] = pool[len(making)]
                making.append(Pins((pool[len(making)],), tuple(factors)))
            else:
                self._monomials[mask] = self._bit(mask)
        self._monomials |= {1 << i: self._bit(1 << i) for i in range(shape.low)}
        pool, walked = pool[len(making) :], bits - shape.low + (shape.held < 1 << shape.low)
        has_room = shape.guard is Guard.NONE and len(pool) >= max(walked, 1)
        self._adder = pool[max(walked - 1, 0)] if has_room and shape.held > _FEW_MONOMIALS else None
        self.gates += making
        if guard is None:
            self._walk(flag, table, bits, pool)
        else:
            self._guarded(guard, None, table, bits, bits - shape.middle, pool)
        self._add_up(0)
        self.gates += reversed(making)

    def _bit(self, mask: int) -> int:
        """The line of the address bit that this mask has."""
        return self._bits - mask.bit_length()

    def _guarded(
        self, guard: int, flag: Flag, table: Polynomials, bits: int, last: int, pool: Sequence[int]
    ) -> None:
        """The flag is right only where the guard holds, so the two are joined on a work line."""
        if bits == last:
            self._under(
                flag, guard, pool[::-1], lambda own, rest: self._walk(own, table, bits, rest)
            )
            return
        low, high = _halves(table, bits)
        if any(low):
            self._guarded(guard, flag, low, bits - 1, last, pool)
        if any(high):
            bit = self._bits - bits
            self._under(
                flag,
                bit,
                pool,
                lambda own, rest: self._guarded(guard, own, high, bits - 1, last, rest),
            )

    def _walk(self, flag: Flag, table: Polynomials, bits: int, pool: Sequence[int]) -> None:
        """Depth first through the monomials, so that each takes one AND, and each bit one line."""
        if 1 << bits < 2 * self._held:
            self._block(flag, [each & ones(self._held) for each in table])
            table = [each >> self._held << self._held for each in table]
        if not any(table):
            return
        low, high = _halves(table, bits)
        self._walk(flag, low, bits - 1, pool)
        if any(high):
            self._under(
                flag,
                self._bits - bits,
                pool,
                lambda own, rest: self._walk(own, high, bits - 1, rest),
            )

    def _under(
        self, flag: Flag, line: int, pool: Sequence[int], use: Callable[[int, Sequence[int]], None]
    ) -> None:
        """Give `use` the product of the flag and the line, and the lines that are left."""
        if flag is None:
            use(line, pool)
            return
        self.gates.append(gate := Pins((pool[0],), tuple(sorted([flag, line]))))
        use(pool[0], pool[1:])
        self.gates.append(gate)

    def _block(self, flag: Flag, sums: Sequence[int]) -> None:
        """Add the flag times a sum of held monomials to each output: one gate for each new sum."""
        for line, own in zip(self._outputs, sums, strict=True):
            if flag is None:
                self._add(own & ~1, line)
            if own & 1:
                self.gates.append(Pins((line,)) if flag is None else cnot(flag, line))
        if flag is None:
            return
        basis, coordinates = independent([own & ~1 for own in sums])
        for own, reached in zip(basis, transposed(coordinates, len(basis)), strict=True):
            targets, lowest = [self._outputs[j] for j in members(reached)], own & -own
            holder, others = self._monomials[lowest.bit_length() - 1], own ^ lowest
            if self._adder is not None and others:
                holder, others = self._add_up(own), 0
            self._add(others, holder)
            self.gates += fanned_out(targets, [Pins((targets[0],), tuple(sorted([flag, holder])))])
            self._add(others, holder)

    def _add_up(self, monomials: int) -> int:
        """Leave their sum on the adder's line, and give that."""
        self._add(self._added ^ monomials, line := self._adder or 0)
        self._added = monomials
        return line

    def _add(self, monomials: int, line: int) -> None:
        self.gates += (cnot(self._monomials[mask], line) for mask in members(monomials))


def _halves(table: Polynomials, bits: int) -> tuple[Polynomials, Polynomials]:
    """The terms without the first of so many bits, and those with it."""
    low, high = zip(*(halves(each, bits) for each in table), strict=True)
    return low, high


def _used(table: Polynomials, bits: int, shape: Shape) -> list[int]:
    """The held monomials that the table needs, and those that they are made from."""
    terms = reduce(or_, table)
    for size in range(bits, shape.low, -1):
        terms = reduce(or_, halves(terms, size))
    terms = terms & ones(shape.held) | (terms >> shape.held) << shape.held - (1 << shape.low - 1)
    for mask in reversed(range(1, shape.held)):
        terms |= (terms >> mask & 1) << (mask & mask - 1)
    return list(members(terms & ~1))


def _large_gate(
    controls: Sequence[int], target: int, borrowed: Sequence[int], work: Sequence[int]
) -> list[Pins]:
    """As Toffoli gates, unless it has no line to borrow."""
    if not (borrowed or work):
        return [Pins((target,), tuple(controls))]
    gates = _lowered(len(controls), len(borrowed), len(work))
    return [gate.moved([*controls, target, *borrowed, *work]) for gate in gates]


@cache
def _lowered(controls: int, borrowed: int, work: int) -> list[Pins]:
    width = controls + 1 + borrowed
    circuit = Circuit(unnamed_lines(width), [Pins((controls,), tuple(range(controls))).gate()])
    return list(pins_of(toffolis.lowered(circuit, width + work).gates))
