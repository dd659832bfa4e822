"""Search for an order of lines whose stages are small, and turn the stages into gates."""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from revtool.analysis.costs import gate_prices
from revtool.esop.kronecker import literals
from revtool.esop.minimise import minimise, without_minterms
from revtool.esop.terms import Prices
from revtool.methods.benes.stages import Routes, Stage, Step, Tuning, is_constant, settle
from revtool.methods.problem import Problem
from revtool.model.bits import members
from revtool.model.cover import Cube
from revtool.model.gate import Gate, toffoli_gates
from revtool.model.target import CostModel
from revtool.runtime import progress
from revtool.runtime.effort import Routing
from revtool.runtime.parallel import in_parallel

_CHUNK = 1024  # terms minimised together


class Settings(NamedTuple):
    objective: CostModel
    seed: int
    steps: Routing

    def shared_among(self, parts: float) -> "Settings":
        return self._replace(steps=self.steps.shared_among(parts))


class Plan(NamedTuple):
    steps: Sequence[Step]
    order: Sequence[int]

    @property
    def size(self) -> int:
        return sum(step.size for step in self.steps)


def plans(routes: Routes, settings: Settings) -> list[Plan]:
    """The plans tried, smallest first."""
    if not np.any((routes.starts ^ routes.ends) & ~routes.garbage):
        return [Plan([], [])]
    width, draw = routes.width, random.Random(settings.seed)
    budget = settings.steps.part_of(settings.steps.planning)
    trial = 3 * 3 ** max(width - 5, 0) + 60
    step = 300_000 + 300 * len(routes.starts) + 4 * trial
    if not routes.is_complete:
        step = 4 * width * (60_000 + 60 * len(routes.starts)) + min(8 * trial, 10**8)
    odd_cost = 0
    if not settings.objective.is_uniform:
        prices = gate_prices(settings.objective, width)
        odd_cost = prices[width - 1] // prices[width * 2 // 3]

    def make(job: tuple[Sequence[int] | None, int, int]) -> Plan:
        return _plan(routes, job[0], Tuning(job[1], odd_cost, job[2]))

    # Half the budget screens orders with a quick colouring, and half colours the best again.
    quick = min(len(routes.starts) // 4, budget // (200 * width * trial))
    most = max(1, settings.steps.part_of(settings.steps.plans))
    count = max(1, min(most, budget // (2 * width * (step + quick * trial))))
    orders: list[Sequence[int] | None] = [range(width), range(width)[::-1]]
    if count >= width:
        orders += [None] * (1 + count // (2 * width))
    orders += [draw.sample(range(width), width) for _ in range(count)]
    jobs = [(order, quick, draw.getrandbits(31)) for order in orders]
    found = in_parallel(
        "ordering lines", make, jobs[: max(count, 1 + (width <= 12 and routes.is_complete))]
    )
    found.sort(key=lambda plan: plan.size)
    if routes.is_complete and budget and found[0].size > 2 * width:
        finalists = found[: max(2, count // 4)]
        trials = budget // (len(finalists) * width * trial)
        jobs = [(plan.order, trials, draw.getrandbits(31)) for plan in finalists]
        found += in_parallel("colouring cycles", make, jobs)
    return sorted(found, key=lambda plan: plan.size)


def gates_of(plan: Plan, lines: int, settings: Settings) -> list[Gate]:
    """One gate for each cube of each stage, on a circuit of so many lines."""
    stages = [step.first for step in plan.steps] + [step.last for step in reversed(plan.steps)]
    prices = Prices.of(settings.objective, lines)
    steps = settings.steps
    per_term = steps.part_of(min(steps.minimising_per_term, steps.minimising // (plan.size + 1)))

    def shrink(stage: Stage) -> list[Gate]:
        if stage.is_complete and per_term < _CHUNK and settings.objective.is_uniform:
            return toffoli_gates(1 << stage.line, *literals(stage.leaves, stage.variables).tolist())
        terms: list[Cube] = []
        care = stage.care() if stage.size and steps.uses_dont_cares else []
        for start in range(0, stage.size, _CHUNK):
            chunk = stage.terms[start : start + _CHUNK]
            if per_term >= _CHUNK:
                chunk = minimise(chunk, prices, per_term * len(chunk), settings.seed, care)
            terms += chunk
        if not settings.objective.is_uniform:
            terms = without_minterms(terms, len(stage.variables), prices)
        return [Gate(1 << stage.line, term.positive, term.negative) for term in terms]

    return [gate for gates in in_parallel("minimising stages", shrink, stages) for gate in gates]


def placements_worth_trying(problem: Problem, steps: Routing) -> int:
    return max(1, min(steps.placements, steps.placed_rows >> len(problem.inputs)))


def _plan(routes: Routes, order: Sequence[int] | None, tuning: Tuning) -> Plan:
    """Settle the lines in this order, or each time the cheapest.

    Outputs on constant lines go first, and then garbage, whose ends the other lines need.
    """
    steps: list[Step] = []
    done = list(members(routes.settled))
    left = [line for line in order or range(routes.width) if line not in done]
    turns = {
        line: 1 if routes.garbage >> line & 1 else 2 * (not is_constant(routes, line))
        for line in left
    }
    while any(turns[line] != 1 for line in left):
        progress.report("settling lines", len(done), routes.width)
        ready = [line for line in left if turns[line] == min(turns[other] for other in left)]
        trials = (
            # The settled lines go to the top of the tree, where each cycle lies within one branch.
            settle(routes, line, [other for other in left[::-1] + done if other != line], tuning)
            for line in (ready if order is None else ready[:1])
        )
        steps.append(min(trials, key=lambda step: step.size))
        routes, line = steps[-1].rest, steps[-1].first.line
        left.remove(line)
        done.insert(0, line)
    return Plan(steps, [*done[::-1], *left])
