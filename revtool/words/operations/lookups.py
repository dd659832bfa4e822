"""A table with no structure as an XAG, in which most products go straight onto the outputs.

The inputs are split in two, and every monomial of each part takes one AND. An output is then a sum,
over the low monomials, of each times a sum of high ones. So with k low inputs of n, and m outputs,
fewer than 2^k + 2^(n-k) ANDs must be uncomputed, and m (2^k - 1) need not be. A table that
inverts in a field takes its tower instead.

Cost: the entries of the table.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

from revtool.analysis.equivalence.checks import fault
from revtool.gf2.inversion import tower_for
from revtool.model.bits import mask_where, members, ones, reed_muller
from revtool.model.table import Table
from revtool.model.xag import TRUE, Builder, Xag, check_size
from revtool.words.operations.sums import Bits

# Each 1 of a table takes an XOR. A larger table than this shares the sums of a few monomials
# at a time, which takes a quarter of the nodes (the method of the four Russians).
_PLAIN_ENTRIES, _SHARED = 1 << 17, 8


def looked_up(builder: Builder, values: Sequence[int], address: Bits, width: int) -> list[int]:
    """The low bits of the value at the address. Past the last value it is 0."""
    check_size(
        builder.size + len(values) * width // (2 if len(values) * width <= _PLAIN_ENTRIES else 7)
    )
    return builder.include(graph_of(tuple(values), len(address), width), address[::-1])


@lru_cache(maxsize=256)
def graph_of(values: tuple[int, ...], inputs: int, width: int) -> Xag:
    """From the address, with its top bit first, to the value, with its top bit last."""
    table = Table.complete(inputs, [mask_where(x >> j & 1 for x in values) for j in range(width)])
    low = min(range(inputs + 1), key=lambda k: _ands(inputs - k) + _ands(k) + (width << k))
    tower = tower_for(table)
    graph = (
        tower.graph(inputs) if tower else split_graph(inputs, reed_muller(table.on, inputs), low)
    )
    if graph.tabulate() != table:
        raise fault()
    return graph


def _ands(inputs: int) -> int:
    """For all the monomials of so many inputs."""
    return (1 << inputs) - inputs - 1


def best_window(step: int, most: int) -> int:
    """The address bits with the fewest ANDs for each, if each look-up leads to so many more."""
    return min(range(1, most + 1), key=lambda bits: (_ands(bits) + step) / bits)


def split_graph(inputs: int, polynomials: Sequence[int], low: int) -> Xag:
    """From the Reed-Muller form of each output."""
    builder = Builder(inputs)
    step = _SHARED if len(polynomials) << inputs > _PLAIN_ENTRIES else 1

    @cache
    def monomial(mask: int) -> int:
        lowest = mask & -mask
        if not mask:
            return TRUE
        return builder.and_(monomial(mask ^ lowest), builder.inputs[-lowest.bit_length()])

    @cache
    def part(first: int, masks: int) -> int:
        return builder.sum_of(monomial(first + i << low) for i in members(masks))

    def total(masks: int) -> int:
        firsts = range(0, masks.bit_length(), step)
        return builder.sum_of(part(first, masks >> first & ones(step)) for first in firsts)

    def output(polynomial: int) -> int:
        digits = f"{polynomial:0{1 << inputs}b}"
        sums = (total(int(digits[i :: 1 << low], 2)) for i in reversed(range(1 << low)))
        return builder.sum_of(builder.and_(monomial(mask), x) for mask, x in enumerate(sums))

    return builder.finish(map(output, polynomials))


def subset_sums(weights: Sequence[int], modulus: int) -> list[int]:
    """For each address, the sum of the weights of its bits."""
    values = [0]
    for weight in weights:
        values += [(value + weight) % modulus for value in values]
    return values
