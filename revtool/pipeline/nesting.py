"""What allows more includes what allows less, so that it cannot give a worse circuit.

A search on more lines, or with negative controls, is another search, and may have worse luck. So a
request also runs those that it includes: `--lines max`, `--lines min` and `--library mct`. They
share the widths that they have in common. One is left out only where it is both slow and hopeless.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from revtool.analysis.costs import likely_cost
from revtool.analysis.equivalence import prove, prove_kept
from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.embedding.line_limit import LineLimit, is_permutation
from revtool.lowering import library as lowering
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.limits import LINES
from revtool.model.options import ANY_FORM
from revtool.model.target import CostModel, Target
from revtool.pipeline import widths
from revtool.pipeline.multilevel import is_large
from revtool.pipeline.portfolio import Candidate
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work

_FEW_INPUTS = 6  # on which every method is quick, so no request is left out as hopeless
_MANY_INPUTS = 14  # past which even a quick try on the fewest lines is slow
_SHORT = 200  # gates; in a longer circuit, luck evens out
_HOPELESS = (2, 1.2)  # times the cost of the quick try on more lines, if short and if long
_TINY = 20  # gates, up to which NOT gates are worth a search of their own under quantum cost
_LONG = 2000  # gates, past which reducing them again takes as long as the search, and saves little
_RELIANT = 1.15  # times the gates, if positive controls would take that many
_POLISHING_PARTS = 4

Driver = Callable[[Function, LineLimit, Target, Work], list[Candidate]]


class Lowered(NamedTuple):
    candidate: Candidate
    circuit: Circuit  # in the library that was asked for


def found_within(
    function: Function, limit: LineLimit, work: Work, drive: Driver, with_fewer_lines: bool
) -> list[Lowered]:
    def driven(lines: LineLimit, level: Work) -> list[Candidate]:
        task = partial(
            drive, function, lines, target_for(level.options).on(min(lines.allowed, LINES)), level
        )
        return work.once((lines, level), task)

    def solve(lines: LineLimit) -> list[Lowered]:
        request = target_for(work.options).on(min(lines.allowed, LINES))
        found = _in_library(function, lines.allowed, work, partial(driven, lines))
        return [Lowered(each, lowering.lowered(each.reduction.circuit, request)) for each in found]

    @cache
    def quick_cost(lines: LineLimit) -> int:
        request = target_for(work.options).on(min(lines.allowed, LINES))
        return min(
            lowering.price(x.reduction.circuit, request)[1] for x in driven(lines, work.trial)
        )

    found, plain = solve(limit), function.unpinned
    for narrower in _narrower(function, limit, work) if with_fewer_lines else ():
        if any(each.candidate.optimal_on >= limit.allowed for each in found):
            break
        is_in_place = narrower.rule == "min" and is_permutation(plain)
        if narrower.allowed < widths.fewest_worth_trying(function, limit):
            continue
        is_sure = len(plain.inputs) <= _FEW_INPUTS or is_in_place
        margin = _HOPELESS[all(len(each.circuit.gates) > _SHORT for each in found)]
        with suppress(LimitError):
            if is_sure or quick_cost(narrower) <= margin * quick_cost(limit):
                found += solve(narrower)
    return found


def _narrower(function: Function, limit: LineLimit, work: Work) -> Iterator[LineLimit]:
    plain = function.unpinned
    if limit.minimum is None or (len(plain.inputs) > _MANY_INPUTS and not is_permutation(plain)):
        return
    widest = max(len(plain.inputs) + len(plain.outputs), limit.minimum)
    named = {widest: "max"} | ({} if work.options.contract == "oracle" else {limit.minimum: "min"})
    for lines, rule in named.items():
        if lines < limit.allowed:
            yield LineLimit(limit.minimum, lines, rule)


def _in_library(
    function: Function, lines: int, work: Work, drive: Callable[[Work], list[Candidate]]
) -> list[Candidate]:
    options = work.options
    if options.library.is_small or is_large(function.unpinned) or options.bsssn != ANY_FORM:
        return drive(work)
    is_mixed, positive = options.library is Library.MPMCT, work.with_options(library=Library.MCT)
    if target_for(options).objective is QUANTUM_COST and options.optimize:
        found = drive(work) if is_mixed else []
        others = [x for level in positive.levels for x in _from_mixed(function, level, drive)]
    elif is_mixed:
        found = drive(work)
        best = _best(found, target_for(options).objective)
        is_enough = best.optimal_on >= lines or _relies_on_negatives(best.reduction.circuit)
        others = [] if is_enough else drive(positive)
    else:
        return drive(work)
    return [*found, *(each._replace(optimal_on=0) for each in others)] if is_mixed else others


def _from_mixed(
    function: Function, work: Work, drive: Callable[[Work], list[Candidate]]
) -> list[Candidate]:
    """NOT gates are a small part of a long circuit's quantum cost, so one search serves both."""
    options = work.options
    best = _best(drive(work.with_options(library=Library.MPMCT)), target_for(options).objective)
    circuit, is_free = best.reduction.circuit, options.contract == "embed"
    if len(circuit.gates) > _TINY and not circuit.is_wide:
        loose = Problem(function, len(circuit.lines)).loose * is_free
        level = work if len(circuit.gates) <= _LONG else work.trial
        reducer = Reducer(level.shared_among(_POLISHING_PARTS), (), is_free, loose)
        reduction = work.once(("positive", circuit, level), partial(reducer.run, circuit))
        chain = best.chain and best.chain.then(reduction.circuit)
        if chain or (prove_kept if is_free else prove)(reduction.circuit, circuit).proved:
            reduction = best.reduction.then(reduction)
            return [best._replace(reduction=reduction, optimal_on=0, chain=chain)]
    return drive(work)


def _best(found: list[Candidate], objective: CostModel) -> Candidate:
    return min(found, key=lambda each: objective.rank(each.reduction.circuit))


def _relies_on_negatives(circuit: Circuit) -> bool:
    gates = circuit.gates
    if len(gates) <= _SHORT or circuit.is_wide:
        return circuit.is_wide
    return likely_cost(gates, len(circuit.lines), Target(Library.MCT, GATES)) > _RELIANT * len(
        gates
    )
