"""The user's options, and the part of their effort that one piece of the job may take."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeVar

from revtool.methods.multilevel.oracles import Offer
from revtool.model.options import SynthOptions
from revtool.model.target import Target
from revtool.pipeline.targets import target_for
from revtool.runtime.effort import StepBudget, step_budget

R = TypeVar("R")


@dataclass(frozen=True)
class Work:
    options: SynthOptions
    share: float = 1
    done: dict[Hashable, Any] = field(default_factory=dict, compare=False)  # by all of the pieces

    def once(self, key: Hashable, task: Callable[[], R]) -> R:
        """The task's result, which an earlier piece of the job may have found under this key."""
        if key not in self.done:
            self.done[key] = task()
        result: R = self.done[key]
        return result

    @cached_property
    def steps(self) -> StepBudget:
        return step_budget(self.options.effort, self.share)

    @property
    def trial(self) -> Self:
        """The same work at the least effort."""
        return self.with_options(effort=0)

    @property
    def levels(self) -> list[Self]:
        """The same work at each effort up to this one. Doing all makes more effort never worse."""
        return [self.with_options(effort=effort) for effort in range(self.options.effort + 1)]

    def with_options(self, **changes: Any) -> Self:
        return replace(self, options=replace(self.options, **changes))

    def towards(self, target: Target) -> Self:
        return self.with_options(
            library=target.library, objective=target.objective.name, measure=False
        )

    def offer(self, is_alone: bool) -> Offer:
        given = self.options
        return Offer(
            target_for(given), given.seed, self.steps, self.trial.steps, is_alone, given.bsssn
        )

    def shared_among(self, parts: float) -> Self:
        return replace(self, share=self.share / parts)
