"""For `optimize`: V, Peres and Fredkin gates, which the passes do not make.

The passes work on Toffoli gates. Their result gets V or Peres gates again, and then competes with
the circuit as it was given, each counted as it is written.
"""

import warnings
from dataclasses import replace

from revtool.analysis.costs import toffoli_library
from revtool.analysis.equivalence.checks import prove_kept
from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.lowering import library as lowering
from revtool.lowering.peres import with_peres
from revtool.model.circuit import Circuit
from revtool.model.errors import InputWarning, NotBooleanError
from revtool.model.gate import Library
from revtool.model.options import ADDED_A_LINE, SynthOptions
from revtool.model.verdict import Verdict
from revtool.passes.expanding import in_library
from revtool.passes.reduce import Reduction
from revtool.pipeline.judging import Stage
from revtool.pipeline.optimize import is_marked, optimize
from revtool.pipeline.piecewise import as_permutations
from revtool.pipeline.reducing import Reducer
from revtool.pipeline.targets import before_lowering, target_for


def own_library(circuit: Circuit) -> Library:
    """The one in which `optimize` works if the user names none."""
    if circuit.has_v_gates and circuit.is_ncv:
        return Library.NCV
    is_positive = not circuit.has_negative_controls
    return (
        Library.MCT_PERES if circuit.has_peres_gates and is_positive else toffoli_library(circuit)
    )


def optimize_in_library(
    circuit: Circuit, options: SynthOptions, dont_cares: bool, keep_library: bool
) -> Stage:
    """In the circuit's own library, or else in that of the options."""
    circuit.check_classical()
    if keep_library:
        options = replace(options, library=own_library(circuit))
    if options.library is Library.NCV:
        return _in_ncv(circuit, options, dont_cares)
    if keep_library and any(gate.kind or gate.is_fredkin for gate, _ in circuit.shapes):
        return _never_worse(circuit, options, dont_cares)
    if options.library is Library.MCT_PERES:
        is_in_library = circuit.library in (Library.MCT, Library.MCT_PERES)
        given = circuit if is_in_library else in_library(circuit, Library.MCT)
        return _never_worse(given, options, dont_cares)
    if options.library.is_small:
        return optimize(without_v_gates(circuit), options, dont_cares)
    # Negative controls stay for now, since the passes remove them with fewer NOT gates.
    return optimize(in_library(circuit, Library.MPMCT), options, dont_cares)


def _never_worse(circuit: Circuit, options: SynthOptions, dont_cares: bool) -> Stage:
    """A result no worse in the objective. If that is the gates, its cost may not rise either."""
    target = target_for(options)
    has_peres = options.library is Library.MCT_PERES or circuit.has_peres_gates
    garbage = frozenset(i for i, line in enumerate(circuit.lines) if line.garbage)

    def finished(reduction: Reduction, verdict: Verdict) -> Stage:
        free = garbage if verdict.only_kept_outputs and not options.any_order else frozenset()
        made = with_peres(reduction.circuit, free) if has_peres else reduction.circuit
        return reduction.then_lowered(made), verdict

    def shrunk(objective: str) -> Stage:
        own = replace(options, library=target.without_peres.library, objective=objective)
        return finished(*optimize(without_v_gates(circuit), own, dont_cares))

    def is_dearer(stage: Stage) -> bool:
        cost = QUANTUM_COST.rank(stage[0].circuit)[0]
        return target.objective is GATES and cost > QUANTUM_COST.rank(circuit)[0]

    stages = [shrunk(options.objective), finished(Reduction(circuit), as_permutations(circuit))]
    if is_dearer(stages[0]):
        stages[0] = shrunk(QUANTUM_COST.name)
    fair = (each for each in stages if not is_dearer(each))
    return min(fair, key=lambda stage: target.objective.rank(stage[0].circuit))


def _in_ncv(circuit: Circuit, options: SynthOptions, dont_cares: bool) -> Stage:
    target = target_for(options, len(circuit.lines))
    is_free, verdict = dont_cares and is_marked(circuit), as_permutations(circuit)
    stages, large = [(Reduction(circuit), verdict)], before_lowering(target)
    try:
        plain = without_v_gates(circuit)
    except NotBooleanError:  # The constants may yet keep it Boolean, and then it is only annealed.
        if not circuit.is_ncv:
            raise
        plain = None
    if plain:
        rough = replace(options, library=large.library, objective=large.objective.name)
        stages.append(optimize(in_library(plain, Library.MPMCT), rough, dont_cares))
    reducer, found = Reducer(options, target, dont_cares=is_free), []
    for reduction, proof in stages:
        made = reducer.with_own_gates(reduction.circuit)
        if plain:
            check_rewritten(made, reduction.circuit, is_free)
            if is_free:  # The windows were proved one by one, on the lines that are kept.
                proof = replace(proof, only_kept_outputs=True)
        else:
            proof = prove_kept(made, circuit)
        found.append((reduction.then_lowered(made), proof))
    best = min(found, key=lambda stage: lowering.standing(stage[0].circuit, target))
    if len(best[0].circuit.lines) > len(circuit.lines):
        warnings.warn(InputWarning(ADDED_A_LINE), stacklevel=2)
    return best
