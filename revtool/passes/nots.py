"""Gather all the NOT gates, and put back as few as the library needs.

With negative controls they are absorbed. Without, gates share them: the next gate is the one that
needs the fewest new NOT gates, among those that the dependency graph has ready.
Cost: linear, with one graph per window.
"""

from collections.abc import Iterator, Sequence

from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.passes.graph import dependency_graph
from revtool.passes.interface import Pass
from revtool.passes.polarity import absorb_nots, positive_in_order, wrong_way
from revtool.runtime import progress

_WINDOW = 256
_REORDERED = 20_000  # past this many gates the graph takes too long for what it saves


def share_nots(circuit: Circuit, library: Library) -> Circuit:
    gates = absorb_nots(circuit.gates)
    if library is Library.MCT:
        gates = positive_in_order(_reordered(gates) if len(gates) <= _REORDERED else gates)
    return circuit.with_gates(gates)


def _reordered(gates: Sequence[Gate]) -> Iterator[Gate]:
    inverted = 0
    for start in range(0, len(gates), _WINDOW):
        progress.report("sharing NOT gates", start, len(gates))
        window = gates[start : start + _WINDOW]
        graph = dependency_graph(window)
        ready = [node for node in graph if not graph.in_degree(node)]
        while ready:
            _, node = min((wrong_way(window[n], inverted).bit_count(), n) for n in ready)
            gate = window[node]
            inverted ^= gate.targets if gate.size == 1 else wrong_way(gate, inverted)
            yield gate
            ready.remove(node)
            ready += [child for child in graph.successors(node) if graph.in_degree(child) == 1]
            graph.remove_node(node)


NOTS = Pass(
    "nots",
    "NOT gates",
    "Absorb NOT gates into controls, or share them.",
    lambda circuit, context: share_nots(circuit, context.target.library),
)
