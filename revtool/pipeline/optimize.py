"""`revtool optimize`: the stages of the work on a circuit, and the choice among them."""

import warnings
from contextlib import suppress
from dataclasses import replace

from revtool.analysis.costs import is_in, toffoli_depth
from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.objectives.depths import T_DEPTH
from revtool.analysis.objectives.t_count import T_COUNT
from revtool.analysis.simulation.tabulate import permutation_of
from revtool.embedding.lines import with_outputs_moved
from revtool.lowering import library as lowering
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning, LimitError
from revtool.model.gate import Library
from revtool.model.line import unnamed_lines
from revtool.model.options import ADDED_A_LINE, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.verdict import Verdict
from revtool.passes.products import PRODUCTS
from revtool.passes.reduce import Reduction
from revtool.passes.whole import MOST_LINES, WHOLE
from revtool.pipeline.checking import refuse_dont_cares
from revtool.pipeline.convert import as_made
from revtool.pipeline.inversions import in_a_tower
from revtool.pipeline.judging import Stage, best_as_written
from revtool.pipeline.piecewise import as_permutations, kept_outputs, whole_permutation
from revtool.pipeline.reducing import Reducer, warn_of_skips
from revtool.pipeline.synthesize import synthesize
from revtool.pipeline.targets import before_lowering, target_for


def optimize(
    circuit: Circuit, options: SynthOptions, dont_cares: bool = False, share: float = 1
) -> Stage:
    """A proved circuit that is no worse, with a Peres gate counted as its two Toffoli gates."""
    _check(circuit, options, dont_cares)
    reducer = Reducer(options, target_for(options), share)
    is_quantum = options.library is Library.CLIFFORD_T
    classical = replace(options, library=Library.NCT) if is_quantum else options
    is_depth = reducer.target.objective.is_depth
    stages = (_stages_for_depth if is_depth else _stages)(circuit, classical, dont_cares, share)
    if dont_cares and options.passes is None and (tower := in_a_tower(circuit, classical)):
        rank = reducer.target.objective.rank
        stages.append(min(stages[-1], tower, key=lambda stage: rank(stage[0].circuit)))
    check_rewritten(stages[-1][0].circuit, circuit, stages[-1][1].only_kept_outputs)
    if options.any_order:
        stages.append((_in_any_order(stages[-1][0], reducer, classical), stages[-1][1]))
    if is_quantum or reducer.target.objective is T_COUNT:
        given = Reduction(circuit.without_peres()), as_permutations(circuit)
        best = best_as_written([given, *stages], reducer, dont_cares and is_marked(circuit))
        if reducer.target.objective is T_DEPTH and circuit.spelled_t_depth:
            _warn_if_deeper(as_made(best[0].circuit), circuit.spelled_t_depth)
        return best
    return stages[-1]


def _in_any_order(earlier: Reduction, reducer: Reducer, options: SynthOptions) -> Reduction:
    """A narrow circuit is also made afresh, since the best order may need other gates."""
    circuit, found = earlier.circuit, [reducer.reorder(earlier)]
    width = len(circuit.lines)
    if 1 < width <= MOST_LINES and options.passes is None and not circuit.work_lines:
        function = permutation_of(Circuit(unnamed_lines(width), circuit.gates))
        with suppress(LimitError):  # An odd permutation would need a further line.
            new = synthesize(function, replace(options, lines=width)).circuit
            moved = with_outputs_moved(circuit.with_gates(new.gates), new.output_lines)
            saved = {WHOLE.label: len(circuit.gates) - len(new.gates)}
            found.append(earlier.then(Reduction(moved, saved, earlier.skipped)))
    return min(found, key=lambda each: reducer.target.objective.rank(each.circuit))


def _warn_if_deeper(written: Circuit | CliffordT, t_depth: int) -> None:
    if isinstance(written, CliffordT) and written.t_depth > t_depth:
        cause = f"the file has a T-depth of {t_depth}, and the result {written.t_depth}"
        advice = "only its Toffoli gates were read, so keep the file"
        warnings.warn(InputWarning(f"{cause}; {advice}"), stacklevel=3)


def _check(circuit: Circuit, options: SynthOptions, dont_cares: bool) -> None:
    circuit.check_classical()
    if options.any_order and circuit.is_oracle:
        raise InputError("in an oracle each line has its place; leave out --any-order")
    if dont_cares and as_reference(circuit).lines != circuit.lines:
        raise InputError(
            ".garbage contradicts the output labels, so real outputs could be lost; "
            "mend it, or leave out --use-dont-cares"
        )
    if dont_cares and not circuit.output_lines:
        raise InputError("every line is garbage; mend .garbage, or leave out --use-dont-cares")
    if not dont_cares:
        refuse_dont_cares(options, "give --use-dont-cares")


def is_marked(circuit: Circuit) -> bool:
    """An oracle's outputs may start at any value, and a work line must end as it started."""
    has_marks = circuit.constants or circuit.garbage
    return bool(has_marks) and not (circuit.is_oracle or circuit.work_lines)


def _stages(circuit: Circuit, options: SynthOptions, dont_cares: bool, share: float) -> list[Stage]:
    """The circuit after each part of the work. The last is the best, as far as the passes see."""
    plain = circuit.without_peres()
    if options.library is Library.NCT and not is_in(plain, Library.NCT):
        return _lowered(plain, options, dont_cares, share)
    shrink = kept_outputs if dont_cares and is_marked(circuit) else whole_permutation
    reducer = Reducer(options, target_for(options), share, in_optimize=True)
    first = _with_fewer_products(plain, reducer)
    reduction, verdict = shrink(first.circuit, reducer)
    warn_of_skips(reduction := first.then(reduction), options)
    return [(first, as_permutations(circuit)), (reduction, verdict)]


def _stages_for_depth(
    circuit: Circuit, options: SynthOptions, dont_cares: bool, share: float
) -> list[Stage]:
    """The shallowest comes last.

    The passes run once where they may not deepen the circuit. They run once more for fewer gates
    alone, since that circuit may be the shallower after it has been scheduled.
    """
    target = target_for(options, len(circuit.lines))
    steps = Reducer(options, target).steps

    def scheduled(reduction: Reduction, verdict: Verdict) -> Stage:
        plain = reduction.circuit.without_peres()
        return reduction.then_lowered(
            lowering.lowered_and_scheduled(plain, target, steps.scheduling)
        ), verdict

    first = scheduled(Reduction(circuit.without_peres()), as_permutations(circuit))
    reduction, verdict = _stages(first[0].circuit, options, dont_cares, share / 2)[-1]
    counting = replace(options, objective=target.for_search.objective.name)
    shortest = _stages(circuit, counting, dont_cares, share / 2)[-1]
    stages = [first, scheduled(first[0].then(reduction), verdict), scheduled(*shortest)]
    if target.objective.has_free_cnots and is_in(plain := circuit.without_peres(), options.library):
        # The objective weighs large gates, which the reported figure leaves out. Neither may rise.
        most = toffoli_depth(plain)
        stages = [each for each in stages if toffoli_depth(each[0].circuit) <= most]
        stages.append((Reduction(plain), first[1]))
    return sorted(
        stages, key=lambda stage: target.objective.standing(stage[0].circuit), reverse=True
    )


def _with_fewer_products(circuit: Circuit, reducer: Reducer) -> Reduction:
    """Before the other passes break up the blocks. This one proves its own result."""
    if reducer.options.passes is not None or not is_in(circuit, reducer.options.library):
        return Reduction(circuit)
    return reducer.only(PRODUCTS, circuit)


def _lowered(
    circuit: Circuit, options: SynthOptions, dont_cares: bool, share: float
) -> list[Stage]:
    """Shrunk while its gates are large, which is where most is gained, and again once lowered."""
    large = before_lowering(target_for(options))
    rough = replace(options, library=large.library, objective=large.objective.name)
    first, verdict = _stages(circuit, rough, dont_cares, share)[-1]
    small = lowering.lowered(first.circuit, target_for(options, len(circuit.lines)))
    if len(small.lines) > len(circuit.lines):
        warnings.warn(InputWarning(ADDED_A_LINE), stacklevel=2)
    later = (first.then_lowered(small).then(x) for x, _ in _stages(small, options, False, share))
    return [(each, verdict) for each in (first, *later)]
