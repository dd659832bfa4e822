"""For `optimize`: choose among circuits by the Clifford and T gates that they will be written as.

T gates cancel between Toffoli gates, so a circuit with fewer of those may take more T gates. The
passes cannot see that. So the circuit as it was given competes with each stage of the work on it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from revtool.lowering import clifford_t
from revtool.lowering import library as lowering
from revtool.model.circuit import Circuit, Decomposition
from revtool.model.gate import Library
from revtool.model.quantum import CliffordT
from revtool.model.target import Rank, Target
from revtool.model.verdict import Verdict
from revtool.passes.reduce import Reduction
from revtool.pipeline.reducing import Reducer

Stage = tuple[Reduction, Verdict]


def best_as_written(stages: Sequence[Stage], reducer: Reducer, trusts_constants: bool) -> Stage:
    """The first stage is the given circuit.

    In a library other than Clifford+T, each stage counts as what `convert` would make of it.
    """
    target = reducer.target.on(len(stages[0][0].circuit.lines))
    quantum = replace(target, library=Library.CLIFFORD_T)
    own = quantum if target.library.is_small else target
    lowered = [(x.then_lowered(lowering.lowered(x.circuit, own)), proof) for x, proof in stages]
    if target.library is not Library.CLIFFORD_T:
        return _best(lowered, quantum, Decomposition(trusts_constants=False))

    plain = Decomposition(trusts_constants=trusts_constants, is_shallow=target.objective.is_depth)
    folds = target.objective.has_free_cnots and not plain.is_shallow
    form = plain._replace(folding=reducer.steps.folding * folds)
    reduction, verdict = _best(lowered, quantum, form)
    written = lowering.as_written(reduction.circuit, quantum, trusts_constants, form.folding)
    assert isinstance(written, CliffordT)
    # This can happen only if the proof of the folding has given up.
    if _rank(written, quantum) > _unproved_rank(lowered[0][0].circuit, quantum, plain):
        (reduction, verdict), form = lowered[0], plain
    verdict = replace(verdict, only_kept_outputs=verdict.only_kept_outputs or trusts_constants)
    return replace(reduction, circuit=replace(reduction.circuit, clifford_t=form)), verdict


def _best(stages: Sequence[Stage], target: Target, form: Decomposition) -> Stage:
    """The later stage wins a tie."""
    rank = cache(lambda circuit: _unproved_rank(circuit, target, form))
    return min(reversed(stages), key=lambda stage: rank(stage[0].circuit))


def _unproved_rank(circuit: Circuit, target: Target, form: Decomposition) -> Rank:
    small = lowering.lowered(circuit, target)
    known = lowering.known_lines(small, form.trusts_constants)
    ways = [clifford_t.decomposed(small, known, False, target.lines, form.is_shallow)]
    if form.folding and clifford_t.can_fold(small):
        ways.append(clifford_t.folded(small, known, form.folding))
    return min(_rank(each, target) for each in ways)


def _rank(written: CliffordT, target: Target) -> Rank:
    return target.objective.standing_in_clifford_t(written.source, written)
