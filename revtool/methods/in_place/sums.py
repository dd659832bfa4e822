"""The operations that turn one term of a sum into the whole sum.

The register is first multiplied by its own factor, and then each other term is added to it.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from revtool.methods.in_place.blocks import Sum, Term
from revtool.model.bits import mask_where
from revtool.model.errors import FullError
from revtool.model.xag import FALSE, TRUE
from revtool.words.operations import adder, modular_adder, modular_multiplier, sums
from revtool.words.operations.pieces import Placed, Style, flipped, literal_of, undone

Pool = Sequence[int]
# For the literals of a term once they are on lines, and the lines that are then free.
Adding = Callable[[Sequence[int], Pool], list[Placed]]


class _Row(NamedTuple):
    """One addition or subtraction, on the register's bits from a place up."""

    place: int
    sign: int
    bits: Sequence[int]
    when: int = TRUE
    carry: int = FALSE


class Register(NamedTuple):
    lines: Sequence[int]
    operation: Sum
    control: int
    style: Style
    most: int | None = None  # the largest value that it can hold by now; None if not known

    def after(self, term: Term, has_carry: bool) -> "Register":
        """Once the term has been added."""
        weights = [term.factor * weight for _, weight in term.times] or [term.factor]
        return self._grown(weights, mask_where(term.bits) + has_carry)

    def _grown(self, weights: Sequence[int], most: int) -> "Register":
        """By a number of up to `most`, at each of these weights."""
        if self.most is None or min(weights) < 0 or not self._is_binary:
            return self._replace(most=None)
        return self._replace(most=self.most + most * sum(weights))

    @property
    def _is_binary(self) -> bool:
        return self.operation.modulus == 1 << len(self.lines)

    def scaled(self, factor: int, pool: Pool) -> tuple[list[Placed], int]:
        """With the constant that is then still to be added."""
        lines, modulus = self.lines, self.operation.modulus
        if (factor := factor % modulus) == 1:
            return [], 0
        if factor == modulus - 1:  # -x is (N - 1 - x) + 1, and N - 1 - x is N + (not x).
            nots = [flipped(line, self.control) for line in lines]
            return nots + self._row(_Row(0, 1, sums.constant_bits(modulus, len(lines))), pool), 1
        if not self._is_binary:
            return modular_multiplier.multiplied(
                lines, factor, modulus, self.control, pool, self.style
            ), 0
        # An odd factor leaves each bit as it is, and adds a multiple of it to the bits above.
        upper = sums.constant_bits(factor >> 1, len(lines))
        rows = (
            _Row(i + 1, 1, [x * literal_of(line) for x in upper]) for i, line in enumerate(lines)
        )
        return [each for row in list(rows)[-2::-1] for each in self._row(row, pool)], 0

    def takes_carry(self, term: Term, weight: int) -> bool:
        """Whether the adder of the term can take a bit of this weight as its first carry."""
        modulus = self.operation.modulus
        is_unit = term.factor % modulus in (1, modulus - 1) and not term.times
        return self._is_binary and is_unit and (term.factor - weight) % modulus == 0

    def plus(self, term: Term, carry: int, literals: Sequence[int], pool: Pool) -> list[Placed]:
        """`literals` are those of the term, on lines."""
        bits, modulus = literals[: len(term.bits)], self.operation.modulus
        if carry:
            return self._row(
                _Row(0, 1 if term.factor % modulus == 1 else -1, bits, TRUE, carry), pool
            )
        if self._is_binary:
            times = zip(literals[len(bits) :], (weight for _, weight in term.times), strict=True)
            rows = (
                x
                for when, k in [*times] or [(TRUE, 1)]
                for x in self._rows(bits, term.factor * k, when)
            )
            placed, register = list[Placed](), self
            for row in rows:
                placed += register._row(row, pool)
                register = register._after_row(row)
            return placed
        if term.is_reduced and abs(term.factor) == 1:
            placed = modular_adder.added(self.lines, bits, modulus, self.control, pool, self.style)
            return placed if term.factor > 0 else undone(placed)
        terms = sums.weighted(bits, term.factor, term.is_signed)
        return modular_multiplier.accumulated(
            self.lines, terms, modulus, self.control, pool, self.style
        )

    def plus_constant(self, constant: int, pool: Pool) -> list[Placed]:
        bits = sums.constant_bits(constant % self.operation.modulus, len(self.lines))
        return self.plus(Term(tuple(bits), 1), FALSE, bits, pool)

    def _rows(self, bits: Sequence[int], factor: int, when: int) -> Iterator[_Row]:
        """One for each digit of the factor, or for each bit of the number if those are fewer."""
        width = len(self.lines)
        digits, own = list(sums.signed_digits(factor, width)), [x for x in enumerate(bits) if x[1]]
        if len(own) < len(digits):
            return (
                _Row(i, 1, [x * bit for x in sums.constant_bits(factor, width)], when)
                for i, bit in own
            )
        return (_Row(place, sign, bits, when) for place, sign in digits)

    def _after_row(self, row: _Row) -> "Register":
        return self._grown([row.sign << row.place], mask_where(row.bits) + bool(row.carry))

    def _row(self, row: _Row, pool: Pool) -> list[Placed]:
        """The lines that the sum cannot reach yet take no part."""
        most = self._after_row(row).most
        lines = self.lines[row.place : None if most is None else most.bit_length()]
        control, joining = max(row.when, self.control), []
        if row.when == FALSE or not lines:
            return []
        if most is not None and not ((self.most or 0) >> row.place or row.carry):
            return [
                flipped(line, control, bit)
                for line, bit in zip(lines, row.bits, strict=False)
                if bit
            ]
        if min(row.when, self.control) > TRUE:
            if not pool:
                raise FullError
            joining, control, pool = (
                [flipped(pool[0], row.when, self.control)],
                literal_of(pool[0]),
                pool[1:],
            )
        addend = sums.padded(row.bits, len(lines))
        placed = adder.added(lines, addend, control, pool, self.style, row.carry)
        return [*joining, *(placed if row.sign > 0 else undone(placed)), *joining]
