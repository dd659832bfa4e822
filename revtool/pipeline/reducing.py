"""Which passes run on a circuit, and within which limits."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from revtool.methods.exact.groups import solve_group
from revtool.model.circuit import Circuit
from revtool.model.errors import InputWarning
from revtool.model.options import AUTO, SynthOptions
from revtool.model.pins import MASKED_LINES
from revtool.passes.interface import Context, Pass, Synthesizer
from revtool.passes.reduce import Reduction, reduce
from revtool.passes.registry import PASSES
from revtool.pipeline.targets import target_for
from revtool.pipeline.work import Work
from revtool.runtime.parallel import in_parallel


@dataclass(frozen=True)
class Reducer:
    work: Work
    synthesizers: Sequence[Synthesizer]
    dont_cares: bool = False
    loose: int = 0
    in_optimize: bool = False
    elsewhere: int = 0  # gates in the other pieces of the circuit, which count towards a limit
    is_heat: bool = False

    @property
    def takes_steps(self) -> bool:
        """Whether the effort can change what the passes do."""
        names = self.work.options.passes
        return names is None or any(PASSES[x].searches or PASSES[x].needs_dont_cares for x in names)

    def run(self, circuit: Circuit) -> Reduction:
        return self._reduce(circuit, self._passes())

    def race(self, circuits: Sequence[Circuit]) -> list[Reduction]:
        """Half the steps go to all the circuits, and half to the one that then leads.

        Only that one gets the passes that are slow for what they add to a search.
        """
        if len(circuits) == 1 or self.work.options.passes is not None:
            each = replace(self, work=self.work.shared_among(len(circuits) or 1))
            return in_parallel("reducing", each.run, circuits)
        heat = replace(self, work=self.work.shared_among(2 * len(circuits)), is_heat=True)
        done = in_parallel("reducing", heat.run, circuits)
        ranks = [target_for(self.work.options).objective.rank(each.circuit) for each in done]
        leader, final = ranks.index(min(ranks)), replace(self, work=self.work.shared_among(2))
        done[leader] = done[leader].then(final.run(done[leader].circuit))
        return done

    def finish(self, earlier: Reduction) -> Reduction:
        """Give a lower effort's result the passes that were skipped there, and need not be now."""
        circuit, passes = earlier.circuit, self._passes()
        skipped = {
            each.label: self._obstacle(circuit, each, circuit)
            for each in passes
            if each.label in earlier.skipped
        }
        if all(skipped.values()):
            return replace(earlier, skipped=skipped)
        left = [each for each in passes if each.label in skipped or not each.searches]
        return earlier.then(self._reduce(circuit, left))

    def _obstacle(self, given: Circuit, each: Pass, circuit: Circuit) -> str:
        """A circuit that was `given` under a limit stays under it, whatever gates it gains."""
        if circuit.is_wide and not self.in_optimize:
            return f"over {MASKED_LINES:,} lines"
        if self.work.options.passes is not None:
            return each.obstacle(circuit, True)
        gates = min(len(given.gates), len(circuit.gates)) + self.elsewhere
        most = self.work.steps.most_gates.get(each.name, gates)
        if not (self.in_optimize or each.in_heats or self.work.options.method != AUTO):
            most = min(most, self.work.steps.polished_gates)
        return f"over {most:,} gates" if gates > most else each.obstacle(circuit, False)

    def _reduce(self, given: Circuit, passes: Sequence[Pass]) -> Reduction:
        options = self.work.options
        context = Context(
            target_for(options).for_search,
            options.seed,
            self.work.steps._replace(garbage_tail=0) if self.is_heat else self.work.steps,
            self.dont_cares,
            self.loose & given.constants,
            self.synthesizers,
            solve_group,
            clean=set(),
        )
        return reduce(given, passes, context, partial(self._obstacle, given), target_for(options))

    def _passes(self) -> list[Pass]:
        options = self.work.options
        names = PASSES if options.passes is None else options.passes
        passes = [PASSES[name] for name in names if options.optimize]
        passes = [each for each in passes if self.dont_cares or not each.needs_dont_cares]
        if options.passes is not None:  # even a search goes on until it gains nothing
            return [each._replace(searches=False) for each in passes]
        if not self.in_optimize:
            return [
                each for each in passes if each.in_synth and (each.in_heats or not self.is_heat)
            ]
        return sorted(passes, key=lambda each: (not each.needs_dont_cares, not each.opens_optimize))


def warn_of_skips(reduction: Reduction, options: SynthOptions) -> None:
    """A pass that was asked for by name must not be left out in silence."""
    for label, why in reduction.skipped.items() if options.passes else ():
        warnings.warn(InputWarning(f"the pass '{label}' was skipped: {why}"), stacklevel=2)
