"""Expand a graph of words into an XAG.

A word gets only the low bits that its readers need, so a mask or a narrow result makes the
operations before it narrow too. A sum takes in the sums that only it reads.

Cost: that of the operations.
"""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush

from revtool.model.program import Op, Program, Word, width_of
from revtool.model.xag import FALSE, Builder, check_size, in_pairs
from revtool.words.graph import Linear
from revtool.words.operations import division, lookups, products, sums
from revtool.words.operations.products import Factor
from revtool.words.operations.sums import Weighted

# These give their low bits from the same bits of their operands.
_BY_LOW_BITS = (Op.NARROWED, Op.MULTIPLY, Op.AND, Op.OR, Op.XOR, Op.SELECT)
_SUMS = (Op.ADD, Op.SCALE)
_SHORT_QUOTIENT = 4  # bits; with more, it is cheaper to look the remainders up than to divide


class Expansion:
    """`wanted` has some words, each with the number of its low bits that are needed."""

    def __init__(
        self, program: Program, wanted: Sequence[tuple[int, int]], builder: Builder
    ) -> None:
        self.words, self.builder = program.words, builder
        self.sums: dict[int, Linear] = {}  # for each sum, and for what each MODULO reduces
        self.readers = self._readers([place for place, _ in wanted])
        self.widths = self._demands(wanted)
        self.bits: dict[int, list[int]] = {}
        self.inputs, inputs = list[list[int]](), iter(builder.inputs)
        for _, number in program.signature.arguments.numbers():
            self.inputs.append([next(inputs) for _ in range(number.size)][::-1])

    def run(self) -> None:
        for place in sorted(self.widths):
            if place not in self.bits:
                self.bits[place] = self.expanded(place, self.widths[place])
                check_size(self.builder.size)

    def low_bits(self, place: int, width: int) -> list[int]:
        """Extended by the sign, if the word has fewer."""
        bits = self.bits.get(place, [])
        return sums.padded(bits, width, bits[-1] if bits and self.words[place].is_signed else FALSE)

    def weighted(self, form: Linear) -> list[Weighted]:
        """The bits of a sum. A word that was cut short is right modulo the width it was cut to."""
        return [
            each
            for place, factor in form.terms.items()
            for each in sums.weighted(self.bits.get(place, []), factor, self.words[place].is_signed)
        ]

    def expanded(self, place: int, width: int) -> list[int]:
        word, builder = self.words[place], self.builder
        whole = [self.bits.get(each, []) for each in word.operands]
        match word.op:
            case Op.INPUT:
                return self.inputs[word.constant][:width]
            case Op.CONSTANT:
                return sums.constant_bits(word.constant, width)
            case Op.ADD | Op.SCALE:
                form = self.sums[place]
                return sums.total(builder, self.weighted(form), width, form.constant)
            case Op.MULTIPLY:
                a, b = (
                    Factor(self.bits.get(x, []), self.words[x].is_signed) for x in word.operands
                )
                return products.product(builder, a, b, width)
            case Op.QUOTIENT | Op.REMAINDER:
                most, least = self.words[word.operands[0]].high, self.words[word.operands[1]].low
                both = division.divided(builder, whole[0], whole[1], most, least)
                return sums.padded(both[word.op is Op.REMAINDER], width)
            case Op.MODULO:
                return sums.padded(self._residue(self.sums[place], word.constant), width)
            case Op.SHIFT:
                skipped = min(word.constant, self.words[word.operands[0]].width)
                return self.low_bits(word.operands[0], skipped + width)[skipped:]
            case Op.COUNT:
                return sums.total(builder, [(bit, 1) for bit in whole[0]], width)
            case Op.LESS:
                difference = Linear(dict(zip(word.operands, (1, -1), strict=True)), 0)
                size = width_of(*self.bounds(difference))
                return (
                    sums.total(builder, self.weighted(difference), size)[-1:]
                    if len(difference.terms) > 1
                    else [FALSE]
                )
            case Op.NONZERO:
                return [in_pairs(builder.or_, whole[0], FALSE)]
            case Op.LOOKUP:
                return lookups.looked_up(builder, word.table, whole[0], width)
        return self._bit_by_bit(word, [self.low_bits(each, width) for each in word.operands])

    def _bit_by_bit(self, word: Word, operands: list[list[int]]) -> list[int]:
        builder = self.builder
        if word.op is Op.NARROWED:
            return operands[0]
        if word.op is Op.SELECT:
            test = operands[0][0]
            return [builder.mux(test, a, b) for a, b in zip(*operands[1:], strict=True)]
        rule = {Op.AND: builder.and_, Op.OR: builder.or_, Op.XOR: builder.xor}[word.op]
        return list(map(rule, *operands))

    def bounds(self, form: Linear) -> tuple[int, int]:
        ends = [(k * self.words[x].low, k * self.words[x].high) for x, k in form.terms.items()]
        return form.constant + sum(map(min, ends)), form.constant + sum(map(max, ends))

    def _residue(self, form: Linear, modulus: int) -> list[int]:
        low, high = self.bounds(form)
        offset, terms = low % modulus - low, self.weighted(form)
        if (most := high + offset) >= modulus << _SHORT_QUOTIENT:
            return division.residue_of_sum(self.builder, terms, form.constant, modulus)
        number = sums.total(self.builder, terms, most.bit_length(), form.constant + offset)
        return division.residue(self.builder, number, modulus, most)

    def _demands(self, wanted: Sequence[tuple[int, int]]) -> dict[int, int]:
        widths = dict[int, int]()

        def need(place: int, width: int | None = None) -> None:
            own = self.words[place].width
            if (width := own if width is None else min(width, own)) > widths.get(place, 0):
                widths[place] = width

        for each in wanted:
            need(*each)
        for place in filter(widths.__contains__, reversed(range(len(self.words)))):
            word, width = self.words[place], widths[place]
            if word.op in (*_SUMS, Op.MODULO):
                self.sums[place] = self._flattened(place)
                for term, factor in self.sums[place].terms.items():
                    need(
                        term,
                        None
                        if word.op is Op.MODULO
                        else width - (factor & -factor).bit_length() + 1,
                    )
            else:
                shifted = width + word.constant if word.op is Op.SHIFT else None
                for operand in word.operands:
                    need(operand, width if word.op in _BY_LOW_BITS else shifted)
        return widths

    def _readers(self, roots: Sequence[int]) -> Counter[int]:
        readers = Counter(roots)
        for place in filter(readers.__contains__, reversed(range(len(self.words)))):
            readers.update(self.words[place].operands)
        return readers

    def _flattened(self, root: int) -> Linear:
        """A remainder also takes in remainders by the same modulus, and reduces its factors."""
        modulus = self.words[root].constant if self.words[root].op is Op.MODULO else None
        factors, latest, terms, constant = {root: 1}, [-root], {}, 0
        while latest:
            word, factor = self.words[place := -heappop(latest)], factors.pop(place)
            is_part = word.op in _SUMS or (word.op is Op.MODULO and word.constant == modulus)
            if word.op is Op.CONSTANT:
                constant += factor * word.constant
            elif is_part and (place == root or self.readers[place] == 1 or _is_wiring(word)):
                for operand in word.operands:
                    if operand not in factors:
                        heappush(latest, -operand)
                    scaled = factor * (word.constant if word.op is Op.SCALE else 1)
                    factors[operand] = factors.get(operand, 0) + scaled
            elif modulus:
                terms[place] = (factor + modulus // 2) % modulus - modulus // 2
            else:
                terms[place] = factor
        return Linear({place: k for place, k in sorted(terms.items()) if k}, constant)


def _is_wiring(word: Word) -> bool:
    """Whether it is a shift to the left, with or without a change of sign."""
    return word.op is Op.SCALE and abs(word.constant).bit_count() == 1


def result_widths(program: Program) -> list[tuple[int, int]]:
    numbers = program.signature.result.numbers()
    return [(place, x.size) for place, (_, x) in zip(program.results, numbers, strict=True)]


def output_bits(expansion: Expansion, wanted: Sequence[tuple[int, int]]) -> list[int]:
    """Each word has its highest bit first."""
    return [bit for each in wanted for bit in reversed(expansion.low_bits(*each))]
