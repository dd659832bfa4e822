"""Other ways to write an operation, which are seen through so that they get its circuit.

Each rule is an identity on integers, given the ranges of the words.
"""

from collections.abc import Iterator, Sequence

from revtool.model.program import Op, Word
from revtool.words.graph import Graph, Linear


def select(graph: Graph, condition: int, a: int, b: int) -> int:
    """`a if condition else b`, for a condition that is a bit."""
    if (opposite := graph.negated(condition)) is not None:
        condition, a, b = opposite, b, a
    if (found := _as_modulo(graph, condition, graph.linear(a), graph.linear(b))) is not None:
        return found
    if graph.value(condition) is None and (found := _as_signed_addition(graph, condition, a, b)):
        return found
    if graph.is_bit(a) and graph.is_bit(b):
        for own, fixed, other in ((condition, b, a), (graph.not_(condition), a, b)):
            if graph.value(fixed) == 0:
                return graph.bitwise(Op.AND, own, other)
            if graph.value(fixed) == 1:
                return graph.not_(graph.bitwise(Op.AND, own, graph.not_(other)))
    return graph.select(condition, a, b)


def add(graph: Graph, a: int, b: int) -> int:
    """The sum may be a remainder, as `s - N * (s >= N)` and `s - s // N * N` are."""
    whole = graph.linear(a).plus(graph.linear(b))
    for term, factor in whole.terms.items():
        rest, word = whole.plus(Linear({term: 1}, 0), -factor), graph.words[term]
        if (found := _as_modulo(graph, term, rest.plus(Linear({}, factor)), rest)) is not None:
            return found
        if word.op is Op.QUOTIENT:
            number, divisor = word.operands
            if (graph.linear(number), graph.value(divisor)) == (rest, -factor):
                return graph.modulo(number, -factor)
    return graph.add(a, b)


def _as_modulo(graph: Graph, condition: int, a: Linear, b: Linear) -> int | None:
    """A choice between x and x + N that always lies from 0 to N - 1 is x % N."""
    test, gap = graph.words[condition], a.plus(b, -1)
    if test.op is not Op.LESS or gap.terms or abs(gap.constant) < 2:
        return None
    left, right = test.operands
    difference = graph.linear(left).plus(graph.linear(right), -1)
    for sign in (1, -1):
        if not (offset := a.plus(difference, -sign)).terms:
            low, high = graph.bounds(tested := graph.subtract(left, right))
            ends = [sign * x + offset.constant for x in (low, -1)]
            ends += [sign * x + offset.constant - gap.constant for x in (0, high)]
            if min(ends) >= 0 and max(ends) < abs(gap.constant):
                number = graph.plus(graph.scale(tested, sign), offset.constant)
                return graph.modulo(number, abs(gap.constant))
    return None


def _as_signed_addition(graph: Graph, condition: int, a: int, b: int) -> int | None:
    """A choice between x + y and x - y takes one adder, since x - y is ~(~x + y)."""
    plus, minus = graph.words[a], graph.words[b]
    if plus.op is minus.op is Op.AND and plus.operands[1] == minus.operands[1]:
        inner = _as_signed_addition(graph, condition, plus.operands[0], minus.operands[0])
        return inner and graph.bitwise(Op.AND, inner, plus.operands[1])
    if not (plus.op is minus.op is Op.ADD):
        return None
    for x in set(plus.operands) & set(minus.operands):
        y, other = (sum(each.operands) - x for each in (plus, minus))
        if graph.linear(y).plus(graph.linear(other)) == Linear({}, 0):
            is_swapped = graph.words[y].op is Op.SCALE and graph.words[y].constant < 0
            y, subtracts = (other, condition) if is_swapped else (y, graph.not_(condition))
            flips = graph.scale(subtracts, -1)
            total = graph.bitwise(Op.XOR, graph.add(graph.bitwise(Op.XOR, x, flips), y), flips)
            return graph.narrowed(total, min(plus.low, minus.low), max(plus.high, minus.high))
    return None


def conjuncts(words: Sequence[Word], condition: int) -> list[int]:
    """The bits that must all be 1 for this one to be."""
    found, waiting = [], [condition]
    while waiting:
        word = words[bit := waiting.pop()]
        if word.op is Op.AND and all(words[each].is_bit for each in word.operands):
            waiting += word.operands[::-1]
        else:
            found.append(bit)
    return found


def _at_most(graph: Graph, a: int) -> Iterator[int]:
    """If it is `max(x, y, ...)`, those words."""
    if (word := graph.words[graph.original(a)]).op is Op.SELECT:
        test, high, low = word.operands
        if graph.words[test].op is Op.LESS and graph.words[test].operands == (low, high):
            for each in (low, high):
                yield from (each, *_at_most(graph, each))


def implied(graph: Graph, bit: int) -> list[tuple[int, int, int]]:
    """The words whose ranges are smaller where this bit is 1, each with its bounds."""
    opposite = graph.negated(bit)
    holds, test = opposite is None, graph.words[own := bit if opposite is None else opposite]
    found = [(own, int(holds), int(holds))]
    if test.op is Op.LESS and (bound := graph.value(test.operands[1])) is not None:
        low, high = graph.bounds(x := test.operands[0])
        found.append((x, low, bound - 1) if holds else (x, bound, high))
        if holds:
            found += ((each, graph.words[each].low, bound - 1) for each in _at_most(graph, x))
    elif test.op is Op.NONZERO:
        tested, number = graph.words[x := test.operands[0]], 0
        if tested.op is Op.XOR and (other := graph.value(tested.operands[1])) is not None:
            x, number = tested.operands[0], other
        low, high = graph.bounds(x)
        others = (x, low + (low == number), high - (high == number))
        found.append(others if holds else (x, number, number))
    return found
