import random

import pytest

from revtool.analysis.equivalence.checks import verify
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.model.circuit import Circuit
from revtool.model.errors import NotBooleanError
from revtool.model.gate import Gate, Kind
from revtool.model.line import unnamed_lines
from tests.support import permutation_of, plain_lines, random_gate, three_lines


def v(control, target, kind=Kind.V):
    return Gate(1 << target, 1 << control, kind=kind)


def toffoli(a, b, target):
    cnot = Gate(1 << b, 1 << a)
    return [v(b, target), cnot, v(b, target, Kind.V_INVERSE), cnot, v(a, target)]


@pytest.mark.parametrize("seed", range(20))
def test_other_gates_may_act_while_a_line_is_turned(seed):
    draw = random.Random(seed)
    inner = [*toffoli(*draw.sample(range(4), 3)), *(random_gate(draw, 4, k) for k in (1, 2, 3))]
    inner.insert(0, Gate(0b0011, 0b0100))
    undone = [gate.inverse() for gate in reversed(inner)]
    first = Gate(1 << 4, *draw.sample([1, 0], 2), Kind.V)
    gates = [first, *inner, Gate(1 << 4, 0b11), *toffoli(0, 1, 4), *undone, first]
    circuit = Circuit(plain_lines(5), gates)
    plain = without_v_gates(circuit)
    assert not plain.has_v_gates
    assert permutation_of(plain) == permutation_of(circuit)


@pytest.mark.parametrize("gates", ["v a b", "v a b/t2 b c/v+ a b"])
def test_a_line_that_is_not_boolean_is_refused(gates):
    with pytest.raises(NotBooleanError, match="between 0 and 1"):
        without_v_gates(three_lines("", gates))


def test_a_wide_circuit_is_proved_or_refuted():
    triples = [(i, i + 1, i + 2) for i in range(60)]
    ours = Circuit(unnamed_lines(62), [gate for each in triples for gate in toffoli(*each)])
    theirs = ours.with_gates(Gate.toffoli([a, b], target) for a, b, target in triples)
    assert verify(ours, theirs).proved
    rare = Gate.toffoli(range(50), 61)
    assert verify(ours, theirs.with_gates([rare, *theirs.gates])).counterexample


def test_the_constants_may_keep_a_wide_circuit_boolean():
    lines = [*unnamed_lines(40)]
    lines[39] = lines[39]._replace(constant=0, input="0")
    copy, cnot = Gate.toffoli([0], 39), Gate.toffoli([0], 1)
    ours = Circuit(lines, [copy, v(0, 1), v(39, 1), Gate.toffoli([1], 2)])
    assert verify(ours, ours.with_gates([copy, cnot, Gate.toffoli([1], 2)])).proved
    with pytest.raises(NotBooleanError):
        verify(ours.with_gates(ours.gates[1:]), ours)
