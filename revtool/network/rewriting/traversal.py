"""One traversal of an XAG: copy it node by node, and improve each node as it arrives.

Only finished nodes are offered as divisors, so no rewrite can make a loop, and no reader of a node
ever has to be updated. The next traversal has another order, and so other divisors.
"""

import numpy as np

from revtool.model.xag import XOR
from revtool.network.rewriting import cuts as cutting
from revtool.network.rewriting import resubstitution, windows
from revtool.network.rewriting.store import COUNT, FIRST, REFS, join, refer
from revtool.runtime.arrays import Block, Grid, Row
from revtool.runtime.jit import inner, kernel
from revtool.runtime.randomness import fraction

_ROOM = 1000  # rows that the trials at one node may need


@inner
def _simulate(nodes: Grid, values: Grid, start: int) -> None:
    first = len(values) - len(nodes)
    for i in range(start, len(nodes)):
        a, b, is_xor = nodes[i, 1], nodes[i, 2], nodes[i, 0] == XOR
        for w in range(values.shape[1]):
            x, y = values[a >> 1, w] ^ -(a & 1), values[b >> 1, w] ^ -(b & 1)
            values[first + i, w] = x ^ y if is_xor else x & y


@inner
def _set_care(
    graph: Grid, tables: Grid, nodes: Grid, i: int, literal: int, values: Grid, goals: Block
) -> None:
    """The rows in which some output would be wrong if this node were complemented.

    `goals` has for each output the rows in which it is on, those that matter, and its literal.
    """
    words, node = values.shape[1], graph[-1, FIRST] + i
    slot = windows.slot_of(graph, tables, words, literal >> 1)
    for w in range(words):
        values[node, w], tables[windows.CARE, w] = tables[slot, w] ^ (literal & 1) - 1, 0
    _simulate(nodes, values, i + 1)
    for j in range(len(goals)):
        output = goals[j, 2, 0]
        for w in range(words):
            wrong = values[output >> 1, w] ^ -(output & 1) ^ goals[j, 0, w]
            tables[windows.CARE, w] |= wrong & goals[j, 1, w]


@inner
def _replace(graph: Grid, old: int, new: int) -> int:
    refer(graph, new, 1)
    refer(graph, old, -1)
    return new


@inner
def _is_own(graph: Grid, literal: int) -> bool:
    """Whether only the node in hand refers to it, so that replacing it would free it."""
    return bool(literal >> 1 >= graph[-1, FIRST] and graph[literal >> 1, REFS] == 1)


@kernel
def advance(
    graph: Grid,
    cuts: Block,
    formulas: Grid,
    nodes: Grid,
    uses: Row,
    images: Row,
    span: tuple[int, int],
    leaves: Row,
    tables: Grid,
    temperature: float,
    values: Grid,
    goals: Block,
    log: Block,
) -> None:
    """Copy a span of the nodes. A window has up to as many leaves as `leaves` holds, or if there
    are `goals`, just those. A rewrite may raise the price by about `temperature`.

    For the checker, `log` gets a node's literal and leaves as it is copied, after rewriting over a
    cut, and after resubstitution in a window.
    """
    first, has_goals = graph[-1, FIRST], len(goals) > 0
    window, listed = len(leaves), graph[-1, COUNT] if span[0] else 1
    for i in range(span[0], span[1]):
        a, b = (
            images[nodes[i, 1] >> 1] ^ nodes[i, 1] & 1,
            images[nodes[i, 2] >> 1] ^ nodes[i, 2] & 1,
        )
        literal = join(graph, nodes[i, 0], a, b)
        log[0, i, 0], log[0, i, 1], log[0, i, 2] = literal, a >> 1, b >> 1
        log[1, i, 0] = literal
        refer(graph, literal, 1)
        refer(graph, a, -1)
        refer(graph, b, -1)
        slack = int(-temperature * np.log(1 - fraction(graph[-1])))
        for step in range(3):
            while listed < graph[-1, COUNT]:
                cutting.list_cuts(graph, cuts, listed)
                listed += 1
            if listed + len(nodes) - i + _ROOM > len(graph) or not _is_own(graph, literal):
                continue
            new = literal
            if step == 0:
                cut = log[1, i, 1 : 1 + cutting.LEAVES]
                new = cutting.rewritten(graph, tables, cuts, formulas, literal, slack, cut)
                log[1, i, 0] = new
            elif step == 1 and window:
                size = window if has_goals else windows.grow(graph, literal >> 1, leaves)
                words = windows.open_on(graph, tables, leaves[:size])
                if has_goals:
                    _set_care(graph, tables, nodes, i, literal, values, goals)
                new = resubstitution.substitute(graph, tables, words, leaves[:size], literal, slack)
                for k in range(size):
                    log[2, i, 1 + k] = leaves[k]
            literal = _replace(graph, literal, new)
        graph[literal >> 1, REFS] += uses[first + i] - 1
        images[first + i] = log[2, i, 0] = literal
        if has_goals:
            words = windows.open_on(graph, tables, leaves)
            slot = windows.slot_of(graph, tables, words, literal >> 1)
            for w in range(words):
                values[first + i, w] = tables[slot, w] ^ -(literal & 1)
