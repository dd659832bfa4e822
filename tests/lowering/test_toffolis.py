import pytest

from revtool.lowering.toffolis import lowered
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from tests.support import permutation_of, plain_lines


@pytest.mark.parametrize(
    ("controls", "spare", "gates"), [(2, 0, 1), (3, 1, 4), (4, 2, 8), (4, 1, 10), (6, 1, 24)]
)
def test_borrowed_lines_may_hold_anything(controls, spare, gates):
    gate = Gate(1, (1 << controls) - 1 << spare + 1)
    circuit = Circuit(plain_lines(controls + spare + 1), [gate])
    result = lowered(circuit)
    assert [each.size for each in result.gates] == [3] * gates
    assert permutation_of(result) == permutation_of(circuit)
