"""For `optimize`: choose among circuits by the Clifford and T gates that they will be written as.

T gates cancel between Toffoli gates, so a circuit with fewer of those may take more T gates. The
passes cannot see that. So the circuit as it was given competes with each stage of the work on it.
"""

from collections.abc import Sequence
from dataclasses import replace

from revtool.lowering import clifford_t
from revtool.lowering import library as lowering
from revtool.model.circuit import Circuit, Decomposition
from revtool.model.gate import Library
from revtool.model.quantum import CliffordT
from revtool.model.target import Rank
from revtool.model.verdict import Verdict
from revtool.passes.reduce import Reduction
from revtool.pipeline.reducing import Reducer

Stage = tuple[Reduction, Verdict]


def best_as_written(stages: Sequence[Stage], reducer: Reducer, trusts_constants: bool) -> Stage:
    """The first stage is the given circuit. Outside Clifford+T, the writer is `convert`."""
    target = reducer.target.on(len(stages[0][0].circuit.lines))
    quantum, is_direct = (
        replace(target, library=Library.CLIFFORD_T),
        target.library is Library.CLIFFORD_T,
    )
    folding = reducer.steps.folding * (is_direct and target.objective.has_free_cnots)
    form = Decomposition(trusts_constants=trusts_constants and is_direct, folding=folding)
    own = quantum if target.library.is_small else target
    lowered = [(x.then_lowered(lowering.lowered(x.circuit, own)), proof) for x, proof in stages]

    def rank(written: CliffordT) -> Rank:
        return target.objective.standing_in_clifford_t(written.source, written)

    def hoped(circuit: Circuit, steps: int) -> Rank:
        small = lowering.lowered(circuit, quantum)
        known = lowering.known_lines(small, form.trusts_constants)
        plain = clifford_t.decomposed(small, known, False, 0)
        return min(map(rank, [plain, *([clifford_t.folded(small, known, steps)] if steps else [])]))

    ranks = {x: hoped(x, folding) for x in dict.fromkeys(each.circuit for each, _ in lowered)}
    reduction, verdict = min(lowered[::-1], key=lambda stage: ranks[stage[0].circuit])
    if not is_direct:
        return reduction, verdict
    written = lowering.as_written(reduction.circuit, target, form.trusts_constants, folding)
    assert isinstance(written, CliffordT)
    if rank(written) > hoped(lowered[0][0].circuit, 0):  # The proof of the folding has given up.
        (reduction, verdict), form = lowered[0], form._replace(folding=0)
    verdict = replace(verdict, only_kept_outputs=verdict.only_kept_outputs or trusts_constants)
    return replace(reduction, circuit=replace(reduction.circuit, clifford_t=form)), verdict
