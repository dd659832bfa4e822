"""A Python function as a network with blocks."""

from collections.abc import Container
from itertools import takewhile
from math import gcd

from revtool.methods.in_place.blocks import Blocks, Choice, Lookup, Network, Sum, Term
from revtool.model.program import Op, Program
from revtool.model.xag import FALSE, Builder
from revtool.words import idioms
from revtool.words.expanding import Expansion, output_bits, result_widths
from revtool.words.graph import Linear
from revtool.words.operations import lookups, sums

LOOKED_UP_BITS = 12  # A wider permutation takes minutes to synthesize.


def network_of(program: Program, dissolved: Container[int], is_aside: bool = False) -> Network:
    """The `dissolved` words get no block, but ANDs and XORs.

    If it `is_aside`, each sum or product ends with a term of 0, so that it can take a new register.
    """
    wanted, blocks = result_widths(program), Blocks(program.signature.arguments.width)
    expansion = _WithBlocks(program, blocks, dissolved, is_aside)
    inputs = expansion.with_known_bits(program)
    expansion.run()
    return Network(blocks, inputs, output_bits(expansion, wanted))


class _WithBlocks(Expansion):
    def __init__(
        self, program: Program, blocks: Blocks, dissolved: Container[int], is_aside: bool
    ) -> None:
        super().__init__(program, result_widths(program), blocks)
        self._blocks, self._dissolved, self._order = blocks, dissolved, sorted(self.widths)
        self._is_aside = is_aside
        self._ranks = {place: rank for rank, place in enumerate(self._order)}

    def with_known_bits(self, program: Program) -> list[int]:
        """The input on each line. The top bits that a range leaves no choice in are constants."""
        for bits, place in zip(self.inputs, program.inputs, strict=True):
            low, high = self.words[place].low, self.words[place].high
            free = len(bits) if low < 0 <= high else (low ^ high).bit_length()
            bits[free:] = sums.constant_bits(low, len(bits))[free:]
        return [bit for bits in self.inputs for bit in reversed(bits)]

    def expanded(self, place: int, width: int) -> list[int]:
        word, found = self.words[place], None
        if place in self._dissolved:
            pass
        elif place in self.sums:
            found = self._sum(place, width)
        elif word.op is Op.MULTIPLY and self._is_aside:
            terms = (self._product(place, 1, width), Term((FALSE,) * width, 1))
            found = self._blocks.block(Sum(terms, 0, 1 << width, ()), place, width)
        elif word.op is Op.LOOKUP:
            found = self._lookup(place, width)
        elif word.op is Op.SELECT:
            found = self._choice(place)
        return found or super().expanded(place, width)

    def _sum(self, place: int, width: int) -> list[int] | None:
        word, form = self.words[place], self.sums[place]
        if word.op is Op.MODULO:
            modulus, terms = word.constant, self._modular_terms(form, word.constant)
            if width < word.width:
                return None
        else:
            modulus, terms = 1 << width, [self._term(*each, width) for each in form.terms.items()]
            columns, constant = sums.in_columns(self.weighted(form), width, form.constant)
            if all(len(x) + (constant >> i & 1) <= 1 for i, x in enumerate(columns)):
                return None  # It is only wiring.
        targets = [
            i
            for i, x in enumerate(terms)
            if x.is_reduced and not x.times and gcd(x.factor, modulus) == 1
        ]
        terms += [Term((FALSE,) * width, 1)] * self._is_aside
        operation = Sum(tuple(terms), form.constant, modulus, tuple(targets))
        return self._blocks.block(operation, place, width) if targets or self._is_aside else None

    def _term(self, place: int, factor: int, width: int) -> Term:
        word, needed = self.words[place], max(width - (factor & -factor).bit_length() + 1, 0)
        if word.op is not Op.MULTIPLY or self.readers[place] > 1:
            return Term(tuple(self.low_bits(place, needed)), factor)
        return self._product(place, factor, needed)

    def _product(self, place: int, factor: int, needed: int) -> Term:
        word = self.words[place]
        short, long = sorted(word.operands, key=lambda each: self.words[each].width)
        times = tuple(self.weighted(Linear({short: 1}, 0))[:needed])
        return Term(tuple(self.low_bits(long, needed)), factor, times=times)

    def _modular_terms(self, form: Linear, modulus: int) -> list[Term]:
        terms = []
        for place, factor in form.terms.items():
            word = self.words[place]
            is_reduced = not word.is_signed and word.high < modulus
            bits = self.low_bits(place, modulus.bit_length() if is_reduced else word.width)
            terms.append(Term(tuple(bits), factor, word.is_signed, is_reduced))
        return terms

    def _lookup(self, place: int, width: int) -> list[int] | None:
        word = self.words[place]
        address, values = self.bits[word.operands[0]], [x % (1 << width) for x in word.table]
        if len(address) != width or width > LOOKED_UP_BITS or len(set(values)) < 1 << width:
            return None
        builder = Builder(width)
        graph = builder.finish(lookups.looked_up(builder, values, builder.inputs, width))
        return self._blocks.block(Lookup(tuple(address), graph), place, width)

    def _choice(self, place: int) -> list[int]:
        """One block for all the choices that follow each other on one test, as after an `if`."""
        test = self.words[place].operands[0]

        def belongs(other: int) -> bool:
            word = self.words[other]
            is_alike = word.op is Op.SELECT and word.operands[0] == test
            return is_alike and all(x in self.bits or x not in self.widths for x in word.operands)

        later = (self._order[i] for i in range(self._ranks[place], len(self._order)))
        group, tests = list(takewhile(belongs, later)), idioms.conjuncts(self.words, test)
        pairs, guarded = dict[tuple[int, int], tuple[int, int]](), list[int]()
        for member in group:
            high, low = (
                self.low_bits(x, self.widths[member]) for x in self.words[member].operands[1:]
            )
            if guard := next((x for x in tests if self._is_guard(x, member)), None):
                tests.remove(guard)
                count = (self.words[self.words[guard].operands[1]].constant - 1).bit_length()
                high[count:] = low[count:]
                guarded += low[count:]
            self.bits[member] = low
            pairs |= {
                (member, i): x for i, x in enumerate(zip(high, low, strict=True)) if x[0] != x[1]
            }
        condition = self.builder.all_of(self.low_bits(each, 1)[0] for each in tests)
        highs, lows = (tuple(pair[side] for pair in pairs.values()) for side in (0, 1))
        choice = Choice(self.bits[test][0], condition, highs, lows, tuple(guarded))
        for (member, i), bit in zip(
            pairs, self._blocks.block(choice, place, len(pairs)), strict=True
        ):
            self.bits[member][i] = bit
        return self.bits[place]

    def _is_guard(self, test: int, member: int) -> bool:
        """Whether the choice is `new if old < N else old`, where the new value is below N too."""
        word, (_, high, low) = self.words[test], self.words[member].operands
        if word.op is not Op.LESS or (bound := self.words[word.operands[1]]).op is not Op.CONSTANT:
            return False
        tested, new, width = word.operands[0], self.words[high], self.widths[member]
        is_old = (
            self.bits.get(tested) == self.low_bits(low, width) and self.words[low].width <= width
        )
        is_unsigned = not (new.is_signed or self.words[tested].is_signed)
        return is_old and is_unsigned and new.high < bound.constant
