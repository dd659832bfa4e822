"""What a method says of itself, and what the pipeline offers it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.options import BsssnChoices
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget


class Offer(NamedTuple):
    """A method takes its own settings from this, and hands on no more than those."""

    target: Target
    seed: int
    steps: StepBudget
    trial_steps: StepBudget  # the fewest, for telling which of its ideas is worth the steps
    is_alone: bool  # it was asked for by name, so it must give a circuit
    bsssn: BsssnChoices


class Method(NamedTuple):
    name: str
    summary: str  # for `--help`
    run: Callable[[Problem, Offer], Iterable[Circuit]]  # negative controls are always allowed
    suits: Callable[[Problem], bool]  # whether `auto` runs it
    needs_rows: bool = True  # so the function must have a table, and its lines fit a word
    only_fewest_lines: bool = False
    computes_aside: bool = False  # it gains from a constant line for each output
    searches: bool = False  # its time follows its share of the steps, so it can run a short heat
    any_library: bool = False  # its circuits are the same for each
    # For a method whose cost hardly depends on the function or the passes: one that it stays above.
    floor: Callable[[Problem], int] | None = None
