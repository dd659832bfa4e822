"""Rewrite an XAG for fewer levels of ANDs.

Where a node v depends on just one late signal c, it is g + p c for two earlier signals. Such steps
form chains, as the carries of an adder or the terms of a long AND do. Steps compose, so a chain
is a prefix problem, and a tree solves it in logarithmic depth (Sklansky, "Conditional-sum addition
logic", 1960). Neighbouring spans are joined as in a binary counter, which lets a late step stay
near the root. A node keeps its old form wherever that is early enough.

Cost: for each node, a small cone and the logarithm of its chain, in operations on masks of ANDs.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from revtool.model.bits import members
from revtool.model.xag import AND, FALSE, TRUE, Builder, Node, Xag

_CONE = 16  # nodes between one link of a chain and the next


class _Span(NamedTuple):
    """Some steps of a chain, which take a signal c to g + p c."""

    g: int
    p: int


_Chain = tuple[_Span, ...]  # from the first step on; the first span reads no signal


def levels_of(graph: Xag) -> list[int]:
    """For each node, the most ANDs on a path to it."""
    levels = [0] * graph.first
    for kind, a, b in graph.nodes:
        levels.append(max(levels[a >> 1], levels[b >> 1]) + (kind == AND))
    return levels


def and_depth(graph: Xag) -> int:
    return max(levels_of(graph))


def with_balanced_products(graph: Xag) -> Xag:
    """The same number of nodes at most: each product of many factors joins its earliest first."""
    builder, uses, levels = Builder(graph.inputs), graph.uses(), [0] * graph.first
    factors: dict[int, list[int]] = {}  # by the literal of an AND that only another AND reads
    inner = {x for kind, *pair in graph.nodes if kind == AND for x in pair if uses[x >> 1] == 1}
    images = [FALSE, *builder.inputs]

    def joined(kind: int, a: int, b: int) -> int:
        literal = builder.join(kind, a, b)
        if literal >> 1 == len(levels):
            levels.append(max(levels[a >> 1], levels[b >> 1]) + (kind == AND))
        return literal

    for node, (kind, *pair) in enumerate(graph.nodes, graph.first):
        few, own = sorted((factors.pop(x, [images[x >> 1] ^ x & 1]) for x in pair), key=len)
        own += few
        if kind == AND and 2 * node in inner:
            factors[2 * node], own = own, [FALSE]
        heapify(waiting := [(levels[x >> 1], x) for x in own])
        while len(waiting) > 1:
            literal = joined(kind, heappop(waiting)[1], heappop(waiting)[1])
            heappush(waiting, (levels[literal >> 1], literal))
        images.append(waiting[0][1])
    return builder.finish(images[x >> 1] ^ x & 1 for x in graph.outputs)


class _Levelled(Builder):
    """It knows each node as a sum of inputs and ANDs, so an AND that cancels adds no level."""

    def __init__(self, inputs: int) -> None:
        super().__init__(inputs)
        self._atoms = list(range(0, 2 * self.first, 2))  # the literal for each bit of a sum
        self._sums = [0, *(1 << i for i in range(1, self.first))]  # by node
        self._by_sum = dict(zip(self._sums, self._atoms, strict=True))
        self._levels, self._cones = [0] * self.first, [0] * self.first  # A cone is a mask of ANDs.
        self._on_level = defaultdict[int, int](int)
        self._products: dict[tuple[int, int], tuple[int, int]] = {}  # by the factors' nodes

    def level(self, literal: int) -> int:
        return self._levels[literal >> 1]

    def standing(self, literal: int) -> tuple[int, int]:
        return self.level(literal), self._cones[literal >> 1].bit_count()

    def and_(self, a: int, b: int) -> int:
        """One AND serves all four polarities of its factors."""
        a, b = sorted([a, b])
        if a <= TRUE or a >> 1 == b >> 1:
            return super().and_(a, b)
        x, y = self._products.setdefault((a >> 1, b >> 1), (a, b))
        return self.sum_of([super().and_(x, y), y * (a ^ x), a * (b ^ y)])

    def _add(self, node: Node) -> int:
        kind, a, b = node
        level, own = max(self.level(a), self.level(b)), self._sums[a >> 1] ^ self._sums[b >> 1]
        if kind == AND:
            level, own = level + 1, 1 << len(self._atoms)
            self._on_level[level] |= own
            self._atoms.append(2 * (self.first + len(self.nodes)))
        elif own in self._by_sum:
            return self._by_sum[own]
        elif level and not own & self._on_level[level]:
            return self.sum_of(self._atoms[i] for i in members(own))
        self._sums.append(own)
        self._levels.append(level)
        self._cones.append(self._cones[a >> 1] | self._cones[b >> 1] | own * (kind == AND))
        return self._by_sum.setdefault(own, super()._add(node))


class Balancer:
    """Finds the earliest form of each node, and then makes graphs of any depth from `depth` up."""

    def __init__(self, graph: Xag) -> None:
        self._graph, self._old = graph, levels_of(graph)
        self._builder = builder = _Levelled(graph.inputs)
        self._early = [FALSE, *builder.inputs]
        self._plain = [0] * graph.first  # the level if the last step of its chain stays as it is
        chains: list[_Chain] = [(_Span(literal, FALSE),) for literal in self._early]
        for node, (kind, *pair) in enumerate(graph.nodes, graph.first):
            best = builder.join(kind, *(self._early[x >> 1] ^ x & 1 for x in pair))
            chain: _Chain = (_Span(best, FALSE),)
            if found := self._step(node):
                longer = self._extended(chains[found[0]], found[1])
                value = reduce(lambda high, low: self._joined(low, high), reversed(longer)).g
                chain = longer if builder.level(value) <= builder.level(best) else chain
                best = min(best, value, key=builder.standing)
            chains.append(chain)
            self._early.append(best)
            self._plain.append(max(self._plain_level(x >> 1, node) for x in pair) + (kind == AND))
        self.depth = max((builder.level(self._early[x >> 1]) for x in graph.outputs), default=0)

    def graph(self, depth: int) -> Xag:
        graph, builder = self._graph, self._builder
        latest, kept = dict.fromkeys((x >> 1 for x in graph.outputs), depth), set[int]()
        for node, (kind, *pair) in reversed(list(enumerate(graph.nodes, graph.first))):
            if node in latest and self._plain[node] <= latest[node]:
                kept.add(node)
                for x in pair:
                    latest[x >> 1] = min(latest.get(x >> 1, depth), latest[node] - (kind == AND))
        images = list(self._early)
        for node in sorted(kept):
            kind, *pair = graph.nodes[node - graph.first]
            images[node] = builder.join(kind, *(images[x >> 1] ^ x & 1 for x in pair))
        return builder.finish(images[x >> 1] ^ x & 1 for x in graph.outputs)

    def _plain_level(self, operand: int, node: int) -> int:
        if self._old[operand] == self._old[node]:
            return self._plain[operand]
        return self._builder.level(self._early[operand])

    def _step(self, node: int) -> tuple[int, _Span] | None:
        """The one late signal below the node, if there is one, and the way from that to it."""
        graph, old, leaves, cone = self._graph, self._old, {node}, list[int]()
        while True:
            *others, link = sorted(leaves, key=lambda x: (old[x], x))
            if len(cone) > _CONE or not old[link]:
                return None
            if old[link] < old[node] and not (others and old[others[-1]] == old[link]):
                break
            cone.append(link)
            leaves = {*others, *(x >> 1 for x in graph.nodes[link - graph.first][1:])}
        low, high = (self._cofactor(sorted(cone), {link: value}) for value in (FALSE, TRUE))
        return link, _Span(low, self._builder.xor(low, high))

    def _cofactor(self, cone: Sequence[int], images: dict[int, int]) -> int:
        for node in cone:
            kind, *pair = self._graph.nodes[node - self._graph.first]
            own = (images[x >> 1] if x >> 1 in images else self._early[x >> 1] for x in pair)
            images[node] = self._builder.join(
                kind, *(x ^ y & 1 for x, y in zip(own, pair, strict=True))
            )
        return images[cone[-1]]

    def _extended(self, chain: _Chain, step: _Span) -> _Chain:
        """The levels of a chain's spans fall from the first to the last."""
        spans = list(chain)
        while len(spans) > 1 and self._level(spans[-2]) <= self._level(step):
            spans[-2:] = [self._joined(*spans[-2:])]
        while spans and self._level(spans[-1]) <= self._level(step):
            step = self._joined(spans.pop(), step)
        return *spans, step

    def _level(self, span: _Span) -> int:
        return max(map(self._builder.level, span))

    def _joined(self, low: _Span, high: _Span) -> _Span:
        builder = self._builder
        return _Span(builder.xor(high.g, builder.and_(high.p, low.g)), builder.and_(high.p, low.p))
