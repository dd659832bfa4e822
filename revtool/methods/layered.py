"""Circuits of low depth: an XAG with few levels of ANDs, and one layer of Toffoli gates for each.

The graphs are those of `network`. `network/balancing.py` makes them shallower, which takes more
ANDs, and `network/layering.py` places them. Where the lines are too few for the shallowest graph,
deeper ones are tried.

Cost: that of rewriting the graphs, and about their nodes times their ANDs in bit operations.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from revtool.analysis.contracts.oracle import ORACLE
from revtool.analysis.equivalence.chain import GraphChain
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import oracle_frame
from revtool.gf2.inversion import tower_for
from revtool.lowering.library import price
from revtool.methods.interface import Applicability, Found, Method, cannot, likely_if
from revtool.methods.multilevel.graphs import rewritten_graphs
from revtool.methods.problem import problem_for
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import FullError, LimitError
from revtool.model.function import Function
from revtool.model.pins import stored
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.network import layering
from revtool.network.atoms import atoms_of, can_flatten
from revtool.network.balancing import Balancer, and_depth, with_balanced_products
from revtool.network.layering import Sinks
from revtool.network.starts import monomials
from revtool.runtime.effort import StepBudget

_BALANCED_NODES = 40_000  # in all the graphs that are balanced; each takes about 0.1 ms
_ROUNDS = 4  # Balancing again still gains where chains lie across each other.
# With no limit on the lines, nothing else bounds the price of one level less. A graph is then left
# out if its ANDs times its levels, however it is balanced, are over this many times another's.
_MOST_VOLUME = 2
_PLACED_GRAPHS = 3  # So many of those that fit are placed and priced.


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    function = spec.function.unpinned
    chains = rewritten_graphs(function, target, budget, seed)
    chains |= {graph: GraphChain(graph) for graph in _shallow_starts(function)}
    sources = _sources(chains, is_thrifty=target.lines >= limits.LINES)
    # A proof that gives up takes long, so only graphs that need none are tried after that.
    for graphs in (sources, [graph for graph in sources if graph in chains]):
        circuit, graph = _best(graphs, spec, target)
        link = chains[sources[graph]].then_if_quick(graph)
        if chain := link and link.then_placed(circuit, list(range(graph.inputs))):
            yield Found(circuit, chain)
            return
    raise LimitError("the circuit could not be proved against its graph; use --method auto")


def _best(graphs: Iterable[Xag], spec: Spec, target: Target) -> tuple[Circuit, Xag]:
    ranked = sorted(graphs, key=lambda graph: (and_depth(graph), graph.ands, len(graph.nodes)))
    # The graph with the fewest ANDs leaves the most lines for copies.
    leanest = sorted(ranked, key=lambda graph: graph.ands)[:1]
    placements = ([(x, graph) for x in _placed(graph, spec, target)] for graph in ranked)
    found = [each for own in islice(filter(None, placements), _PLACED_GRAPHS) for each in own]
    found += [(x, graph) for graph in leanest for x in _placed(graph, spec, target)]
    if not found:
        raise LimitError("layered needs a line for each AND; give more lines, or use --method auto")
    return min(dict.fromkeys(found), key=lambda each: price(each[0], target))


def _sources(graphs: Iterable[Xag], is_thrifty: bool) -> dict[Xag, Xag]:
    """These graphs and their balanced forms, each with the one that it came from."""
    forms, nodes = dict[Xag, list[Xag]](), _BALANCED_NODES
    for graph in sorted(graphs, key=lambda each: (_volume(each), len(each.nodes))):
        if can_flatten(graph):
            forms[graph] = [graph, *(_balanced(graph) if len(graph.nodes) <= nodes else ())]
            nodes -= len(graph.nodes) * (len(forms[graph]) > 1)
    volumes = {graph: min(map(_volume, own)) for graph, own in forms.items()}
    most = _MOST_VOLUME * min(volumes.values(), default=0) if is_thrifty else math.inf
    return {
        x: graph for graph, own in reversed(forms.items()) if volumes[graph] <= most for x in own
    }


def _volume(graph: Xag) -> int:
    return graph.ands * and_depth(graph)


def _shallow_starts(function: Function) -> Iterator[Xag]:
    """Any table has an AND-depth of about the logarithm of its inputs."""
    if has_rows(function) and len(function.outputs) << len(function.inputs) <= _BALANCED_NODES:
        yield from monomials.split_graphs(function.table)
        if tower := tower_for(function.table):
            yield tower.graph(len(function.inputs))


def _balanced(graph: Xag) -> Iterator[Xag]:
    """From each round: the shallowest, and some between that and the last, with fewer ANDs."""
    yield (graph := with_balanced_products(graph))
    for _ in range(_ROUNDS):
        balancer, before = Balancer(graph), and_depth(graph)
        if balancer.depth >= before:
            return
        steps = {
            round(balancer.depth * (before / max(balancer.depth, 1)) ** (k / 4)) for k in range(4)
        }
        graph, *deeper = map(balancer.graph, sorted(steps))
        yield from (graph, *deeper)


def _placed(graph: Xag, spec: Spec, target: Target) -> Iterator[Circuit]:
    atoms, is_oracle = atoms_of(graph), spec.contract is ORACLE
    for sinks in [Sinks.SIGNS] if target.is_phase else [Sinks.DIRECT, Sinks.IF_FREE, Sinks.ASIDE]:
        with suppress(FullError):
            gates, ends, width = layering.place(atoms, target.lines, sinks, clears=is_oracle)
            if is_oracle:
                frame = oracle_frame(spec.function)
                yield frame.with_work_lines(width - len(frame.lines)).with_gates(
                    stored(gates, width)
                )
            else:
                yield problem_for(spec, target).circuit(tuple(ends), stored(gates, width), width)


def _applies(spec: Spec, target: Target) -> Applicability:
    plain = spec.function.unpinned
    if target.lines < (ports := len(plain.inputs) + len(plain.outputs)):
        return cannot(f"needs {ports} lines or more")
    if spec.contract is not ORACLE and problem_for(spec, target).pinned is not None:
        return cannot("needs a free line for each output")
    if not target.objective.is_depth:
        return likely_if(False, "spends gates on a low depth")
    return likely_if(target.lines > ports, "has no work line to use")


LAYERED = Method(
    "layered",
    "A graph with few levels of ANDs, and one layer of gates for each.",
    _run,
    _applies,
    is_direct=True,
    needs_rows=False,
    needs_passes=False,
    steps=lambda budget: budget.rewriting.part_of(budget.rewriting.steps),
)
LAYERED_ORACLE = LAYERED._replace(contract=ORACLE)
