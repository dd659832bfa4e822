import json
import random
from pathlib import Path

import pytest

import revtool as api
from benchmarks.functions import hidden_weighted_bit
from revtool.analysis.equivalence import symbolic
from revtool.passes.registry import PASSES
from revtool.pipeline import piecewise
from tests.support import paper_circuit, permutation_of, plain_lines, random_gate, real_text


@pytest.fixture
def calls(monkeypatch):
    """The passes that ran, in order."""
    made = []
    for name, each in PASSES.items():

        def noted(circuit, context, each=each):
            made.append(each.name)
            return each.run(circuit, context)

        monkeypatch.setitem(PASSES, name, each._replace(run=noted))
    return made


@pytest.mark.parametrize("passes", [["templates", "useless"], "templates, useless"])
def test_the_named_passes_take_turns_until_none_gains(calls, passes):
    circuit = paper_circuit(4, "T(a,b:c) T(a,c:d) T(a,c:d) T(a,b':c)")
    assert api.optimize(circuit, passes=passes) == paper_circuit(4, "T(a:c)")
    assert calls == ["templates", "useless", "templates", "useless", "templates"]


def test_no_names_mean_no_pass(calls):
    twice = paper_circuit(2, "T(a:b) T(a:b)")
    assert (api.optimize(twice, passes=[]), calls) == (twice, [])


def test_with_dont_cares_the_order_is_still_the_named_one(calls, revtool):
    text = real_text(".constants --0/.garbage 11-", "t2 c a/t3 a b c/t2 a b")
    out = revtool("optimize - --use-dont-cares --passes garbage,useless,constants", text).out
    assert ".begin\nt3 a b c\n.end" in out
    assert calls[:3] == ["garbage", "useless", "constants"]


def test_a_named_pass_has_no_limit_on_gates():
    draw = random.Random(0)
    half = [random_gate(draw, 8, 3) for _ in range(11_000)]
    circuit = api.Circuit(plain_lines(8), half + half[::-1])
    assert api.optimize(circuit, passes=["useless"], effort=0).gates == ()


@pytest.mark.parametrize("provable", [200, 50])
def test_a_wide_circuit_is_cut_up_only_if_its_proof_fails(monkeypatch, provable):
    monkeypatch.setattr(symbolic, "is_tractable", lambda circuit: len(circuit.gates) <= 50)
    monkeypatch.setattr(piecewise, "_is_proved", lambda _, source: len(source.gates) <= provable)
    draw = random.Random(0)
    half = [random_gate(draw, 26, 3) for _ in range(100)]
    result = api.optimize(api.Circuit(plain_lines(26), half + half[::-1]), passes="useless")
    assert len(result.gates) == (0 if provable == 200 else 200)


def test_the_papers_pipeline_runs_nothing_else(calls, revtool):
    command = "synth - --method bsssn --passes useless,templates -o out.real --json"
    figures = json.loads(revtool(command, str(hidden_weighted_bit(5))).out)
    assert set(calls) == {"useless", "templates"}
    assert (figures["method"], list(figures["saved"])) == ("bsssn", ["useless gates", "templates"])
    assert permutation_of(api.read("out.real")) == hidden_weighted_bit(5)


def test_one_form_is_reduced_once_whatever_the_effort(calls, revtool):
    command = "synth - --select first --direction output --no-reduce-controls --passes useless"
    assert revtool(f"{command} --effort 3", "[1, 0, 3, 2, 5, 7, 4, 6]").status == 0
    assert calls == ["useless"]


@pytest.mark.parametrize("name", PASSES)
def test_synth_takes_any_pass(name):
    square = api.Function.from_callable(lambda x: x * x % 7, 4, 3)
    circuit = api.synthesize(square, method="bsssn", library="mct", effort=0, passes=[name])
    assert [circuit.evaluate(x) for x in range(16)] == [x * x % 7 for x in range(16)]


def test_a_named_pass_that_cannot_run_is_pointed_out(revtool):
    Path("wide.real").write_text(".numvars 21\n.begin\nt2 x0 x1\n.end\n")
    status, _, err = revtool("optimize wide.real --passes whole")
    assert (status, "warning: the pass 'whole circuit' was skipped: over 20" in err) == (0, True)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("synth missing.pla --passes useless,magic", f"'magic'; use {', '.join(sorted(PASSES))}"),
        ("optimize missing.real --passes ,", "a pass cannot be ''; use annealing"),
        ("bench missing.pla --out run --passes magic", "'magic'; use annealing"),
        ("synth adder.pla --passes nots --no-optimize", "leave out either that or --passes"),
        ("synth adder.pla --passes garbage --oracle", "--oracle has none"),
        ("optimize - --passes constants", "give --use-dont-cares"),
    ],
)
def test_a_mistake_is_reported_before_the_work(revtool, command, message):
    status, out, err = revtool(command, real_text("", "t1 a"))
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("passes", [{"useless"}, [3], 3, [["useless"]]])
def test_unclear_passes_are_refused(passes):
    with pytest.raises(api.InputError):
        api.synthesize([1, 0], passes=passes)


@pytest.mark.parametrize("select", ["first", "lowest"])
@pytest.mark.parametrize(
    ("values", "sizes"),
    [([0, 1, 2, 3, 4, 6, 5, 7], [2, 3, 2]), ([0, 1, 2, 4, 3, 5, 6, 7], [3] * 5)],
)
def test_the_examples_of_the_paper(values, sizes, select):
    form = {"select": select, "direction": "output", "reduce_controls": False}
    circuit = api.synthesize(values, passes="useless,templates", **form)
    assert len(circuit) == len(sizes)
    assert all(gate.size <= most for gate, most in zip(circuit, sizes, strict=True))
