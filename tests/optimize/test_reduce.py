import pytest
from hypothesis import given

from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError, VerificationError
from revtool.model.options import Library
from revtool.optimize.reduce import PASSES, optimize
from tests.support import circuits, paper_circuit, permutation_of, plain_lines


@pytest.mark.parametrize("library", Library)
@given(circuits(marked=True))
def test_optimize_keeps_the_whole_permutation_and_ends_at_a_fixed_point(library, circuit):
    reduction, verdict = optimize(circuit, library)
    result = reduction.circuit
    assert verdict.proved
    assert permutation_of(result) == permutation_of(circuit)
    assert sum(reduction.saved.values()) == len(circuit.gates) - len(result.gates)
    assert all(run(result, library) == result for run in PASSES.values())


def test_a_positive_circuit_stays_so_unless_asked():
    circuit = paper_circuit(2, "T(:a) T(a:b) T(:a)")
    assert not optimize(circuit)[0].circuit.has_negative_controls
    assert optimize(circuit, Library.MPMCT)[0].circuit == paper_circuit(2, "T(a':b)")


def test_a_faulty_pass_is_caught(monkeypatch):
    monkeypatch.setitem(PASSES, "faulty", lambda circuit, library: circuit.with_gates(()))
    with pytest.raises(VerificationError):
        optimize(paper_circuit(2, "T(a:b)"))


def test_a_circuit_too_wide_to_verify_is_refused():
    with pytest.raises(LimitError, match="at most 24"):
        optimize(Circuit(plain_lines(25), ()))
