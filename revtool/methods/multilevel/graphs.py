"""Which first graphs get the effort, and at which prices."""

import math
from functools import lru_cache
from typing import NamedTuple

from revtool.analysis.equivalence.chain import GraphChain
from revtool.analysis.equivalence.checks import check_sampled
from revtool.analysis.equivalence.rewrites import Rewrites
from revtool.embedding.line_limit import has_rows
from revtool.model.function import Function
from revtool.model.target import CostModel, Target
from revtool.model.xag import Xag
from revtool.network.balancing import and_depth, with_balanced_products
from revtool.network.rewriting import WHOLE_INPUTS, Prices, optimized
from revtool.network.starts import first_graphs
from revtool.network.starts.blocks import with_fewer_products
from revtool.network.starts.cones import smaller_parts
from revtool.runtime.effort import Rewriting, StepBudget
from revtool.runtime.parallel import in_parallel

_HOPELESS = 6  # A first XAG is not rewritten if it costs this many times as much as the cheapest.
_BEHIND = 1.6  # After the steps of effort 0, an XAG this many times as dear gets no more.
_BALANCED_NODES = 2000  # Two placements of a larger XAG hardly ever tie.


class Settings(NamedTuple):
    objective: CostModel
    seed: int
    trial: Rewriting
    most_ands: float  # After the steps of effort 0, an XAG with more ANDs than this gets no more.
    most_first_ands: float  # A first XAG with more ANDs than this is not rewritten at all.


def graphs_for(function: Function, settings: Settings, steps: Rewriting) -> dict[Xag, GraphChain]:
    """The cheapest first, each with its proof. The others may fit on lines that it does not."""
    if not (chains := _tried(function, settings)):
        return {}
    hopeful = [x for x in _within(_BEHIND, chains, settings) if x.graph.ands <= settings.most_ands]
    chains = _optimized(hopeful[: steps.graphs], function, settings, steps) + chains
    if not chains[0].function:
        check_sampled(chains[0].graph, function)
    return {each.graph: each for each in chains}


def rewritten_graphs(
    function: Function, target: Target, budget: StepBudget, seed: int
) -> dict[Xag, GraphChain]:
    """The same with no bound on the ANDs."""
    settings = Settings(target.objective, seed, budget.least.rewriting, math.inf, math.inf)
    return graphs_for(function, settings, budget.rewriting)


def shallower(chain: GraphChain) -> dict[Xag, GraphChain]:
    """With its products as trees, if that saves a level. It then wins any tie with the old one."""
    if len(chain.graph.nodes) <= _BALANCED_NODES:
        graph = with_balanced_products(chain.graph)
        if and_depth(graph) < and_depth(chain.graph) and (longer := chain.then_if_quick(graph)):
            return {graph: longer}
    return {}


# Each number of lines starts from the same graphs, and each effort from the same trial. A clean
# circuit has three functions under way: the permutation, and the two of its oracles.
@lru_cache(maxsize=3)
def _first(function: Function) -> list[GraphChain]:
    graphs = first_graphs(function)
    if has_rows(function) or not isinstance(function.definition, Xag):
        chains = [GraphChain(graph) for graph in graphs]
    else:
        chains = [GraphChain.from_function(function, graph) for graph in graphs]
        chains = [each for each in chains if each.function] or chains
    own = chains[0]
    is_unbeaten = all(each.graph.ands >= own.graph.ands for each in chains)
    if isinstance(function.definition, Xag) and is_unbeaten and (parts := smaller_parts(own.graph)):
        chains.append(own.then_replaced(parts))
    if isinstance(function.definition, Xag) and (fewer := with_fewer_products(own.graph)):
        chain = own.then_multiplied_out(fewer)
        chains += [chain] * (chain.function is own.function)
    return chains


@lru_cache(maxsize=3)
def _tried(function: Function, settings: Settings) -> list[GraphChain]:
    firsts = _within(_HOPELESS, _first(function), settings)
    firsts = [each for each in firsts if each.graph.ands <= settings.most_first_ands]
    return _optimized(firsts, function, settings, settings.trial) + firsts


def _within(factor: float, chains: list[GraphChain], settings: Settings) -> list[GraphChain]:
    price = Prices(*settings.objective.node_weights).total
    chains = sorted(chains, key=lambda each: price(each.graph))
    return [each for each in chains if price(each.graph) <= factor * price(chains[0].graph)]


def _optimized(
    chains: list[GraphChain], function: Function, settings: Settings, steps: Rewriting
) -> list[GraphChain]:
    prices = Prices(*settings.objective.node_weights)
    table = function.table if len(function.inputs) <= WHOLE_INPUTS else None

    def run(chain: GraphChain) -> GraphChain:
        if steps.sweeping and not table:  # or else the whole windows find what is equal
            chain = chain.then_swept(steps.part_of(steps.sweeping))
        graph, checker = chain.graph, Rewrites(chain.graph) if chain.function else None
        most = min(steps.steps // len(chains), steps.steps_per_node * len(graph.nodes))
        smaller = optimized(graph, table, prices, steps.part_of(most), settings.seed, checker)
        return chain.then_rewritten(smaller, checker)

    found = in_parallel("rewriting XAGs", run, chains)
    return sorted(found, key=lambda each: prices.total(each.graph))
