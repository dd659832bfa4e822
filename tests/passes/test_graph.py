from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from revtool.analysis.objectives.gates import GATES
from revtool.model.gate import Library, commute
from revtool.model.target import Target
from revtool.passes.graph import Dependencies, Rewrite, dependency_graph
from revtool.passes.templates import apply_templates
from revtool.passes.useless import remove_useless
from tests.support import circuits, paper_circuit, permutation_of


def test_edges():
    gates = paper_circuit(4, "T(a:b) T(a:c) T(b,c:d) T(d,b':a) T(:c)").gates
    assert set(dependency_graph(gates).edges) == {(0, 2), (1, 2), (0, 3), (1, 3), (2, 4)}


@given(circuits())
def test_gates_that_are_said_to_commute_do(circuit):
    for a, b in combinations(set(circuit.gates), 2):
        if commute(a, b):
            one, other = circuit.with_gates([a, b]), circuit.with_gates([b, a])
            assert permutation_of(one) == permutation_of(other)


@given(circuits())
def test_a_path_joins_all_gates_that_do_not_commute(circuit):
    graph = dependency_graph(circuit.gates)
    for (i, a), (j, b) in combinations(enumerate(circuit.gates), 2):
        assert commute(a, b) or nx.has_path(graph, i, j)


@given(circuits())
def test_the_order_furthest_from_the_original_keeps_the_function(circuit):
    order = nx.lexicographical_topological_sort(dependency_graph(circuit.gates), lambda n: -n)
    moved = circuit.with_gates(circuit.gates[node] for node in order)
    assert permutation_of(moved) == permutation_of(circuit)


def test_two_rewrites_that_would_each_have_to_come_first_are_not_both_applied():
    circuit = paper_circuit(4, "T(a:b) T(c:d) T(b:a) T(d:c)")
    gates = circuit.gates
    first, second = Rewrite((0, 3), (gates[0], gates[3])), Rewrite((1, 2), (gates[1], gates[2]))
    assert Dependencies(gates).apply([first, second]) == [gates[i] for i in (1, 0, 3, 2)]


@pytest.mark.parametrize(
    ("shrink", "text"),
    [
        (remove_useless, "T(a:b) T(c:d) T(a:b)"),
        (
            lambda circuit: apply_templates(circuit, Target(Library.MPMCT, GATES)),
            "T(a:b) T(c:d) T(a':b)",
        ),
    ],
)
def test_both_graph_passes_obey_the_edges_of_the_networkx_graph(shrink, text, monkeypatch):
    circuit = paper_circuit(4, text)
    assert len(shrink(circuit).gates) < 3
    add_nodes = nx.DiGraph.add_nodes_from
    monkeypatch.setattr(
        nx.DiGraph,
        "add_nodes_from",
        lambda graph, nodes: (add_nodes(graph, nodes), nx.add_path(graph, list(graph))),
    )
    assert shrink(circuit) == circuit
