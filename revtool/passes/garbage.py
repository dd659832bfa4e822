"""Use the free garbage: drop gates that no kept output depends on, and add gates that help.

A last gate that writes only garbage is free to add. If it completes a template, and the matches
that follow remove two gates or more, it has paid for itself. The last step of Example 3.6 in the
BSSSN paper is of this kind. Cost: linear, plus a reduction of the last few gates for each trial.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.target import Target
from revtool.passes.graph import Dependencies
from revtool.passes.interface import Pass
from revtool.passes.templates import apply_templates, matches, within
from revtool.passes.templates.rules import MOST_CONTROLS
from revtool.passes.useless import remove_useless


def use_garbage(circuit: Circuit, target: Target, last: int) -> Circuit:
    """A gate is added only if it shortens the `last` gates."""
    if not circuit.garbage:
        return circuit
    gates = live(circuit).gates
    if not last:
        return circuit.with_gates(gates)
    tail = _shorten(circuit.with_gates(gates[-last:]), target)
    return circuit.with_gates([*gates[:-last], *tail.gates])


def live(circuit: Circuit) -> Circuit:
    return circuit.with_gates(live_gates(circuit.gates, circuit.garbage))


def live_gates(gates: Sequence[Gate], garbage: int) -> list[Gate]:
    """The gates that some kept output depends on."""
    needed = ~garbage
    kept = []
    for gate in reversed(gates):
        if gate.targets & needed:
            needed |= gate.reads
            kept.append(gate)
    return kept[::-1]


# Repeated passes, and the circuits of different forms, often end alike.
@lru_cache(maxsize=1 << 10)
def _shorten(tail: Circuit, target: Target) -> Circuit:
    for extra in dict.fromkeys(_free_gates(tail.gates, tail.garbage, target.library)):
        trial = apply_templates(tail.with_gates([*tail.gates, extra]), target)
        trial = live(remove_useless(trial))
        if target.objective.rank(trial)[0] < target.objective.rank(tail)[0]:
            return trial
    return tail


def _free_gates(tail: Sequence[Gate], garbage: int, library: Library) -> Iterator[Gate]:
    """Gates onto garbage that could take a match past half of its template."""
    for _, replacement in matches(Dependencies(tail), growth=1):
        if replacement and replacement[-1].targets & garbage:
            whole = replacement[-1]
            # The match allows some controls to be left out, and a smaller gate fits more matches.
            options = [Gate(whole.targets), whole]
            for mask in (1 << line for line in islice(members(whole.controls), MOST_CONTROLS)):
                options.append(Gate(whole.targets, whole.positive & mask, whole.negative & mask))
            yield from (gate for gate in options if within(library, [gate]))


GARBAGE = Pass(
    "garbage",
    "free garbage",
    "Drop the gates that only garbage depends on.",
    lambda circuit, context: use_garbage(circuit, context.target, context.steps.garbage_tail),
    needs_dont_cares=True,
)
