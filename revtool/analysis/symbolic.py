"""Prove equivalence with decision diagrams, where there are too many inputs to simulate."""

from functools import partial

from revtool.analysis.diagrams import (
    FEW_NODES,
    Diagram,
    Space,
    TooLargeError,
    attempts,
    cover_orders,
    orders_for,
)
from revtool.analysis.wiring import Ports
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover


def difference(
    ours: Ports, theirs: Ports | Cover, most_nodes: int
) -> tuple[list[int] | None, bool]:
    """An input on which the two differ, if any, and whether anything was compared."""
    orders = cover_orders(theirs) if isinstance(theirs, Cover) else _orders(theirs)
    for found in attempts(partial(_compare, ours, theirs), orders, most_nodes):
        return found
    raise TooLargeError


def is_tractable(circuit: Circuit) -> bool:
    """Whether the whole permutation has small diagrams."""
    ports = Ports(circuit, range(len(circuit.lines)), range(len(circuit.lines)))
    return any(attempts(partial(_outputs, ports), _orders(ports)[1:3], FEW_NODES))


def _orders(ports: Ports) -> list[tuple[int, ...]]:
    columns = {line: i for i, line in enumerate(ports.inputs)}
    lines = (line for gate in ports.circuit.gates for line in members(gate.reads))
    return orders_for((columns[line] for line in lines if line in columns), len(columns))


def _outputs(ports: Ports, space: Space) -> list[Diagram]:
    state = [space.true if line.constant else space.false for line in ports.circuit.lines]
    for line, variable in zip(ports.inputs, space.inputs, strict=True):
        state[line] = variable
    state = space.simulate(ports.circuit.gates, state)
    return [state[line] for line in ports.outputs]


def _compare(ours: Ports, theirs: Ports | Cover, space: Space) -> tuple[list[int] | None, bool]:
    if isinstance(theirs, Cover):
        expected, care = space.of_cover(theirs)
    else:
        expected, care = _outputs(theirs, space), [space.true] * len(theirs.outputs)
    for got, wanted, known in zip(_outputs(ours, space), expected, care, strict=True):
        if (found := space.example((got ^ wanted) & known)) is not None:
            return found, True
    return None, any(known.satisfiable() for known in care)
