"""Gather gates that read none of each other's targets, and minimise them again as one ESOP.

Such a block XORs a function of its controls onto its targets. A gate joins the block if the
dependency graph's rule lets it pass the gates that were left out.
Cost: linear in the gates, and the minimiser's steps, which the blocks share.
"""

from collections.abc import Iterator, Sequence

from revtool.analysis.costs import likely_cost
from revtool.esop.network import networks, terms_for
from revtool.esop.terms import as_cover, combined
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.cover import Cube
from revtool.model.function import Function
from revtool.model.gate import Gate, Library, commute, moved
from revtool.model.target import Target
from revtool.passes.interface import Pass
from revtool.passes.polarity import absorb_nots, positive_in_order
from revtool.runtime import progress
from revtool.runtime.effort import Minimising

_LEFT_OUT = 12  # gates that a block may reach past
_SMALLEST = 8  # annealing does as well on less


def minimise_blocks(circuit: Circuit, target: Target, seed: int, minimising: Minimising) -> Circuit:
    blocks = list(_blocks(absorb_nots(circuit.gates)))
    large = sum(len(block) for block in blocks if len(block) >= _SMALLEST)
    gates: list[Gate] = []
    for done, block in enumerate(blocks):
        if len(block) >= _SMALLEST:
            with progress.part(done, len(blocks)):
                part = minimising.shared_among(large / len(block))
                block = _minimised(block, len(circuit.lines), target, seed, part)
        gates += block
    if not large:
        return circuit
    return circuit.with_gates(positive_in_order(gates) if target.library is Library.MCT else gates)


def _blocks(gates: Sequence[Gate]) -> Iterator[list[Gate]]:
    pending = list(reversed(gates))
    while pending:
        block: list[Gate] = [pending.pop()]
        left_out: list[Gate] = []
        reads, writes = block[0].reads, block[0].targets
        while pending and len(left_out) < _LEFT_OUT and not reads & writes:
            gate = pending.pop()
            fits = not (reads | gate.reads) & (writes | gate.targets)
            if fits and all(commute(gate, other) for other in left_out):
                block.append(gate)
                reads, writes = reads | gate.reads, writes | gate.targets
            else:
                left_out.append(gate)
        pending += reversed(left_out)
        yield block


def _minimised(
    block: list[Gate], width: int, target: Target, seed: int, minimising: Minimising
) -> list[Gate]:
    reads = writes = 0
    for gate in block:
        reads, writes = reads | gate.controls, writes | gate.targets
    if not reads:
        return block
    inputs, outputs = list(members(reads)), list(members(writes))
    columns = {line: i for lines in (inputs, outputs) for i, line in enumerate(lines)}
    local = (moved(gate, columns) for gate in block)
    terms = combined(Cube(gate.positive, gate.negative, gate.targets) for gate in local)
    cover = as_cover(terms, len(inputs), len(outputs))
    function = Function(tuple(map(str, inputs)), tuple(map(str, outputs)), cover)
    terms = terms_for(function, width, target.objective, seed, minimising)
    found = networks(terms, inputs, outputs, target.library, clean=False)
    return min([block, *found], key=lambda gates: likely_cost(gates, width, target))


BLOCKS = Pass(
    "blocks",
    "ESOP blocks",
    "Minimise runs of independent gates as one ESOP.",
    lambda circuit, context: minimise_blocks(
        circuit, context.target, context.seed, context.steps.minimising
    ),
    searches=True,
    in_synth=False,
)
