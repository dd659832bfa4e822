"""Oracles on few lines, which overwrite their inputs and borrow their outputs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from revtool.analysis.equivalence.chain import CircuitChain, GraphChain
from revtool.lowering.library import with_positive_controls
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import FullError
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.xag import Xag
from revtool.network import borrowing, layering
from revtool.network.absorbing import Absorbed, absorbed
from revtool.network.atoms import atoms_of
from revtool.network.balancing import with_balanced_products


class Unproved(NamedTuple):
    """An oracle, with what its proof needs. Only the best of several is proved."""

    circuit: Circuit
    start: GraphChain
    graph: Xag  # the one whose structure it has
    # An oracle with that structure, if the circuit has another in a part with its own proof.
    stand_in: Circuit | None = None

    def proved(self) -> CircuitChain | None:
        inputs = list(range(self.graph.inputs))
        chain = self.start.then(self.graph).then_placed(self.stand_in or self.circuit, inputs)
        return chain.then_substituted(self.circuit) if chain and self.stand_in else chain


def overwriting(start: GraphChain, place: Callable[[Xag], Iterable[Circuit]]) -> Iterator[Unproved]:
    """With the first products added onto the inputs. `place` gives oracles for the rest."""
    if shell := absorbed(start.graph):
        for inner in place(shell.rest):
            circuit = _oracle(inner, shell.around(list(pins_of(inner.gates))))
            yield Unproved(circuit, start, start.graph)


def on_borrowed_lines(start: GraphChain, frame: Circuit, width: int) -> Iterator[Unproved]:
    """The same, with the rest on borrowed lines. `frame` has the inputs and the outputs."""
    shell = absorbed(start.graph) or Absorbed([], start.graph, [])
    atoms = atoms_of(with_balanced_products(shell.rest))
    with suppress(FullError):
        circuit = _oracle(frame, shell.around(borrowing.place(atoms, width)))
        plain = layering.place(atoms, limits.LINES, layering.Sinks.ASIDE, clears=True).gates
        yield Unproved(circuit, start, start.graph, _oracle(frame, shell.around(plain)))


def _oracle(frame: Circuit, gates: Sequence[Pins]) -> Circuit:
    width = max([len(frame.lines), *(max(gate.lines) + 1 for gate in set(gates))])
    wider = frame.with_gates(()).with_work_lines(width - len(frame.lines))
    return wider.with_gates(stored(with_positive_controls(gates), width))
