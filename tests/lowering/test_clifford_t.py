import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from revtool.analysis.objectives.t_count import T_COUNT
from revtool.analysis.simulation import phases
from revtool.formats.qasm import reading, writing
from revtool.formats.spelled.ladders import steps_of
from revtool.lowering import clifford_t as writer
from revtool.lowering import library
from revtool.lowering.borrowed import Counting
from revtool.lowering.clifford_t import clifford_t
from revtool.lowering.toffolis import is_odd, lowered
from revtool.model import algebra
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, VerificationError
from revtool.model.gate import Gate, Library
from revtool.model.line import unnamed_lines
from revtool.model.target import Target
from tests import support
from tests.quantum import assert_exact


def decompose(circuit, spare=0, measure=False, known=()):
    most = len(circuit.lines) + max(spare, is_odd(circuit))
    small = lowered(circuit, most, counting=Counting.WITH_LADDERS)
    result = clifford_t(small, {*known, *small.work_lines}, measure, most)
    assert len(result.source.lines) <= most
    return result


def one_gate(controls, borrowed=0):
    return Circuit(unnamed_lines(controls + 1 + borrowed), [Gate(1, (2 << controls) - 2)])


@pytest.mark.parametrize("tabled", [0, 12])
@given(support.circuits(marked=True), st.integers(0, 2), st.booleans())
def test_the_result_is_exact(tabled, circuit, spare, measure):
    known = [i for i, line in enumerate(circuit.lines) if line.constant is not None]
    circuit = circuit.compose(circuit.inverse()) if spare == 1 else circuit
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(algebra, "_TABLED_LINES", tabled)
        assert_exact(decompose(circuit, spare, measure, known), circuit, known)


@pytest.mark.parametrize(
    ("controls", "borrowed", "spare", "measure", "t_gates"),
    [
        (2, 0, 0, False, 7),
        (2, 0, 0, True, 7),
        (2, 0, 1, True, 4),
        (5, 0, 1, False, 8 * 5 - 9),
        (5, 3, 0, False, 8 * 5 - 8),
        (5, 0, 4, True, 4 * 5 - 4),
    ],
)
def test_the_price_of_one_gate(controls, borrowed, spare, measure, t_gates):
    result = decompose(circuit := one_gate(controls, borrowed), spare, measure)
    assert result.t_gates == t_gates
    assert_exact(result, circuit)


def test_a_line_that_may_not_be_0_is_not_measured():
    frame = Circuit(support.plain_lines(3), ()).with_work_lines(1)
    made, copied, other = Gate(0b1000, 0b11), Gate(0b100, 0b1000), Gate(0b1, 0b100)
    assert decompose(frame.with_gates([made, copied, made]), measure=True, known=[3]).bits
    assert not decompose(
        frame.with_gates([made, copied, other, made]), measure=True, known=[3]
    ).bits
    assert not clifford_t(frame.with_gates([made, copied, made]), (), True, 4).bits


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("borrowed", [0, 20])
def test_the_check_misses_no_dropped_gate(measure, borrowed):
    result = decompose(one_gate(4, borrowed), 3, measure)
    operations, known = result.operations, result.source.work_lines
    assert phases.agrees(result, known)
    for at in range(len(operations)):
        damaged = result._replace(operations=[*operations[:at], *operations[at + 1 :]])
        if phases.agrees(damaged, known):  # a CNOT does nothing to a line that is about to be 0
            assert (operations[at].name, operations[at + 1].name) == ("cx", "h")
            if not borrowed:
                assert_exact(damaged, one_gate(4))


def test_few_lines_are_turned_at_once():
    draw, turned, most = random.Random(0), set(), 0
    circuit = Circuit(support.plain_lines(26), ()).with_work_lines(30)
    gate = Gate(1, sum(1 << line for line in draw.sample(range(1, 56), 26)))
    for name, lines, _ in decompose(circuit.with_gates([gate])).operations:
        turned ^= set(lines) if name == "h" else set()
        most = max(most, len(turned))
    assert most == 12


@pytest.mark.parametrize(("measure", "t_depth"), [(True, 3), (False, 6)])
def test_each_level_of_ands_adds_one_to_the_t_depth(measure, t_depth):
    frame = support.paper_circuit(5, "").with_work_lines(3)
    ands = [Gate.toffoli([0, 1], 5), Gate.toffoli([2, 3], 6), Gate.toffoli([5, 6], 7)]
    circuit = frame.with_gates([*ands, Gate.toffoli([7], 4), *reversed(ands)])
    written = clifford_t(circuit, circuit.work_lines, measure, 8)
    assert written.t_depth == t_depth
    assert_exact(written, circuit, circuit.work_lines)


@pytest.mark.parametrize("controls", range(4, 25))
def test_half_as_many_borrowed_lines_take_8k_minus_8(controls):
    circuit = one_gate(controls, (controls - 1) // 2)
    result = decompose(circuit)
    assert (result.t_gates, len(result.source.lines)) == (8 * controls - 8, len(circuit.lines))
    if controls <= 9:
        assert_exact(result, circuit)
    assert reading.read(writing.write(result), support.no_warning).gates == circuit.gates


def test_a_ladder_with_a_changed_gate_is_not_read_as_one():
    rows = writing.write(decompose(one_gate(12, 5))).split("\ntdg")
    with pytest.raises(InputError, match="not classical"):
        reading.read("\ntdg".join(rows[:20]) + "\nt" + "\ntdg".join(rows[20:]), support.no_warning)


def test_a_wrong_ladder_is_a_fault(monkeypatch):
    monkeypatch.setattr(writer, "steps_of", lambda controls: steps_of(controls)[:-1])
    with pytest.raises(VerificationError):
        writer._prove_ladder.__wrapped__(6)


def test_ladders_are_left_out_where_neighbours_share_more():
    target, gains = Target(Library.CLIFFORD_T, T_COUNT, 9), []
    for draw in map(random.Random, range(40)):
        chosen = (draw.sample(range(7), draw.choice((5, 6, 7))) for _ in range(4))
        circuit = Circuit(unnamed_lines(9), [Gate.toffoli(x[1:], x[0]) for x in chosen])
        ours = clifford_t(library.lowered(circuit, target), (), False, 9).t_gates
        each = (lowered(circuit, 9, x) for x in (Counting.T_GATES, Counting.WITH_LADDERS))
        plain, ladders = (clifford_t(small, (), False, 9).t_gates for small in each)
        assert ours == min(plain, ladders)
        gains.append(plain - ladders)
    assert min(gains) < 0 < max(gains)
