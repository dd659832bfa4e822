"""Which jobs the plan has, and which of them get the full steps."""

import random

import pytest

from revtool.methods.interface import Method, cannot
from revtool.methods.problem import problem_for
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.options import SynthOptions
from revtool.pipeline import named
from revtool.pipeline.schedule import best_circuit
from revtool.pipeline.synthesize import planned
from tests.support import permutation_function

PERMUTATION = permutation_function(random.Random(0).sample(range(256), 256))
TABLE = Function.from_callable(lambda x: x * x * 5 >> 7 & 15, 8, 4)


def fake(name, gates, runs, **settings):
    """A method whose circuits have `gates(run, lines)` NOT gates. It notes each run's lines."""

    def run(spec, target, steps, seed):
        problem = problem_for(spec, target)
        runs.append(target.lines)
        count = gates(runs.count(target.lines) - 1, target.lines)
        yield problem.circuit(problem.placements(1, seed)[0], [Gate(1)] * count)

    return Method(name, "", run, **settings)


def scheduled(monkeypatch, methods, function=PERMUTATION, **options):
    monkeypatch.setattr(named, "METHODS", methods)
    return best_circuit(planned(function, SynthOptions(optimize=False, **options))[0])


@pytest.mark.parametrize(
    ("quick", "screened", "expected"),
    [(150, 101, 3), (150, 140, 2), (1000, 100, 1)],
    ids=["near the best", "far behind", "hopeless"],
)
def test_only_a_job_that_can_win_runs_in_full(quick, screened, expected, monkeypatch):
    runs = []
    steady = fake("steady", lambda *_: 100, [])
    rival = fake("rival", lambda run, _: [quick, screened, 90][run], runs, is_scalable=True)
    best = scheduled(monkeypatch, [steady, rival])
    assert len(runs) == expected
    assert best.candidate.method == ("rival" if expected == 3 else "steady")


def test_fewer_lines_are_tried_until_they_cost_more(monkeypatch):
    runs, gates = [], {12: 300, 11: 290, 10: 400, 9: 200}
    method = fake("any", lambda _, lines: gates[lines], runs)
    best = scheduled(monkeypatch, [method], TABLE, lines="max")
    assert runs == [12, 11, 10, 12, 11]
    assert len(best.circuit.lines) == 11


@pytest.mark.parametrize(("floor", "expected"), [(50, 2), (150, 0)])
def test_a_circuit_under_a_methods_floor_rules_it_out(floor, expected, monkeypatch):
    runs = []
    slow = fake("slow", lambda *_: 160, runs, floor=lambda _: floor)
    scheduled(monkeypatch, [fake("steady", lambda *_: 100, []), slow])
    assert len(runs) == expected


def test_a_limit_stops_a_request_only_if_no_job_has_a_circuit(monkeypatch):
    def refuse(*_):
        raise LimitError("too large")

    refusing = Method("refusing", "", refuse)
    assert scheduled(monkeypatch, [refusing, fake("steady", lambda *_: 9, [])]).standing[1] == 9
    with pytest.raises(LimitError, match="too large"):
        scheduled(monkeypatch, [refusing])


def test_a_method_that_does_not_apply_is_left_out_with_its_reason(monkeypatch):
    absent = fake("absent", lambda *_: 0, [], applies=lambda *_: cannot("needs a prime"))
    monkeypatch.setattr(named, "METHODS", [absent, fake("steady", lambda *_: 9, [])])
    assert planned(PERMUTATION, SynthOptions())[0].left_out == {"absent": "needs a prime"}
    with pytest.raises(LimitError, match="absent needs a prime; use --method auto"):
        planned(PERMUTATION, SynthOptions("absent"))


def test_a_clean_circuit_is_planned_on_its_own_lines_and_by_two_oracles():
    plan, _ = planned(PERMUTATION, SynthOptions(contract="clean", lines="any"))
    ways = {tuple(x.name for x in each.subproblem.transforms) for each in plan.portfolios}
    assert ways == {("own lines",), ("two oracles",)}
