"""The target that the options ask for, and those through which it is reached."""

from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.analysis.objectives.registry import OBJECTIVES
from revtool.model.gate import Library
from revtool.model.options import SynthOptions
from revtool.model.target import Target


def target_for(options: SynthOptions) -> Target:
    return Target(options.library, OBJECTIVES[options.objective], measure=options.measure)


def before_lowering(target: Target) -> Target:
    """For a circuit that is yet to be lowered, which makes its large gates dear."""
    if not target.library.is_small:
        return target.for_search
    library = Library.MPMCT if target.objective.has_free_cnots else Library.MCT
    return Target(library, QUANTUM_COST, target.lines)


def for_network(target: Target) -> Target:
    return Target(Library.NCT if target.library.is_small else target.library, target.objective)
