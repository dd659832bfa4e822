"""Trade negative controls for NOT gates, and back.

Both directions carry a mask of the lines that are inverted so far, so a NOT gate serves every
gate until the line is wanted the other way. To share more of them, the next gate is the one that
needs the fewest new NOT gates, among those that the dependency graph has ready.
Cost: linear, with one graph per window.
"""

from collections.abc import Iterator

from revtool.model import progress
from revtool.model.bits import members
from revtool.model.circuit import Circuit, Gate
from revtool.model.options import Library
from revtool.optimize.graph import dependency_graph

_WINDOW = 256


def share_nots(circuit: Circuit, library: Library) -> Circuit:
    """Gather all the NOT gates, and put back as few as the library needs."""
    result = absorb_nots(circuit)
    if library is Library.MCT:
        result = positive_only(result)
    return result if len(result.gates) < len(circuit.gates) else circuit


def absorb_nots(circuit: Circuit) -> Circuit:
    """Push the NOT gates to the end, inverting the controls that they pass."""
    gates: list[Gate] = []
    inverted = 0
    for gate in circuit.gates:
        if gate.size == 1:
            inverted ^= gate.targets
            continue
        if gate.is_fredkin:
            gates += _nots(inverted & gate.targets)
            inverted &= ~gate.targets
        flip = inverted & gate.controls
        gates.append(Gate(gate.targets, gate.positive ^ flip, gate.negative ^ flip))
    return circuit.with_gates([*gates, *_nots(inverted)])


def positive_only(circuit: Circuit) -> Circuit:
    """The same permutation with no negative control."""
    if not circuit.has_negative_controls:
        return circuit
    source = absorb_nots(circuit).gates
    gates: list[Gate] = []
    inverted = 0
    for start in range(0, len(source), _WINDOW):
        progress.report("sharing NOT gates", start, len(source))
        window = source[start : start + _WINDOW]
        graph = dependency_graph(window)
        ready = [node for node in graph if not graph.in_degree(node)]
        while ready:
            _, node = min((_wrong_way(window[n], inverted).bit_count(), n) for n in ready)
            gate = window[node]
            if gate.size == 1:
                inverted ^= gate.targets  # owed, like any other inversion
            else:
                flip = _wrong_way(gate, inverted)
                inverted ^= flip
                gates += [*_nots(flip), Gate(gate.targets, gate.controls)]
            ready.remove(node)
            ready += [child for child in graph.successors(node) if graph.in_degree(child) == 1]
            graph.remove_node(node)
    return circuit.with_gates([*gates, *_nots(inverted)])


def count_nots(circuit: Circuit) -> int:
    """The NOT gates that positive controls would need with the gates in their present order."""
    count = inverted = 0
    for gate in circuit.gates:
        flip = _wrong_way(gate, inverted)
        inverted ^= flip
        count += flip.bit_count()
    return count + inverted.bit_count()


def _wrong_way(gate: Gate, inverted: int) -> int:
    """The lines that need a NOT gate before the gate can have positive controls only."""
    return (inverted ^ gate.negative) & gate.reads


def _nots(lines: int) -> Iterator[Gate]:
    return (Gate(1 << line) for line in members(lines))
