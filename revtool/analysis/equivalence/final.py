"""The last checks on a result, whatever proofs its steps have had.

Simulation is a guard against a fault between those steps. Unless it covers every input, it proves
nothing.
"""

from contextlib import suppress
from dataclasses import replace

from revtool.analysis.equivalence import promises, symbolic
from revtool.analysis.equivalence.checks import fault, passed
from revtool.analysis.equivalence.comparing import SIMULATED_INPUTS, compare, on_batches
from revtool.analysis.equivalence.diagrams import FEW_NODES, TooLargeError
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.analysis.matching import wiring
from revtool.analysis.matching.wiring import Ports, Wiring
from revtool.analysis.simulation import patterns
from revtool.model.circuit import Circuit
from revtool.model.errors import NotBooleanError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.model.verdict import Verdict

_SIMULATED_BITS = 1 << 33  # gates times patterns, which take about a second
_DIAGRAM_GATES = 5000  # past this, diagrams would take longer than the lowering that they check
_AIMED_PATTERNS = 4096


def simulate_outputs(circuit: Circuit, function: Function) -> None:
    """Raises VerificationError if an output differs from the function's."""
    _simulate(wiring.to_function(circuit, function, lenient=False), function)


def simulate_promises(circuit: Circuit, function: Function) -> None:
    """Raises VerificationError if a work line ends dirty, or if a marked oracle is none."""
    if promise := _promised(circuit, function):
        _simulate(promise, function)


def prove_promises(circuit: Circuit, function: Function) -> Verdict | None:
    """Its work lines end at 0, and an oracle is one. None if it promises neither."""
    promise = _promised(circuit, function)
    return passed(compare(promise)) if promise else None


def _promised(circuit: Circuit, function: Function) -> Wiring | None:
    return promises.where_asserted(promises.promised(circuit), function, circuit.input_lines)


def check_rewritten(circuit: Circuit, source: Circuit, only_kept_outputs: bool = False) -> None:
    """For a circuit that was lowered or shrunk in proved pieces, and may have gained work lines.

    The whole is compared as well: by a proof where that is quick, and else on sample inputs.
    """
    if circuit is source:
        return
    if only_kept_outputs:
        wires = wiring.kept(circuit, source, lenient=False)
    else:
        padded = source.with_work_lines(len(circuit.lines) - len(source.lines))
        wires = wiring.on_data(wiring.permutations(circuit, padded))
    assert isinstance(wires.theirs, Ports)
    if not _simulate(wires).proved and len(circuit.gates) <= _DIAGRAM_GATES:
        with suppress(TooLargeError, NotBooleanError):
            ours, theirs = (
                replace(side, circuit=without_v_gates(side.circuit))
                for side in (wires.ours, wires.theirs)
            )
            if symbolic.difference(ours, theirs, FEW_NODES)[0] is not None:
                raise fault()


def _simulate(wires: Wiring, function: Function | None = None) -> Verdict:
    inputs, theirs, circuit = len(wires.input_names), wires.theirs, wires.ours.circuit
    if inputs <= SIMULATED_INPUTS and len(circuit.gates) << inputs <= _SIMULATED_BITS:
        return passed(compare(wires))
    if isinstance(theirs, Function) and isinstance(theirs.definition, Table):
        batches = [patterns.first_batch(inputs)]
    else:
        batches = [patterns.with_samples(patterns.of_each_density(inputs), function)]
    if isinstance(theirs, Ports) and not circuit.is_wide:
        batches.append(patterns.aimed([theirs], _AIMED_PATTERNS))
    return passed(on_batches(wires, batches, sum(each.width for each in batches), False))
