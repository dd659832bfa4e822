"""Find blocks of Toffoli gates that commute, and write each with the fewest products.

A block has NOT, CNOT and Toffoli gates, of which no Toffoli gate changes a sum that another reads.
It is then a quadratic map and an affine one, whatever CNOTs stand between its products. Each new
block is proved against the old one, so the pass is safe on a circuit of any size. A circuit
that is affine as a whole needs no product at all.

Cost: linear in the gates, and that of `gf2/bilinear` for each block.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from revtool.analysis.equivalence.checks import prove
from revtool.analysis.simulation import graphs
from revtool.analysis.simulation.simulate import simulate
from revtool.gf2.bilinear import fewest_terms
from revtool.gf2.bilinear.placing import gates_for
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.cnots import cnots_for
from revtool.gf2.cnots.constants import with_constant
from revtool.gf2.functions import as_affine
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from revtool.model.renumbering import Renumbering
from revtool.passes import whole
from revtool.passes.interface import Context, Pass

_REACH = 64  # gates that another may pass to join a block
_MOST_LINES = 1024  # of a block; a wider one is beyond the proof by polynomials


class _Block:
    """Its terms are in the values that the lines have at its start."""

    def __init__(self) -> None:
        self.gates, self.terms, self._lines = list[Gate](), list[Term](), 0
        # For each line: the sum that it holds, and the lines that flipping it amounts to flipping.
        self._sums, self._flips = dict[int, int](), dict[int, int]()
        # For each line: the terms that it holds, and the factors that flipping it would change.
        self._products, self._factors = defaultdict[int, int](int), defaultdict[int, int](int)

    def takes(self, gate: Gate) -> bool:
        """Adds the gate if the block can have it."""
        lines = self._lines | gate.targets | gate.controls
        if gate.size > 3 or gate.is_fredkin or lines.bit_count() > _MOST_LINES:
            return False
        *controls, target = gate.lines
        for line in gate.lines:
            self._sums.setdefault(line, 1 << line)
            self._flips.setdefault(line, 1 << line)
        if len(controls) == 2:
            if self._factors[target] or any(self._products[line] for line in controls):
                return False
            self._products[target] ^= 1 << len(self.terms)
            for place, line in enumerate(controls, 2 * len(self.terms)):
                self._factors[line] ^= 1 << place
            a, b = (self._sums[line] for line in controls)
            self.terms.append(Term(a, b, self._flips[target]))
        elif controls:
            for forwards in (self._sums, self._products):
                forwards[target] ^= forwards[controls[0]]
            for backwards in (self._flips, self._factors):
                backwards[controls[0]] ^= backwards[target]
        self._lines = lines
        self.gates.append(gate)
        return True


def fewer_products(circuit: Circuit, context: Context) -> Circuit:
    if (affine := _without_products(circuit, context)) is not None:
        return affine
    if context.objective.is_uniform:  # A product takes several CNOTs, so the gates would grow.
        return circuit
    waiting, done = list(circuit.gates)[::-1], list[Gate]()
    toffolis = sum(gate.size == 3 for gate in waiting)
    steps = context.steps.cnots // max(len(waiting), 1)  # for each of a block's last CNOTs
    while waiting:
        if waiting[-1].size != 3 or waiting[-1].is_fredkin:
            done.append(waiting.pop())
            continue
        block, flips = _next_block(waiting), int(context.steps.flips * context.steps.share)
        done += _rewritten(block, flips * len(block.terms) // toffolis, steps, context)
    return circuit.with_gates(done)


def _without_products(circuit: Circuit, context: Context) -> Circuit | None:
    """In NOT and CNOT gates alone, if its larger gates come to an affine function and cost more."""
    # On few lines the pass `whole` sees to that.
    if circuit.is_affine or circuit.is_wide or len(circuit.lines) <= whole.MOST_LINES:
        return None
    lines = range(len(circuit.lines))
    if not (found := as_affine(Function.from_xag(graphs.of_circuit(circuit, lines, lines)))):
        return None
    cnots = cnots_for(
        found.rows, int(context.steps.per_cnot * context.steps.share), seed=context.seed
    )
    new = circuit.with_gates(with_constant(cnots, found.constant, has_negatives=False))
    is_better = context.objective.rank(new) < context.objective.rank(circuit)
    return new if is_better and prove(new, circuit).proved else None


def _next_block(waiting: list[Gate]) -> _Block:
    """Takes its gates off the end of the list, where the next gate is."""
    block, passed = _Block(), list[Gate]()
    read = written = 0  # by the gates that were passed
    while waiting and len(passed) < _REACH:
        gate = waiting.pop()
        if gate.targets & read or gate.reads & written or not block.takes(gate):
            passed.append(gate)
            read, written = read | gate.reads, written | gate.targets
    waiting += reversed(passed)
    return block


def _rewritten(block: _Block, flips: int, steps: int, context: Context) -> Sequence[Gate]:
    if len(block.terms) < 2:
        return block.gates
    local = Renumbering(block.gates)
    given = [Term(*map(local.narrow_mask, term)) for term in block.terms]
    if len(terms := fewest_terms(given, flips, context.seed)) >= len(given):
        return block.gates
    old = Circuit(unnamed_lines(local.width), map(local.narrow, block.gates))
    new = old.with_gates(gates_for(terms, partial(simulate, old.gates), local.width, steps))
    is_better = context.objective.rank(new) < context.objective.rank(old)
    return [*map(local.widen, new.gates)] if is_better and prove(new, old).proved else block.gates


PRODUCTS = Pass(
    "products",
    "bilinear blocks",
    "Write Toffoli gates that commute with the fewest products.",
    fewer_products,
    searches=True,
    in_synth=False,
)
