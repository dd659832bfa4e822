import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.functions import hidden_weighted_bit
from revtool.analysis.objectives.gates import GATES
from revtool.methods import exact
from revtool.methods.exact import four_lines, three_lines
from revtool.methods.exact.sat import Formula
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.options import SynthOptions
from revtool.model.target import Target
from revtool.pipeline.synthesize import synthesize
from revtool.runtime.effort import step_budget
from tests import support
from tests.support import permutation_function, permutation_of, plain_lines


@pytest.mark.parametrize(("library", "total"), [(Library.MCT, 236_497), (Library.MPMCT, 184_484)])
def test_the_known_optimum_over_all_3_bit_functions(library, total):
    paths = three_lines.paths(3, library, GATES)
    assert sum(len(paths.circuit(row)) for row in range(40_320)) == total


def test_the_known_numbers_of_classes_on_four_lines():
    table = four_lines.Table(Library.MCT)
    assert table.shortest(hidden_weighted_bit(4), 8) is None
    assert [len(level) for level in table.levels] == [1, 4, 33, 425, 6538]


def test_hwb4_is_proved_optimal():
    options = SynthOptions("exact", Library.MCT)
    result = synthesize(permutation_function(hidden_weighted_bit(4)), options, share=0.01)
    assert (len(result.circuit.gates), result.optimal_on) == (11, 4)


@pytest.mark.parametrize("library", support.LIBRARIES)
@pytest.mark.parametrize("seed", range(3))
def test_sat_and_meeting_in_the_middle_agree(library, seed):
    gates = random.Random(seed).choices(three_lines.all_gates(4, library), k=4)
    values = permutation_of(Circuit(plain_lines(4), gates))
    problem = Problem(permutation_function(values), 4)
    circuit, proved = exact.under(9, problem, library, step_budget(1).proving)
    assert proved
    assert permutation_of(circuit) == values
    assert Formula(problem, library, len(circuit.gates)).solve(10**6) is True
    assert Formula(problem, library, len(circuit.gates) - 1).solve(10**6) is False


@settings(max_examples=40)
@given(support.tables(most_inputs=2, most_outputs=1), st.sampled_from(support.LIBRARIES))
def test_sat_and_the_table_agree_on_irreversible_functions(rows, library):
    problem = Problem(support.table_function(rows), 3)
    best = exact.at_once(problem, Target(library, GATES), step_budget(0).proving).circuit
    found, proved = exact.under(6, problem, library, step_budget(1).proving)
    assert (len(found.gates), proved) == (len(best.gates), True)
    assert support.fits(support.behaviour(found), rows)


@pytest.mark.parametrize("seed", range(6))
def test_one_output_on_five_lines_takes_no_more_gates_than_made_it(seed):
    draw = random.Random(seed)
    drawn = (support.random_gate(draw, 5, draw.choice([1, 1, 2])) for _ in range(5))
    gates = [*(Gate(gate.targets, gate.controls) for gate in drawn), Gate(1, 0b11000)]
    source = Circuit(support.plain_lines(5), gates)
    rows = [support.run(source, word)[0] for word in support.words(5)]
    result = synthesize(support.table_function(rows), SynthOptions(library=Library.MCT, effort=0))
    assert support.fits(support.behaviour(result.circuit), rows)
    assert (len(result.circuit.gates) <= 6, result.optimal_on) == (True, 5)
