"""Run a plan by successive halving: every job gets a few steps, and the better ones get more.

The rounds are effort 0, and then for each higher effort a screening round and a full one. Each
effort begins with all the rounds of the one below, so more effort is never worse.

Jamieson and Talwalkar, "Non-stochastic best arm identification and hyperparameter optimization",
2016, keep a fixed half. Here a margin decides, since one job is often far ahead and often none is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from revtool.embedding.line_limit import has_rows
from revtool.lowering import library as lowering
from revtool.methods.problem import is_tiny
from revtool.model.errors import LimitError, NoOracleError, TooFewLinesError
from revtool.model.gate import Library
from revtool.passes.interface import Synthesizer
from revtool.pipeline.candidates import Priced, Pricer
from revtool.pipeline.margins import Entry, is_near_best, keeps_up, leads_its_widths
from revtool.pipeline.plan import Plan, Portfolio
from revtool.pipeline.portfolio import SCREENING_PARTS, PortfolioRun, Round
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.widths import ends

# More steps do not fit a graph that needs this many times the work lines, unless those are few.
_FAR_SHORT, _FEW_LINES = 1.5, 16
_TYING_GATES = 40  # A longer circuit hardly ever does as well without negative controls.


def best_circuit(plan: Plan, share: float = 1, synthesizers: Sequence[Synthesizer] = ()) -> Priced:
    """Raises LimitError if no job gives a circuit. `share` is the part of the steps to spend."""
    return _Scheduler(plan, share, synthesizers).run()


class _Scheduler:
    def __init__(self, plan: Plan, share: float, synthesizers: Sequence[Synthesizer]) -> None:
        self._plan, self._reducer = plan, Reducer(plan.options, plan.target, share, synthesizers)
        self._pricer = Pricer(plan, self._reducer.steps)
        self._entries: dict[Portfolio, Entry] = {}  # those that have started

    def run(self) -> Priced:
        for portfolio in self._plan.portfolios:
            if self._should_start(portfolio):
                self._advance(self._start(portfolio), Round(0), is_priced=True)
        live = list(self._entries.values())
        for turn in self._later_rounds():
            live = [each for each in live if self._should_go_on(each)]
            for entry in live:
                # A direct method comes last, so the others may have overtaken it in this round.
                if entry.portfolio.is_direct and not self._should_go_on(entry):
                    continue
                if not self._is_ruled_out(entry.portfolio) and _takes_part(entry, turn):
                    self._advance(entry, turn, is_priced=len(live) > 1 or not turn.is_screening)
        return self._positive_if_tied(self._winner())

    def _later_rounds(self) -> Iterator[Round]:
        for effort in range(1, self._plan.options.effort + 1):
            yield from (Round(effort, is_screening=True), Round(effort))

    def _start(self, portfolio: Portfolio) -> Entry:
        reducer = self._reducer.shared_among(1 / portfolio.share)
        runs = [
            PortfolioRun(self._plan, portfolio, spec, reducer.towards(spec, portfolio.target))
            for spec in portfolio.subproblem.specs
        ]
        return self._entries.setdefault(portfolio, Entry(portfolio, runs))

    def _advance(self, entry: Entry, turn: Round, is_priced: bool) -> None:
        for run in entry.runs:
            run.synthesize(turn)
        entry.is_screened |= turn.is_screening
        if is_priced and all(parts := [run.reduce(turn) for run in entry.runs]):
            reducer = self._reducer.towards(self._plan.spec, entry.portfolio.subproblem.target)
            new = self._pricer.best(entry.portfolio, parts, reducer.at_effort(turn.passes_effort))
            entry.best = min(new, entry.best or new, key=lambda each: each.standing)

    def _should_start(self, portfolio: Portfolio) -> bool:
        if any(each.is_fallback for each in portfolio.subproblem.transforms) and any(
            each.best for each in self._entries.values() if not each.portfolio.subproblem.transforms
        ):
            return False
        if portfolio.is_fallback and any(
            each.portfolio.is_direct and len(best.circuit.lines) < each.portfolio.target.lines
            for each in self._siblings(portfolio)
            if (best := each.best)
        ):
            return False
        if portfolio.follows and not self._plan.runs_all:
            wider = self._entries.get(portfolio.follows)
            if not (wider and wider.best and keeps_up(wider, self._entries)):
                return False
        return not self._is_ruled_out(portfolio)

    def _should_go_on(self, entry: Entry) -> bool:
        portfolio, found = entry.portfolio, [x.best for x in self._entries.values() if x.best]
        if entry.best is None and not portfolio.is_direct:
            return not any(run.refusal for run in entry.runs)  # More steps do not lift a limit.
        if entry.best is None:
            # A graph may come to fit with more steps. Without work lines it then seldom has the
            # fewest gates, though its small gates may be the cheapest.
            ports = ends(portfolio.subproblem.specs[0])[1]
            work, refusals = portfolio.target.lines - ports, (run.refusal for run in entry.runs)
            wanted = (x.enough - ports for x in refusals if isinstance(x, NoOracleError))
            if max(wanted, default=0) > max(_FAR_SHORT * work, _FEW_LINES):
                return False
            is_hopeful = work > 0 or not portfolio.target.objective.is_uniform
            return is_hopeful or not found
        if not leads_its_widths(entry, list(self._entries.values())):
            return False
        return self._plan.runs_all or (
            is_near_best(entry, list(self._entries.values()), self._plan.spec)
            and keeps_up(entry, self._entries)
        )

    def _is_ruled_out(self, portfolio: Portfolio) -> bool:
        """By a circuit that is optimal on at least its lines, or under its method's floor."""
        entry, target = self._entries.get(portfolio), portfolio.target
        if entry and all(run.best and run.best.optimal_on for run in entry.runs):
            return True
        alike = (x for x in self._siblings(portfolio) if x.best and x.portfolio.target == target)
        floor = portfolio.methods[0].floor
        if floor and any(each.own_cost < floor(target) for each in alike):
            return True
        found = (each.best.candidate for each in self._entries.values() if each.best)
        # A circuit with positive controls may still tie with an optimal one, and then wins.
        may_tie = target.library is Library.MCT
        return any(
            each.optimal_on >= target.lines and not (may_tie and each.circuit.has_negative_controls)
            for each in found
        )

    def _siblings(self, portfolio: Portfolio) -> list[Entry]:
        return [x for x in self._entries.values() if x.portfolio.subproblem is portfolio.subproblem]

    def _winner(self) -> Priced:
        entries = sorted(self._entries.values(), key=lambda each: each.portfolio.is_direct)
        if not (found := [each.best for each in entries if each.best]):
            refusals = [
                self._as_asked(run.refusal, each.portfolio)
                for each in entries
                for run in each.runs
                if run.refusal
            ]
            named = (each for each in refusals if isinstance(each, TooFewLinesError))
            refusals.append(LimitError("no method gave a circuit; use --method auto"))
            raise min(
                named, key=lambda x: (isinstance(x, NoOracleError), x.enough), default=refusals[0]
            )
        best = min(found, key=lambda each: each.standing)
        proved = max(x.candidate.optimal_on for x in found if x.standing[:2] == best.standing[:2])
        return best._replace(candidate=best.candidate._replace(optimal_on=proved))

    def _positive_if_tied(self, best: Priced) -> Priced:
        """Run the passes in `mct` on a short winner with negative controls, and keep it on a tie.

        A function of few inputs needs no such try, since the plan also solves it in `mct`.
        """
        plan, circuit = self._plan, best.circuit
        is_searched = plan.options.effort and plan.options.passes is None and not is_tiny(plan.spec)
        is_short = len(circuit.gates) <= _TYING_GATES and has_rows(plan.spec.function.unpinned)
        if plan.target.is_indirect or not (
            is_searched and is_short and circuit.has_negative_controls
        ):
            return best
        reducer = self._reducer.towards(plan.spec, replace(plan.target, library=Library.MCT))
        reduction = best.candidate.reduction.then(reducer.shared_among(2).run(circuit))
        positive = reduction.circuit
        candidate = best.candidate._replace(reduction=reduction, chain=None)
        other = Priced(candidate, positive, lowering.standing(positive, plan.target))
        return min(best, other, key=lambda each: each.standing)

    def _as_asked(self, refusal: LimitError, portfolio: Portfolio) -> LimitError:
        """A transform may have added a line for a phase, or taken off those of the controls."""
        if not isinstance(refusal, NoOracleError):
            return refusal
        asked = self._plan.target.lines
        return NoOracleError(asked, refusal.enough + asked - portfolio.subproblem.target.lines)


def _takes_part(entry: Entry, turn: Round) -> bool:
    """Screening pays where jobs take long, and there are several or they have no circuit yet."""
    portfolio = entry.portfolio
    is_slow = not is_tiny(portfolio.subproblem.specs[0]) and portfolio.share * SCREENING_PARTS > 2
    return not turn.is_screening or (is_slow and (len(portfolio.methods) > 1 or not entry.best))
