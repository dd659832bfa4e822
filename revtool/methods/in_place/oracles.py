"""An oracle in place: steps that overwrite values, a copy of the outputs, and the undoing.

This takes the few lines that a cipher or a chain of sums is written for, where pebbling its graph
would recompute without end. `aside.py` finds the steps.

Cost: about linear in the gates.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.lines import oracle_frame
from revtool.lowering.library import price
from revtool.methods.in_place import IN_PLACE
from revtool.methods.in_place import steps as step_types
from revtool.methods.in_place.aside import AsideSearch
from revtool.methods.in_place.blocks import Network
from revtool.methods.in_place.building import fitted, missing_link, placer_for
from revtool.methods.in_place.gates import circuit_of
from revtool.methods.in_place.placing import Placer
from revtool.methods.in_place.programs import network_of
from revtool.methods.in_place.steps import Logic, Step, adding
from revtool.methods.interface import Applicability, Found, cannot, likely_if
from revtool.methods.multilevel.graphs import rewritten_graphs
from revtool.methods.problem import FEW_INPUTS
from revtool.model.errors import NoOracleError, TooFewLinesError
from revtool.model.gate import Library
from revtool.model.program import Program
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.network.stages import SHORT_SUMS
from revtool.passes.scheduling import scheduled
from revtool.runtime.effort import StepBudget
from revtool.words.operations.pieces import Placed, undone

_MOST_NODES = 200_000  # of a graph that has no blocks to make it short
# An XOR without a line keeps its operands from being overwritten, so a low bound may save lines.
_SHORT_SUMS = (SHORT_SUMS, 2)
_SCHEDULED_GATES = 50_000  # A longer circuit keeps its order, unless depth is the objective.


class _Plan(NamedTuple):
    steps: Sequence[Step]
    outputs: Logic
    width: int  # the lines that hold values


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    # The steps are as the source has them, and rewriting each would take longer than all else.
    function, placer = spec.function.unpinned, placer_for(spec, target, budget, seed, rewrites=0)
    frame, found, refusals = oracle_frame(function), [], []
    outputs = range(len(function.inputs), len(frame.lines))
    assert isinstance(function.definition, Xag)
    sources: list[Program | Xag] = [function.definition]
    if function.program and not function.controls:
        sources = [function.program]
    elif not function.program:  # Rewriting finds the XORs that a netlist has spelled with ANDs.
        chains = rewritten_graphs(function, target, budget, seed)
        sources += [x for x in [*chains][:1] if chains[x].function and x not in sources]
    for plan in (plan for source in sources for plan in _plans(source, outputs.stop)):
        try:
            placed = fitted(partial(_placed, placer, plan, outputs), plan.width, target.lines)
            found.append((circuit_of(placed, frame, target.library), placed))
        except TooFewLinesError as error:
            refusals.append(error.enough)
    if not found:
        raise NoOracleError(target.lines, min(refusals))
    circuit, placed = min(found, key=lambda each: price(each[0], target))
    # In Clifford+T the order decides which T gates cancel.
    if target.library is not Library.CLIFFORD_T and len(circuit.gates) <= _SCHEDULED_GATES:
        circuit = scheduled(circuit, lambda gate: 1, budget.scheduling)
    yield Found(circuit, CircuitChain(circuit, function, missing_link(placed)))


def _plans(source: Program | Xag, data: int) -> list[_Plan]:
    """The narrowest plan that gives no step to what only the outputs read, and that which does."""
    sparing, plain = (
        min(
            (_plan(source, data, spares_sinks, x) for x in _SHORT_SUMS), key=lambda plan: plan.width
        )
        for spares_sinks in (True, False)
    )
    return [sparing] if sparing.outputs == plain.outputs else [sparing, plain]


def _plan(source: Program | Xag, data: int, spares_sinks: bool, short: int) -> _Plan:
    """A block that can be no step is dissolved into logic, and the search runs again."""
    dissolved: set[int] = set()
    while True:
        network = (
            Network.of(source)
            if isinstance(source, Xag)
            else network_of(source, dissolved, is_aside=True)
        )
        search = AsideSearch(network, data, spares_sinks, short)
        outputs = search.outputs()
        if not search.aside:
            step_types.check_aside(steps := search.lines.steps(), outputs, network, search.width)
            return _Plan(steps, outputs, search.width)
        dissolved.update(network.builder.blocks[node].word for node in search.aside)


def _placed(placer: Placer, plan: _Plan, outputs: Sequence[int], pool: range) -> list[Placed]:
    there = placer.under((), plan.steps, pool)
    return [*there, *placer.under((), [adding(plan.outputs, outputs)], pool), *undone(there)]


def _applies(spec: Spec, target: Target) -> Applicability:
    function = spec.function.unpinned
    if not isinstance(graph := function.definition, Xag):
        return cannot("needs a netlist or a Python function")
    if len(graph.nodes) > _MOST_NODES and not function.program:
        return likely_if(False, "is slow on a netlist this large")
    return likely_if(len(function.inputs) > FEW_INPUTS, "saves few lines on a small function")


IN_PLACE_ORACLE = IN_PLACE._replace(run=_run, applies=_applies, contract=ORACLE)
