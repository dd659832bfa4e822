"""Phase oracles, against Qiskit's state vectors."""

import random
from pathlib import Path

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Statevector

import revtool
from revtool import InputError, UInt
from revtool._api.files import conversion
from tests.quantum import evolved

NCT = {"x", "cx", "ccx", "z", "cz", "ccz"}


def signs_of(loaded, inputs):
    """What it makes of the even superposition. The work lines must be back at 0."""
    start = QuantumCircuit(*loaded.qregs)
    start.h(range(inputs))
    return np.round(Statevector(start.compose(loaded)).data[: 1 << inputs] * 2 ** (inputs / 2), 6)


@pytest.mark.slow
@pytest.mark.parametrize("library", ["mpmct", "nct", "clifford+t"])
@pytest.mark.parametrize("lines", [None, "min", 8])
@pytest.mark.filterwarnings("ignore:one work line")
def test_random_tables_have_their_signs_and_read_back(library, lines, tmp_path):
    draw = random.Random(1)
    for inputs in (1, 2, 3, 4, 5, 5):
        bits = [draw.getrandbits(1) for _ in range(1 << inputs)]
        function = revtool.Function.from_callable(bits.__getitem__, inputs, 1)
        circuit = revtool.synthesize(function, phase=True, library=library, lines=lines, effort=0)
        loaded = qasm3.loads(revtool.dumps(circuit, "qasm"))
        assert list(signs_of(loaded, inputs)) == [1 - 2 * bit for bit in bits]
        assert library != "nct" or set(loaded.count_ops()) <= NCT
        assert list(map(circuit.evaluate, range(len(bits)))) == bits
        revtool.write(circuit, path := tmp_path / "f.qasm")
        assert revtool.verify(revtool.read(path), function)
        assert revtool.verify(revtool.from_qiskit(revtool.to_qiskit(circuit)), function, phase=True)


@pytest.mark.parametrize(
    ("text", "gates"), [("a & b", {"cz": 1}), ("a & b & c", {"ccz": 1}), ("a ^ b", {"z": 2})]
)
@pytest.mark.parametrize("lines", ["min", "any"])
def test_the_last_product_needs_no_line(text, gates, lines):
    options = {"library": "nct", "objective": "toffoli", "lines": lines}
    circuit = revtool.synthesize(revtool.expression(text), phase=True, **options)
    assert dict(revtool.to_qiskit(circuit).count_ops()) == gates
    assert not circuit.work_lines


def test_large_z_gates_borrow_a_line():
    function = revtool.expression("a & b & ~c & d ^ e & b")
    circuit = revtool.synthesize(function, phase=True, library="nct", lines=5)
    loaded = qasm2.loads(revtool.dumps(circuit, "qasm", qasm=2))
    assert list(signs_of(loaded, 5)) == [1 - 2 * function(x) for x in range(32)]
    with pytest.raises(InputError, match="give lines=5"):
        revtool.synthesize(revtool.expression("a & b & c & d"), phase=True, library="nct", lines=4)


def less(a: UInt[3], b: UInt[3]) -> bool:
    return a < b


def test_a_comparison_with_measurement():
    circuit = revtool.synthesize(less, phase=True, library="clifford+t", measure=True)
    written, width = conversion(circuit, None, None, False, None), len(circuit.lines)
    start = np.zeros((64, 1 << width - 6), complex)
    start[:, 0] = 1 / 8
    wanted = start * np.array([[1 - 2 * less(x >> 3, x & 7)] for x in range(64)])
    end = evolved(start.ravel(), written.operations, width, np.random.default_rng(0))
    assert np.isclose(abs(np.vdot(wanted, end)), 1)
    assert written.t_gates == 8
    assert (circuit.evaluate(2, 5), circuit.evaluate(b=2, a=5)) == (True, False)


@pytest.mark.slow
def test_the_command_line(revtool):
    Path("f.expr").write_text("f = a & b | c")
    Path("g.expr").write_text("f = a & b ^ c")
    Path("own.qasm").write_text("OPENQASM 3; qubit[3] q; cz q[2], q[1]; z q[0];")
    assert revtool("synth f.expr --phase --library nct --qasm 2 -o f.qasm").status == 0
    for command, status in [
        *(("verify f.qasm f.expr --phase", 0), ("verify f.qasm g.expr --phase", 1)),
        *(("verify own.qasm g.expr --phase", 0), ("verify own.qasm f.qasm --phase", 1)),
        *(("verify f.qasm f.qasm", 0), ("draw f.qasm", 0), ("stats f.qasm", 0)),
        *(("convert f.qasm --library clifford+t -o t.qasm", 0), ("verify t.qasm f.expr", 0)),
        *(("bench f.expr --phase --out run", 0), ("tradeoff f.expr --phase --out curve", 0)),
        ("bench run/f.qasm --circuits --functions f.expr --phase --out judged", 0),
        *(("optimize f.qasm", 2), ("convert f.qasm -o f.pla", 2), ("convert f.qasm -o f.real", 2)),
        *(("verify f.qasm f.expr --oracle", 2), ("stats own.qasm", 2)),
        *(("synth f.expr --phase -o f.real", 2), ("synth adder.pla --phase", 2)),
    ]:
        assert (result := revtool(command)).status == status, (command, result)
