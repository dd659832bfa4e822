import random
from dataclasses import replace

import pytest

from revtool import synthesize
from revtool.analysis.equivalence.checks import verify
from revtool.analysis.equivalence.mixups import INVERSE, OUTPUT_ORDER, REVERSED
from revtool.model.bits import reverse
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate, moved
from revtool.model.line import unnamed_lines
from tests.support import permutation_of, random_gate, table_function, three_lines

CHANGES = {
    REVERSED: lambda values: [reverse(values[reverse(x, 5)], 5) for x in range(32)],
    INVERSE: lambda values: [values.index(x) for x in range(32)],
    OUTPUT_ORDER: lambda values: [value >> 1 | (value & 1) << 4 for value in values],
}


def scrambler(width, count):
    draw = random.Random(width)
    return Circuit(unnamed_lines(width), [random_gate(draw, width, 2) for _ in range(count)])


@pytest.mark.parametrize(
    "changes",
    [
        *((REVERSED,), (INVERSE,), (OUTPUT_ORDER,), (REVERSED, INVERSE)),
        *((REVERSED, OUTPUT_ORDER), (INVERSE, OUTPUT_ORDER), (REVERSED, INVERSE, OUTPUT_ORDER)),
    ],
)
def test_each_mixup_is_named(changes):
    circuit = scrambler(5, 40)
    values = permutation_of(circuit)
    for change in reversed(changes):
        values = CHANGES[change](values)
    verdict = verify(circuit, Function.from_permutation(values))
    assert (verdict.proved, verdict.would_match) == (False, (changes,))


def test_a_circuit_that_is_just_wrong_has_no_excuse():
    circuit = scrambler(5, 40)
    verdict = verify(circuit.with_gates([*circuit.gates, Gate(1, 30)]), circuit)
    assert verdict.counterexample
    assert verdict.would_match == ()


def test_every_mixup_that_fits_is_named():
    rotation = three_lines("", "f2 a b/f2 b c")
    verdict = verify(rotation, rotation.inverse())
    assert verdict.would_match == ((REVERSED,), (INVERSE,), (OUTPUT_ORDER,))


def test_a_circuit_with_garbage_can_be_the_inverse():
    values = [1, 2, 7, 0, 4, 3, 6, 5]
    rows = [f"{value:03b}" for value in values]
    oracle = synthesize(table_function(rows), oracle=True, effort=0)
    oracle = replace(oracle, lines=[x._replace(garbage=x.constant is None) for x in oracle.lines])
    inverse = table_function([f"{values.index(x):03b}" for x in range(8)])
    assert verify(oracle, inverse).would_match == ((INVERSE,),)


def test_wide_circuits_get_the_same_help():
    circuit = scrambler(40, 60)
    mirrored = circuit.with_gates(moved(gate, range(39, -1, -1)) for gate in circuit.gates)
    swapped = circuit.with_gates([*circuit.gates, Gate(3)])
    assert verify(mirrored, circuit).would_match == ((REVERSED,),)
    assert verify(circuit.inverse(), circuit).would_match == ((INVERSE,),)
    assert verify(swapped, circuit).would_match == ((OUTPUT_ORDER,),)
