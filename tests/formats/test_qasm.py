import cirq
import numpy as np
import pytest
import pyzx
from cirq.contrib.qasm_import import circuit_from_qasm
from hypothesis import given, settings
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Operator

import revtool
from revtool.formats import real
from revtool.formats.qasm import reading, writing
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.line import Line
from revtool.model.quantum import CliffordT, Operation
from tests.support import circuits, no_warning, paper_circuit, permutation_of

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

V_AND_PERES = (
    ".numvars 3\n.variables a b c\n.begin\nv b c\nt2 a b\nv+ b c\nt2 a b\nv a c\npi a b c\n.end"
)
LARGE = paper_circuit(5, "T(a,b',c:d) T(e:a,b) T(a,b,c,d':e)")


def assert_computes(circuit, values):
    matrix = Operator(qasm3.loads(writing.write(circuit))).data
    assert np.allclose(matrix, np.eye(len(values))[:, values])


@settings(max_examples=30)
@given(circuits())
def test_qiskit_finds_the_same_permutation(circuit):
    assert_computes(circuit, permutation_of(circuit))


def test_v_and_peres_gates():
    circuit = real.read(V_AND_PERES, no_warning)
    assert_computes(circuit, [0, 1, 2, 3, 7, 6, 5, 4])
    assert reading.read(writing.write(circuit), no_warning) == circuit.without_peres()


def test_a_name_cannot_become_code():
    name = "*/\nx q[0];\u2028//"
    circuit = Circuit((Line(name, name, name),), (Gate(1),))
    assert_computes(circuit, [1, 0])
    assert reading.read(writing.write(circuit), no_warning) == circuit


@given(circuits(marked=True))
def test_what_is_written_is_read(circuit):
    lines = [x if x.constant is None else x._replace(input=str(x.constant)) for x in circuit.lines]
    circuit = Circuit(lines, circuit.gates).with_work_lines(len(circuit.gates) % 3)
    assert reading.read(writing.write(circuit), no_warning) == circuit


@pytest.mark.filterwarnings("ignore:one work line")
@pytest.mark.parametrize("library", [None, "clifford+t"])
def test_three_tools_load_version_2(tmp_path, library):
    revtool.write(LARGE, path := tmp_path / "a.qasm", library=library, qasm=2)
    wanted = np.eye(32)[:, permutation_of(LARGE)]
    for loaded in (qasm2.load(path), QuantumCircuit.from_qasm_file(str(path))):
        assert [register.name for register in loaded.qregs] == ["q", "anc"]
        assert np.allclose(Operator(loaded).data[:32, :32], wanted)
    order = [cirq.NamedQubit(name) for name in ("anc_0", *(f"q_{i}" for i in range(5)[::-1]))]
    assert np.allclose(circuit_from_qasm(path.read_text()).unitary(order)[:32, :32], wanted)
    assert len(pyzx.Circuit.from_qasm(path.read_text()).gates) == len(loaded.data)


def test_measurements_load_in_both_versions(tmp_path):
    for version in (2, 3):
        options = {"library": "clifford+t", "lines": "any", "measure": True, "qasm": version}
        revtool.write(LARGE, tmp_path / f"{version}.qasm", **options)
    text, counts = (tmp_path / "2.qasm").read_text(), qasm3.load(tmp_path / "3.qasm").count_ops()
    assert counts["measure"] == counts["reset"] > 0
    assert qasm2.loads(text).count_ops() == counts
    assert len(list(circuit_from_qasm(text).all_operations())) == sum(counts.values())
    assert pyzx.Circuit.from_qasm(text).qubits == qasm2.loads(text).num_qubits


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("bits", [1, 2])
def test_cirq_and_qiskit_load_measurements(version, bits):
    operations = [Operation("measure", (bit,), bit) for bit in range(bits)]
    operations += [Operation("z", (2,), bit) for bit in range(bits)]
    text = writing.write(CliffordT(paper_circuit(3, ""), operations), version)
    assert len(list(circuit_from_qasm(text).all_operations())) == 2 * bits
    assert len((qasm2 if version == 2 else qasm3).loads(text).data) == 2 * bits
