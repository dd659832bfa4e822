"""`--any-order`: save CNOTs by leaving the outputs on each other's lines.

Each run of CNOTs and swaps is solved again in any order, and the later gates follow its values to
their new lines. So a swap anywhere in the circuit costs nothing.

Cost: linear in the gates, with a search for each distinct run.
"""

from collections.abc import Sequence
from functools import cache

from revtool.analysis.equivalence.checks import fault, prove
from revtool.analysis.equivalence.final import check_rewritten
from revtool.embedding.lines import with_outputs_moved
from revtool.gf2.cnots.circuits import Cnots, in_order
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, moved
from revtool.model.line import unnamed_lines
from revtool.model.renumbering import Renumbering
from revtool.model.target import Target
from revtool.passes import cnots
from revtool.passes.reduce import Reduction
from revtool.runtime.effort import StepBudget

_LABEL = "output order"  # in a report, beside the passes


def in_any_order(given: Reduction, target: Target, budget: StepBudget, seed: int) -> Reduction:
    """Proved run by run. The work lines stay the last."""
    if (circuit := given.circuit.without_peres()).is_wide:
        return given
    steps = cnots.steps_per_cnot(circuit, budget)
    shorter = cache(lambda run: _shorter(run, steps, seed, target))
    gates, done, at = list(circuit.gates), list[Gate](), 0
    places = list(range(len(circuit.lines)))  # where each line's value now is
    while at < len(gates):
        run, passed = cnots.run_from(gates, at)
        if not run:
            done.append(moved(gates[at], places))
            at += 1
            continue
        gates[at : at + len(run) + len(passed)] = [*run, *passed]
        local, at, work = Renumbering(run), at + len(run), circuit.work_lines
        new, ends = shorter(tuple(map(local.narrow, run)))
        moves = {line: local.lines[end] for line, end in zip(local.lines, ends, strict=True)}
        if any((line in work) != (end in work) for line, end in moves.items()):
            done += (moved(gate, places) for gate in run)
        else:
            done += (moved(local.widen(gate), places) for gate in new)
            places = [places[moves.get(line, line)] for line in range(len(places))]
    check_rewritten(circuit.with_gates([*done, *_sorting(places)]), circuit)
    places[circuit.work_lines.start :] = circuit.work_lines  # They all end at 0.
    result = with_outputs_moved(circuit.with_gates(done), places)
    later = given.then(Reduction(result, {_LABEL: len(circuit.gates) - len(done)}, given.skipped))
    return min(given, later, key=lambda each: target.objective.rank(each.circuit))


def _shorter(
    run: Sequence[Gate], steps: int, seed: int, target: Target
) -> tuple[Sequence[Gate], Sequence[int]]:
    """For a run on the first lines: its gates, and where each line's value then ends."""
    lines = unnamed_lines(Renumbering(run).width)
    is_worth_a_try = len(run) > 1 or run[0].is_fredkin
    if not (found := is_worth_a_try and cnots.better(run, steps, seed, target, any_order=True)):
        return run, range(len(lines))
    new, places = found
    if not prove(Circuit(lines, [*new, *_sorting(places)]), Circuit(lines, run)).proved:
        raise fault()
    return found


def _sorting(places: Sequence[int]) -> list[Gate]:
    """CNOTs that bring the value on line `places[i]` to line i."""
    return [Gate(1 << b, 1 << a) for a, b in in_order(Cnots([], list(places))).pairs]
