import pytest
from hypothesis import given

from revtool.model.depth import depth_of
from revtool.model.errors import VerificationError
from revtool.passes import scheduling
from revtool.passes.scheduling import scheduled
from tests import support


def every_gate(gate):
    return 1


def toffolis(gate):
    return gate.size > 2


@pytest.mark.parametrize("window", [4, 8192])
@pytest.mark.parametrize("weight", [every_gate, toffolis])
@given(support.circuits())
def test_the_same_gates_do_the_same_and_are_never_deeper(window, weight, circuit):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scheduling, "_WINDOW", window)
        result = scheduled(circuit, weight, 1000)
    assert sorted(result.gates) == sorted(circuit.gates)
    assert depth_of(result.gates, weight) <= depth_of(circuit.gates, weight)
    for word in support.words(len(circuit.lines)):
        assert support.run(result, word) == support.run(circuit, word)


def test_commuting_gates_interleave():
    rows = " ".join(f"T({a}:{b})" for a in "abcd" for b in "efgh")
    circuit = support.paper_circuit(8, rows)
    assert (depth_of(circuit.gates), depth_of(scheduled(circuit, every_gate, 1000).gates)) == (7, 4)


def test_an_order_that_changes_the_function_is_a_fault():
    gates = support.paper_circuit(3, "T(a:b) T(a:c) T(b:c)").gates
    scheduling._check_order(gates, [1, 0, 2])
    for order in ([2, 0, 1], [0, 1], [0, 1, 1]):
        with pytest.raises(VerificationError):
            scheduling._check_order(gates, order)
