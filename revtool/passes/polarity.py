"""Trade negative controls for NOT gates, and back.

Both directions carry a mask of the lines that are inverted so far, so a NOT gate serves every
gate until the line is wanted the other way. To share more of them, the next gate is the one that
needs the fewest new NOT gates, among those that the dependency graph has ready.
Cost: linear, with one graph per window.
"""

from collections.abc import Iterable, Iterator, Sequence

from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.options import Library, SynthOptions
from revtool.passes.graph import dependency_graph
from revtool.runtime import progress

_WINDOW = 256
_REORDERED = 20_000  # past this many gates the graph takes too long for what it saves


def share_nots(circuit: Circuit, options: SynthOptions) -> Circuit:
    """Gather all the NOT gates, and put back as few as the library needs."""
    gates = absorb_nots(circuit.gates)
    if options.library is Library.MCT:
        gates = positive_in_order(_reordered(gates) if len(gates) <= _REORDERED else gates)
    return circuit.with_gates(gates)


def absorb_nots(source: Iterable[Gate]) -> list[Gate]:
    """Push the NOT gates to the end, inverting the controls that they pass."""
    gates: list[Gate] = []
    inverted = 0
    for gate in source:
        if gate.size == 1:
            inverted ^= gate.targets
            continue
        if gate.is_fredkin:
            gates += nots(inverted & gate.targets)
            inverted &= ~gate.targets
        flip = inverted & gate.controls
        gates.append(Gate(gate.targets, gate.positive ^ flip, gate.negative ^ flip))
    return [*gates, *nots(inverted)]


def positive_in_order(source: Iterable[Gate]) -> list[Gate]:
    """The same permutation with no negative control, and the other gates in their order."""
    gates: list[Gate] = []
    inverted = 0
    for gate in source:
        if gate.size == 1:
            inverted ^= gate.targets  # owed, like any other inversion
        else:
            flip = _wrong_way(gate, inverted)
            inverted ^= flip
            gates += [*nots(flip), Gate(gate.targets, gate.controls)]
    return [*gates, *nots(inverted)]


def nots(lines: int) -> Iterator[Gate]:
    return (Gate(1 << line) for line in members(lines))


def _reordered(gates: Sequence[Gate]) -> Iterator[Gate]:
    inverted = 0
    for start in range(0, len(gates), _WINDOW):
        progress.report("sharing NOT gates", start, len(gates))
        window = gates[start : start + _WINDOW]
        graph = dependency_graph(window)
        ready = [node for node in graph if not graph.in_degree(node)]
        while ready:
            _, node = min((_wrong_way(window[n], inverted).bit_count(), n) for n in ready)
            gate = window[node]
            inverted ^= gate.targets if gate.size == 1 else _wrong_way(gate, inverted)
            yield gate
            ready.remove(node)
            ready += [child for child in graph.successors(node) if graph.in_degree(child) == 1]
            graph.remove_node(node)


def _wrong_way(gate: Gate, inverted: int) -> int:
    """The lines that need a NOT gate before the gate can have positive controls only."""
    return (inverted ^ gate.negative) & gate.reads
