"""Multi-level synthesis: compute each subfunction once, and keep it on a line.

Several first XAGs are tried, the most promising are rewritten, and each of those is placed
on the lines. Where those are too few, values are uncomputed, and then cones are collapsed. The
parts are in `network/`. Each step adds a link to a chain of proofs.

Cost: the steps of rewriting; all else is about linear in the nodes.
"""

import math
from collections.abc import Iterator

from revtool.analysis.contracts.oracle import ORACLE
from revtool.lowering.toffolis import lowered
from revtool.methods.interface import YES, Applicability, Found, Method, likely_if
from revtool.methods.multilevel import oracles
from revtool.methods.multilevel.fitting import Fitter, in_toffoli_gates
from revtool.methods.multilevel.graphs import Settings, graphs_for, shallower
from revtool.methods.problem import FEW_INPUTS, is_large_netlist, problem_for
from revtool.model import options
from revtool.model.errors import LimitError
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget

# A graph with more ANDs than this allows needs so much uncomputing that it cannot win.
_ANDS_PER_LINE, _ROOM_ON_INPUTS = 4, 4
# The steps of effort 0 are hoped to divide the ANDs by these, without and with work lines.
_REWRITING_GAIN = (2, 6)


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    problem, steps = problem_for(spec, target), budget.rewriting
    ports = len(problem.inputs) + len(problem.function.outputs)
    # Towards few Toffoli gates the other methods are no match, if each output can have a line.
    insists = budget.is_alone or (target.is_indirect and target.lines >= ports)
    target = in_toffoli_gates(target)
    room = _ANDS_PER_LINE * (problem.width - len(problem.inputs) + _ROOM_ON_INPUTS)
    if target.lines <= ports and target.objective.is_uniform and len(problem.inputs) <= FEW_INPUTS:
        room = min(room, problem.width)  # A graph that needs uncomputing loses to the searches.
    most_ands = math.inf if insists else room
    bounds = most_ands, most_ands * _REWRITING_GAIN[target.lines > ports]
    settings = Settings(target.objective, seed, budget.least.rewriting, *bounds)
    if not (chains := graphs_for(problem.function, settings, steps)):
        return
    best, *others = chains
    fitter = Fitter(problem, target, seed, budget.least.minimising if insists else None)
    found = fitter.in_place(best, max(steps.placed_nodes, fitter.size(best)))
    found = found or fitter.uncomputing(best)
    # The prices weigh ANDs against XORs, so the best graph need not have the fewest of either.
    rivals = min(chains, key=lambda x: x.ands), min(chains, key=lambda x: len(x.nodes))
    for graph in others:
        least = fitter.size(graph) * (graph in rivals)
        found += fitter.in_place(graph, max(steps.placed_nodes // 4, least))
    for graph, balanced in shallower(chains[best]).items():
        chains[graph] = balanced
        found += fitter.in_place(graph, max(steps.placed_nodes // 4, fitter.size(graph)))
    if not found and insists:
        enough = fitter.enough_lines(best)
        raise LimitError(f"no circuit was found on {problem.width} lines; give --lines {enough}")
    found.sort(key=lambda each: target.objective.standing(each.circuit))
    for circuit, graph, source in found[: steps.circuits]:
        if not (chain := chains[source].then(graph).then_placed(circuit, list(problem.inputs))):
            raise LimitError("the circuit could not be proved against its graph; give more lines")
        if target.library.is_small:
            chain = chain.then_lowered(lowered(circuit, len(circuit.lines)))
        yield Found(chain.circuit, chain)


def _applies(spec: Spec, target: Target) -> Applicability:
    plain = spec.function.unpinned
    if target.is_indirect or is_large_netlist(plain):
        return YES
    # Without a line for each output, the searches see all that a small function's graph could show.
    is_small = len(plain.inputs) <= FEW_INPUTS and target.objective.is_uniform
    wanted = len(plain.inputs) + (len(plain.outputs) if is_small else 1)
    return likely_if(target.lines >= wanted, f"is unlikely to win on under {wanted} lines")


def _applies_to_oracle(spec: Spec, target: Target) -> Applicability:
    plain = spec.function.unpinned
    has_work_lines = target.lines > len(plain.inputs) + len(plain.outputs)
    return likely_if(has_work_lines or is_large_netlist(plain), "has no work line to use")


NETWORK = Method(
    options.NETWORK,
    "A graph of ANDs and XORs, on as many lines as it may use.",
    _run,
    _applies,
    is_direct=True,
    needs_rows=False,
    steps=lambda budget: budget.rewriting.part_of(budget.rewriting.steps),
)
NETWORK_ORACLE = NETWORK._replace(run=oracles.run, applies=_applies_to_oracle, contract=ORACLE)
