"""Run passes. A pass's result is kept only if it is better, so a circuit never gets worse.

Nor does a circuit of NOT and CNOT gates ever gain a Toffoli gate.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from revtool.analysis.costs import is_in
from revtool.model.circuit import Circuit
from revtool.model.gate import Library
from revtool.model.target import Target
from revtool.passes.interface import Context, Pass
from revtool.passes.polarity import positive_in_order

LOWERING, SMALL_GATES = "positive controls", "small gates"  # in a report, beside the passes


@dataclass(frozen=True)
class Reduction:
    circuit: Circuit
    saved: Mapping[str, int] = field(default_factory=dict)  # gates by label, less any added
    skipped: Mapping[str, str] = field(default_factory=dict)  # for size: why, by label

    def then(self, later: "Reduction") -> "Reduction":
        """Both, where the later one began with this one's circuit."""
        saved = Counter(self.saved)
        saved.update(later.saved)
        return replace(later, saved=saved)

    def then_lowered(self, small: Circuit) -> "Reduction":
        if small is self.circuit:
            return self
        label = "Peres gates" if small.has_peres_gates else SMALL_GATES
        saved = {label: len(self.circuit.gates) - len(small.gates)}
        return self.then(Reduction(small, saved, self.skipped))


# Why a pass should not run on a circuit, or nothing.
Obstacle = Callable[[Pass, Circuit], str]


def reduce(
    circuit: Circuit, passes: Sequence[Pass], context: Context, obstacle: Obstacle, target: Target
) -> Reduction:
    """A circuit in the library, after the passes have taken turns until none gains.

    Their results are judged by `target`, of which the context's may only be the nearest.
    """
    saved: Counter[str] = Counter()
    skipped: dict[str, str] = {}
    if context.target.library is Library.MCT and circuit.has_negative_controls:
        lowered = circuit.with_gates(positive_in_order(circuit.gates))
        saved[LOWERING], circuit = len(circuit.gates) - len(lowered.gates), lowered

    tried_on: dict[str, Circuit] = {}
    cost = target.objective.rank(circuit)
    while any(tried_on.get(each.name) is not circuit for each in passes):
        for each in passes:
            if tried_on.get(each.name) is circuit:
                continue
            before = tried_on[each.name] = circuit
            skipped[each.label] = obstacle(each, circuit)
            result = circuit if skipped[each.label] else each.run(circuit, context)
            is_new = result is not circuit and is_in(result, target.library)
            is_new = is_new and (result.is_affine or not circuit.is_affine)
            if is_new and (new := target.objective.rank(result)) < cost:
                circuit, cost = result, new
            saved[each.label] += len(before.gates) - len(circuit.gates)
        passes = [each for each in passes if not each.searches]
    return Reduction(circuit, saved, {label: why for label, why in skipped.items() if why})
