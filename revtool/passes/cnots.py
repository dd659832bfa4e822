"""Gather the NOT and CNOT gates that can meet, and search for fewer that do the same.

Cost: linear in the gates, with a search for each long run.
"""

from collections.abc import Sequence
from dataclasses import replace

from revtool.analysis.costs import likely_cost
from revtool.gf2.cnots import cnots_for
from revtool.gf2.cnots.circuits import Cnot, rows_after
from revtool.gf2.cnots.constants import with_constant
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.depth import depth_of
from revtool.model.gate import Gate, commute
from revtool.model.renumbering import Renumbering
from revtool.model.target import Target
from revtool.passes.interface import Context, Pass
from revtool.runtime.effort import StepBudget

_SHORTEST = 8  # CNOTs; the annealer does as well on fewer
_REACH = 12  # gates that a CNOT may pass to join a run


def shorten_runs(circuit: Circuit, context: Context) -> Circuit:
    gates, start, clean = list(circuit.gates), 0, context.clean
    steps = steps_per_cnot(circuit, context.steps)
    is_shallow = context.objective.wants_shallow_cnots
    target = replace(context.target, objective=context.objective) if is_shallow else context.target
    while start < len(gates):
        run, passed = run_from(gates, start)
        if sum(gate.size == 2 for gate in run) >= _SHORTEST and ("cnots", tuple(run)) not in clean:
            if found := better(run, steps, context.seed, target):
                gates[start : start + len(run) + len(passed)] = [*found[0], *passed]
                run = found[0]
            clean.add(("cnots", tuple(run)))
        start += 1
        while start < len(gates) and gates[start - 1].is_affine and gates[start].is_affine:
            start += 1
    return circuit.with_gates(gates)


def steps_per_cnot(circuit: Circuit, budget: StepBudget) -> int:
    if circuit.is_affine:  # No other pass can do much for it.
        return int(budget.per_cnot * budget.share)
    return budget.cnots // max(1, sum(gate.size == 2 for gate in circuit.gates))


def run_from(gates: Sequence[Gate], start: int) -> tuple[list[Gate], list[Gate]]:
    """The affine gates that can move back to this place, and the gates that they pass."""
    run: list[Gate] = []
    passed: list[Gate] = []
    for i in range(start, len(gates)):
        gate = gates[i]
        if gate.is_affine and all(commute(gate, x) for x in passed):
            run.append(gate)
        elif not run or len(passed) == _REACH:
            break
        else:
            passed.append(gate)
    return run, passed


def better(
    run: Sequence[Gate], steps: int, seed: int, target: Target, any_order: bool = False
) -> tuple[list[Gate], list[int]] | None:
    """With so many steps for each CNOT. Also gives where each of its lines' values now ends."""
    is_shallow = target.objective.wants_shallow_cnots

    def cost(gates: Sequence[Gate]) -> tuple[int, int]:
        return is_shallow and depth_of(gates), likely_cost(gates, 2, target)

    local, pairs, constant = Renumbering(run), list[Cnot](), 0
    for gate in map(local.narrow, run):
        constant = gate.image(constant)
        if gate.controls:
            pairs.append((gate.controls.bit_length() - 1, gate.targets.bit_length() - 1))
        elif gate.is_fredkin:
            a, b = members(gate.targets)
            pairs += (a, b), (b, a), (a, b)
    found = cnots_for(rows_after(pairs, local.width), steps, any_order, seed, pairs, is_shallow)
    gates = [local.widen(gate) for gate in with_constant(found, constant, has_negatives=False)]
    return (gates, [local.lines[at] for at in found.places]) if cost(gates) < cost(run) else None


CNOTS = Pass(
    "cnots",
    "runs of CNOTs",
    "Replace long runs of NOT and CNOT gates by shorter ones.",
    shorten_runs,
)
