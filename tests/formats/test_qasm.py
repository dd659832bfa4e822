import numpy as np
import pytest
from hypothesis import given, settings
from qiskit import qasm3
from qiskit.quantum_info import Operator

from revtool.formats import real
from revtool.formats.qasm import writing as qasm
from revtool.model.circuit import Circuit, Line
from revtool.model.gate import Gate
from tests.support import circuits, no_warning, permutation_of

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def assert_computes(circuit, values):
    matrix = Operator(qasm3.loads(qasm.write(circuit))).data
    assert np.allclose(matrix, np.eye(len(values))[:, values])


@settings(max_examples=30)
@given(circuits())
def test_qiskit_finds_the_same_permutation(circuit):
    assert_computes(circuit, permutation_of(circuit))


def test_v_and_peres_gates():
    gates = "v b c\nt2 a b\nv+ b c\nt2 a b\nv a c\npi a b c"
    circuit = real.read(f".numvars 3\n.variables a b c\n.begin\n{gates}\n.end", no_warning)
    assert_computes(circuit, [0, 1, 2, 3, 7, 6, 5, 4])


def test_a_name_cannot_become_code():
    name = "*/\nx q[0];\u2028//"
    assert_computes(Circuit((Line(name, name, name),), (Gate(1),)), [1, 0])
