"""Products as Toffoli gates between CNOTs, with no work line.

CNOTs gather each factor on one of its own lines, and turn the product's outputs into one line. They
are not undone: the next product is the one that is nearest in the basis that they leave, and one
linear map at the end puts all the lines right.

Cost: the square of the terms times the lines, and then that of `gf2/cnots`.
"""

from collections.abc import Callable, Sequence
from itertools import islice

from revtool.analysis.simulation.simulate import simulate
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.cnots import affine_gates
from revtool.gf2.spans import transposed
from revtool.model.bits import members, ones
from revtool.model.gate import Gate

# From the signals on the lines and the signal that is 1 everywhere, to the signals at the end.
Mapping = Callable[[list[int], int], list[int]]

# The line for a sum is chosen among so many, for the sake of so many further terms.
_TRIED_LINES, _WEIGHED_TERMS = 8, 64


def gates_for(
    terms: Sequence[Term], wanted: Mapping, width: int, steps_per_cnot: int
) -> list[Gate]:
    """`wanted` must add the terms to the lines, but for an affine map at its end.

    The masks are of lines, and no term's outputs may change any term's factor.
    """
    left, gates = list(terms), list[Gate]()
    while left:
        left.sort(key=lambda term: -sum(map(int.bit_count, term)))
        for axis in range(3):
            mask, later = left[-1][axis], left[-_WEIGHED_TERMS:]
            # The second factor must leave the first where it is.
            choices = islice(members(mask & ~left[-1].a if axis == 1 else mask), _TRIED_LINES)
            line = min(choices, key=lambda x: _weight(_gathered(later, axis, mask, x)))
            left = _gathered(left, axis, mask, line)
            for other in members(mask ^ 1 << line):
                control, target = (line, other) if axis == 2 else (other, line)
                gates.append(Gate(1 << target, 1 << control))
        a, b, c = left.pop()
        gates.append(Gate(c, a | b))
    # The last map is affine, so the states that it takes from 0 and from each line alone fix it.
    everywhere, corners = ones(width + 1), [2 << line for line in range(width)]
    ends = wanted(simulate(gates[::-1], corners, everywhere), everywhere)
    return gates + affine_gates(transposed(ends, width + 1), steps_per_cnot)


def _gathered(terms: Sequence[Term], axis: int, mask: int, line: int) -> list[Term]:
    """The terms in the basis in which CNOTs have turned the mask into this one line.

    On axes 0 and 1 the mask is a factor, and on axis 2 it is a term's outputs.
    """
    rest, bit = mask ^ 1 << line, 1 << line
    if axis == 2:
        return [
            Term(
                a ^ bit * _parity(a & rest), b ^ bit * _parity(b & rest), c ^ rest * (c >> line & 1)
            )
            for a, b, c in terms
        ]
    return [
        Term(a ^ rest * (a >> line & 1), b ^ rest * (b >> line & 1), c ^ bit * _parity(c & rest))
        for a, b, c in terms
    ]


def _parity(mask: int) -> int:
    return mask.bit_count() & 1


def _weight(terms: Sequence[Term]) -> int:
    return sum(a.bit_count() + b.bit_count() + c.bit_count() for a, b, c in terms)
