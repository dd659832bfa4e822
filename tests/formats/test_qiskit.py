import numpy as np
import pytest
from hypothesis import given, settings
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Operator

import revtool
from revtool.runtime import late
from tests.support import circuits, paper_circuit, permutation_of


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
