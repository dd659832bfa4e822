import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.lowering import toffolis
from revtool.lowering.borrowed import Counting
from revtool.lowering.flips import Fanout, Flip
from revtool.lowering.toffolis import is_odd, lowered
from revtool.model.circuit import Circuit
from revtool.model.errors import VerificationError
from revtool.model.gate import Gate
from revtool.model.line import unnamed_lines
from revtool.model.pins import Pins
from tests import support
from tests.support import plain_lines, random_gate


def count(circuit):
    return sum(gate.size == 3 for gate in circuit.gates)


def checked(circuit, most_lines, words=None, counting=Counting.TOFFOLIS):
    result = lowered(circuit, most_lines, counting)
    assert len(result.lines) <= most_lines
    assert all(gate.name in ("t1", "t2", "t3") and not gate.negative for gate in result.gates)
    zeros = "0" * len(result.work_lines)
    for word in words or support.words(len(circuit.lines)):
        assert support.run(result, word + zeros) == support.run(circuit, word) + zeros
    return result


@pytest.mark.parametrize(
    ("controls", "spare", "gates"), [(2, 0, 1), (3, 1, 4), (4, 2, 8), (4, 1, 8), (6, 1, 16)]
)
def test_borrowed_lines_may_hold_anything(controls, spare, gates):
    circuit = Circuit(
        plain_lines(controls + spare + 1), [Gate(1, (1 << controls) - 1 << spare + 1)]
    )
    assert count(checked(circuit, len(circuit.lines))) == gates


@pytest.mark.parametrize("controls", range(3, 10))
@pytest.mark.parametrize("clean", [1, 2, 9])
def test_one_clean_line_is_as_good_as_many(controls, clean):
    circuit = Circuit(plain_lines(controls + 1), [Gate(1, (1 << controls) - 1 << 1)])
    assert count(checked(circuit, controls + 1 + clean)) == 2 * controls - 3


@given(
    support.circuits(), st.integers(0, 2), st.sampled_from([Counting.TOFFOLIS, Counting.T_GATES])
)
def test_any_circuit_on_any_lines(circuit, spare, counting):
    checked(circuit, len(circuit.lines) + max(spare, is_odd(circuit)), counting=counting)


@pytest.mark.parametrize("seed", range(30))
def test_an_even_permutation_needs_no_further_line(seed):
    draw = random.Random(seed)
    width = draw.choice([4, 5, 6])
    gates = [random_gate(draw, width, x) for x in [width - 1] * 4 + [1, 2][: seed % 3]]
    circuit = Circuit(plain_lines(width), draw.sample(gates, len(gates)))
    assert not is_odd(circuit)
    assert is_odd(circuit.with_gates([*circuit.gates, gates[0]]))
    checked(circuit, width)


@pytest.mark.parametrize(("clean", "alone", "together"), [(0, 12, 20), (3, 7, 9)])
def test_neighbours_share_their_common_controls(clean, alone, together):
    gates = [Gate(1, 0b11110 | 1 << line) for line in (5, 6, 7)]
    lines = plain_lines(11)
    assert count(checked(Circuit(lines, gates[:1]), 11 + clean)) == alone
    assert count(checked(Circuit(lines, gates), 11 + clean)) <= together


@pytest.mark.parametrize("clean", [0, 1])
def test_a_wide_gate_is_proved_without_a_table(clean):
    draw = random.Random(0)
    gates = [random_gate(draw, 40, 30) for _ in range(3)]
    firing = [
        f"{gate.positive | draw.getrandbits(40) & ~gate.controls:040b}"[::-1] for gate in gates
    ]
    checked(Circuit(unnamed_lines(40), gates), 40 + clean, firing)


@pytest.mark.parametrize("width", [6, 30])
def test_a_wrong_piece_is_caught(monkeypatch, width):
    right = toffolis.on_known_lines
    monkeypatch.setattr(toffolis, "on_known_lines", lambda *given: list(right(*given))[:-1])
    with pytest.raises(VerificationError):
        lowered(Circuit(unnamed_lines(width), [Gate(1, (1 << width) - 2)]), width + 1)


WIDE = 40
RARE = Flip(0, frozenset(range(2, 2 * WIDE - 4, 2)))  # It fires on one state in 2^37.


def tangled():
    """A circuit that needs every step of the lowering, and is too large to compare as a whole."""
    draw = random.Random(0)
    gates = [random_gate(draw, WIDE, draw.choice([0, 1, 2, 4])) for _ in range(300)]
    first, last = (random_gate(draw, WIDE, WIDE - 1) for _ in range(2))
    return Circuit(unnamed_lines(WIDE), [first, *gates, gates[-1], last])


def spoil_exchange(pair):
    return pair._replace(exchanges=[[*gates, RARE] for gates in pair.exchanges])


@pytest.mark.parametrize(
    ("step", "spoil"),
    [
        ("with_nots_last", lambda gates: [RARE, *gates]),
        ("with_nots_last", lambda gates: [Flip(1), *gates, Flip(1)]),
        ("merges", lambda found: [x._replace(gates=(*x.gates, RARE)) for x in found]),
        ("paired_full_gates", lambda pairs: [x._replace(exchanges=[]) for x in pairs]),
        ("paired_full_gates", lambda pairs: [spoil_exchange(x) for x in pairs]),
        ("paired_full_gates", lambda pairs: [x._replace(exchanges=[[RARE]]) for x in pairs]),
        ("commuting_runs", lambda runs: [[RARE], *runs]),
        ("commuting_runs", lambda runs: [[gate for run in runs for gate in run]]),
        ("cubes_of", lambda cubes: [*cubes, Fanout((RARE.target,), RARE.controls)]),
        ("with_nots", lambda pins: [Pins((0,), tuple(range(1, WIDE))), *pins]),
        ("with_nots", lambda pins: [*pins, Pins((0,))]),
    ],
)
def test_a_fault_in_a_step_around_the_pieces_is_caught(monkeypatch, step, spoil):
    right = getattr(toffolis, step)
    monkeypatch.setattr(toffolis, step, lambda *given: spoil(right(*given)))
    with pytest.raises(VerificationError):
        lowered(tangled(), WIDE)


def test_a_circuit_too_large_to_compare_is_lowered():
    draw = random.Random(1)
    checked(tangled(), WIDE, [f"{draw.getrandbits(WIDE):0{WIDE}b}" for _ in range(20)])


def test_a_merge_whose_proof_gives_up_is_left_out(monkeypatch):
    assert toffolis._merged([RARE, RARE], WIDE) == []
    monkeypatch.setattr(toffolis, "are_proved_equal", lambda *_: False)
    assert toffolis._merged([RARE, RARE], WIDE) == [RARE, RARE]
