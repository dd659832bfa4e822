"""The gate-dependency graph in Graphviz's DOT language."""

from revtool.formats.escaping import printable
from revtool.formats.gates import write_gates
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.passes.graph import dependency_graph


def as_dot(circuit: Circuit, part: slice = slice(None)) -> str:
    """An edge leads to a gate that must stay later. A Peres gate is its two Toffoli gates."""
    numbers = range(len(circuit.gates))[part]
    if len(numbers) > limits.GRAPH_GATES:
        raise LimitError(
            f"a graph has a limit of {limits.GRAPH_GATES:,} gates; choose a part with --gates"
        )
    nodes = [(number, gate) for number in numbers for gate in circuit.gates[number].parts()]
    gates = [gate for _, gate in nodes]
    texts = write_gates(gates, [line.name for line in circuit.lines], "-{}", " ")
    return "\n".join(
        [
            "digraph gates {\n  rankdir=LR;\n  node [shape=box];",
            *(f'  g{i} [label="{nodes[i][0]}: {_quoted(text)}"];' for i, text in enumerate(texts)),
            *(f"  g{a} -> g{b};" for a, b in sorted(dependency_graph(gates).edges)),
            "}\n",
        ]
    )


def _quoted(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
