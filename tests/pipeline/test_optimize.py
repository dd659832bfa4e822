import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import revtool
from revtool.analysis.equivalence import symbolic
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.formats import real
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, VerificationError
from revtool.model.gate import Gate, Library
from revtool.model.line import Register
from revtool.model.options import SynthOptions
from revtool.passes.registry import PASSES
from revtool.pipeline.optimize import optimize
from tests import support
from tests.support import (
    behaviour,
    circuits,
    paper_circuit,
    permutation_of,
    plain_lines,
    random_gate,
)

QUICK = SynthOptions(effort=0)


@settings(max_examples=40)
@given(circuits(marked=True), st.sampled_from(support.OBJECTIVES), st.integers(0, 1))
def test_the_permutation_and_the_header_stay_and_nothing_gets_worse(circuit, objective, effort):
    circuit = replace(circuit, registers=(Register("n", (0,), True),))
    options = SynthOptions(objective=objective, effort=effort)
    reduction, verdict = optimize(circuit, options, share=0.05)
    result = reduction.circuit
    assert verdict.proved
    assert permutation_of(result) == permutation_of(circuit)
    assert (result.lines, result.registers) == (circuit.lines, circuit.registers)
    assert OBJECTIVES[objective].rank(result) <= OBJECTIVES[objective].rank(circuit)
    assert sum(reduction.saved.values()) == len(circuit.gates) - len(result.gates)


@given(circuits(marked=True).filter(lambda c: c.output_lines), st.sampled_from(support.LIBRARIES))
def test_dont_cares_keep_the_kept_outputs(circuit, library):
    result = optimize(circuit, replace(QUICK, library=library), dont_cares=True)[0].circuit
    assert (behaviour(result), result.lines) == (behaviour(circuit), circuit.lines)
    assert library is Library.MPMCT or not result.has_negative_controls


@settings(max_examples=40)
@given(
    circuits(marked=True), st.sampled_from(support.LIBRARIES), st.sampled_from(support.OBJECTIVES)
)
def test_only_a_search_could_change_the_result(circuit, library, objective):
    options = SynthOptions(library=library, objective=objective)
    result = optimize(circuit, options, share=0.02)[0].circuit
    for name, each in PASSES.items():
        if not (each.searches or each.needs_dont_cares):
            assert optimize(result, replace(options, passes=(name,)))[0].circuit == result


@pytest.mark.slow
@pytest.mark.parametrize("library", support.LIBRARIES)
@pytest.mark.parametrize("passes", ["useless,templates", "nots,groups", "annealing,templates"])
def test_a_second_run_of_named_passes_changes_nothing(passes, library):
    draw = random.Random(0)
    circuit = Circuit(plain_lines(6), [random_gate(draw, 6, draw.randrange(3)) for _ in range(600)])
    once = revtool.optimize(circuit, library=library, effort=0, passes=passes)
    assert once != circuit
    assert revtool.optimize(once, library=library, effort=0, passes=passes) == once


def read(header, gates):
    return real.read(f".numvars 3\n.variables a b c\n{header}\n.begin\n{gates}\n.end", lambda *_: 0)


def test_dont_cares_are_used_on_request_unless_the_labels_object():
    circuit = read(".constants --0\n.garbage 11-", "t2 c a\nt3 a b c\nt2 a b")
    assert len(revtool.optimize(circuit).gates) == 3
    assert len(revtool.optimize(circuit, use_dont_cares=True).gates) == 1
    with pytest.raises(InputError, match="contradicts"):
        revtool.optimize(read(".outputs g f g\n.garbage -11", ""), use_dont_cares=True)


def test_peres_and_fredkin_gates_are_counted_fairly():
    assert [g.name for g in revtool.optimize(read("", "f3 a b c")).gates] == ["f3"]
    assert [g.name for g in revtool.optimize(read("", "p a b c")).gates] == ["p"]
    cheap = revtool.optimize(read("", "t1 a\nt1 a\np a b c"), objective="quantum-cost")
    assert [gate.name for gate in cheap.gates] == ["p"]


def test_a_positive_circuit_stays_so_unless_asked():
    circuit = paper_circuit(2, "T(:a) T(a:b) T(:a)")
    assert not revtool.optimize(circuit).has_negative_controls
    assert revtool.optimize(circuit, library="mpmct") == paper_circuit(2, "T(a':b)")


def test_a_cube_is_shared_among_its_targets():
    gates = [Gate(1 << target, cube) for cube in range(7, 64, 5) for target in range(20, 26)]
    assert len(revtool.optimize(Circuit(plain_lines(26), gates)).gates) <= len(gates) // 3


def test_a_circuit_with_large_diagrams_is_proved_in_pieces(monkeypatch):
    monkeypatch.setattr(symbolic, "is_tractable", lambda circuit: len(circuit.gates) <= 40)
    draw = random.Random(0).sample
    triples = (draw(range(26), 3) for _ in range(60))
    gates = [Gate(1 << a, 1 << b, 1 << c) for a, b, c in triples for _ in range(3)]
    circuit = Circuit(plain_lines(26), gates)
    reduction, verdict = optimize(circuit, QUICK)
    assert verdict.proved
    assert len(reduction.circuit.gates) < 80
    assert all(reduction.circuit(state) == circuit(state) for state in draw(range(1 << 26), 50))


def test_a_faulty_pass_is_caught(monkeypatch):
    faulty = PASSES["annealing"]._replace(run=lambda circuit, _: circuit.with_gates(()))
    monkeypatch.setitem(PASSES, "annealing", faulty)
    with pytest.raises(VerificationError):
        revtool.optimize(paper_circuit(2, "T(a:b)"))
