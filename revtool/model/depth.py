"""Depth is the most gates on a path, where gates that share a wire keep their order.

A wire is a line or a measured bit. Toffoli depth and T-depth count only some of the gates on the
path, so each gate has a weight, which may be 0.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache

from revtool.model.bits import members
from revtool.model.gate import Gate
from revtool.model.pins import WideGates

Weight = Callable[[Gate], int]  # It must not depend on which lines the gate has.


def longest_path(gates: Iterable[tuple[Sequence[Hashable], int]]) -> int:
    """Each gate is given as its wires and its weight."""
    levels = defaultdict[Hashable, int](int)
    for wires, weight in gates:
        level = weight + max([levels[wire] for wire in wires], default=0)
        for wire in wires:
            levels[wire] = level
    return max(levels.values(), default=0)


def depth_of(gates: Sequence[Gate], weight: Weight = lambda gate: 1) -> int:
    if isinstance(gates, WideGates):
        return longest_path((each.lines, weight(each.shape)) for each in gates.pins)
    levels = defaultdict[int, int](int)
    lines_of = lru_cache(1 << 16)(lambda mask: tuple(members(mask)))
    # Most large gates meet the one before. Such a chain is entered line by line only once it ends.
    chain, level, deepest = [(0, 0)], 0, 0
    for gate in gates:
        mask = gate[0] | gate[1] | gate[2]
        if not (mask & chain[-1][0] and level == deepest):
            later = 0
            for earlier, reached in reversed(chain):
                for line in lines_of(earlier & ~later):
                    levels[line] = reached
                later |= earlier
            chain, level = [], max([levels[line] for line in lines_of(mask)])
        chain.append((mask, level := level + weight(gate)))
        if level > deepest:
            deepest = level
    return deepest
