"""Questions about a circuit: whether it is right, what it costs, and how its gates depend."""

from typing import TYPE_CHECKING, Any

from revtool._api.arguments import Item, Source, as_circuit, as_item
from revtool.analysis.counts import stats_of
from revtool.model import values
from revtool.model.function import Function
from revtool.model.hints import checked_hints
from revtool.model.verdict import Verdict
from revtool.model.wording import names_keywords
from revtool.passes import graph as graphs
from revtool.pipeline.contracts import checked_controls, take_contract, verified

if TYPE_CHECKING:
    import networkx


from revtool._api.files import conversion


@names_keywords
def verify(
    circuit: Item,
    reference: Source,
    *,
    any_order: bool = False,
    oracle: bool = False,
    clean: bool = False,
    phase: bool = False,
    contract: str | None = None,
    controls: int = 0,
    inputs: int | None = None,
    outputs: int | None = None,
    bit_order: str = "msb",
) -> Verdict:
    """Compare a circuit with a function or another circuit. The result is true only if proved."""
    theirs = as_item(reference, checked_hints(inputs, outputs, bit_order))
    ours, any_order = as_circuit(circuit), values.flag(any_order, "any_order")
    name = take_contract(
        {
            "contract": contract,
            "oracle": oracle,
            "clean": clean,
            "phase": phase,
            "controls": controls,
        }
    )
    return verified(ours, theirs, name, checked_controls(controls), any_order)


@names_keywords
def stats(item: Source) -> dict[str, Any]:
    """The figures of `stats --json`. A Clifford+T circuit is counted as it would be written."""
    found = as_item(item)
    figures = stats_of(conversion(found, None, None, False, None))
    if isinstance(found, Function) and found.read_as:
        figures["read_as"] = found.read_as
    return figures


def dependency_graph(circuit: Item) -> "networkx.DiGraph[int]":
    """The graph that the passes use: a path leads from a gate to each one that must stay later.

    Node i has the i-th gate as its attribute `gate`, where a Peres gate is its two Toffoli gates.
    """
    as_circuit(circuit).check_classical()
    gates = tuple(as_circuit(circuit).without_peres().gates)
    graph = graphs.dependency_graph(gates)
    graph.add_nodes_from((i, {"gate": gate}) for i, gate in enumerate(gates))
    return graph
