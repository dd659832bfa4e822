import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import revtool
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.formats import files
from revtool.methods.multilevel import graphs
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import SynthOptions
from revtool.pipeline.synthesize import synthesize
from tests import support

GOALS = st.tuples(st.sampled_from(Library), st.sampled_from([*OBJECTIVES]))


def build(function, goal, lines):
    options = SynthOptions("network", *goal, lines=lines, effort=0)
    circuit = synthesize(function, options, share=0.05).circuit
    assert goal[0] is Library.MPMCT or not any(gate.negative for gate in circuit.gates)
    assert goal[0] is not Library.NCT or all(gate.size <= 3 for gate in circuit.gates)
    assert lines == "any" or len(circuit.lines) <= lines
    return circuit


def build_or_take_advice(function, goal, lines):
    try:
        return build(function, goal, lines)
    except revtool.LimitError as error:
        return build(function, goal, int(re.search(r"--lines (\d+)", str(error))[1]))


@given(support.tables(most_inputs=4), GOALS)
def test_a_table_on_any_lines(rows, goal):
    assert support.fits(support.behaviour(build(support.table_function(rows), goal, "any")), rows)


@given(support.netlists(), GOALS, st.integers(0, 4))
def test_a_netlist_fits_from_inputs_plus_outputs_up(netlist, goal, spare):
    # A gate on all the lines is an odd permutation, which three-line gates cannot make.
    lines = netlist.inputs + len(netlist.outputs) + max(spare, goal[0] is Library.NCT)
    circuit = build(Function.from_xag(netlist), goal, lines)
    assert support.fits(support.behaviour(circuit), support.rows_of(netlist))


@settings(max_examples=30)
@given(support.permutations(), GOALS)
def test_a_permutation_ends_on_its_own_lines(values, goal):
    circuit = build(support.permutation_function(values), goal, "any")
    ends = [int("".join(each.values()), 2) for each in support.behaviour(circuit)]
    assert ends == values


@pytest.mark.parametrize("spare", [0, 3, 12])
@pytest.mark.parametrize("library", [Library.MPMCT, Library.NCT])
def test_a_wide_netlist_fits_or_is_told_what_would_do(library, spare):
    draw = random.Random(spare)
    netlist = support.random_netlist(draw, 24, 250, 3)
    goal = (library, "gates")
    circuit = build_or_take_advice(Function.from_xag(netlist), goal, 27 + spare)
    assert revtool.verify(circuit, Function.from_xag(netlist)).proved


def test_the_dont_cares_of_a_netlist_are_used():
    text = b".inputs a b\n.outputs f\n.names a b f\n11 1\n.exdc\n.names a b f\n10 1\n.end"
    assert not build(files.parse(text, "in"), (Library.NCT, "toffoli"), "any").gates


@pytest.mark.parametrize("inputs", [3, 30])
def test_a_wrong_graph_never_becomes_a_result(monkeypatch, inputs):
    function = revtool.expression(" ^ ".join(f"x{i}" for i in range(inputs)) + " & x0")
    wrong = revtool.expression(" ^ ".join(f"x{i}" for i in range(inputs))).definition
    monkeypatch.setattr(graphs, "optimized", lambda *_: wrong)
    with pytest.raises(revtool.VerificationError):
        revtool.synthesize(function, method="network")
