"""Collapse cones into stages that are ESOPs, so that the nodes inside need no lines.

A node takes in its operands for as long as it then reads no more than so many others. With no such
limit each output is one stage, which is the two-level circuit. This is the idea of Soeken et al.,
"LUT-based hierarchical reversible logic synthesis", IEEE TCAD 2019.

Cost: one ESOP, and its proof, for each cone.
"""

from collections.abc import Callable, Sequence
from functools import cache

from revtool.analysis.equivalence.checks import is_proved
from revtool.model.bits import members
from revtool.model.cover import Cube
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.xag import Builder, Xag
from revtool.network.stages import Program, Stage, cone, form_of, sum_of
from revtool.runtime import progress

Minimiser = Callable[[Function], Sequence[Cube]]

# A wider cone must be close to a formula, or its ESOP takes a minute to prove too large.
_TABLED_LEAVES, _NODES_PER_LEAF = 16, 2
_MOST_TERMS = 30_000  # in all; more take minutes to prove, for a circuit that is of little use


def collapsed(xag: Xag, most_leaves: int, minimise: Minimiser, is_known: bool) -> Program:
    """`is_known` says that the function came as cubes, so its wide cones have some hope."""
    leaves = _leaves(xag, most_leaves)
    operands = {node: (a >> 1, b >> 1) for node, (_, a, b) in enumerate(xag.nodes, xag.first)}
    roots = cone(leaves, [literal >> 1 for literal in xag.outputs], set())

    @cache
    def terms_of(part: Xag) -> Sequence[Cube]:
        return minimise(Function.from_xag(part))

    stages, room = {}, _MOST_TERMS
    for done, root in enumerate(roots):
        progress.report("collapsing cones", done, len(roots))
        part = _part(xag, cone(operands, [root], set(leaves[root])), leaves[root])
        is_wide = part.inputs > _TABLED_LEAVES and not is_known
        if is_wide and len(part.nodes) > _NODES_PER_LEAF * part.inputs:
            raise LimitError("a cone is too wide to collapse; give more lines")
        terms, count = terms_of(part), part.inputs
        local = Program(count, {count + 1: _stage(terms, range(1, count + 1))}, (2 * count + 2,))
        room -= len(terms)
        if room < 0 or not is_proved(local.xag(), part, are_alike=False):
            raise LimitError("the collapsed cones are too large; give more lines")
        stages[root] = _stage(terms, leaves[root])
    return Program(xag.inputs, stages, xag.outputs)


def _leaves(xag: Xag, most: int) -> dict[int, list[int]]:
    found: dict[int, list[int]] = {}
    for node, (_, a, b) in enumerate(xag.nodes, xag.first):
        x, y = ([literal >> 1] for literal in (a, b))
        below_x, below_y = found.get(a >> 1, x), found.get(b >> 1, y)
        halves = sorted(({*below_x, *y}, {*x, *below_y}), key=len)
        choices = ({*below_x, *below_y}, *halves, {*x, *y})
        found[node] = sorted(next(each for each in choices if len(each) <= most))
    return found


def _part(xag: Xag, nodes: Sequence[int], leaves: Sequence[int]) -> Xag:
    """The last of the nodes, as a function of the leaves."""
    builder = Builder(len(leaves))
    images = dict(zip(leaves, builder.inputs, strict=True))
    for node in nodes:
        kind, a, b = xag.nodes[node - xag.first]
        images[node] = builder.join(kind, images[a >> 1] ^ a & 1, images[b >> 1] ^ b & 1)
    return builder.finish([images[nodes[-1]]])


def _stage(terms: Sequence[Cube], leaves: Sequence[int]) -> Stage:
    products = [
        tuple(form_of(2 * leaves[i] + (zeros >> i & 1)) for i in members(ones | zeros))
        for ones, zeros, *_ in terms
    ]
    linear = sum_of(
        product[0] if product else form_of(1) for product in products if len(product) < 2
    )
    return Stage(linear, tuple(product for product in products if len(product) > 1))
