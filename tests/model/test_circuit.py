import pytest

from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from tests.support import plain_lines


@pytest.mark.parametrize(
    "gate",
    [Gate(0), Gate(0b111), Gate(1, 1), Gate(1, 0, 1), Gate(1, 2, 2), Gate(8), Gate(1, 8)],
)
def test_a_malformed_gate_is_refused(gate):
    with pytest.raises(ValueError, match="not a gate on 3 lines"):
        Circuit(plain_lines(3), (gate,))


def test_a_fredkin_gate_reads_its_targets():
    assert Gate(0b011, 0b100).reads == 0b111
    assert Gate(0b001, 0b100).reads == 0b100
