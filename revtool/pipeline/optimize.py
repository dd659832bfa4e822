"""`revtool optimize`: the passes, and the proof.

A circuit too wide to simulate is proved by decision diagrams. If its diagrams are too large, it is
cut into pieces that are shrunk and proved one by one. So every result is proved.

Without a search, most of the circuit stays as it was, which suits SAT. So such passes, when named,
first get long stretches, in which gates can meet that the pieces would keep apart.
"""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from revtool.analysis.costs import is_in, toffoli_library
from revtool.analysis.equivalence import degrees, symbolic
from revtool.analysis.equivalence.checks import prove, prove_kept
from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.matching.doubt import as_reference
from revtool.analysis.objectives.depths import T_DEPTH
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.t_count import T_COUNT
from revtool.lowering import library as lowering
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, InputWarning
from revtool.model.gate import Gate, Library
from revtool.model.line import unnamed_lines
from revtool.model.options import ADDED_A_LINE, SynthOptions
from revtool.model.quantum import CliffordT
from revtool.model.renumbering import Renumbering
from revtool.model.verdict import Verdict
from revtool.passes.expanding import in_library
from revtool.passes.peres import with_peres
from revtool.passes.products import PRODUCTS
from revtool.passes.reduce import Reduction
from revtool.pipeline.afresh import synthesizers
from revtool.pipeline.checking import refuse_dont_cares
from revtool.pipeline.convert import as_made
from revtool.pipeline.inversions import in_a_tower
from revtool.pipeline.judging import Stage, best_as_written
from revtool.pipeline.named import passes_for
from revtool.pipeline.reducing import Reducer, warn_of_skips
from revtool.pipeline.targets import before_lowering, target_for

_STRETCH = 40_000  # gates: few enough for one SAT proof, so that time stays linear


def optimize_in_library(
    circuit: Circuit, options: SynthOptions, dont_cares: bool, keep_library: bool
) -> Stage:
    """In the circuit's own library, or else in that of the options."""
    if keep_library:
        options = replace(options, library=toffoli_library(circuit))
    elif not options.library.is_small:
        # Negative controls stay for now, since the passes remove them with fewer NOT gates.
        circuit = in_library(circuit, Library.MPMCT)
    return optimize(circuit, options, dont_cares)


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
        stages.append((reducer.reorder(stages[-1][0]), stages[-1][1]))
    if is_quantum or reducer.target.objective is T_COUNT:
        given = Reduction(circuit.without_peres()), _as_permutations(circuit)
        best = best_as_written([given, *stages], reducer, dont_cares and _is_marked(circuit))
        if reducer.target.objective is T_DEPTH and circuit.spelled_t_depth:
            _warn_if_deeper(as_made(best[0].circuit), circuit.spelled_t_depth)
        return best
    return stages[-1]


def _warn_if_deeper(written: Circuit | CliffordT, t_depth: int) -> None:
    if isinstance(written, CliffordT) and written.t_depth > t_depth:
        cause = f"the file has a T-depth of {t_depth}, and the result {written.t_depth}"
        advice = "only its Toffoli gates were read, so keep the file"
        warnings.warn(InputWarning(f"{cause}; {advice}"), stacklevel=3)


def _check(circuit: Circuit, options: SynthOptions, dont_cares: bool) -> None:
    circuit.check_classical()
    if circuit.has_v_gates:
        raise InputError("V gates cannot be optimized; give the circuit with Toffoli gates")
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


def _is_marked(circuit: Circuit) -> bool:
    """An oracle's outputs may start at any value, and a work line must end as it started."""
    has_marks = circuit.constants or circuit.garbage
    return bool(has_marks) and not (circuit.is_oracle or circuit.work_lines)


def _as_permutations(circuit: Circuit) -> Verdict:
    return Verdict("as permutations", 1 << len(circuit.lines), True, None)


def _stages(circuit: Circuit, options: SynthOptions, dont_cares: bool, share: float) -> list[Stage]:
    """The circuit after each part of the work. The last is the best, as far as the passes see."""
    plain = circuit.without_peres()
    if options.library is Library.NCT and not is_in(plain, Library.NCT):
        return _lowered(plain, options, dont_cares, share)
    shrink = _kept_outputs if dont_cares and _is_marked(circuit) else _whole_permutation
    reducer = Reducer(options, target_for(options), share, in_optimize=True)
    first = _with_fewer_products(plain, reducer)
    reduction, verdict = shrink(first.circuit, reducer)
    warn_of_skips(reduction := first.then(reduction), options)
    fuses = reducer.target.objective is QUANTUM_COST and options.library is not Library.NCT
    if fuses and len(plain.gates) > len(circuit.gates):
        # The input was priced with its Peres gates, so the result must be too.
        fused = reduction.circuit.with_gates(with_peres(reduction.circuit.gates))
        in_library = options.library is Library.MPMCT or not circuit.has_negative_controls
        best = min([circuit] * in_library + [fused], key=QUANTUM_COST.rank)
        reduction = replace(
            reduction, circuit=best, saved={} if best is circuit else reduction.saved
        )
    return [(first, _as_permutations(circuit)), (reduction, verdict)]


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

    first = scheduled(Reduction(circuit.without_peres()), _as_permutations(circuit))
    reduction, verdict = _stages(first[0].circuit, options, dont_cares, share / 2)[-1]
    counting = replace(options, objective=target.for_search.objective.name)
    shortest = _stages(circuit, counting, dont_cares, share / 2)[-1]
    stages = [first, scheduled(first[0].then(reduction), verdict), scheduled(*shortest)]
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


def _kept_outputs(circuit: Circuit, reducer: Reducer) -> Stage:
    """The whole permutation is shrunk first, unless that would upset the order of named passes."""
    first = _whole_permutation(circuit, reducer) if reducer.options.passes is None else None
    start = first[0] if first else Reduction(circuit)
    freer = start.then(_shrink(start.circuit, reducer, dont_cares=True))
    if (verdict := prove_kept(freer.circuit, circuit)).proved:
        return freer, verdict
    return first or _whole_permutation(circuit, reducer)


def _whole_permutation(circuit: Circuit, reducer: Reducer) -> Stage:
    def proved(piece: Circuit, reducer: Reducer) -> Reduction | None:
        part = reducer.shared_among(max(len(circuit.gates), 1) / max(len(piece.gates), 1))
        reduction = _shrink(piece, part, elsewhere=len(circuit.gates) - len(piece.gates))
        return reduction if _is_proved(reduction.circuit, piece) else None

    def in_pieces(stretch: Circuit) -> Iterator[Reduction]:
        for piece in _pieces(stretch):
            reduction = proved(piece, reducer) or proved(
                piece, replace(reducer, options=replace(reducer.options, optimize=False))
            )
            if not reduction:
                raise InputError("the result could not be proved; split the circuit")
            yield reduction

    names = reducer.options.passes
    if (
        names is None
        or any(x.searches for x in passes_for(reducer.options))
        or not _is_wide(circuit)
    ):
        done = list(in_pieces(circuit))
    else:
        done = []
        for start in range(0, len(circuit.gates), _STRETCH):
            stretch = circuit.with_gates(circuit.gates[start : start + _STRETCH])
            done += [whole] if (whole := proved(stretch, reducer)) else in_pieces(stretch)
    result = circuit.with_gates(gate for each in done for gate in each.circuit.gates)
    return _joined(result, done), _as_permutations(circuit)


def _is_proved(circuit: Circuit, reference: Circuit) -> bool:
    return circuit.gates == reference.gates or prove(*_narrowed(circuit, reference)).proved


def _joined(circuit: Circuit, parts: Sequence[Reduction]) -> Reduction:
    saved: Counter[str] = Counter()
    for part in parts:
        saved.update(part.saved)
    skipped = {label: why for part in parts for label, why in part.skipped.items()}
    return Reduction(circuit, saved, skipped)


def _is_wide(circuit: Circuit) -> bool:
    return len(circuit.gates) > 1 and Renumbering(circuit.gates).width > limits.TABLE_INPUTS


def _pieces(circuit: Circuit) -> Iterator[Circuit]:
    if _is_wide(circuit) and not _is_tractable(_narrowed(circuit)[0]):
        half = len(circuit.gates) // 2
        yield from _pieces(circuit.with_gates(circuit.gates[:half]))
        yield from _pieces(circuit.with_gates(circuit.gates[half:]))
    else:
        yield circuit


def _is_tractable(circuit: Circuit) -> bool:
    return degrees.is_quadratic(circuit) or symbolic.is_tractable(circuit)


def _narrowed(*circuits: Circuit) -> list[Circuit]:
    """The circuits on just the lines that any of them touches."""
    local = Renumbering((gate for each in circuits for gate in each.gates), extra=1)
    return [_bare(local.width, [local.narrow(gate) for gate in each.gates]) for each in circuits]


def _bare(width: int, gates: Sequence[Gate]) -> Circuit:
    return Circuit(unnamed_lines(width), tuple(gates))


def _shrink(
    circuit: Circuit, reducer: Reducer, dont_cares: bool = False, elsewhere: int = 0
) -> Reduction:
    afresh = synthesizers(reducer.options, reducer.share)
    return replace(reducer, synthesizers=afresh, dont_cares=dont_cares, elsewhere=elsewhere).run(
        circuit
    )
