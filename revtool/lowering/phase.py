"""A phase oracle as NOT, CNOT, Toffoli, Z, CZ and CCZ gates.

With a line to spare, the oracle is lowered before its output line goes, so that its gates share
products. A product that then serves only one CZ gate needs no line: the two together are a CCZ.
With none to spare, a large Z gate adds a product to a borrowed line, between two CCZ gates that
read that line.

Cost: that of lowering the Toffoli gates.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from revtool.analysis.costs import is_in
from revtool.lowering import toffolis
from revtool.lowering.borrowed import Counting
from revtool.lowering.tracing import traced
from revtool.model.circuit import Circuit
from revtool.model.gate import Kind, Library
from revtool.model.phase import with_output_line, without_output_line, z_gates
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.target import Target

_NEAR = 8  # A product's two gates are sought within so many of the Z gate that reads it.


def lowered(oracle: Circuit, target: Target, counting: Counting) -> Circuit:
    """A gate on every line gets the further line that it needs, even past the limit."""
    circuit = without_output_line(oracle)
    if not target.library.is_small:
        return circuit
    width, inputs = len(circuit.lines), len(circuit.input_lines)
    is_full = width > 3 and any(gate.size == width for gate, _ in circuit.shapes)
    if (most := max(target.lines, width + is_full)) > width:
        wider = toffolis.lowered(with_output_line(circuit, inputs), most + 1, counting)
        circuit = without_output_line(wider)
    elif not is_in(circuit, Library.NCT):
        circuit = circuit.with_gates(stored(_on_borrowed_lines(circuit, counting), width))
    # With measurement an AND and a CZ take 4 T gates, where a CCZ takes 7.
    gates = list(pins_of(circuit.gates)) if target.measure else _with_ccz_gates(circuit)
    used = max([width, *(max(gate.lines) + 1 for gate in gates)])
    return replace(circuit, lines=circuit.lines[:used], gates=stored(gates, used))


def _on_borrowed_lines(circuit: Circuit, counting: Counting) -> Iterator[Pins]:
    width = len(circuit.lines)
    gates = (part for gate in pins_of(circuit.gates) for part in _with_small_z(gate, width))
    for kind, run in groupby(gates, lambda gate: gate.kind):
        if kind is Kind.Z:
            yield from run
        else:
            large = circuit.with_gates(stored(run, width))
            yield from pins_of(toffolis.lowered(large, width, counting).gates)


def _with_small_z(gate: Pins, width: int) -> list[Pins]:
    if gate.kind is not Kind.Z:
        return [gate]
    nots, lines = [Pins((line,)) for line in gate.negative], sorted(gate.lines)
    if len(lines) <= 3:
        return [*nots, *z_gates(tuple(lines)), *nots]
    borrowed = min(set(range(width)).difference(lines))
    half = [Pins((borrowed,), tuple(lines[:-2])), *z_gates(tuple(sorted([borrowed, *lines[-2:]])))]
    return [*nots, *half, *half, *nots]


def _with_ccz_gates(circuit: Circuit) -> list[Pins]:
    gates, traces = (
        dict(enumerate(pins_of(circuit.gates))),
        traced(circuit, circuit.work_lines).traces,
    )
    for at in [at for at, x in gates.items() if x.kind is Kind.Z and len(x.lines) <= 2]:
        for line in gates[at].lines:
            first, last = (_next_on(gates, line, at, step) for step in (-1, 1))
            made = gates.get(first)
            if not made or made.kind or made.targets != (line,) or made != gates.get(last):
                continue
            between = (gates[i] for i in range(first + 1, last) if i in gates)
            is_kept = not any(set(x.targets) & set(made.positive) for x in between if not x.kind)
            if is_kept and made.positive and traces[first].before == 0:
                [gates[at]] = z_gates(tuple(sorted({*gates[at].lines, *made.positive} - {line})))
                del gates[first], gates[last]
                break
    return list(gates.values())


def _next_on(gates: dict[int, Pins], line: int, start: int, step: int) -> int:
    """The place of the nearest gate on the line in that direction, or -1."""
    places = range(start + step, start + step * _NEAR, step)
    return next((at for at in places if at in gates and line in gates[at].lines), -1)
