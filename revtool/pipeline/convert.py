"""`revtool convert --library`: the same circuit in other gates."""

from dataclasses import replace

from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.objectives.depths import T_DEPTH
from revtool.analysis.objectives.gates import GATES
from revtool.analysis.objectives.quantum_cost import QUANTUM_COST
from revtool.lowering import library as lowering
from revtool.model import limits
from revtool.model.circuit import PHASE_NAME, Circuit, Decomposition
from revtool.model.errors import InputError
from revtool.model.gate import Library
from revtool.model.options import LineRule, SynthOptions
from revtool.model.phase import as_classical
from revtool.model.quantum import CliffordT
from revtool.model.target import Target
from revtool.passes.expanding import in_library
from revtool.pipeline.reducing import Reducer


def converted(
    circuit: Circuit,
    library: Library,
    lines: LineRule,
    form: Decomposition,
) -> Circuit | CliffordT:
    """The same permutation of its lines, wherever the work lines start at 0."""
    width = len(circuit.lines)
    most = limits.LINES if lines == "any" else lines if isinstance(lines, int) else width
    if lines == "max":
        raise InputError("--lines max is for a function; give min, any or a number")
    if most < width:
        raise InputError(f"the circuit has {width} lines; give --lines {width} or more")
    objective, is_phase = T_DEPTH if form.is_shallow else GATES, circuit.contract == PHASE_NAME
    target = Target(library, objective, min(most, limits.LINES), form.measure, is_phase)
    if library.has_own_gates:
        return _with_own_gates(circuit, target, isinstance(lines, int))
    if not (library.is_small or target.is_phase):
        return in_library(circuit, library)
    source = as_classical(circuit)
    source = source if library.is_small else in_library(source, library)
    check_rewritten(as_classical(small := lowering.lowered(source, target)), source)
    small = replace(small, registers=circuit.registers, signature=circuit.signature)
    if isinstance(lines, int):
        lowering.check_lines(small, target)
    return lowering.as_written(small, target, form.trusts_constants, form.folding)


def _with_own_gates(circuit: Circuit, target: Target, is_limit_strict: bool) -> Circuit:
    circuit.check_classical()
    target = replace(target, objective=QUANTUM_COST)
    if target.library is Library.MCT_PERES and circuit.library != Library.MCT_PERES:
        circuit = in_library(circuit, Library.MCT)
    if target.library is Library.NCV and circuit.is_ncv:
        return circuit
    made = Reducer(SynthOptions(effort=0), target).with_own_gates(circuit)
    check_rewritten(made, circuit)
    if is_limit_strict:
        lowering.check_lines(made, target)
    return made


def as_made(circuit: Circuit) -> Circuit | CliffordT:
    """What is to be written for a result of `optimize`, which is in its library already."""
    if not (form := circuit.clifford_t):
        return circuit
    plain = replace(circuit, clifford_t=None)
    return converted(plain, Library.CLIFFORD_T, None, form)
