"""Which passes run on a circuit, and within which limits."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Self

from revtool.analysis.equivalence.final import check_rewritten
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.lowering import library as lowering
from revtool.methods.exact.groups import solve_group
from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.errors import InputWarning
from revtool.model.options import AUTO, SynthOptions
from revtool.model.pins import MASKED_LINES
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.passes.interface import Context, Pass, Synthesizer
from revtool.passes.reduce import Reduction, reduce
from revtool.passes.registry import PASSES
from revtool.passes.reordering import in_any_order
from revtool.pipeline.named import passes_for
from revtool.runtime.effort import StepBudget, step_budget
from revtool.runtime.parallel import in_parallel

_SHORT = 40  # A longer circuit still gains from every further step of annealing.


@dataclass(frozen=True)
class Reducer:
    options: SynthOptions  # for the passes, the effort and the seed
    target: Target
    share: float = 1  # of the effort's steps
    synthesizers: Sequence[Synthesizer] = ()
    dont_cares: bool = False
    given_lines: int | None = None  # The constants of any later lines are the passes' to choose.
    in_optimize: bool = False
    elsewhere: int = 0  # gates in the other pieces of the circuit, which count towards a limit
    is_screening: bool = False

    @cached_property
    def steps(self) -> StepBudget:
        return step_budget(self.options.effort, self.share)

    @property
    def takes_steps(self) -> bool:
        """Whether the effort can change what the passes do."""
        is_named = self.options.passes is not None
        return not is_named or any(
            x.searches or x.needs_dont_cares for x in passes_for(self.options)
        )

    def at_effort(self, effort: int) -> Self:
        return replace(self, options=replace(self.options, effort=effort))

    def shared_among(self, parts: float) -> Self:
        return replace(self, share=self.share / parts)

    def towards(self, spec: Spec, target: Target) -> Self:
        """For circuits that are synthesized for this spec."""
        is_free, given = spec.contract.has_dont_cares, len(spec.function.inputs)
        return replace(self, target=target, dont_cares=is_free, given_lines=given)

    def run(self, circuit: Circuit) -> Reduction:
        return self._reduce(circuit, self._passes())

    def only(self, one: Pass, circuit: Circuit) -> Reduction:
        """Run just this pass, within its usual limit on the gates."""
        return self._reduce(circuit, [one] * self.options.optimize)

    def with_own_gates(self, circuit: Circuit) -> Circuit:
        """With the V or Peres gates of the target's library."""
        seed = self.options.seed
        return lowering.with_own_gates(circuit, self.target, self.steps, seed, self.dont_cares)

    def reorder(self, earlier: Reduction) -> Reduction:
        """With the outputs on whichever lines save gates."""
        if not self.target.library.has_own_gates:
            return in_any_order(earlier, self.target, self.steps, self.options.seed)
        plain = earlier.then_lowered(without_v_gates(earlier.circuit))
        moved = in_any_order(plain, self.target, self.steps, self.options.seed)
        if moved.circuit.lines == plain.circuit.lines:
            return earlier
        later = moved.then_lowered(self.with_own_gates(moved.circuit))
        check_rewritten(later.circuit, moved.circuit, self.dont_cares)
        return min(earlier, later, key=lambda each: self.target.objective.rank(each.circuit))

    def best_of(self, circuits: Sequence[Circuit]) -> tuple[int, Reduction]:
        """Which circuit ends best. Half the steps go to them all, and half to the one that leads.

        Only the leader gets the passes that are slow for what they add to a search.
        """
        is_halved = len(circuits) > 1 and self.options.passes is None
        first = replace(self.shared_among(len(circuits) * (1 + is_halved)), is_screening=is_halved)
        are_built_in = all(x.name in PASSES for x in self._passes())
        # A user's own pass may not be safe in threads.
        done = (
            in_parallel("reducing", first.run, circuits)
            if are_built_in
            else [*map(first.run, circuits)]
        )
        leader = min(range(len(done)), key=lambda i: self.target.objective.rank(done[i].circuit))
        best = done[leader]
        return leader, best.then(self.shared_among(2).run(best.circuit)) if is_halved else best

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
        if self.options.passes is not None:
            return each.obstacle(circuit, True)
        gates = min(len(given.gates), len(circuit.gates)) + self.elsewhere
        most = self.steps.most_gates.get(each.name, gates)
        if not (self.in_optimize or each.in_screening or self.options.method != AUTO):
            most = min(most, self.steps.polished_gates)
        return f"over {most:,} gates" if gates > most else each.obstacle(circuit, False)

    def _reduce(self, given: Circuit, passes: Sequence[Pass]) -> Reduction:
        options = self.options
        is_fixed = self.given_lines is None or not self.dont_cares
        loose = 0 if is_fixed else given.constants & ~ones(self.given_lines or 0)
        context = Context(
            self.target.for_search,
            options.seed,
            self._steps_for(given),
            self.dont_cares,
            loose,
            self.synthesizers,
            solve_group,
            clean=set(),
            objective=self.target.objective,
        )
        return reduce(given, passes, context, partial(self._obstacle, given), self.target)

    def _steps_for(self, circuit: Circuit) -> StepBudget:
        steps, options = self.steps, self.options
        is_auto = options.method == AUTO and options.passes is None and not self.in_optimize
        if is_auto or self.is_screening:  # Annealing adds gates onto garbage too.
            steps = steps._replace(garbage_tail=0)
        if is_auto and self.target.objective.is_uniform and len(circuit.gates) <= _SHORT:
            steps = steps._replace(annealing=steps.annealing.shared_among(steps.after_methods))
        return steps

    def _passes(self) -> list[Pass]:
        options = self.options
        passes = passes_for(options) if options.optimize else []
        passes = [each for each in passes if self.dont_cares or not each.needs_dont_cares]
        if options.passes is not None:  # even a search goes on until it gains nothing
            return [each._replace(searches=False) for each in passes]
        if not self.in_optimize and self.target.objective.has_free_cnots:
            return []  # The passes mostly save small gates, which this objective does not count.
        if not self.in_optimize:
            return [
                each
                for each in passes
                if each.in_synth and (each.in_screening or not self.is_screening)
            ]
        return sorted(passes, key=lambda each: (not each.needs_dont_cares, not each.opens_optimize))


def warn_of_skips(reduction: Reduction, options: SynthOptions) -> None:
    """A pass that was asked for by name must not be left out in silence."""
    for label, why in reduction.skipped.items() if options.passes else ():
        warnings.warn(InputWarning(f"the pass '{label}' was skipped: {why}"), stacklevel=2)
