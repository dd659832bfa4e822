"""Synthesize the circuit's function afresh, with the synthesizers that are handed in.

Cost: a table of 2^lines rows, and a synthesis.
"""

from collections.abc import Sequence

from revtool.analysis.simulation.tabulate import permutation_of
from revtool.model.circuit import Circuit
from revtool.model.limits import EMBEDDED_LINES
from revtool.model.line import unnamed_lines
from revtool.model.target import CostModel
from revtool.passes.interface import Pass, Synthesizer

MOST_LINES = 15
_CHEAP_LINES = 8  # On up to this many lines, the slower synthesizers are tried in any case.
_HOPELESS = 3  # More steps do not help a result that costs this many times the circuit.


def resynthesize(
    circuit: Circuit, objective: CostModel, synthesizers: Sequence[Synthesizer], dont_cares: bool
) -> Circuit:
    width = len(circuit.lines)
    if len(circuit.gates) < 2:
        return circuit
    source = circuit if dont_cares else Circuit(unnamed_lines(width), circuit.gates)
    if not source.input_lines:
        return circuit
    function, found = permutation_of(source), circuit
    for synthesize in synthesizers:
        found = circuit.with_gates(synthesize(function).gates)
        is_far = objective.rank(found)[0] >= _HOPELESS * objective.rank(circuit)[0]
        if is_far and width > _CHEAP_LINES:
            break
    return found


def _obstacle(circuit: Circuit, insists: bool) -> str:
    most = EMBEDDED_LINES if insists else MOST_LINES
    return f"over {most} lines" if len(circuit.lines) > most else ""


WHOLE = Pass(
    "whole",
    "whole circuit",
    "Synthesize the circuit's function afresh.",
    lambda circuit, context: resynthesize(
        circuit, context.target.objective, context.synthesizers, context.dont_cares
    ),
    _obstacle,
    searches=True,
    in_synth=False,
)
