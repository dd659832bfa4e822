"""`revtool convert --library`: the same circuit in other gates."""

from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.objectives.gates import GATES
from revtool.lowering import library as lowering
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError
from revtool.model.gate import Library
from revtool.model.options import LineRule
from revtool.model.quantum import CliffordT
from revtool.model.target import Target
from revtool.passes.expanding import in_library


def converted(
    circuit: Circuit, library: Library, lines: LineRule, measure: bool, trusts_constants: bool
) -> Circuit | CliffordT:
    """The same permutation of its lines, wherever the work lines start at 0."""
    width = len(circuit.lines)
    most = limits.LINES if lines == "any" else lines if isinstance(lines, int) else width
    if lines == "max":
        raise InputError("--lines max is for a function; give min, any or a number")
    if most < width:
        raise InputError(f"the circuit has {width} lines; give --lines {width} or more")
    if not library.is_small:
        return in_library(circuit, library)
    target = Target(library, GATES, min(most, limits.LINES), measure)
    check_rewritten(small := lowering.lowered(circuit, target), circuit)
    if isinstance(lines, int):
        lowering.check_lines(small, target)
    return lowering.as_written(small, target, trusts_constants)
