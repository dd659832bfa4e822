"""Template matching, across gates that commute.

Section 2.4 of the BSSSN paper, after Maslov, Dueck and Miller's Toffoli templates. A template
does nothing, so any stretch of it equals the rest, reversed. Two gates that the dependency graph
lets meet spell out a template, and the match grows for as long as the next gate can join them.
Matching more than half saves gates; matching exactly half may save quantum cost.

Cost: linear in the gates; the constant grows with the number that commute.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.target import Target
from revtool.passes.graph import Dependencies, Rewrite
from revtool.passes.interface import Clean, Pass
from revtool.passes.templates.pairs import Pairs
from revtool.passes.templates.rules import completions, readings
from revtool.passes.window import apply_best, rewrite_all

_WINDOW = 96


def apply_templates(circuit: Circuit, target: Target, clean: Clean | None = None) -> Circuit:
    improve = partial(_improve, lines=len(circuit.lines), target=target)
    return circuit.with_gates(rewrite_all(circuit.gates, improve, _WINDOW, "templates", clean))


def matches(dependencies: Dependencies, growth: int = 0) -> Iterator[Rewrite]:
    """Every match whose replacement adds at most `growth` gates."""
    gates = dependencies.gates
    positions: defaultdict[Gate, int] = defaultdict(int)
    for node, gate in enumerate(gates):
        positions[gate] |= 1 << node
    pairs = Pairs(gates, growth)
    for first in range(len(gates)):
        partners = pairs.partners(first)
        for second in members(partners and partners & dependencies.followers([first])):
            next_to_both = dependencies.followers([first, second])
            numbers = pairs.readings(first, second, next_to_both)
            for rest in _rests(numbers, gates[first], gates[second]) if numbers else ():
                group, followers = [first, second], next_to_both
                while True:
                    if len(rest) - len(group) <= growth:
                        yield Rewrite(tuple(group), rest[::-1])
                    if not rest or not (found := positions.get(rest[0], 0) & followers):
                        break
                    group.append(next(members(found)))
                    rest, followers = rest[1:], dependencies.followers(group)


# Overlapping windows and repeated passes meet the same pairs again.
@lru_cache(maxsize=1 << 16)
def _rests(numbers: tuple[int, ...], first: Gate, second: Gate) -> Sequence[tuple[Gate, ...]]:
    """Sequences of gates that do nothing when they follow these two, by the numbered readings."""
    found = (rest for i in numbers for rest in completions(readings()[i], first, second))
    return tuple(dict.fromkeys(found))


def within(library: Library, gates: Sequence[Gate]) -> bool:
    return library is Library.MPMCT or not any(gate.negative for gate in gates)


def _improve(dependencies: Dependencies, lines: int, target: Target) -> list[Gate]:
    fitting = (each for each in matches(dependencies) if within(target.library, each.replacement))
    return apply_best(dependencies, fitting, lines, target.objective)


TEMPLATES = Pass(
    "templates",
    "templates",
    "Replace part of a known identity by the rest.",
    lambda circuit, context: apply_templates(circuit, context.target, context.clean),
    in_screening=False,
)
