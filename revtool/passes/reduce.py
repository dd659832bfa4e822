"""Run passes. A pass's result is kept only if it is better, so a circuit never gets worse."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from revtool.analysis.costs import rank
from revtool.model.circuit import Circuit
from revtool.model.options import Library
from revtool.passes.interface import Offer, Pass
from revtool.passes.polarity import positive_in_order

LOWERING = "positive controls"


@dataclass(frozen=True)
class Reduction:
    circuit: Circuit
    saved: Mapping[str, int]  # gates, by pass; negative where gates were added


def reduce(
    circuit: Circuit, passes: Sequence[Pass], offer: Offer, most_gates: Mapping[str, float]
) -> Reduction:
    """A reduced circuit in the library. A pass skips a circuit of more than its `most_gates`."""
    saved: Counter[str] = Counter()
    if offer.goal.library is Library.MCT and circuit.has_negative_controls:
        lowered = circuit.with_gates(positive_in_order(circuit.gates))
        saved[LOWERING], circuit = len(circuit.gates) - len(lowered.gates), lowered

    left_alone: dict[str, Circuit] = {}
    cost = rank(circuit, offer.goal.objective)
    while waiting := [each for each in passes if left_alone.get(each.name) is not circuit]:
        for each in waiting:
            left_alone[each.name] = circuit
            if len(circuit.gates) <= most_gates.get(each.name, len(circuit.gates)):
                result, before = each.run(circuit, offer), circuit
                if result is not circuit and (new := rank(result, offer.goal.objective)) < cost:
                    circuit, cost = result, new
                saved[each.label] += len(before.gates) - len(circuit.gates)
        passes = [each for each in passes if not each.searches]
    return Reduction(circuit, saved)
