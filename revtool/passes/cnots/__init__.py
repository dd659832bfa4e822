"""Gather the NOT and CNOT gates that can meet, and search for fewer that do the same.

Cost: linear in the gates, with a search for each long run.
"""

from collections.abc import Sequence

from revtool.analysis.costs import likely_cost
from revtool.model.bits import mask_where
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, commute
from revtool.model.renumbering import Renumbering
from revtool.model.target import Target
from revtool.passes.cnots.search import cnots_for
from revtool.passes.interface import Clean, Pass
from revtool.passes.polarity import nots

_SHORTEST = 8  # CNOTs; the annealer does as well on fewer
_REACH = 12  # gates that a CNOT may pass to join a run
_LINES = 40  # of one run; on more, a greedy search gets stuck
_WIDEST_BEAM = 100


def shorten_runs(circuit: Circuit, target: Target, steps: int, clean: Clean) -> Circuit:
    """A step is one gate scored by the search."""
    gates, start = list(circuit.gates), 0
    share = steps // max(1, sum(gate.size == 2 for gate in gates))
    while start < len(gates):
        run, passed = _run_from(gates, start)
        if sum(gate.size == 2 for gate in run) >= _SHORTEST and ("cnots", tuple(run)) not in clean:
            new = _afresh(run, share)
            if likely_cost(new, 2, target) < likely_cost(run, 2, target):
                gates[start : start + len(run) + len(passed)] = [*new, *passed]
                run = new
            clean.add(("cnots", tuple(run)))
        start += 1
        while start < len(gates) and _is_affine(gates[start - 1]) and _is_affine(gates[start]):
            start += 1
    return circuit.with_gates(gates)


def _is_affine(gate: Gate) -> bool:
    return gate.size <= 2 and not gate.is_fredkin


def _run_from(gates: Sequence[Gate], start: int) -> tuple[list[Gate], list[Gate]]:
    """The affine gates that can move back to this place, and the gates that they pass."""
    run: list[Gate] = []
    passed: list[Gate] = []
    lines = 0
    for i in range(start, len(gates)):
        gate = gates[i]
        wider = lines | gate.targets | gate.controls
        if (
            _is_affine(gate)
            and wider.bit_count() <= _LINES
            and all(commute(gate, x) for x in passed)
        ):
            run.append(gate)
            lines = wider
        elif not run or len(passed) == _REACH:
            break
        else:
            passed.append(gate)
    return run, passed


def _afresh(run: Sequence[Gate], steps_per_gate: int) -> list[Gate]:
    local = Renumbering(run)
    rows = [2 << line for line in range(local.width)]  # bit 0 is the constant
    for targets, positive, negative, *_ in map(local.narrow, run):
        source = rows[(positive | negative).bit_length() - 1] if positive | negative else 0
        rows[targets.bit_length() - 1] ^= source ^ (not positive)
    beam = max(1, min(steps_per_gate // local.width**2, _WIDEST_BEAM))
    gates = [*cnots_for([row >> 1 for row in rows], beam), *nots(mask_where(x & 1 for x in rows))]
    return [local.widen(gate) for gate in gates]


CNOTS = Pass(
    "cnots",
    "runs of CNOTs",
    "Replace long runs of NOT and CNOT gates by shorter ones.",
    lambda circuit, context: shorten_runs(
        circuit, context.target, context.steps.cnots, context.clean
    ),
)
