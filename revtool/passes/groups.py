"""Replace groups of gates on few lines by the circuits of a solver that is handed in.

A group starts at any gate, and takes the gates that the dependency graph lets follow it for as
long as they fit the lines. Cost: linear, with one graph per window.
"""

from collections.abc import Iterator
from functools import partial

from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.model.renumbering import Renumbering
from revtool.model.target import Target
from revtool.passes.graph import Dependencies, Rewrite
from revtool.passes.interface import Clean, Pass, Solver
from revtool.passes.window import apply_best, rewrite_all

_WINDOW = 48
_LINES = (3, 4)
_SMALLEST, _LARGEST = 3, 10


def replace_groups(circuit: Circuit, target: Target, solve: Solver, clean: Clean) -> Circuit:
    improve = partial(_improve, lines=len(circuit.lines), target=target, solve=solve)
    return circuit.with_gates(rewrite_all(circuit.gates, improve, _WINDOW, "small groups", clean))


def _improve(dependencies: Dependencies, lines: int, target: Target, solve: Solver) -> list[Gate]:
    rewrites = []
    for group in dict.fromkeys(_groups(dependencies)):
        gates = [dependencies.gates[node] for node in group]
        local = Renumbering(gates)
        if (found := solve(tuple(map(local.narrow, gates)), local.width, target)) is not None:
            rewrites.append(Rewrite(group, [local.widen(gate) for gate in found]))
    return apply_best(dependencies, rewrites, lines, target.objective)


def _groups(dependencies: Dependencies) -> Iterator[tuple[int, ...]]:
    touched = [gate.targets | gate.controls for gate in dependencies.gates]
    for most in _LINES:
        for first, lines in enumerate(touched):
            group = [first]
            while lines.bit_count() <= most and len(group) < _LARGEST:
                # The follower that brings the fewest new lines, and then the nearest.
                choices = (
                    ((lines | touched[node]).bit_count(), node)
                    for node in members(dependencies.followers(group) >> first << first)
                    if lines & touched[node]
                )
                width, node = min(choices, default=(most + 1, 0))
                if width > most:
                    break
                group.append(node)
                lines |= touched[node]
            if len(group) >= _SMALLEST:
                yield tuple(group)


GROUPS = Pass(
    "groups",
    "small groups",
    "Replace gates on three or four lines by the fewest.",
    lambda circuit, context: replace_groups(circuit, context.target, context.solve, context.clean),
    in_synth=False,
)
