"""Prove equivalence on one graph that holds both sides, and an output for where they differ.

Shared structure settles a circuit against the graph that it was made from. Otherwise simulation
looks for a difference, sweeping merges the equal nodes, and the solver gets what is left.

Cost: linear in the nodes, with a bounded number of the solver's propagations for each.
"""

from revtool.analysis.equivalence.cones import Cones
from revtool.analysis.equivalence.sweeping import swept
from revtool.analysis.matching.wiring import Ports, Side
from revtool.analysis.simulation import graphs
from revtool.analysis.simulation.patterns import Batch
from revtool.analysis.simulation.signatures import Signatures
from revtool.model.regrouping import Regrouping
from revtool.model.xag import FALSE, TRUE, Builder, Xag
from revtool.runtime import progress

# In propagations, of which the solver makes some ten million a second.
_TO_SWEEP_BRIEFLY = 20_000_000
_TO_SWEEP = 50_000_000
_TO_SWEEP_A_NETLIST = 200_000_000  # A netlist gets the most, since no other proof suits it.
_PER_NODE = 5000  # Each node adds this many to the budget.
_TO_DECIDE = 100_000_000
_PER_CALL = 5_000_000  # keeps Ctrl-C prompt


class UndecidedError(Exception):
    """The solver ran out of budget."""


def by_structure(ours: Ports | Xag, theirs: Side) -> tuple[list[int] | None, bool]:
    """The same as `difference`, where that takes no simulation."""
    miter, is_asked = _miter(ours, theirs)
    if miter.nodes:
        raise UndecidedError
    return example(miter), is_asked


def by_sweeping(ours: Ports | Xag, theirs: Side) -> tuple[list[int] | None, bool]:
    """The same as `difference`, where a short sweep merges all. It gives up within seconds."""
    miter, is_asked = _miter(ours, theirs)
    if (miter := swept(miter, Signatures(miter), _TO_SWEEP_BRIEFLY)).nodes:
        raise UndecidedError
    return example(miter), is_asked


def difference(
    ours: Ports | Xag, theirs: Side, batch: Batch | None = None
) -> tuple[list[int] | None, bool]:
    """An input on which the two differ, if any, and whether anything was compared.

    A `batch` is for circuits with large gates: its patterns fire those, and just the lines' values
    are swept, since the products inside such gates are too rarely 1 to be told apart.
    """
    miter, is_asked = _miter(ours, theirs)
    signatures = Signatures(miter)
    if batch:
        signatures.add_signals(batch.signals, batch.width)
    if not signatures.examples:
        budget = _TO_SWEEP if batch else _TO_SWEEP_A_NETLIST + _PER_NODE * len(miter.nodes)
        miter = swept(miter, signatures, budget, only_sums=bool(batch))
    return signatures.examples[0] if signatures.examples else example(miter), is_asked


def _miter(ours: Ports | Xag, theirs: Side) -> tuple[Xag, bool]:
    """The graph with its one output, and whether the reference cares about any input."""
    own = ours.xag if isinstance(ours, Ports) else ours
    graph = Regrouping(own.inputs)
    expected, care = graphs.include(theirs.xag if isinstance(theirs, Ports) else theirs, graph)
    actual = graph.include(own, graph.inputs)
    wrong = graph.any_of(
        graph.and_(graph.xor(got, wanted), known)
        for got, wanted, known in zip(actual, expected, care, strict=True)
    )
    return graph.finish([wrong]), example(graph.finish([graph.any_of(care)])) is not None


def example(xag: Xag) -> list[int] | None:
    """An input on which the one output holds."""
    if xag.outputs[0] in (FALSE, TRUE):
        return [0] * xag.inputs if xag.outputs[0] else None
    graph = Builder(xag.inputs)
    cones, output = Cones(graph), graph.include(xag, graph.inputs)
    cones.load(output)
    for done in range(0, _TO_DECIDE, _PER_CALL):
        progress.report("proving", done, _TO_DECIDE)
        if (answer := cones.can_differ(output[0], FALSE, _PER_CALL)) is not None:
            values = cones.witness() if answer else None
            return None if values is None else [+values.get(i, 0) for i in range(xag.inputs)]
    raise UndecidedError
