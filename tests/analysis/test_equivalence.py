import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.equivalence import provers, symbolic
from revtool.analysis.equivalence.checks import prove, verify
from revtool.analysis.matching import wiring
from revtool.analysis.simulation import bulk
from revtool.analysis.simulation.simulate import simulate
from revtool.analysis.simulation.tabulate import permutation_of
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, VerificationError
from revtool.model.gate import Gate
from revtool.model.line import Line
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


def test_diagrams_find_one_input_in_a_wide_circuit():
    empty = Circuit(plain_lines(26), ())
    assert verify(empty, empty).proved
    rare = empty.with_gates([Gate(1, 0x2AAAAAA, 0x1555554)])
    assert verify(rare, empty).counterexample.input == "0" + "10" * 12 + "1"
    with pytest.raises(VerificationError):
        prove(rare, empty)


@given(support.circuits(), support.circuits())
def test_diagrams_agree_with_simulation(first, second):
    pair = [Circuit(plain_lines(5), each.gates) for each in (first, second)]
    wires = wiring.permutations(*pair)
    found, _ = symbolic.difference(wires.ours, wires.theirs, 1 << 12)
    is_same = support.permutation_of(pair[0]) == support.permutation_of(pair[1])
    assert (found is None) == is_same
    wide = [Circuit(plain_lines(26), each.gates) for each in (first, second)]
    assert verify(*wide).proved == is_same


def test_when_every_proof_gives_up_nothing_wide_is_called_proved(monkeypatch):
    monkeypatch.setattr(provers, "difference", lambda *_: None)
    empty, rare = Circuit(plain_lines(26), ()), Gate(1, (1 << 26) - 2)
    verdict = prove(empty.with_gates([rare, rare]), empty)
    assert (verdict.counterexample, verdict.proved) == (None, False)
    assert verify(empty.with_gates([rare]), empty).counterexample


@given(support.circuits())
def test_the_kernel_simulates_as_python_does(circuit):
    width = len(circuit.lines)
    gates, start = [*circuit.gates, Gate(1)], counting_signals(width)
    assert bulk.simulate(gates, start, 1 << width) == simulate(gates, start, ones(1 << width))


@pytest.mark.parametrize("width", [3, 6, 9])
def test_long_runs_on_one_target_are_simulated_as_python_does(width, monkeypatch):
    monkeypatch.setattr(bulk, "_apply", None)
    draw, gates = random.Random(width), []
    for target in (1 << line for line in [*range(width), 1, 0]):
        for _ in range(150):
            controls, signs = draw.getrandbits(width) & ~target, draw.getrandbits(width)
            gate = Gate(target, controls & signs, controls & ~signs)
            gates.append(gate if draw.random() < 0.8 else Gate(1 << draw.randrange(width)))
    start = [draw.getrandbits(1001) for _ in range(width)]
    assert bulk.simulate(gates, start, 1001) == simulate(gates, start, ones(1001))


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


def circuit_of(gates, header=""):
    return support.three_lines(header, gates.replace(";", "/"))


def test_two_circuits_may_agree_only_on_the_kept_outputs():
    header = ".constants --0\n.garbage 11-"
    reference = circuit_of("t3 a b c", header)
    assert not verify(reference, reference).only_kept_outputs
    verdict = verify(circuit_of("t3 a b c;t2 c a", header), reference)
    assert (verdict.proved, verdict.only_kept_outputs) == (True, True)
    assert verify(circuit_of("t2 a c", header), reference).counterexample


def test_comparing_nothing_never_passes():
    assert verify(circuit_of("t1 a"), circuit_of("", ".garbage 111")).counterexample
    with pytest.raises(InputError, match="nothing to compare"):
        verify(and_not("x0", "x1"), table_function(["-"] * 4))


def test_mirrored_garbage_does_not_hide_a_wrong_result():
    header = ".inputs 0 x1 x0\n.outputs f0 x1 x0\n.constants 0--\n.garbage 11-"
    right, wrong = circuit_of("t3 b c a", header), circuit_of("t2 b a", header)
    assert verify(right, table_function(list("0001"))).proved
    assert verify(wrong, table_function(list("0001"))).counterexample
    assert verify(wrong, right).counterexample


def test_outputs_in_another_order_pass_only_on_request():
    swapped, identity = paper_circuit(2, "F(:a,b)"), permutation_function([0, 1, 2, 3])
    assert verify(swapped, identity).found_on == (1, 0)
    assert not verify(swapped, identity).proved
    assert verify(swapped, identity, any_order=True).proved
    assert not verify(paper_circuit(2, "T(a:b)"), identity, any_order=True).proved


def test_labels_can_place_the_columns_of_a_spec():
    swapped = circuit_of("f2 a b", ".outputs b a c")
    assert verify(swapped, permutation_of(circuit_of(""))).proved


def test_v_gates_make_a_toffoli_gate():
    assert verify(circuit_of("v b c;t2 a b;v+ b c;t2 a b;v a c"), circuit_of("t3 a b c")).proved
    assert verify(circuit_of("v+ a c;v+ a c"), circuit_of("t2 a c")).proved


@pytest.mark.parametrize("gates", ["v a b", "v a b;t2 b c;v+ a b"])
def test_a_superposition_is_not_simulated(gates):
    with pytest.raises(InputError, match="between 0 and 1"):
        verify(circuit_of(gates), circuit_of(""))


def test_garbage_labels_do_not_hide_the_others_in_a_spec():
    spec = permutation_of(circuit_of("t2 a c", ".outputs g g f\n.garbage 11-"))
    assert verify(circuit_of("t2 c a", ".outputs f g g\n.garbage -11"), spec).proved
    assert verify(circuit_of("t2 a c", ".outputs f g g\n.garbage -11"), spec).counterexample
