"""A circuit speaks in its function's own names and values."""

import pytest
from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.quantum_info import Statevector

import revtool
from revtool import Array, InputError, Int, UInt
from tests.words.programs import defined


def add(a: UInt[2], b: UInt[4]) -> tuple[UInt[2], UInt[4]]:
    return a, a + b


def mixed(xs: Array[Int[3], 2], flag: bool) -> tuple[Array[Int[4], 2], bool]:
    return [-xs[1], xs[0] - flag], xs[0] in (-1, 2)


def layout(quantum):
    return [(register.name, len(register)) for register in quantum.qregs if register.name != "anc"]


@pytest.mark.parametrize("library", ["nct", "clifford+t"])
def test_composing_does_what_it_reads_as(library):
    gate = revtool.to_qiskit(revtool.synthesize(add, clean=True, library=library, effort=0))
    a, b, anc = QuantumRegister(2), QuantumRegister(4), QuantumRegister(gate.num_qubits - 6)
    circuit = QuantumCircuit(anc, b, a)
    circuit.x([a[1], b[0], b[1]])
    circuit.compose(gate, [*a, *b, *anc], inplace=True)
    assert Statevector(circuit).probabilities()[(2 << 4 | 5) << len(anc)] == pytest.approx(1)


@pytest.mark.parametrize("options", [{}, {"oracle": True}, {"oracle": True, "controls": 2}])
@pytest.mark.parametrize("suffix", ["real", "tfc", "qc", "qasm"])
def test_evaluate_takes_and_gives_the_functions_values(options, suffix, tmp_path):
    made = revtool.synthesize(mixed, library="mct", effort=0, **options)
    revtool.write(made, tmp_path / f"f.{suffix}")
    for circuit in (made, revtool.read(tmp_path / f"f.{suffix}")):
        assert circuit.evaluate([-1, -4], True) == ([4, -2], True)
        assert circuit.evaluate(flag=False, xs=(3, 2)) == ([-2, 3], False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 4], True), r"xs\[1\] cannot be 4; it is Int\[3\]"),
        (([0], True), "xs has 1 items"),
        (([0, 0],), "give one value for each parameter"),
    ],
)
def test_evaluate_refuses_other_values(arguments, message):
    with pytest.raises(InputError, match=message):
        revtool.synthesize(mixed, effort=0).evaluate(*arguments)


def test_an_oracle_has_a_register_for_each_result():
    circuit = revtool.synthesize(mixed, oracle=True, controls=2, effort=0)
    named = [("controls", 2), ("xs", 6), ("flag", 1), ("result0", 8), ("result1", 1)]
    assert layout(revtool.to_qiskit(circuit)) == named
    assert layout(revtool.to_qiskit(circuit, registers=False)) == [("q", 18)]


def test_a_netlists_vectors_are_registers_only_on_request():
    function = revtool.expression("s[0] = a[0] ^ c; s[1] = a[1] ^ a[0] & c")
    circuit = revtool.synthesize(function, oracle=True, effort=0)
    assert layout(revtool.to_qiskit(circuit)) == [("q", 5)]
    assert layout(revtool.to_qiskit(circuit, registers=True)) == [("a", 2), ("c", 1), ("s", 2)]


@pytest.mark.parametrize(("version", "load"), [(2, qasm2.loads), (3, qasm3.loads)])
def test_names_that_openqasm_reserves(version, load, tmp_path):
    names = ["x", "x_", "gate", "anc", "result", "N", "é", "pi"]
    head = ", ".join(f"{name}: bool" for name in names)
    function = defined(f"def f({head}) -> bool:\n    return {' & '.join(names)}")
    circuit = revtool.synthesize(function, oracle=True, library="nct", effort=0)
    revtool.write(circuit, path := tmp_path / "f.qasm", qasm=version)
    assert len(layout(load(path.read_text("utf-8")))) == len(names) + 1
    assert [line.input for line in revtool.read(path).lines[: len(names)]] == names
