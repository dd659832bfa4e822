"""Gates on lines of their own, which are built and proved once, and placed wherever they serve.

As in an XAG, a literal is 0, 1, or twice a number plus 1 for its complement. Here that number is a
line's, counted from 1. A pool is the lines that are free. A piece takes its scratch from the start
of the pool. Lines that only arithmetic shows to end at 0 come from its end, since the lowering to
Clifford+T cannot see that they do, and would pay more for an AND on one.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

from revtool.analysis.equivalence import diagrams
from revtool.analysis.equivalence.checks import fault
from revtool.model.errors import FullError
from revtool.model.pins import Pins
from revtool.model.xag import FALSE, TRUE, Builder, Xag

_NODES_PER_GATE, _LEAST_NODES = 40, 1 << 12  # An adder takes about a quarter of these.


class Style(NamedTuple):
    measure: bool  # An AND on a line of its own is then erased for nothing.
    weights: tuple[int, int]  # of a Toffoli gate and of a CNOT


@dataclass(frozen=True, eq=False)
class Piece:
    name: str  # for the user, if its proof gives up
    gates: Sequence[Pins]
    data: int  # so many lines, and then its work lines
    proof: Callable[["Piece"], bool]  # False if it gives up; it raises an error for a fault

    @cached_property
    def width(self) -> int:
        return max([self.data, *(max(gate.lines) + 1 for gate in self.gates)])

    @cached_property
    def is_proved(self) -> bool:
        return self.proof(self)

    def price(self, style: Style) -> float:
        toffolis = [gate.targets[0] for gate in self.gates if len(gate.lines) > 2]
        erased = style.measure * sum(line >= self.data for line in toffolis) / 2
        dear, cheap = style.weights
        return dear * (len(toffolis) - erased) + cheap * (len(self.gates) - len(toffolis))

    def on(self, lines: Iterable[int], pool: Sequence[int]) -> "Placed":
        if self.width - self.data > len(pool):
            raise FullError
        return Placed(self, (*lines, *pool[: self.width - self.data]))


class Placed(NamedTuple):
    piece: Piece
    lines: tuple[int, ...]
    is_inverse: bool = False


def undone(placed: Sequence[Placed]) -> list[Placed]:
    return [each._replace(is_inverse=not each.is_inverse) for each in reversed(placed)]


def literal_of(line: int) -> int:
    return 2 * line + 2


def line_of(literal: int) -> int:
    return (literal >> 1) - 1


def flip(target: int, *factors: int) -> list[Pins]:
    """The gate that adds the product of these literals to the line, unless the product is 0."""
    own = set(factors) - {TRUE}
    if FALSE in own or any(literal ^ 1 in own for literal in own):
        return []
    ones, zeros = (tuple(sorted(line_of(x) for x in own if x & 1 == sign)) for sign in (0, 1))
    return [Pins((target,), ones, zeros)]


def localised(literals: Sequence[int], first: int) -> tuple[tuple[int, ...], list[int]]:
    """The literals with their lines numbered from `first` on, and those lines as they were."""
    lines = list(dict.fromkeys(line_of(x) for x in literals if x > TRUE))
    own = {literal_of(line): literal_of(first + i) for i, line in enumerate(lines)}
    return tuple(own.get(x & ~1, FALSE) | x & 1 for x in literals), lines


def flipped(line: int, *factors: int) -> Placed:
    """One gate, which adds the product of the literals to the line."""
    own, read = localised(factors, 1)
    return _flip(own).on([line, *read], ())


@cache
def _flip(factors: tuple[int, ...]) -> Piece:
    builder = Builder(max(*factors, 2) >> 1)
    line, *rest = builder.inputs
    case = builder.finish([TRUE, builder.xor(line, builder.all_of(factors)), *rest])
    return Piece(
        "a gate", flip(0, *factors), 1 + len(rest), lambda piece: computes(piece, [case], ())
    )


def swapped(a: int, b: int, control: int) -> Placed:
    [own], read = localised([control], 2)
    return _swap(own).on([a, b, *read], ())


@cache
def _swap(control: int) -> Piece:
    builder = Builder(2 + (control > TRUE))
    a, b, *rest = builder.inputs
    case = builder.finish([TRUE, builder.mux(control, b, a), builder.mux(control, a, b), *rest])
    gates = [*flip(0, b), *flip(1, a, control), *flip(0, b)]
    return Piece("a swap", gates, len(builder.inputs), lambda piece: computes(piece, [case], ()))


def computes(piece: Piece, cases: Iterable[Xag], order: Iterable[int], flag: int = -1) -> bool:
    """Prove it by BDDs. False if those grow too large.

    A case has the condition under which it applies, and then the end of each data line. `order` has
    the lines from the root down. The `flag` line is taken as a constant wherever the condition
    makes it one, which keeps the diagrams linear in the width.
    """

    def holds(space: diagrams.Space, case: Xag) -> bool:
        care, *ends = space.of(case)[0]
        state = [*space.inputs, *[space.false] * (piece.width - piece.data)]
        settled = None
        for (target,), positive, negative, *_ in piece.gates:
            if flag in positive + negative and state[flag] is not settled:
                may_be = [(care & x).satisfiable() for x in (~state[flag], state[flag])]
                settled = state[flag] if all(may_be) else space.true if may_be[1] else space.false
                state[flag] = settled
            factors = [*(state[x] for x in positive), *(~state[x] for x in negative)]
            state[target] ^= space.all_of(factors)
            space.check()
        ends += [space.false] * (piece.width - piece.data)
        return not any(((x ^ y) & care).satisfiable() for x, y in zip(state, ends, strict=True))

    levels = list(dict.fromkeys([*(x for x in order if x >= 0), *range(piece.data)]))
    most = _LEAST_NODES + _NODES_PER_GATE * len(piece.gates)
    for case in cases:
        answer = next(diagrams.attempts(partial(holds, case=case), [levels], most), None)
        if answer is None:
            return False
        if not answer:
            raise fault()
    return True
