"""Solve a permutation between the affine maps that simplify it, beside or in place of itself."""

from dataclasses import replace
from typing import NamedTuple

from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.objectives.gates import GATES
from revtool.embedding.line_limit import LineLimit
from revtool.embedding.unmixing import unmixed
from revtool.embedding.words import on_lines
from revtool.lowering import library as lowering
from revtool.methods.cycles import CYCLES
from revtool.methods.problem import Problem
from revtool.model.function import Function
from revtool.model.gate import Gate, Library
from revtool.model.options import AUTO
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.passes.cnots.search import affine_gates
from revtool.passes.reduce import Reduction
from revtool.pipeline import multilevel
from revtool.pipeline.portfolio import Candidate, synthesizers
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.rivals import least_price
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work

_LINES = range(5, 17)  # on fewer the search sees through any map, and on more a move is too slow
_COUNTED = (
    Target(Library.MCT, GATES),
    Target(Library.MPMCT, GATES),
)  # where that holds for one line more
_AHEAD = 1.25  # times cheaper in a quick try, from which the simpler one is worth the effort
_FAR_AHEAD = 30  # and from which the other is not, though a quick try lacks the search
_NEAR = 1.05  # times the gates, within which a small one may yet be lucky
_BEAM = 30
_JOINING_PARTS = 3  # of the effort, of which the passes over the joined circuit get one


class _Frame(NamedTuple):
    front: list[Gate]
    inner: Function
    back: list[Gate]


def candidates(
    function: Function, limit: LineLimit, request: Target, work: Work
) -> list[Candidate]:
    def plain(level: Work) -> list[Candidate]:
        return multilevel.candidates(function, limit, request, level)

    is_open = work.options.method == AUTO and work != work.trial
    if not (is_open and (frame := work.once(("frame", function), lambda: _frame(function, work)))):
        return plain(work)
    quick, framed = plain(work.trial), _within(frame, limit, request, work.trial)
    ours, theirs = least_price(framed, request)[1], least_price(quick, request)[1]
    is_small = len(function.inputs) <= multilevel.FEW_INPUTS
    found = quick if not is_small and theirs > _FAR_AHEAD * ours else plain(work)
    if is_small:  # the effort may gain as much inside the maps as it just has, but not on them
        maps, reached = len(frame.front + frame.back), least_price(found, request)[1]
        is_counted = target_for(work.options).objective.is_uniform
        is_ahead = not is_counted or maps + (ours - maps) * reached / theirs <= _NEAR * reached
    else:
        is_ahead = _AHEAD * ours < theirs
    for level in work.levels[1:] if is_ahead else ():
        framed += _within(frame, limit, request, level)
    return found + framed


def _frame(function: Function, work: Work) -> _Frame | None:
    width = len(function.inputs)
    if width not in _LINES[target_for(work.options) in _COUNTED :]:
        return None
    problem = Problem(function, width)
    if CYCLES.applies(
        Spec(function, EMBED), target_for(work.options).on(width)
    ).is_likely:  # which sees through any map
        return None
    if not (problem.is_complete and (found := unmixed(problem.images, work.options.seed))):
        return None
    inner = replace(function, definition=on_lines(found.images, width))
    return _Frame(affine_gates(found.before, _BEAM), inner, affine_gates(found.after, _BEAM))


def _within(frame: _Frame, limit: LineLimit, request: Target, work: Work) -> list[Candidate]:
    found = multilevel.candidates(frame.inner, limit, request, work)
    best = min(found, key=lambda each: lowering.price(each.reduction.circuit, request))
    inner = best.reduction.circuit
    circuit = inner.with_gates([*frame.front, *inner.gates, *frame.back])
    reduction = Reduction(circuit, best.reduction.saved, best.reduction.skipped)
    if not target_for(work.options).is_indirect:
        reducer = Reducer(work.shared_among(_JOINING_PARTS), synthesizers(work), dont_cares=True)
        key = ("joined", circuit, work)
        reduction = reduction.then(work.once(key, lambda: reducer.run(circuit)))
    return [Candidate(best.method, reduction)]
