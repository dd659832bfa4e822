import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.equivalence import prove, verify
from revtool.model.circuit import Circuit, Gate, Line
from revtool.model.errors import InputError, VerificationError
from tests import support
from tests.support import paper_circuit, permutation_function, plain_lines, table_function


@given(support.circuits())
def test_a_circuit_computes_its_own_permutation(circuit):
    assert verify(circuit, permutation_function(support.permutation_of(circuit))).proved


@given(support.circuits(), st.data())
def test_one_more_gate_gives_a_true_counterexample(circuit, data):
    other = circuit.with_gates([*circuit.gates, data.draw(support.gates(len(circuit.lines)))])
    found = verify(other, circuit).counterexample
    assert found.expected == support.run(circuit, found.input)
    assert found.actual == support.run(other, found.input)
    assert found.expected != found.actual


def test_a_difference_in_the_last_batch_is_found():
    empty = Circuit(plain_lines(20), ())
    rare = empty.with_gates([Gate(1 << 19, (1 << 19) - 1)])
    assert verify(rare, empty).counterexample.input == "1" * 19 + "0"
    assert verify(rare, rare).patterns == 1 << 20


def test_past_the_limit_nothing_is_called_proved():
    empty = Circuit(plain_lines(26), ())
    verdict = verify(empty, empty)
    assert (verdict.counterexample, verdict.proved) == (None, False)
    assert verify(empty.with_gates([Gate(1, (1 << 26) - 2)]), empty).counterexample
    with pytest.raises(VerificationError):
        prove(empty, empty)


def and_not(*inputs):
    """The third line takes: first line AND NOT second line."""
    lines = [Line(f"l{i}", label, "g", garbage=True) for i, label in enumerate(inputs)]
    return Circuit((*lines, Line("c", "0", "f0", 0)), (Gate(4, 1, 2),))


def test_labels_win_over_positions():
    function = table_function(["0", "0", "1", "0"])
    assert verify(and_not("x0", "x1"), function).proved
    assert verify(and_not("p", "q"), function).proved
    assert verify(and_not("x1", "x0"), function).counterexample.input == "01"


def test_dont_cares_are_free():
    assert verify(and_not("x0", "x1"), table_function(["0", "-", "-", "0"])).proved


@pytest.mark.parametrize(
    "reference",
    [paper_circuit(2, ""), permutation_function([1, 0]), table_function(["0"] * 8)],
)
def test_a_reference_of_another_size_is_refused(reference):
    with pytest.raises(InputError, match="cannot compare"):
        verify(paper_circuit(3, ""), reference)
