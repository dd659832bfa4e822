"""A circuit's roles, contract and library are its own, whatever its lines are called."""

import copy
import pickle
from dataclasses import replace

import pytest

import revtool
from revtool import Circuit, Line

PRODUCT = revtool.expression("f = a & b & c & d")


def oracle(**options):
    return revtool.synthesize(PRODUCT, oracle=True, lines="any", effort=0, **options)


def renamed(circuit):
    lines = [line._replace(name=f"w{i}") for i, line in enumerate(circuit.lines)]
    return replace(circuit, lines=lines)


def test_a_work_line_keeps_its_role_under_another_name():
    circuit = oracle(library="nct", objective="toffoli")
    assert {line.role for line in circuit.lines} == {"input", "output", "work"}
    assert [x.role for x in renamed(circuit).lines] == [x.role for x in circuit.lines]
    assert all(renamed(circuit).evaluate(x) == circuit.evaluate(x) for x in range(16))


@pytest.mark.parametrize("suffix", ["real", "tfc", "qc", "qasm"])
def test_files_keep_roles_that_the_names_do_not_tell(tmp_path, suffix):
    work = renamed(oracle(library="nct", objective="toffoli"))
    output = Circuit([Line("a", "a", "a"), Line("anc0", "0", "0", 0, work=False)], [])
    for circuit in (work, output):
        revtool.write(circuit, tmp_path / f"c.{suffix}")
        assert revtool.read(tmp_path / f"c.{suffix}") == circuit
    assert (bool(work.work_lines), bool(output.work_lines)) == (True, False)


def test_an_unmarked_file_tells_its_work_lines_by_name(tmp_path):
    head = ".numvars 2\n.variables a {}\n.inputs a 0\n.outputs a 0\n.constants -0\n.begin\n.end\n"
    for name, role in (("anc0", "work"), ("zero", "output")):
        (tmp_path / "c.real").write_text(head.format(name))
        assert revtool.read(tmp_path / "c.real").lines[1].role == role


def test_a_line_is_still_five_values():
    line = Line("anc0", "0", "0", 0, work=True)
    assert line == ("anc0", "0", "0", 0, False)
    assert pickle.loads(pickle.dumps(line)).work


def test_equality_and_copies_keep_the_contract_and_the_library():
    circuit = oracle(library="clifford+t")
    assert (circuit.contract, circuit.library) == ("oracle", "clifford+t")
    assert copy.deepcopy(circuit) == pickle.loads(pickle.dumps(circuit)) == circuit
    assert replace(circuit, is_oracle=False) != circuit
    assert replace(circuit, clifford_t=None) != circuit


def test_adjoint_and_compose_keep_them_too(tmp_path):
    circuit = oracle(library="clifford+t", measure=True)
    for other in (circuit.adjoint(), circuit.compose(circuit.adjoint())):
        assert (other.lines, other.contract) == (circuit.lines, "oracle")
        revtool.write(other, tmp_path / "c.qasm")
        assert "measure" in (tmp_path / "c.qasm").read_text()
    assert circuit.adjoint().adjoint() == circuit
    assert revtool.verify(circuit.adjoint(), PRODUCT, oracle=True)
    assert (circuit.inverse().constants, circuit.inverse().library) == (0, "mct")


def test_the_adjoint_of_a_clean_circuit_computes_the_inverse():
    images = [*range(1, 16), 0]
    circuit = revtool.synthesize(images, clean=True, library="nct", lines="any", effort=0)
    assert circuit.work_lines
    assert [circuit.adjoint().evaluate(y) for y in images] == list(range(16))
    assert circuit.adjoint().contract == "clean"


def test_a_format_without_clifford_t_gets_the_toffoli_gates_and_a_warning(tmp_path):
    circuit = oracle(library="clifford+t")
    with pytest.warns(revtool.InputWarning, match="Toffoli gates"):
        revtool.write(circuit, tmp_path / "c.real")
    assert revtool.read(tmp_path / "c.real").gates == circuit.gates


def test_a_report_stays_with_the_circuit_that_it_describes():
    circuit = revtool.synthesize([7, 0, 1, 2, 3, 4, 5, 6])
    assert (circuit.report.method, circuit.report.is_optimal) == ("exact", True)
    assert circuit.report.verdict.proved
    assert circuit.adjoint().report is None
    assert copy.copy(circuit).report == circuit.report


def test_registers_keep_revlibs_name_too(tmp_path):
    (tmp_path / "c.real").write_text(".numvars 2\n.variables a b\n.inputbus n b a\n.begin\n.end\n")
    circuit = revtool.read(tmp_path / "c.real")
    assert circuit.registers == circuit.buses == (("n", (1, 0), False),)
    assert Circuit(circuit.lines, [], buses=circuit.buses) == circuit
    assert circuit.adjoint().registers == (("n", (1, 0), True),)
