"""Those of Python's operators that take several words of the graph."""

from revtool.model.program import Op
from revtool.words import idioms
from revtool.words.graph import Graph, check_width

_FIRST_BITS = 5  # So many bits of an exponent look their power up, which saves as many products.


def is_negative(graph: Graph, a: int) -> int:
    return graph.less(a, graph.constant(0))


def absolute(graph: Graph, a: int) -> int:
    low, high = graph.bounds(a)
    return graph.narrowed(_negated_if(graph, is_negative(graph, a), a), 0, max(-low, high))


def _negated_if(graph: Graph, bit: int, a: int) -> int:
    return graph.add(graph.bitwise(Op.XOR, a, graph.scale(bit, -1)), bit)


def bit_of(graph: Graph, a: int, place: int) -> int:
    return graph.bitwise(Op.AND, graph.shift(a, place), graph.constant(1))


def divided(graph: Graph, a: int, b: int) -> tuple[int, int]:
    """`divmod`, for a divisor that is not 0. For a below 0, a // b is ~(~a // b)."""
    is_turned = is_negative(graph, b)
    a, b = _negated_if(graph, is_turned, a), absolute(graph, b)
    (low, high), b = graph.bounds(a), graph.narrowed(b, 1, max(graph.bounds(b)))
    if (divisor := graph.value(b)) is not None and divisor.bit_count() == 1:
        quotient = graph.shift(a, divisor.bit_length() - 1)
        return quotient, _negated_if(graph, is_turned, graph.modulo(a, divisor))
    flips = graph.scale(is_negative(graph, a), -1)
    positive = graph.narrowed(graph.bitwise(Op.XOR, a, flips), 0, max(~low, high))
    if divisor is None:
        rest = graph.bitwise(Op.XOR, graph.remainder(positive, b), flips)
        rest = graph.add(rest, graph.bitwise(Op.AND, b, flips))
        rest = graph.narrowed(rest, 0, graph.words[b].high - 1)
    else:
        rest = graph.modulo(a, divisor)
    quotient = graph.bitwise(Op.XOR, graph.quotient(positive, b), flips)
    return quotient, _negated_if(graph, is_turned, rest)


def shifted(graph: Graph, a: int, places: int, is_left: bool) -> int:
    """By a number of places from 0 up. Each bit of that number chooses a shift."""
    most = graph.words[places].high
    if is_left:
        check_width(most)
    if graph.value(places) is not None:
        return graph.scale(a, 1 << most) if is_left else graph.shift(a, most)
    useful = (most if is_left else min(most, graph.words[a].width)).bit_length()
    bits = [bit_of(graph, places, i) for i in range(useful)]
    for i, bit in enumerate([*bits, graph.nonzero(graph.shift(places, useful))]):
        if graph.value(bit) != 0:
            a = graph.select(bit, shifted(graph, a, graph.constant(1 << i), is_left), a)
    return a


def power(graph: Graph, a: int, exponent: int, modulus: int | None) -> int:
    """For an exponent from 0 up, by squaring. Any modulus is above 0."""

    def reduced(x: int) -> int:
        return x if modulus is None else graph.modulo(x, modulus)

    count, base = graph.words[exponent].width, graph.value(a)
    result, done = reduced(graph.constant(1)), 0
    if base is not None and (done := min(count, _FIRST_BITS)):
        first = graph.bitwise(Op.AND, exponent, graph.constant((1 << done) - 1))
        result = graph.lookup([pow(base, k, modulus) for k in range(1 << done)], first)
    return times_power(graph, result, reduced(a), exponent, modulus, done)


def times_power(
    graph: Graph, factor: int, a: int, exponent: int, modulus: int | None, done: int = 0
) -> int:
    """Each bit of the exponent chooses a product. The factor has the first `done` of those."""

    def times(x: int, y: int) -> int:
        whole = graph.multiply(x, y)
        return whole if modulus is None else graph.modulo(whole, modulus)

    for i in range(graph.words[exponent].width):
        a = times(a, a) if i else a
        if i >= done and graph.value(bit := bit_of(graph, exponent, i)) != 0:
            factor = graph.select(bit, times(factor, a), factor)
    return factor


def bit_length(graph: Graph, a: int) -> int:
    a, length = absolute(graph, a), graph.constant(0)
    is_reached = length
    for i in reversed(range(graph.words[a].width)):
        is_reached = graph.bitwise(Op.OR, is_reached, bit_of(graph, a, i))
        length = graph.add(length, is_reached)
    return length


def extreme(graph: Graph, a: int, b: int, is_greatest: bool) -> int:
    chosen = idioms.select(graph, graph.less(*[b, a][:: -1 if is_greatest else 1]), b, a)
    low, high = map(max if is_greatest else min, graph.bounds(a), graph.bounds(b))
    return graph.narrowed(chosen, low, high)
