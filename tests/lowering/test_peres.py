import pytest
from hypothesis import given

from revtool.analysis.costs import measure
from revtool.lowering.peres import saving, with_peres
from tests.support import behaviour, circuits, paper_circuit, permutation_of


@pytest.mark.parametrize(
    ("gates", "names"),
    [
        ("T(a,b:c) T(a:b)", "p"),
        ("T(b:a) T(a,b:c)", "pi"),
        ("T(a,b:c) T(c:d) T(d:b) T(a:b)", "p t2 t2"),
        ("T(a,b:c) T(b:d) T(a:b)", "t3 t2 t2"),
        ("T(a,b:c) T(c:d) T(a,b:c)", "p t2 pi"),
        ("T(a,b:c) T(a,b:d) T(a:b)", "t3 p"),
        ("T(a,b':c) T(a:b)", "t3 t2"),
    ],
)
def test_which_gates_join(gates, names):
    assert [gate.name for gate in with_peres(paper_circuit(4, gates)).gates] == names.split()


@given(circuits(negative=False, marked=True))
def test_the_function_stays_and_the_saving_is_exact(circuit):
    joined = with_peres(circuit)
    assert permutation_of(joined) == permutation_of(circuit)
    assert measure(joined).quantum_cost == measure(circuit).quantum_cost - saving(circuit)
    garbage = frozenset(i for i, line in enumerate(circuit.lines) if line.garbage)
    assert behaviour(with_peres(circuit, garbage)) == behaviour(circuit)


def test_garbage_takes_a_cnot_for_nothing():
    joined = with_peres(paper_circuit(3, "T(a,b:c)"), frozenset([1]))
    assert measure(joined).quantum_cost == 4
