"""Few ANDs for several outputs of up to five inputs, by greedy search with restarts.

The signals at hand span a space. An AND is useful if it brings one more sum of the outputs into
that space. For each first factor, linear algebra tells whether a second one does so. Where none
does, a random AND is added. Every output takes at least one AND, so only the random ones are to be
saved.

Cost: an elimination for each sum of the signals, for each AND.
"""

import random
from collections.abc import Sequence

from revtool.gf2.spans import Span, sums, total

Product = tuple[int, int]  # of two signals

_FACTORS = 30_000  # So many first factors are tried in all, which takes about a second.


def few_products(inputs: Sequence[int], outputs: Sequence[int], everywhere: int) -> list[Product]:
    """Each factor, and then each output, is a sum of the inputs, 1, and the earlier products."""
    draw, tried, found = random.Random(0), 0, list[list[Product]]()
    while tried < _FACTORS:
        signals, products = [everywhere, *inputs], list[Product]()
        while not all(map(Span(signals).__contains__, outputs)):
            factors = sums(signals[1:])[1:]
            draw.shuffle(factors)
            tried += len(factors)
            a, b = _useful(signals, outputs, factors) or factors[:2]
            if a & b not in Span(signals):
                products.append((a, b))
                signals.append(a & b)
        found.append(products)
        if len(products) <= len(outputs) + 1:
            break
    return min(found, key=len)


def _useful(
    signals: Sequence[int], outputs: Sequence[int], factors: Sequence[int]
) -> Product | None:
    known, wanted = Span(signals), Span([*signals, *outputs])
    count, earlier = wanted.count, len(wanted.relations)
    for a in factors:
        for signal in signals:
            wanted.add(a & signal)
        for relation in wanted.relations[earlier:]:
            if a & (b := total(signals, relation >> count)) not in known:
                return a, b
        wanted.forget(count)
    return None
