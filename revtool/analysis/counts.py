"""What a quantum computer pays for, counted in the gates that are written."""

from collections import Counter
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from revtool.analysis.costs import Stats, measure
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.quantum import CliffordT
from revtool.model.xag import Xag


class Counts(NamedTuple):
    toffolis: int  # with just two controls; a CCZ counts too
    t_gates: int
    cnots: int
    depth: int
    qubits: int
    toffoli_depth: int
    t_depth: int


def stats_of(item: Circuit | CliffordT | Function) -> dict[str, Any]:
    """The figures of `stats --json`."""
    if not isinstance(item, Function):
        return asdict(measure(item) if isinstance(item, Circuit) else as_written(item, None)[0])
    sizes = {"inputs": len(item.inputs), "outputs": len(item.outputs)}
    if isinstance(graph := item.definition, Xag):
        sizes |= {"ands": graph.ands, "xors": len(graph.nodes) - graph.ands}
    return sizes


def as_written(item: Circuit | CliffordT, asked: Library | None) -> tuple[Stats, Counts]:
    """Quantum cost has no price for Clifford and T gates, so it is that of their Toffoli gates."""
    if isinstance(item, Circuit):
        costs, parts = measure(item), item.without_peres()
        plain = costs if parts is item else measure(parts)
        names = Counter(plain.gates_by_size)
        counts = _counts(plain, names["t3"] + names["z3"], 0, names["t2"])
        is_named = asked in (Library.NCT, Library.NCV)  # The gates may fit other libraries too.
        return replace(costs, library=str(asked)) if is_named else costs, counts
    names = Counter(operation.name for operation in item.operations)
    costs = replace(
        measure(item.source),
        library=Library.CLIFFORD_T.value,
        gates=len(item.operations),
        gates_by_size=dict(sorted(names.items())),
        depth=item.depth,
        t_count=item.t_gates,
        toffoli_depth=0,
        t_depth=item.t_depth,
    )
    return costs, _counts(costs, 0, costs.t_count, names["cx"])


def _counts(costs: Stats, toffolis: int, t_gates: int, cnots: int) -> Counts:
    depths = costs.toffoli_depth, costs.t_depth
    return Counts(toffolis, t_gates, cnots, costs.depth, costs.lines, *depths)
