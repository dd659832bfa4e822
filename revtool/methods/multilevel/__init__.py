"""Multi-level synthesis: compute each subfunction once, and keep it on a line.

Several first graphs of ANDs and XORs are tried, the most promising are shrunk, and each is placed
on the lines. Where those are too few, values are uncomputed, and then cones are collapsed. The
parts are in `network/`. Each step adds a link to a chain of proofs.

Cost: the steps of shrinking; all else is about linear in the nodes.
"""

import math
from collections.abc import Iterator

from revtool.analysis.chain import CircuitChain
from revtool.lowering.toffolis import lowered
from revtool.methods.interface import Method, likely_if
from revtool.methods.multilevel.fitting import Fitter
from revtool.methods.multilevel.graphs import Settings, graphs_for
from revtool.methods.multilevel.oracles import Offer
from revtool.methods.problem import Problem
from revtool.model import options
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError

# A graph with more ANDs than this allows needs so much uncomputing that a rival will win.
_ANDS_PER_LINE, _ROOM_ON_INPUTS = 4, 4
_SHRINKING = (2, 6)  # times fewer ANDs that a trial is hoped to leave, without and with work lines


def circuits(problem: Problem, offer: Offer) -> Iterator[Circuit]:
    return (chain.circuit for chain in proved_circuits(problem, offer))


def proved_circuits(problem: Problem, offer: Offer) -> Iterator[CircuitChain]:
    target, steps = offer.target, offer.steps.shrinking
    room = _ANDS_PER_LINE * (problem.width - len(problem.inputs) + _ROOM_ON_INPUTS)
    most_ands = math.inf if offer.is_alone else room
    is_roomy = problem.width > len(problem.inputs) + len(problem.function.outputs)
    bounds = most_ands, most_ands * _SHRINKING[is_roomy]
    settings = Settings(target.objective, offer.seed, offer.trial_steps.shrinking, *bounds)
    if not (chains := graphs_for(problem.function, settings, steps)):
        return
    best, *others = chains
    fitter = Fitter(
        problem, target, offer.seed, offer.trial_steps.walking if offer.is_alone else None
    )
    found = fitter.in_place(best, max(steps.placed_nodes, fitter.size(best)))
    found = found or fitter.uncomputing(best)
    for graph in others:
        found += fitter.in_place(graph, steps.placed_nodes // 4)
    if not found and offer.is_alone:
        enough = fitter.enough_lines(best)
        raise LimitError(f"no circuit was found on {problem.width} lines; give --lines {enough}")
    found.sort(key=lambda each: target.objective.standing(each.circuit))
    for circuit, graph, source in found[: steps.circuits]:
        if not (chain := chains[source].then(graph).then_placed(circuit, list(problem.inputs))):
            raise LimitError("the circuit could not be proved against its graph; give more lines")
        if target.library.is_small:
            chain = chain.then_lowered(lowered(circuit, len(circuit.lines)))
        yield chain


NETWORK = Method(
    options.NETWORK,
    "A graph of ANDs and XORs, on as many lines as it may use.",
    lambda *_: (),
    lambda spec, target: likely_if(False, "is run apart"),
    needs_rows=False,
)
