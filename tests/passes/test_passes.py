import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import revtool
from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.methods.exact.groups import solve_group
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.target import Target
from revtool.passes.graph import Dependencies
from revtool.passes.interface import Context
from revtool.passes.nots import share_nots
from revtool.passes.polarity import positive_in_order
from revtool.passes.registry import PASSES
from revtool.passes.templates import matches
from revtool.passes.useless import remove_useless
from revtool.passes.window import rewrite_all
from revtool.runtime.effort import step_budget
from tests.support import (
    behaviour,
    circuits,
    paper_circuit,
    permutation_of,
    plain_lines,
    random_gate,
)

KEEPING_ALL = [name for name, each in PASSES.items() if not each.needs_dont_cares]
COSTS = st.sampled_from([GATES, QUANTUM_COST])


def run(name, circuit, library=Library.MPMCT, objective=GATES, dont_cares=False):
    """The pass by itself, with nothing to discard a worse result."""

    def synthesize(function):
        return revtool.synthesize(function, library=library, effort=0, optimize=False)

    goal, loose = Target(library, objective), circuit.constants * dont_cares
    steps = step_budget(1, share=0.02)
    context = Context(
        goal, 0, steps, dont_cares, loose, [synthesize], solve_group, set(), goal.objective
    )
    return PASSES[name].run(circuit, context)


@pytest.mark.slow
@pytest.mark.parametrize("name", KEEPING_ALL)
@given(circuits(marked=True), COSTS)
def test_a_pass_keeps_the_permutation(name, circuit, objective):
    assert permutation_of(run(name, circuit, objective=objective)) == permutation_of(circuit)


@pytest.mark.slow
@pytest.mark.parametrize("name", PASSES)
@given(circuits(marked=True).filter(lambda circuit: circuit.output_lines))
def test_with_dont_cares_a_pass_keeps_the_kept_outputs(name, circuit):
    assert behaviour(run(name, circuit, dont_cares=True)) == behaviour(circuit)


@pytest.mark.slow
@pytest.mark.parametrize("name", PASSES)
@given(circuits(negative=False, marked=True), COSTS, st.booleans())
def test_a_pass_stays_within_positive_controls(name, circuit, objective, dont_cares):
    dont_cares = name not in KEEPING_ALL or (dont_cares and bool(circuit.output_lines))
    result = run(name, circuit, Library.MCT, objective, dont_cares)
    assert behaviour(result) == behaviour(circuit)
    assert not result.has_negative_controls


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in PASSES if name != "whole"])
@given(circuits(marked=True))
def test_a_pass_that_rewrites_adds_no_gate(name, circuit):
    assert len(run(name, circuit, dont_cares=name not in KEEPING_ALL).gates) <= len(circuit.gates)


def widest_library(circuit):
    """One that is named has no Fredkin gate, and expanding those may add gates."""
    return None if any(gate.is_fredkin for gate in circuit.gates) else "mpmct"


@pytest.mark.slow
@pytest.mark.parametrize("name", PASSES)
@given(circuits(marked=True).filter(lambda circuit: circuit.output_lines), COSTS)
def test_a_single_pass_is_never_worse_for_the_user(name, circuit, objective):
    options = {"objective": objective.name, "effort": 0, "passes": [name]}
    result = revtool.optimize(
        circuit, library=widest_library(circuit), use_dont_cares=name not in KEEPING_ALL, **options
    )
    assert objective.rank(result) <= objective.rank(circuit)


@pytest.mark.parametrize(
    ("name", "gates", "objective"),
    [
        ("whole", "F(a:b,c) F(b:a,c)", "gates"),
        ("nots", "T(:a) T(a:b) T(a:c) T(:a)", "quantum-cost"),
    ],
)
def test_a_worse_proposal_is_discarded(name, gates, objective):
    circuit, objective = paper_circuit(3, gates), OBJECTIVES[objective]
    assert objective.rank(run(name, circuit, objective=objective)) > objective.rank(circuit)
    library = widest_library(circuit)
    assert (
        revtool.optimize(circuit, library=library, objective=objective.name, passes=name) == circuit
    )


@given(circuits())
def test_every_template_match_keeps_the_permutation(circuit):
    circuit = circuit.with_gates(circuit.gates[:7])
    dependencies, expected = Dependencies(circuit.gates), permutation_of(circuit)
    for rewrite in matches(dependencies, growth=4):
        assert permutation_of(circuit.with_gates(dependencies.apply([rewrite]))) == expected


@given(circuits())
def test_positive_only_keeps_the_permutation(circuit):
    result = share_nots(circuit, Library.MCT)
    assert permutation_of(result) == permutation_of(circuit)
    assert not result.has_negative_controls


@pytest.mark.slow
@pytest.mark.parametrize("name", [x for x in KEEPING_ALL if x not in ("blocks", "products")])
def test_a_circuit_of_many_windows_keeps_its_permutation(name):
    draw = random.Random(0).randrange
    gates = []
    for _ in range(1000):
        target = 1 << draw(4)
        controls, negative = draw(16) & ~target, draw(16)
        gates.append(Gate(target, controls & ~negative, controls & negative))
    circuit = Circuit(plain_lines(4), tuple(gates))
    result = run(name, circuit)
    assert result != circuit
    assert permutation_of(result) == permutation_of(circuit)


def test_a_second_sweep_looks_only_near_a_change():
    draw, looked, clean = random.Random(0), [], set()
    gates = [random_gate(draw, 12, 3) for _ in range(5000)]

    def look(dependencies):
        looked.append(dependencies.gates)
        return dependencies.gates

    assert rewrite_all(gates, look, 96, "looking", clean) == gates
    first = len(looked)
    assert rewrite_all(gates[7:], look, 96, "looking", clean) == gates[7:]
    assert 0 < len(looked) - first < first // 10


def test_cancellation_runs_back_through_every_window():
    half = paper_circuit(3, "T(a:b) T(b:c) T(c:a) " * 300)
    mirrored = half.with_gates(half.gates + half.gates[::-1])
    assert remove_useless(mirrored).gates == ()


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("useless", "T(a,b:c) T(a:c) T(a,b:c)", "T(a:c)"),
        ("useless", "T(a,b:c) T(a',c:b) T(a,b:c)", "T(a',c:b)"),
        ("useless", "T(a,b:c) T(a,c:b) T(a,b:c)", "T(a,b:c) T(a,c:b) T(a,b:c)"),
        ("useless", "F(:a,b) T(c:d) F(:a,b)", "T(c:d)"),
        ("templates", "T(b:a) T(:b) T(:a)", "T(:b) T(b:a)"),
        ("templates", "T(:a) T(:b) T(b:a)", "T(b:a) T(:b)"),
        ("templates", "T(d,b:a) T(d:b) T(d:a)", "T(d:b) T(d,b:a)"),
        ("templates", "T(a,b:c) T(a:d) T(a,b':c)", "T(a:c) T(a:d)"),
        ("templates", "T(a,b:c) T(a:c)", "T(a,b':c)"),
        ("nots", "T(:a) T(a:b) T(b,a:c) T(:a)", "T(a':b) T(b,a':c)"),
    ],
)
def test_examples(name, before, after):
    assert run(name, paper_circuit(4, before)) == paper_circuit(4, after)


def test_not_gates_are_shared_across_gates_that_commute():
    circuit = paper_circuit(4, "T(a':b) T(a:c) T(a':d)")
    assert len(positive_in_order(circuit.gates)) == 7
    assert share_nots(circuit, Library.MCT) == paper_circuit(4, "T(a:c) T(:a) T(a:b) T(a:d) T(:a)")


def marked(text, constant="", garbage=""):
    circuit = paper_circuit(4, text)
    lines = tuple(
        line._replace(constant=0 if line.name in constant else None, garbage=line.name in garbage)
        for line in circuit.lines
    )
    return Circuit(lines, circuit.gates)


def test_constants_remove_gates_and_controls():
    result = run("constants", marked("T(d,a:b) T(d',a:c) T(a:d) T(a,d:b)", constant="d"))
    assert result == marked("T(a:c) T(a:d) T(a:b)", constant="d")


def test_a_gate_that_only_garbage_depends_on_goes():
    result = run("garbage", marked("T(a:b) T(b:c) T(c:b)", garbage="ab"), Library.MCT)
    assert result == marked("T(a:b) T(b:c)", garbage="ab")


def test_free_garbage_gives_the_papers_last_step_for_the_adder():
    five = marked("T(a,b:d) T(a,c:d) T(b,c:d) T(a:c) T(b:c)", garbage="ab")
    four = run("garbage", five, Library.MCT)
    assert len(four.gates) == 4
    assert behaviour(four) == behaviour(five)
