import random

import pytest

import revtool
from revtool import Circuit, Gate, VerificationError
from revtool.lowering import clifford_t
from revtool.lowering.reading_back import reads_back
from revtool.model.line import unnamed_lines
from revtool.model.quantum import Operation
from tests.support import random_gate

QUANTUM = {"library": "clifford+t", "effort": 0}


def t_gates(circuit, **options):
    return revtool.dumps(circuit, "qasm", **options).count("\nt")


def random_circuit(width, count, seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, width, draw.choice([0, 1, 1, 2, 2, 2])) for _ in range(count)]
    return Circuit(unnamed_lines(width), gates)


def inner_product(pairs):
    gates = [Gate.toffoli([2 * i, 2 * i + 1], 2 * pairs) for i in range(pairs)]
    return Circuit(unnamed_lines(2 * pairs + 1), gates)


@pytest.mark.parametrize("pairs", [1, 2, 4, 9])
def test_products_onto_one_line_take_four_t_gates_each(pairs):
    """Campbell and Howard's 4n + 3 for n Toffoli gates that share a line."""
    assert t_gates(revtool.optimize(inner_product(pairs), library="clifford+t")) == 4 * pairs + 3


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("width", [6, 22])
def test_what_is_written_is_right_and_no_worse_than_a_conversion(tmp_path, width, seed):
    circuit = random_circuit(width, 30, seed)
    result = revtool.optimize(circuit, **QUANTUM)
    assert t_gates(result) <= t_gates(circuit, library="clifford+t")
    for made, reference in ((result, circuit), (result.adjoint(), circuit.adjoint())):
        revtool.write(made, path := tmp_path / "c.qasm")
        assert revtool.verify(revtool.read(path), reference).proved


@pytest.mark.parametrize("library", [None, "nct"])
@pytest.mark.parametrize("seed", range(6))
def test_the_objective_is_judged_on_the_converted_circuit(library, seed):
    circuit = random_circuit(7, 40, seed)
    result = revtool.optimize(circuit, library=library, objective="t-count", effort=0)
    assert t_gates(result, library="clifford+t") <= t_gates(circuit, library="clifford+t")


def test_constants_are_relied_on_only_with_dont_cares():
    *inputs, last = unnamed_lines(3)
    circuit = Circuit([*inputs, last._replace(input="0", constant=0)], [Gate.toffoli([0, 1], 2)])
    exact, loose = (revtool.optimize(circuit, use_dont_cares=x, **QUANTUM) for x in (False, True))
    assert (t_gates(exact), t_gates(exact.adjoint().adjoint()), t_gates(loose)) == (7, 7, 4)
    assert loose.report.verdict.only_kept_outputs


def test_reading_back_fails_on_a_stray_phase_and_on_a_wrong_gate():
    right = clifford_t.folded(inner_product(12), frozenset(), 10**5)
    assert reads_back(right, ())
    assert not reads_back(right._replace(operations=[*right.operations, Operation("s", (3,))]), ())
    with pytest.raises(VerificationError):
        reads_back(right._replace(operations=[*right.operations, Operation("cx", (3, 4))]), ())
