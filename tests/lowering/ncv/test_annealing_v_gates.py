import random

import pytest

from revtool.analysis.equivalence.checks import prove
from revtool.lowering import ncv
from revtool.lowering.ncv import annealing
from revtool.lowering.ncv.annealing import Ends
from revtool.model.circuit import Circuit
from revtool.model.errors import VerificationError
from revtool.model.line import unnamed_lines
from revtool.runtime.effort import Annealing
from tests.support import behaviour, paper_circuit, permutation_of, plain_lines, random_gate

STEPS, NO_ENDS = Annealing(1, 10**5, 500), Ends()


def random_circuit(lines, count, seed):
    draw = random.Random(seed)
    gates = [random_gate(draw, len(lines), draw.randint(0, 2)) for _ in range(count)]
    return Circuit(lines, gates)


def mapped(circuit):
    return ncv.from_toffolis(circuit, circuit, NO_ENDS)


@pytest.mark.slow
@pytest.mark.parametrize(("width", "count"), [(4, 20), (5, 300), (18, 200)])
def test_it_saves_gates_within_and_across_windows(width, count):
    circuit = random_circuit(unnamed_lines(width), count, width)
    result = ncv.reduced(mapped(circuit), NO_ENDS, STEPS, 0)
    assert prove(result, circuit).proved
    assert len(result) < len(mapped(circuit))


def test_a_template_on_three_lines_is_found_among_other_gates():
    circuit = paper_circuit(5, "T(a,c:b) T(d:e) T(b,c:a) T(e:d) T(a,c:b)")
    result = ncv.reduced(mapped(circuit), NO_ENDS, STEPS, 0)
    assert permutation_of(result) == permutation_of(circuit)
    assert len(result) == 7 + 2


@pytest.mark.parametrize("seed", range(8))
def test_constants_and_garbage_are_used(seed):
    lines = [x._replace(garbage=i < 2) for i, x in enumerate(plain_lines(5))]
    lines[4] = lines[4]._replace(constant=0)
    circuit = random_circuit(lines, 15, seed)
    result = ncv.reduced(mapped(circuit), Ends(frozenset([4]), frozenset([0, 1])), STEPS, 0)
    assert behaviour(result) == behaviour(circuit)
    assert len(result) < len(ncv.reduced(mapped(circuit), NO_ENDS, STEPS, 0))


def test_a_wrong_move_is_caught(monkeypatch):
    def drop_the_last_gate(rows, state, *_):
        state[annealing.moves.COUNT] -= 1

    monkeypatch.setattr(annealing.moves, "anneal", drop_the_last_gate)
    with pytest.raises(VerificationError):
        ncv.reduced(mapped(random_circuit(plain_lines(5), 10, 0)), NO_ENDS, STEPS, 0)
