"""Small gates, or few Toffoli gates, from the methods that know only large ones.

They work towards the nearest target that they have, and their circuits are judged once lowered.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.embedding.line_limit import LineLimit, is_permutation
from revtool.lowering import library as lowering
from revtool.lowering.toffolis import is_odd
from revtool.methods import exact
from revtool.methods.exact import affine
from revtool.methods.problem import Problem
from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate, Library
from revtool.model.options import AUTO
from revtool.model.target import CostModel, Target
from revtool.passes.reduce import Reduction
from revtool.pipeline.portfolio import Candidate, best_candidate
from revtool.pipeline.targets import before_lowering, target_for
from revtool.pipeline.work import Work

CLOSE = 2.5  # times the best cost, within which more effort may yet win
_MANY_INPUTS = 12  # past this they are slow, and lose to a graph that has the lines it wants
_SEARCHED_LINES = 9
_FEW_LINES = 5  # on which the fewest gates may well be small ones


def joining(
    found: list[Candidate], function: Function, limit: LineLimit, request: Target, work: Work
) -> list[Candidate]:
    """The circuits found so far, and theirs."""
    options = work.options
    if not target_for(options).is_indirect:
        # Under --clean, the limit has no line that could become garbage.
        return [best_candidate(function, limit, work), *found]
    found = [*_fewest_toffolis(function, work), *found]
    if found and found[0].optimal_on >= request.lines:
        return found
    # The least effort has no search, which is what wins on a small permutation.
    is_open = len(function.inputs) <= _SEARCHED_LINES and is_permutation(function.unpinned)
    for level in work.levels:
        new = []
        for target in _goals(target_for(options), limit.minimum or limit.allowed):
            with suppress(*[LimitError] * bool(found)):
                candidate = best_candidate(function, limit, level.towards(target))
                new.append(_in_small_gates(candidate, request, target.objective))
        is_over = not is_open and is_far_behind(new, found, request)
        found = [*new, *found]
        if is_over:
            break
    return found


def is_out_of_reach(found: list[Candidate], function: Function, request: Target) -> bool:
    """Whether the network's circuits leave the other methods no chance."""
    has_room = any(len(each.reduction.circuit.lines) < request.lines for each in found)
    return has_room and len(function.inputs) > _MANY_INPUTS


def least_price(found: list[Candidate], request: Target) -> tuple[int, ...]:
    return min(lowering.price(each.reduction.circuit, request) for each in found)


def is_far_behind(new: list[Candidate], found: list[Candidate], request: Target) -> bool:
    """Whether more effort is unlikely to bring the new circuits level with those found before."""
    if not (new and found):
        return bool(found)
    ours, best = least_price(new, request), least_price(found, request)
    return ours[:2] > (best[0], CLOSE * best[1])


def _goals(target: Target, lines: int) -> list[Target]:
    """Those for few Toffoli gates include those for few gates, so that they cannot lose to them."""
    if not target.library.is_small:
        return [target.for_search, replace(target, objective=GATES)]
    goals = [before_lowering(target), Target(Library.MCT, QUANTUM_COST)]
    return list(dict.fromkeys(goals + [Target(Library.MCT, GATES)] * (lines <= _FEW_LINES)))


def _in_small_gates(candidate: Candidate, request: Target, aim: CostModel) -> Candidate:
    """A proof that it is best holds only if it was for this objective, and no gate is lowered."""
    circuit, library, objective = (
        candidate.reduction.circuit,
        request.library,
        request.objective,
    )
    if library.is_small and len(circuit.lines) >= request.lines and is_odd(circuit):
        circuit = _evened(circuit)
    stands = (
        aim is objective
        and library is Library.NCT
        and lowering.lowered(circuit, request) is circuit
    )
    reduction = Reduction(circuit, candidate.reduction.saved, candidate.reduction.skipped)
    return candidate._replace(reduction=reduction, optimal_on=candidate.optimal_on * stands)


def _evened(circuit: Circuit) -> Circuit:
    """With one more gate on every line, if garbage or a constant can hide what it does."""
    everything = ones(len(circuit.lines))
    if flipped := circuit.garbage & -circuit.garbage:
        return circuit.with_gates([*circuit.gates, Gate(flipped, everything ^ flipped)])
    for i, line in enumerate(circuit.lines):
        if line.constant is not None:
            flipped, against = 1 << (i == 0), line.constant << i
            never = Gate(flipped, everything ^ flipped ^ against, against)
            return circuit.with_gates([never, *circuit.gates])
    return circuit


def _fewest_toffolis(function: Function, work: Work) -> Iterator[Candidate]:
    options, width = work.options, len(function.inputs)
    if options.method not in (AUTO, exact.NAME) or width not in affine.LINES:
        return
    if not (problem := Problem(function, width)).is_complete:
        return
    images = problem.images.tolist()
    is_even = width == 3 or sum(a > b for i, a in enumerate(images) for b in images[i:]) % 2 == 0
    last = [] if is_even else [Gate(1, ones(width) - 1)]
    for gate in last:
        images = list(map(gate.image, images))
    circuit = problem.circuit(tuple(range(width)), [*affine.fewest_toffolis(images), *last])
    is_best = is_even and (options.library, target_for(options).objective) == (Library.NCT, TOFFOLI)
    yield Candidate(exact.NAME, Reduction(circuit), width * is_best)
