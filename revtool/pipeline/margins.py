"""Which portfolios are far enough behind to be dropped.

With a margin of 160, a portfolio goes on while its cost is at most 1.6 times the best. Margins are
wide where the rounds so far say little about the final cost.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from revtool.methods.problem import FEW_INPUTS
from revtool.model.gate import Gate
from revtool.model.spec import Spec
from revtool.pipeline.candidates import Priced
from revtool.pipeline.plan import Portfolio
from revtool.pipeline.portfolio import PortfolioRun

# Margins in per cent of the best cost, within which a portfolio goes on.
_NARROWER = 99  # A portfolio on fewer lines is slower than the wider ones, so it must beat them.
# On few inputs a narrower portfolio is quick, so it may be a little behind.
_NARROWER_IF_SMALL = 105
_NARROWER_IF_SHORT = 150  # If the circuit is also short, luck matters more and the margin is wider.
_TRANSFORMED = 80  # An affine equivalent of many inputs doubles the time, so it must be well ahead.
_SCREENED = 160  # This margin holds for a portfolio with a long circuit, after its screening round.
_UNSCREENED = 250  # This margin holds before the screening round, and for a short circuit.
_DIRECT = 130  # More steps take few gates off the short circuit of a direct method.
_UNTRIED = 3000  # A portfolio with a method yet to start may still find a far smaller circuit.

_SHORT = 100  # A circuit of fewer gates is short.
_SLACK = 12  # A short circuit may be behind by this many more Toffoli gates.


@dataclass
class Entry:
    """A portfolio that has started, and how it stands."""

    portfolio: Portfolio
    runs: list[PortfolioRun]  # one for each spec
    best: Priced | None = None
    is_screened: bool = False

    @property
    def own_cost(self) -> int:
        """In the portfolio's own objective, and without spare lines."""
        rank = self.portfolio.target.objective.rank
        return sum(rank(run.best.circuit)[0] for run in self.runs if run.best)

    @property
    def is_short(self) -> bool:
        return all(run.best and len(run.best.circuit.gates) < _SHORT for run in self.runs)


def is_near_best(entry: Entry, entries: Sequence[Entry], request: Spec) -> bool:
    """By the cost in the request's own target. The entry has a circuit."""
    subproblem = entry.portfolio.subproblem
    margin = _SCREENED if entry.is_screened and not entry.is_short else _UNSCREENED
    if entry.portfolio.is_direct and entry.is_short and entry.portfolio.target.objective.is_uniform:
        margin = _DIRECT
    if not all(run.has_tried_all for run in entry.runs):
        margin = _UNTRIED
    is_alike = subproblem.is_restored and subproblem.specs[0].contract.has_dont_cares
    if is_alike and not _is_small(request):
        plain = [each for each in entries if not each.portfolio.subproblem.is_restored]
        if not _is_within(_TRANSFORMED, entry, plain):
            return False
    return _is_within(margin, entry, entries)


def keeps_up(entry: Entry, entries: Mapping[Portfolio, Entry]) -> bool:
    """Whether it is near enough to each of the wider portfolios that it follows."""
    target, wider = entry.portfolio.target, entry.portfolio.follows
    toffoli = target.objective.weights(Gate(1, 0b110), target.lines)[0]
    while wider:
        other = entries[wider]
        is_small = _is_small(wider.subproblem.specs[0])
        bound = (_NARROWER_IF_SMALL if is_small else _NARROWER) * other.own_cost // 100
        if is_small and other.is_short:
            bound = _NARROWER_IF_SHORT * other.own_cost // 100 + _SLACK * toffoli
        if entry.own_cost > bound:
            return False
        wider = wider.follows
    return True


def leads_its_widths(entry: Entry, entries: Sequence[Entry]) -> bool:
    """Of the numbers of lines between the two ends, only the best so far gets more steps.

    Those portfolios differ little, and together they would take most of the time.
    """
    own = entry.portfolio
    if own.share == 1 or not own.target.objective.is_uniform:
        return True
    rivals = [
        each
        for each in entries
        if each.best
        and each.portfolio.share < 1
        and each.portfolio.subproblem is own.subproblem
        and each.portfolio.target.on(0) == own.target.on(0)
    ]
    return entry is min(rivals, key=lambda each: (each.own_cost, each.portfolio.target.lines))


def _is_within(margin: int, entry: Entry, others: Sequence[Entry]) -> bool:
    """A circuit that keeps to the line limit beats any that does not."""
    assert entry.best
    bounds = ((x.best.standing[0], margin * x.best.standing[1] // 100) for x in others if x.best)
    return all(entry.best.standing[:2] <= bound for bound in bounds)


def _is_small(spec: Spec) -> bool:
    return len(spec.function.unpinned.inputs) <= FEW_INPUTS
