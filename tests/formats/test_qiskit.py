import numpy as np
import pytest
from hypothesis import given, settings
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit.library import XGate
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap

import revtool
from revtool.runtime import late
from tests.support import circuits, paper_circuit, permutation_of, three_lines


@settings(max_examples=30)
@given(circuits())
def test_there_and_back(circuit):
    circuit = circuit.with_work_lines(len(circuit.gates) % 2)
    made = revtool.to_qiskit(circuit)
    back = revtool.from_qiskit(made)
    assert (back.gates, back.work_lines) == (circuit.gates, circuit.work_lines)
    if not circuit.work_lines:
        values = permutation_of(circuit)
        assert np.allclose(Operator(made).data, np.eye(len(values))[:, values])


@pytest.mark.parametrize("measure", [False, True])
def test_it_is_what_the_file_holds(tmp_path, measure):
    options = {"library": "clifford+t", "lines": "any", "measure": measure}
    revtool.write(circuit := paper_circuit(4, "T(a,b',c:d)"), tmp_path / "a.qasm", **options)
    made, loaded = revtool.to_qiskit(circuit, **options), qasm3.load(tmp_path / "a.qasm")
    assert (made.count_ops(), made.depth()) == (loaded.count_ops(), loaded.depth())
    assert ("measure" in made.count_ops()) == measure


@pytest.mark.parametrize("library", ["nct", "clifford+t"])
def test_grovers_search_finds_the_marked_state(library):
    function = revtool.expression("(a | b) & (a ^ c) & (b ^ d) & ~(b | ~a)")
    oracle = revtool.to_qiskit(revtool.synthesize(function, oracle=True, library=library))
    result, *inputs = oracle.qregs[0]
    search = QuantumCircuit(*oracle.qregs)
    search.x(result)
    search.h([result, *inputs])
    for _ in range(3):
        search.compose(oracle, inplace=True)
        search.h(inputs)
        search.x(inputs)
        search.h(inputs[0])
        search.mcx(inputs[1:], inputs[0])
        search.h(inputs[0])
        search.x(inputs)
        search.h(inputs)
    search.measure_all()
    search = transpile(search, basis_gates=["u", "cx"], optimization_level=0)
    counts = BasicSimulator().run(search, shots=200, seed_simulator=0).result().get_counts()
    assert sum(count for bits, count in counts.items() if bits[-5:-1] == "1001") > 180


def test_without_qiskit_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.delitem(vars(late), "qiskit_circuits", raising=False)
    monkeypatch.setitem(late._MODULES, "qiskit_circuits", "not_installed")
    with pytest.raises(revtool.InputError, match=r"pip install '.\[qiskit\]'"):
        revtool.to_qiskit(paper_circuit(1, ""))


def images(operator):
    return np.argmax(abs(operator.data), axis=0).tolist()


@pytest.mark.parametrize(("level", "qubits"), [(0, 4), (1, 5), (3, 4)])
def test_a_transpiled_circuit_keeps_its_function(level, qubits):
    source = QuantumCircuit(4)
    for pair in ((0, 3), (1, 3), (2, 0), (1, 2), (0, 1)):
        source.cx(*pair)
    source.swap(0, 2)
    mapped = transpile(
        source,
        coupling_map=CouplingMap.from_line(qubits),
        basis_gates=["x", "cx", "swap"],
        initial_layout=[2, 0, 3, 1],
        optimization_level=level,
        seed_transpiler=0,
    )
    assert images(Operator(mapped))[:16] != images(Operator(source))
    assert permutation_of(revtool.from_qiskit(mapped))[:16] == images(Operator(source))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.skipif(not hasattr(XGate, "c_if"), reason="only Qiskit 1 has c_if")
def test_a_condition_is_refused():
    source = QuantumCircuit(2, 1)
    source.cx(0, 1).c_if(0, 1)
    with pytest.raises(revtool.InputError, match="instruction 0, 'cx', is not classical"):
        revtool.from_qiskit(source)


@pytest.mark.parametrize("state", [0, 1])
def test_the_phase_of_a_controlled_u_counts(state):
    source = QuantumCircuit(2)
    source.cu(np.pi, 0, np.pi, 0, 0, 1, ctrl_state=state)
    assert permutation_of(revtool.from_qiskit(source)) == images(Operator(source))
    source.cu(np.pi, 0, np.pi, 1, 0, 1, ctrl_state=state)
    with pytest.raises(revtool.InputError, match="instruction 1"):
        revtool.from_qiskit(source)


def test_a_gate_named_barrier_is_a_gate():
    body, source = QuantumCircuit(1, name="barrier"), QuantumCircuit(1)
    body.x(0)
    source.append(body.to_gate(), [0])
    source.barrier()
    assert permutation_of(revtool.from_qiskit(source)) == [1, 0]


def test_v_gates_come_back():
    circuit = three_lines("", "v a b/v+ c b")
    assert revtool.from_qiskit(revtool.to_qiskit(circuit)).gates == circuit.gates
