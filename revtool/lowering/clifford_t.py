"""Toffoli gates as Clifford and T gates, exactly.

Between Hadamard gates on its target u, a Toffoli gate on the controls a and b is seven eighths of a
turn: four on the sums u, u+a, u+b and u+a+b, and three on a, b and a+b. Turns on equal values are
added up wherever they stand (Amy, Maslov and Mosca, IEEE TCAD 2014). So the last three cancel
between a gate and the one that undoes it, which leaves 4 T each. They come to an S gate where the
product is alone on a line. And a run of gates that clears a line becomes a measurement, with a CZ
for each gate if the outcome is 1 (Gidney, "Halving the cost of quantum addition", 2018).

An AND takes three of its four T gates at once, so k levels of ANDs have a T-depth of k + 1. With a
further line for each AND of the first level, that is k.

Cost: about linear in the gates.
"""

import math
from collections.abc import Collection, Sequence
from functools import cache, lru_cache

from revtool.analysis.equivalence.checks import fault
from revtool.analysis.simulation import phases
from revtool.formats.spelled import amplitudes
from revtool.formats.spelled.ladders import steps_of
from revtool.formats.spelled.steps import Step
from revtool.lowering import forms, spares
from revtool.lowering.offsets import moved_corners
from revtool.lowering.reading_back import reads_back
from revtool.lowering.roles import Roles, roles_of
from revtool.lowering.tracing import Trace, traced
from revtool.lowering.writer import Writer
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.gate import Kind
from revtool.model.line import unnamed_lines
from revtool.model.phase import z_gates
from revtool.model.pins import Pins, stored
from revtool.model.quantum import CliffordT

_PROVED_CONTROLS = 8  # Such a ladder has a rung between two others.


def clifford_t(
    circuit: Circuit,
    known: Collection[int],
    measure: bool,
    most_lines: int,
    folding: int = 0,
    is_shallow: bool = False,
) -> CliffordT:
    """From NOT, CNOT and Toffoli gates. The `known` lines start at their constants.

    `folding` is the steps of a search for more T gates that cancel, where no line is measured.
    If it `is_shallow`, it spends CNOTs, lines and bits on a low T-depth.
    """
    _prove_pieces()
    result = _with_large_gates(circuit, known, measure, most_lines, is_shallow)
    if folding and not measure and can_fold(circuit):
        key = circuit, frozenset(known), folding
        if folded(*key).t_gates < result.t_gates and _is_folding_proved(*key):
            result = folded(*key)
    if not phases.agrees(result, {*known, *range(len(circuit.lines), len(result.source.lines))}):
        raise fault()
    for gate, _ in circuit.shapes:
        if gate.size > 3:
            _prove_ladder(gate.size - 1)
    return forms.with_ladders(result)


def can_fold(circuit: Circuit) -> bool:
    return not any(gate.size > 3 or gate.kind is Kind.Z for gate, _ in circuit.shapes)


def decomposed(
    circuit: Circuit,
    known: Collection[int],
    measure: bool,
    most_lines: int,
    is_shallow: bool = False,
) -> CliffordT:
    """The same without the check, which is quicker where candidates are only compared."""
    return forms.with_ladders(_with_large_gates(circuit, known, measure, most_lines, is_shallow))


def _with_large_gates(
    circuit: Circuit, known: Collection[int], measure: bool, most_lines: int, is_shallow: bool
) -> CliffordT:
    is_phase, found = circuit.contract == PHASE_NAME, list[CliffordT]()

    def write(source: Circuit, traces: Sequence[Trace], roles: Roles) -> None:
        helped = [spares.with_helpers(source, traces, most_lines)] if is_shallow else []
        for wider, helpers in [(source, {}), *(each for each in helped if each[1])]:
            writer = Writer(traces, roles, is_phase, {}, helpers if is_shallow else None)
            found.append(CliffordT(wider, list(writer.operations())))

    traces = traced(circuit, known).traces
    write(circuit, traces, roles := roles_of(traces, measure))
    if measure and roles.loose:
        wider = spares.through_spare_lines(circuit, traces, roles.loose, known, most_lines)
        traces = traced(wider, {*known, *range(len(circuit.lines), len(wider.lines))}).traces
        write(wider, traces, roles_of(traces, True))
    return min(found, key=lambda each: (is_shallow and each.t_depth, each.t_gates))


@lru_cache(maxsize=8)  # The best of several circuits is then written.
def folded(circuit: Circuit, known: frozenset[int], steps: int) -> CliffordT:
    """Unchecked. Each line stays turned for as long as it can, and gates may take offsets."""
    tracing = traced(circuit, known)
    roles = roles_of(tracing.traces, measure=False, stays_until_read=True)
    writer = Writer(tracing.traces, roles, False, moved_corners(tracing, roles, steps))
    return CliffordT(circuit, list(writer.operations()))


@lru_cache(maxsize=1)  # `optimize` asks when it chooses a circuit, and again when that is written.
def _is_folding_proved(circuit: Circuit, known: frozenset[int], steps: int) -> bool:
    return reads_back(folded(circuit, known, steps), known)


@cache
def _prove_ladder(controls: int) -> None:
    """On all its amplitudes. A longer one has only more rungs of the same kind."""
    controls = min(controls, _PROVED_CONTROLS + controls % 2)
    run = amplitudes.first_run(steps := steps_of(controls), math.inf)
    if run != ([Step(Pins((controls,), tuple(range(controls))))], len(steps)):
        raise fault()


@cache
def _prove_pieces() -> None:
    """A gate, a pair, a rung, a CCZ, and products made and cleared on a line at 0 and at 1."""
    frame = Circuit(unnamed_lines(4), ()).with_work_lines(1)
    made, used = Pins((4,), (0, 1)), Pins((3,), (2, 4))
    for gates in ([used], [made, used, made], [used, made, used], [*z_gates((0, 1, 2))]):
        for nots in ([], [Pins((4,))]):
            circuit = frame.with_gates(stored([*nots, *gates], 5))
            for known, measure in (((), False), ([4], False), ([4], True)):
                for is_shallow in (False, True):
                    written = decomposed(circuit, known, measure, 5 + is_shallow, is_shallow)
                    if not phases.agrees(written, {*known, 5}):
                        raise fault()
