import re
import warnings

import pytest
from hypothesis import given

from revtool.formats import files, qc
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning
from revtool.model.gate import Gate
from revtool.model.line import Line
from revtool.pipeline import export
from tests.support import circuits, no_warning, permutation_of, three_lines


def read(gates, name="-", header=".v a b c"):
    return files.parse(f"{header}/BEGIN/{gates}/END".replace("/", "\n").encode(), name)


@pytest.mark.parametrize("name", ["-", "x.qc", "x.txt"])
def test_classical_gates(name):
    circuit = read("tof a b c/X a/cnot a b/Tof c/swap b c/t3 a' b c/F a b c", name)
    assert circuit.gates == (
        *(Gate(4, 3), Gate(1), Gate(2, 1), Gate(4), Gate(6), Gate(4, 2, 1), Gate(6, 1)),
    )


def test_other_lines_start_at_zero_and_may_be_numbered():
    circuit = qc.read(".v 0 1 2\n.i 0 1\n.o 2\nBEGIN\ntof 0 1 2\nEND", no_warning)
    assert [circuit.evaluate(x) for x in range(4)] == [0, 0, 0, 1]


@pytest.mark.parametrize("name", ["-", "x.qc"])
@pytest.mark.parametrize("gate", ["H a", "T a", "T* a", "P a", "S a", "Z a b c", "Rz(0.5) a"])
def test_a_quantum_gate_is_refused_by_name_and_line(gate, name):
    with pytest.raises(InputError, match="is not classical") as caught:
        read(f"t2 a b/{gate}", name)
    assert caught.value.line == 4
    assert repr(gate.split()[0]) in caught.value.cause


def test_a_bare_t_in_a_tfc_is_still_a_not_gate():
    assert read("T a", "x.tfc", ".v a,b").gates == (Gate(1),)


def test_a_subcircuit_is_refused():
    with pytest.raises(InputError, match="2: the subcircuit 'maj'"):
        read("maj a b", "x.qc", ".v a b/BEGIN maj(x y)/tof x y/END maj")


def test_what_is_written_needs_no_constant_one_and_no_negative_control(tmp_path):
    circuit = three_lines(".inputs a b 1/.outputs g g f/.constants --1/.garbage 11-", "t3 a -b c")
    with pytest.warns(InputWarning, match="3 gates in place of 1"):
        export.write(circuit, str(tmp_path / "x.qc"))
    rows = [row for row in (tmp_path / "x.qc").read_text().splitlines() if row[0] != "#"]
    assert "/".join(rows) == ".v a b c/.i a b/.o c/BEGIN/X c/X b/tof a b c/X b/END"


def test_v_gates_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="no V gate"):
        export.write(three_lines("", "v a b"), str(tmp_path / "x.qc"))


@given(circuit=circuits(marked=True))
def test_write_then_read_keeps_the_lines_and_the_permutation(tmp_path_factory, circuit):
    path = str(tmp_path_factory.getbasetemp() / "x.qc")
    with warnings.catch_warnings(action="ignore"):
        export.write(circuit, path)
    again = files.read(path)
    assert (again.lines, permutation_of(again)) == (circuit.lines, permutation_of(circuit))


def test_what_is_written_keeps_to_what_feynman_parses(tmp_path):
    names = ["a_1", "a1", "q[0]", "é", "END", "anc0"]
    lines = [Line(name, name, name) for name in names]
    circuit = Circuit((*lines[:-1], lines[-1]._replace(constant=1)), [Gate(1, 6)]).with_work_lines(
        1
    )
    export.write(circuit, str(tmp_path / "x.qc"))
    text = (tmp_path / "x.qc").read_text()
    assert re.fullmatch(r"(#.*\n)*(\.[vio]( [A-Za-z0-9]+)+\n){3}BEGIN\n[A-Za-z0-9 \n]*END\n", text)
    assert files.read(str(tmp_path / "x.qc")) == circuit
    with pytest.warns(InputWarning, match="no longer fit"):
        files.parse(text.replace('"a1", ', "").encode(), "x.qc")
