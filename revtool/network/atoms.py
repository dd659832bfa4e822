"""An XAG with its XORs flattened, so that each value is a sum of inputs and ANDs."""

from typing import NamedTuple

from revtool.model.bits import members
from revtool.model.xag import AND, Xag

LONG_SUM = 24  # operands; a longer sum takes too many CNOTs at each use
_MOST_BITS = 1 << 31


def can_flatten(graph: Xag) -> bool:
    """Whether its sums fit in memory."""
    return len(graph.nodes) * (graph.inputs + graph.ands) <= _MOST_BITS


class Atoms(NamedTuple):
    """The values that take a line. A sum is a mask of those, with the constant 1 in bit 0."""

    inputs: int
    operands: list[tuple[int, ...]]  # none for an input, one sum, or the two factors of an AND
    outputs: list[int]
    heights: list[int]  # 1 + the most ANDs from each to an output; 0 if no output needs it
    read: int  # the mask of those that another reads
    nodes: list[int]  # the one that each is in the graph


def atoms_of(graph: Xag, longest: float = LONG_SUM) -> Atoms:
    """A sum of over `longest` atoms is one itself, if it is read twice."""
    nodes = list(range(graph.first))
    sums, uses = [0, *(1 << i for i in range(1, graph.first))], graph.uses()
    operands: list[tuple[int, ...]] = [()] * graph.first
    for node, (kind, a, b) in enumerate(graph.nodes, graph.first):
        x, y = sorted([sums[a >> 1] ^ a & 1, sums[b >> 1] ^ b & 1])
        if kind == AND and (x <= 1 or x ^ y <= 1):
            sums.append(y if x in (1, y) else 0)
        elif kind == AND or (uses[node] > 1 and (x ^ y).bit_count() > longest):
            nodes.append(node)
            sums.append(1 << len(operands))
            operands.append((x, y) if kind == AND else (x ^ y,))
        else:
            sums.append(x ^ y)
    outputs, heights, read = [sums[x >> 1] ^ x & 1 for x in graph.outputs], [0] * len(operands), 0
    for atom in {atom for each in outputs for atom in members(each)} | {0}:
        heights[atom] = 1
    for atom in filter(heights.__getitem__, reversed(range(graph.first, len(operands)))):
        heights[atom] += len(operands[atom]) - 1
        read |= (own := operands[atom][0] | operands[atom][-1])
        for other in members(own):
            heights[other] = max(heights[other], heights[atom])
    return Atoms(graph.inputs, operands, outputs, heights, read, nodes)
