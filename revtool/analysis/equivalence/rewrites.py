"""Check a graph that local rewrites have made, from a certificate that lists them.

SAT cannot compare a large multiplier with its rewritten form. But each rewrite claims only that two
nodes are equal as functions of a few leaves, and truth tables decide that. This checker shares no
code with the search that found the rewrites.

Cost: for each rewrite, the nodes above its leaves times 2^leaves / 64.
"""

from hashlib import sha256
from typing import NamedTuple

from revtool.analysis.simulation.signatures import as_array
from revtool.model.bits import WORD_COLUMNS
from revtool.model.xag import XOR, Xag
from revtool.runtime import late
from revtool.runtime.arrays import Grid, Row
from revtool.runtime.jit import inner, kernel


class XagArrays(NamedTuple):
    """An XAG in the form that kernels take."""

    inputs: int
    nodes: Grid
    outputs: Row

    @classmethod
    def of(cls, xag: Xag) -> "XagArrays":
        return cls(xag.inputs, as_array(xag), late.numpy.array(xag.outputs, "int64"))


class Certificate(NamedTuple):
    """How one graph became the next. The literals are those of `nodes`."""

    nodes: Grid  # Every node that was made has a row, as have the constant and the inputs.
    # For each old node there is a row in each of these. Its first entry is a literal for that node,
    # and the rest are leaves over which this equals the literal before. Unused leaves are 0.
    steps: tuple[Grid, ...]
    kept: Row  # These nodes, in this order, are those of the new graph.


class Rewrites:
    """The graphs that are proved equal to a netlist so far."""

    def __init__(self, xag: Xag) -> None:
        self.start = xag
        self._proved = {_digest(XagArrays.of(xag))}

    def add(self, old: XagArrays, new: XagArrays, certificate: Certificate) -> None:
        """The new graph counts as proved if the old one does, and the certificate is true."""
        if _digest(old) in self._proved and _is_true(old, new, certificate):
            self._proved.add(_digest(new))

    def lead_to(self, xag: Xag) -> bool:
        return _digest(XagArrays.of(xag)) in self._proved


def _digest(graph: XagArrays) -> tuple[int, int, bytes]:
    content = graph.nodes.tobytes() + graph.outputs.tobytes()
    return graph.inputs, len(graph.nodes), sha256(content).digest()


def _is_true(old: XagArrays, new: XagArrays, certificate: Certificate) -> bool:
    np, first = late.numpy, old.inputs + 1
    images = np.append(2 * np.arange(first), certificate.steps[-1][:, 0])
    origins = 2 * np.append(np.arange(first), certificate.kept)
    is_copy = (
        new.inputs == old.inputs
        and np.all(certificate.kept >= first)
        and _is_acyclic(new.nodes, first)
        and np.array_equal(_renamed_nodes(new.nodes, origins), certificate.nodes[certificate.kept])
        and np.array_equal(_renamed(new.outputs, origins), _renamed(old.outputs, images))
    )
    # Each old node starts as a new row that joins the images of its operands.
    graph = np.concatenate([certificate.nodes, _renamed_nodes(old.nodes, images)])
    if not (is_copy and _is_acyclic(graph[first:], first)):
        return False
    before = 2 * np.arange(len(certificate.nodes), len(graph))
    values, marks, cone = np.zeros((3, len(graph)), "int64")
    for step in certificate.steps:
        if not 0 <= step.min() <= max(step[:, 0].max() >> 1, step[:, 1:].max()) < len(graph):
            return False
        if not _are_equal(graph, first, before, np.ascontiguousarray(step), values, marks, cone):
            return False
        before, marks[:] = step[:, 0].copy(), 0
    return True


def _renamed(literals: Grid, images: Row) -> Grid:
    renamed: Grid = images[literals >> 1] ^ literals & 1
    return renamed


def _renamed_nodes(nodes: Grid, images: Row) -> Grid:
    return late.numpy.column_stack([nodes[:, 0], _renamed(nodes[:, 1:], images)])


def _is_acyclic(nodes: Grid, first: int) -> bool:
    numbers = late.numpy.arange(first, first + len(nodes))[:, None]
    return bool(late.numpy.all((nodes[:, 1:] >= 0) & (nodes[:, 1:] >> 1 < numbers)))


@kernel
def _are_equal(
    graph: Grid, first: int, before: Row, step: Grid, values: Row, marks: Row, cone: Row
) -> int:
    """Whether each literal of the step equals the one before it, over the step's leaves."""
    for i in range(len(step)):
        old, new, leaves = before[i], step[i, 0], step[i, 1:]
        if old == new:
            continue
        used = 0
        for k in range(len(leaves)):
            marks[leaves[k]] = i + 1
            used = k + 1 if leaves[k] else used
        marks[0] = i + 1
        size = _add_cone(graph, first, old >> 1, marks, i + 1, cone, 0)
        size = _add_cone(graph, first, new >> 1, marks, i + 1, cone, size) if size >= 0 else size
        if size < 0:
            return 0
        for word in range(1 << max(used - 6, 0)):
            _simulate(graph, leaves[:used], word, cone[:size], values)
            if values[old >> 1] ^ values[new >> 1] ^ -((old ^ new) & 1):
                return 0
    return 1


@inner
def _add_cone(graph: Grid, first: int, root: int, marks: Row, mark: int, cone: Row, n: int) -> int:
    """List the unmarked nodes under the root after the first `n`, each after its operands.

    The result is the new length, or -1 if the root reads an input that is no leaf. The path down
    to the present node is kept at the far end of the list.
    """
    top = len(cone)
    if marks[root] != mark:
        top -= 1
        cone[top] = root
    while top < len(cone):
        node = cone[top]
        if node < first:
            return -1
        a, b = graph[node, 1] >> 1, graph[node, 2] >> 1
        if marks[a] == mark and marks[b] == mark:
            marks[node], cone[n] = mark, node
            top, n = top + 1, n + 1
        else:
            top -= 1
            cone[top] = b if marks[a] == mark else a
    return n


@inner
def _simulate(graph: Grid, leaves: Row, word: int, cone: Row, values: Row) -> None:
    """One word of the truth table of each node in the cone."""
    for k in range(len(leaves)):
        values[leaves[k]] = WORD_COLUMNS[k] if k < 6 else -(word >> k - 6 & 1)
    values[0] = 0
    for node in cone:
        a = values[graph[node, 1] >> 1] ^ -(graph[node, 1] & 1)
        b = values[graph[node, 2] >> 1] ^ -(graph[node, 2] & 1)
        values[node] = a ^ b if graph[node, 0] == XOR else a & b
