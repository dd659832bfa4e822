"""Which passes run on a circuit, and within which limits."""

from collections.abc import Sequence
from dataclasses import dataclass

from revtool.methods.exact.groups import solve_group
from revtool.model.circuit import Circuit
from revtool.passes.interface import Offer, Pass, Synthesizer
from revtool.passes.reduce import Reduction, reduce
from revtool.passes.registry import PASSES
from revtool.pipeline.work import Work


@dataclass(frozen=True)
class Reducer:
    work: Work
    synthesizers: Sequence[Synthesizer]
    dont_cares: bool = False
    loose: int = 0
    in_optimize: bool = False

    def run(self, circuit: Circuit) -> Reduction:
        options, steps = self.work.options, self.work.steps
        offer = Offer(
            options.goal,
            options.seed,
            steps,
            self.dont_cares,
            self.loose & circuit.constants,
            self.synthesizers,
            solve_group,
            clean=set(),
        )
        limits = {**steps.most_gates, **(steps.most_gates_in_optimize if self.in_optimize else {})}
        most_gates = {name: most * self.work.share for name, most in limits.items()}
        return reduce(circuit, self._passes(), offer, most_gates)

    def _passes(self) -> list[Pass]:
        if not self.work.options.optimize:
            return []
        passes = [each for each in PASSES.values() if self.dont_cares or not each.needs_dont_cares]
        if not self.in_optimize:
            return [each for each in passes if each.in_synth]
        return sorted(passes, key=lambda each: (not each.needs_dont_cares, not each.opens_optimize))
