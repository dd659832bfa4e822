"""The target that the options ask for, and those through which the methods reach it."""

from dataclasses import replace

from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.model import limits
from revtool.model.circuit import PHASE_NAME
from revtool.model.gate import Library
from revtool.model.options import SynthOptions
from revtool.model.target import Target

_FEW_LINES = 5  # On these, the circuit with the fewest gates often has only small ones.


def target_for(options: SynthOptions, lines: int = limits.LINES) -> Target:
    objective = OBJECTIVES[options.objective]
    if options.library is Library.NCV and objective is GATES:
        objective = QUANTUM_COST  # It counts NCV gates, and also weighs the Toffoli gates.
    lines, is_phase = min(lines, limits.LINES), options.contract == PHASE_NAME
    return Target(options.library, objective, lines, options.measure, is_phase)


def before_lowering(target: Target) -> Target:
    """For a circuit that is yet to be lowered, which makes its large gates dear."""
    if not target.library.is_small:
        return target.for_search
    has_free_signs = target.objective.has_free_cnots or target.library is Library.NCV
    library = Library.MPMCT if has_free_signs else Library.MCT
    return Target(library, QUANTUM_COST, target.lines)


def search_targets(target: Target, lines: int) -> list[Target]:
    """The target itself if the searches can work towards it, and else the nearest that they can."""
    if target.library is Library.MCT_PERES:
        # Peres gates come of small gates, so the cheapest circuit may end with the fewest.
        plain = search_targets(target.without_peres, lines)
        return list(dict.fromkeys([*plain, Target(Library.MCT, QUANTUM_COST, target.lines)]))
    if not target.is_indirect:
        return [target]
    if not target.library.is_small:
        return [target.for_search, replace(target, objective=GATES)]
    objectives = [QUANTUM_COST, *[GATES] * (lines <= _FEW_LINES)]
    if target.library is Library.NCV and lines > _FEW_LINES:
        objectives = []
    positive = (Target(Library.MCT, each, target.lines) for each in objectives)
    return list(dict.fromkeys([before_lowering(target), *positive]))
