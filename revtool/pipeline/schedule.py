"""Run a plan by successive halving: every job gets a few steps, and the better ones get more.

The rounds are effort 0, and then for each higher effort a screening round and a full one. Each
effort begins with all the rounds of the one below, so more effort is never worse.

Jamieson and Talwalkar, "Non-stochastic best arm identification and hyperparameter optimization",
2016, keep a fixed half. Here a margin decides, since one job is often far ahead and often none is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from revtool.methods.problem import is_tiny
from revtool.model.errors import LimitError
from revtool.model.gate import Gate
from revtool.passes.interface import Synthesizer
from revtool.pipeline.candidates import Priced, Pricer
from revtool.pipeline.plan import Plan, Portfolio
from revtool.pipeline.portfolio import SCREENING_PARTS, PortfolioRun, Round
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.widths import ends

# Margins in per cent of the best cost, within which a portfolio goes on.
_NEAR = 105  # for one on fewer lines than another, which has the same methods
_NEAR_IF_SHORT = 150  # for the same, where the circuit is so short that luck counts
_FAR = 160  # for one with other methods, after a screening round
_VERY_FAR = 250  # for the same before that round, or with a short circuit
_UNTRIED = 3000  # for one with a method yet to start, which may see a structure that none has
_SHORT = 100  # gates
_SLACK = 12  # Toffoli gates, by which a short circuit may be further behind


@dataclass
class _Entry:
    portfolio: Portfolio
    runs: list[PortfolioRun]  # one for each spec
    best: Priced | None = None
    is_screened: bool = False


def best_circuit(plan: Plan, share: float = 1, synthesizers: Sequence[Synthesizer] = ()) -> Priced:
    """Raises LimitError if no job gives a circuit. `share` is the part of the steps to spend."""
    return _Scheduler(plan, share, synthesizers).run()


class _Scheduler:
    def __init__(self, plan: Plan, share: float, synthesizers: Sequence[Synthesizer]) -> None:
        self._plan, self._pricer = plan, Pricer(plan)
        self._reducer = Reducer(plan.options, plan.target, share, synthesizers)
        self._entries: dict[Portfolio, _Entry] = {}  # those that have started

    def run(self) -> Priced:
        for portfolio in self._plan.portfolios:
            if self._should_start(portfolio):
                self._advance(self._start(portfolio), Round(0), is_priced=True)
        live = list(self._entries.values())
        for turn in self._later_rounds():
            live = [each for each in live if self._should_go_on(each)]
            for entry in live:
                if not self._is_ruled_out(entry.portfolio) and _takes_part(entry, turn):
                    self._advance(entry, turn, is_priced=len(live) > 1 or not turn.is_screening)
        return self._winner()

    def _later_rounds(self) -> Iterator[Round]:
        for effort in range(1, self._plan.options.effort + 1):
            yield from (Round(effort, is_screening=True), Round(effort))

    def _start(self, portfolio: Portfolio) -> _Entry:
        reducer = self._reducer.shared_among(1 / portfolio.share)
        runs = [
            PortfolioRun(self._plan, portfolio, spec, reducer.towards(spec, portfolio.target))
            for spec in portfolio.subproblem.specs
        ]
        return self._entries.setdefault(portfolio, _Entry(portfolio, runs))

    def _advance(self, entry: _Entry, turn: Round, is_priced: bool) -> None:
        for run in entry.runs:
            run.synthesize(turn)
        entry.is_screened |= turn.is_screening
        if is_priced and all(parts := [run.reduce(turn) for run in entry.runs]):
            reducer = self._reducer.towards(self._plan.spec, entry.portfolio.subproblem.target)
            new = self._pricer.best(entry.portfolio, parts, reducer.at_effort(turn.passes_effort))
            entry.best = min(new, entry.best or new, key=lambda each: each.standing)

    def _should_start(self, portfolio: Portfolio) -> bool:
        if portfolio.is_fallback and any(
            each.portfolio.is_direct and len(best.circuit.lines) < each.portfolio.target.lines
            for each in self._siblings(portfolio)
            if (best := each.best)
        ):
            return False
        if portfolio.follows and not self._plan.runs_all:
            wider = self._entries.get(portfolio.follows)
            if not (wider and wider.best and self._keeps_up(wider)):
                return False
        return not self._is_ruled_out(portfolio)

    def _should_go_on(self, entry: _Entry) -> bool:
        portfolio, found = entry.portfolio, [x.best for x in self._entries.values() if x.best]
        if entry.best is None and not portfolio.is_direct:
            return not any(run.refusal for run in entry.runs)  # More steps do not lift a limit.
        if entry.best is None:
            # A graph may come to fit with more steps. Without work lines it then seldom has the
            # fewest gates, though its small gates may be the cheapest.
            has_work_lines = portfolio.target.lines > ends(portfolio.subproblem.specs[0])[1]
            is_hopeful = has_work_lines or not portfolio.target.objective.is_uniform
            return is_hopeful or not found
        if self._plan.runs_all:
            return True
        is_over, cost, *_ = min(each.standing for each in found)
        margin = _FAR if entry.is_screened and not _is_short(entry) else _VERY_FAR
        if not all(run.has_tried_all for run in entry.runs):
            margin = _UNTRIED
        return entry.best.standing[:2] <= (is_over, margin * cost // 100) and self._keeps_up(entry)

    def _keeps_up(self, entry: _Entry) -> bool:
        """Whether it is near enough to each of the wider portfolios that it follows."""
        target, wider = entry.portfolio.target, entry.portfolio.follows
        while wider:
            other = self._entries[wider]
            bound = _NEAR * _cost(other) // 100
            if _is_short(other):
                toffoli = target.objective.weights(Gate(1, 0b110), target.lines)[0]
                bound = _NEAR_IF_SHORT * _cost(other) // 100 + _SLACK * toffoli
            if _cost(entry) > bound:
                return False
            wider = wider.follows
        return True

    def _is_ruled_out(self, portfolio: Portfolio) -> bool:
        """By a circuit that is optimal on at least its lines, or under its method's floor."""
        entry, target, floor = (
            self._entries.get(portfolio),
            portfolio.target,
            portfolio.methods[0].floor,
        )
        if entry and all(run.best and run.best.optimal_on for run in entry.runs):
            return True
        alike = (x for x in self._siblings(portfolio) if x.best and x.portfolio.target == target)
        if floor and any(_cost(each) < floor(target) for each in alike):
            return True
        found = (each.best.candidate for each in self._entries.values() if each.best)
        return any(each.optimal_on >= target.lines for each in found)

    def _siblings(self, portfolio: Portfolio) -> list[_Entry]:
        return [x for x in self._entries.values() if x.portfolio.subproblem is portfolio.subproblem]

    def _winner(self) -> Priced:
        entries = sorted(self._entries.values(), key=lambda each: each.portfolio.is_direct)
        if not (found := [each.best for each in entries if each.best]):
            refusals = (run.refusal for each in entries for run in each.runs if run.refusal)
            raise next(refusals, LimitError("no method gave a circuit; use --method auto"))
        best = min(found, key=lambda each: each.standing)
        proved = max(x.candidate.optimal_on for x in found if x.standing[:2] == best.standing[:2])
        return best._replace(candidate=best.candidate._replace(optimal_on=proved))


def _takes_part(entry: _Entry, turn: Round) -> bool:
    """Screening pays where jobs take long, and there are several or they have no circuit yet."""
    portfolio = entry.portfolio
    is_slow = not is_tiny(portfolio.subproblem.specs[0]) and portfolio.share * SCREENING_PARTS > 2
    return not turn.is_screening or (is_slow and (len(portfolio.methods) > 1 or not entry.best))


def _is_short(entry: _Entry) -> bool:
    return all(run.best and len(run.best.circuit.gates) < _SHORT for run in entry.runs)


def _cost(entry: _Entry) -> int:
    """In the portfolio's own objective, and without spare lines."""
    rank = entry.portfolio.target.objective.rank
    return sum(rank(run.best.circuit)[0] for run in entry.runs if run.best)
