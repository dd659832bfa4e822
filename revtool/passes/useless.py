"""Remove useless gates: equal pairs that the dependency graph lets meet.

Every gate is its own inverse, so such a pair does nothing (section 2.4 of the BSSSN paper).
Cost: linear, with one graph per window.
"""

from collections import defaultdict

from revtool.model.circuit import Circuit
from revtool.model.gate import Gate
from revtool.passes.graph import Dependencies
from revtool.passes.interface import Clean, Pass
from revtool.passes.window import rewrite_all

_WINDOW = 384


def remove_useless(circuit: Circuit, clean: Clean | None = None) -> Circuit:
    return circuit.with_gates(rewrite_all(circuit.gates, _cancel, _WINDOW, "useless gates", clean))


def _cancel(dependencies: Dependencies) -> list[Gate]:
    """A pair goes if all that holds it apart has gone, so nested pairs fall in one sweep."""
    gone = 0
    unpaired: defaultdict[Gate, list[int]] = defaultdict(list)
    for position, gate in enumerate(dependencies.gates):
        twins = unpaired[gate]
        if twins and not dependencies.between(twins[-1], position) & ~gone:
            gone |= 1 << twins.pop() | 1 << position
        else:
            twins.append(position)
    return [gate for position, gate in enumerate(dependencies.gates) if not gone >> position & 1]


USELESS = Pass(
    "useless",
    "useless gates",
    "Remove equal pairs that can meet.",
    lambda circuit, context: remove_useless(circuit, context.clean),
    in_screening=False,
    opens_optimize=True,
)
