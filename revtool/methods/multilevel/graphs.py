"""Which first graphs get the effort, and at which prices."""

from functools import lru_cache
from typing import NamedTuple

from revtool.analysis.equivalence import check_sampled
from revtool.analysis.signatures import Signatures
from revtool.analysis.sweeping import swept
from revtool.model.function import Function
from revtool.model.netlist import Netlist
from revtool.model.options import Objective
from revtool.network.shrinking import WHOLE_INPUTS, Prices, shrunk
from revtool.network.starts import first_graphs
from revtool.runtime.effort import Shrinking
from revtool.runtime.parallel import in_parallel

# Where only Toffoli gates count, an XOR still has a price, or the CNOTs would have no bound. Under
# quantum cost it is dearer than a CNOT, since some must be undone.
_PRICES = {
    Objective.GATES: Prices(2, 2),
    Objective.QUANTUM_COST: Prices(9, 2),
    Objective.TOFFOLI: Prices(24, 1),
}
_HOPELESS = 6  # times the cheapest graph's price, past which another is not worth a trial
_BEHIND = 1.6  # the same after the trial


class Settings(NamedTuple):
    objective: Objective
    seed: int
    trial: Shrinking
    most_ands: float  # of a graph after its trial, if more steps are to be spent on it
    most_first_ands: float  # and before it


def graphs_for(function: Function, settings: Settings, steps: Shrinking) -> list[Netlist]:
    """The cheapest first. The others, shrunk or not, may fit on lines that it does not."""
    if not (graphs := _tried(function, settings)):
        return []
    hopeful = [x for x in _within(_BEHIND, graphs, settings) if x.ands <= settings.most_ands]
    graphs = _shrunk(hopeful[: steps.graphs], function, settings, steps) + graphs
    check_sampled(graphs[0], function)
    return list(dict.fromkeys(graphs))


@lru_cache(maxsize=1)  # each effort starts from the same trial
def _tried(function: Function, settings: Settings) -> list[Netlist]:
    firsts = _within(_HOPELESS, first_graphs(function), settings)
    firsts = [graph for graph in firsts if graph.ands <= settings.most_first_ands]
    return _shrunk(firsts, function, settings, settings.trial) + firsts


def _within(factor: float, graphs: list[Netlist], settings: Settings) -> list[Netlist]:
    price = _PRICES[settings.objective].total
    graphs = sorted(graphs, key=price)
    return [graph for graph in graphs if price(graph) <= factor * price(graphs[0])]


def _shrunk(
    graphs: list[Netlist], function: Function, settings: Settings, steps: Shrinking
) -> list[Netlist]:
    prices = _PRICES[settings.objective]
    table = function.table if len(function.inputs) <= WHOLE_INPUTS else None

    def run(graph: Netlist) -> Netlist:
        if steps.sweeping and not table:  # or else the whole windows find what is equal
            graph = swept(graph, Signatures(graph), steps.part_of(steps.sweeping))
        most = min(steps.steps // len(graphs), steps.steps_per_node * len(graph.nodes))
        return shrunk(graph, table, prices, steps.part_of(most), settings.seed)

    return sorted(in_parallel("shrinking graphs", run, graphs), key=prices.total)
