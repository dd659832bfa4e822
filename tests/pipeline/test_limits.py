"""Which passes skip a large circuit, and that the user can tell."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

import revtool as api
from benchmarks.functions import hidden_weighted_bit
from revtool.methods import bsssn
from revtool.model.options import SynthOptions
from revtool.passes.registry import PASSES
from revtool.pipeline.optimize import optimize
from revtool.pipeline.synthesize import synthesize
from revtool.runtime.effort import step_budget
from tests.support import ROOT, paper_circuit, permutation_function, plain_lines, random_gate


@pytest.fixture
def sizes(monkeypatch):
    """Every pass does nothing, but notes the largest circuit that it was given."""
    seen = dict.fromkeys(PASSES, 0)
    for name, each in PASSES.items():

        def note(circuit, _, name=name):
            seen[name] = max(seen[name], len(circuit.gates))
            return circuit

        monkeypatch.setitem(PASSES, name, each._replace(run=note))
    return seen


def nots(gates):
    return paper_circuit(1, "T(:a) " * gates)


def in_synth(circuit, monkeypatch):
    monkeypatch.setattr(bsssn, "circuits", lambda *_: [circuit])
    function = permutation_function([circuit(0), circuit(1)])
    return synthesize(function, SynthOptions("bsssn"), share=0.01).reduction


def in_optimize(circuit, _):
    return optimize(circuit, SynthOptions(), share=0.01)[0]


@pytest.mark.parametrize("driver", [in_synth, in_optimize])
def test_the_graphs_passes_run_on_up_to_20000_gates(driver, sizes, monkeypatch):
    assert not {"useless gates", "templates"} & set(driver(nots(20_000), monkeypatch).skipped)
    skipped = driver(nots(20_001), monkeypatch).skipped
    assert skipped["useless gates"] == skipped["templates"] == "over 20,000 gates"
    assert sizes["useless"] == sizes["templates"] == 20_000


@pytest.mark.parametrize("options", [{}, {"contract": "oracle"}, {"lines": 6}])
def test_a_lower_efforts_circuit_that_wins_gets_the_passes_too(options, sizes):
    # With passes that do nothing, a higher effort often finds no better circuit.
    options = SynthOptions("esop", objective="quantum-cost", **options)
    function = permutation_function(hidden_weighted_bit(5))
    assert synthesize(function, replace(options, effort=0)).reduction.skipped
    assert not synthesize(function, options, share=1e-9).reduction.skipped


def test_a_skipped_pass_is_reported(revtool):
    draw = random.Random(0)
    api.write(api.Circuit(plain_lines(16), [random_gate(draw, 16, 3) for _ in range(99)]), "a.real")
    assert "skipped" not in revtool("optimize a.real --effort 0").err
    err = revtool("optimize a.real --effort 0 -v").err
    assert "whole circuit      skipped: over 15 lines\n" in err
    assert "templates          skipped: over 8 gates\n" in err
    figures = json.loads(revtool("optimize a.real --effort 0 --json").err)
    assert list(figures["skipped"]) == [
        "whole circuit",
        "runs of CNOTs",
        "small groups",
        "templates",
    ]
    Path("wide.pla").write_text(f".i 30\n.o 1\n{'1' * 30} 1\n")
    assert "constant inputs      skipped: over 20 inputs" in revtool("synth wide.pla -v").err


def test_the_manual_gives_every_pass_and_limit():
    page = (ROOT / "docs" / "methods.md").read_text("utf-8")
    assert all(f"| `{name}` | {each.label} |" in page for name, each in PASSES.items())
    for name in step_budget(1).most_gates:
        cells = " | ".join(f"{step_budget(effort).most_gates[name]:,}" for effort in range(4))
        assert f"| `{name}` | {cells} |" in page
