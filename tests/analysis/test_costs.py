import pytest
from hypothesis import given

from revtool.analysis.costs import measure, quantum_cost, t_count
from revtool.model.gate import Gate
from tests.support import circuits, paper_circuit


def toffoli(controls):
    return Gate(1, (2 << controls) - 2)


@pytest.mark.parametrize(
    ("controls", "costs"),
    [
        (0, [1, 1, 1]),
        (1, [1, 1, 1]),
        (2, [5, 5, 5]),
        (3, [13, 13, 13]),
        (4, [29, 29, 26]),
        (5, [61, 52, 38]),
        (6, [125, 80, 50]),
        (7, [253, 100, 62]),
        (8, [509, 128, 74]),
        (9, [1021, 152, 86]),
        (10, [2045, 176, 98]),
    ],
)
def test_quantum_cost_with_no_one_and_enough_spare_lines(controls, costs):
    spares = (0, 1, max(1, controls - 2))
    assert [quantum_cost(toffoli(controls), controls + 1 + spare) for spare in spares] == costs


@pytest.mark.parametrize(
    ("gate", "cost"), [("T(a',b':c)", 7), ("T(a',b:c)", 5), ("F(:a,b)", 3), ("F(c:a,b)", 7)]
)
def test_negative_controls_and_swaps(gate, cost):
    assert measure(paper_circuit(3, gate)).quantum_cost == cost


@pytest.mark.parametrize(
    ("controls", "lines", "count"), [(1, 2, 0), (2, 3, 7), (3, 4, 16), (5, 7, 64), (5, 8, 32)]
)
def test_t_count(controls, lines, count):
    assert t_count(toffoli(controls), lines) == count


def test_sizes_and_depth():
    stats = measure(paper_circuit(4, "T(a:b) T(c:d) F(a:b,c) T(:d) T(a',b:d)"))
    assert stats.gates_by_size == {"t1": 1, "t2": 2, "t3": 1, "f3": 1}
    assert (stats.gates, stats.depth, stats.library, stats.t_count) == (5, 3, "mpmct+mcf", 14)


@given(circuits())
def test_depth_is_the_longest_chain_of_gates_that_share_a_line(circuit):
    chains = []
    for gate in circuit.gates:
        lines = gate.targets | gate.controls
        chains.append((1 + max((n for n, other in chains if other & lines), default=0), lines))
    assert measure(circuit).depth == max(chains, default=[0])[0]
