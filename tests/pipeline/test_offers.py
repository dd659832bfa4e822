"""Which methods get the full steps."""

import pytest

from revtool.methods.interface import Method
from revtool.methods.problem import Problem
from revtool.model.gate import Gate
from revtool.model.options import SynthOptions
from revtool.pipeline import offers
from revtool.pipeline.work import Work
from tests.support import permutation_function


@pytest.mark.parametrize(
    ("quick", "heat", "runs"),
    [(150, 110, 3), (150, 140, 2), (110, 110, 2), (1000, 100, 1)],
    ids=["near the best", "far behind", "no gain on its quick try", "hopeless"],
)
def test_only_a_method_that_can_win_runs_in_full(quick, heat, runs, monkeypatch):
    problem, work = Problem(permutation_function(range(256)), 8), Work(SynthOptions())
    sizes, seen = iter([quick, heat, heat]), []

    def circuits(gates):
        return [problem.circuit(tuple(range(8)), [Gate(1)] * gates)]

    def rival(*_):
        seen.append(next(sizes))
        return circuits(seen[-1])

    methods = [
        Method("steady", "", lambda *_: circuits(100)),
        Method("rival", "", rival, is_scalable=True),
    ]
    monkeypatch.setattr(offers, "METHODS", {each.name: each for each in methods})
    offers.offered(problem, work.trial, None)
    offers.offered(problem, work, 100)
    assert len(seen) == runs
