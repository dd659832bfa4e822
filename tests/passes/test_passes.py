import random
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given

from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.options import Library, Objective, SynthOptions
from revtool.passes.annealing import anneal
from revtool.passes.blocks import minimise_blocks
from revtool.passes.constants import choose_constants, use_constants
from revtool.passes.garbage import use_garbage
from revtool.passes.graph import Dependencies
from revtool.passes.groups import replace_groups
from revtool.passes.polarity import positive_in_order, share_nots
from revtool.passes.reduce import PASSES, Pass
from revtool.passes.templates import apply_templates, matches
from revtool.passes.useless import remove_useless
from revtool.pipeline.optimize import solve_group
from tests.support import behaviour, circuits, paper_circuit, permutation_of, plain_lines

MIXED = SynthOptions(share=0.02)
POSITIVE = replace(MIXED, library=Library.MCT)
PASSES = PASSES | {
    "blocks": Pass(minimise_blocks, 0),
    "groups": Pass(partial(replace_groups, solve=solve_group), 0),
    "annealing for cost": Pass(
        lambda c, o: anneal(c, replace(o, objective=Objective.QUANTUM_COST)), 0
    ),
}
DONT_CARE_PASSES = {
    "constants": Pass(use_constants, 0),
    "garbage": Pass(use_garbage, 0),
    "choice": Pass(lambda c, o: choose_constants(c, o, c.constants), 0),
    "annealing": Pass(lambda c, o: anneal(c, o, c.garbage, c.constants), 0),
}
ALL_PASSES = PASSES | DONT_CARE_PASSES


@pytest.mark.parametrize("name", PASSES)
@given(circuits(marked=True))
def test_a_pass_keeps_the_permutation(name, circuit):
    result = PASSES[name].run(circuit, MIXED)
    assert permutation_of(result) == permutation_of(circuit)


@pytest.mark.parametrize("name", DONT_CARE_PASSES)
@given(circuits(marked=True))
def test_a_dont_care_pass_keeps_the_kept_outputs(name, circuit):
    result = DONT_CARE_PASSES[name].run(circuit, MIXED)
    assert behaviour(result) == behaviour(circuit)


@pytest.mark.parametrize("name", ALL_PASSES)
@given(circuits(negative=False, marked=True))
def test_a_pass_stays_within_positive_controls(name, circuit):
    result = ALL_PASSES[name].run(circuit, POSITIVE)
    assert behaviour(result) == behaviour(circuit)
    assert not result.has_negative_controls


@given(circuits())
def test_every_template_match_keeps_the_permutation(circuit):
    circuit = circuit.with_gates(circuit.gates[:7])
    dependencies, expected = Dependencies(circuit.gates), permutation_of(circuit)
    for rewrite in matches(dependencies, growth=4):
        assert permutation_of(circuit.with_gates(dependencies.apply([rewrite]))) == expected


@given(circuits())
def test_positive_only_keeps_the_permutation(circuit):
    result = share_nots(circuit, POSITIVE)
    assert permutation_of(result) == permutation_of(circuit)
    assert not result.has_negative_controls


@pytest.mark.parametrize("run", [each.run for name, each in PASSES.items() if name != "blocks"])
def test_a_circuit_of_many_windows_keeps_its_permutation(run):
    draw = random.Random(0).randrange
    gates = []
    for _ in range(500):
        target = 1 << draw(4)
        controls, negative = draw(16) & ~target, draw(16)
        gates.append(Gate(target, controls & ~negative, controls & negative))
    circuit = Circuit(plain_lines(4), tuple(gates))
    result = run(circuit, MIXED)
    assert result != circuit
    assert permutation_of(result) == permutation_of(circuit)


def test_cancellation_runs_back_through_every_window():
    half = paper_circuit(3, "T(a:b) T(b:c) T(c:a) " * 300)
    mirrored = half.with_gates(half.gates + half.gates[::-1])
    assert remove_useless(mirrored, POSITIVE).gates == ()


@pytest.mark.parametrize(
    ("run", "before", "after"),
    [
        (remove_useless, "T(a,b:c) T(a:c) T(a,b:c)", "T(a:c)"),
        (remove_useless, "T(a,b:c) T(a',c:b) T(a,b:c)", "T(a',c:b)"),
        (remove_useless, "T(a,b:c) T(a,c:b) T(a,b:c)", "T(a,b:c) T(a,c:b) T(a,b:c)"),
        (remove_useless, "F(:a,b) T(c:d) F(:a,b)", "T(c:d)"),
        (apply_templates, "T(b:a) T(:b) T(:a)", "T(:b) T(b:a)"),
        (apply_templates, "T(:a) T(:b) T(b:a)", "T(b:a) T(:b)"),
        (apply_templates, "T(d,b:a) T(d:b) T(d:a)", "T(d:b) T(d,b:a)"),
        (apply_templates, "T(a,b:c) T(a:d) T(a,b':c)", "T(a:c) T(a:d)"),
        (apply_templates, "T(a,b:c) T(a:c)", "T(a,b':c)"),
        (share_nots, "T(:a) T(a:b) T(b,a:c) T(:a)", "T(a':b) T(b,a':c)"),
    ],
)
def test_examples(run, before, after):
    assert run(paper_circuit(4, before), MIXED) == paper_circuit(4, after)


def test_not_gates_are_shared_across_gates_that_commute():
    circuit = paper_circuit(4, "T(a':b) T(a:c) T(a':d)")
    assert len(positive_in_order(circuit.gates)) == 7
    assert share_nots(circuit, POSITIVE) == paper_circuit(4, "T(a:c) T(:a) T(a:b) T(a:d) T(:a)")


def marked(text, constant="", garbage=""):
    circuit = paper_circuit(4, text)
    lines = tuple(
        line._replace(constant=0 if line.name in constant else None, garbage=line.name in garbage)
        for line in circuit.lines
    )
    return Circuit(lines, circuit.gates)


def test_constants_remove_gates_and_controls():
    result = use_constants(marked("T(d,a:b) T(d',a:c) T(a:d) T(a,d:b)", constant="d"), MIXED)
    assert result == marked("T(a:c) T(a:d) T(a:b)", constant="d")


def test_a_gate_that_only_garbage_depends_on_goes():
    result = use_garbage(marked("T(a:b) T(b:c) T(c:b)", garbage="ab"), POSITIVE)
    assert result == marked("T(a:b) T(b:c)", garbage="ab")


def test_free_garbage_gives_the_papers_last_step_for_the_adder():
    five = marked("T(a,b:d) T(a,c:d) T(b,c:d) T(a:c) T(b:c)", garbage="ab")
    four = use_garbage(five, POSITIVE)
    assert len(four.gates) == 4
    assert behaviour(four) == behaviour(five)
