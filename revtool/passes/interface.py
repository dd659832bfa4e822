"""What a pass says of itself, and what the pipeline gives it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.target import CostModel, Target
from revtool.runtime.effort import StepBudget

# From a function on lines to a circuit on those lines.
Synthesizer = Callable[[Function], Circuit]

# From a few gates on so many lines to the best that it knows, if it knows any.
Solver = Callable[[tuple[Gate, ...], int, Target], Sequence[Gate] | None]

# The windows in which a pass found nothing to do. Knowing them saves time, and changes no result.
Clean = set[tuple[str, tuple[Gate, ...]]]


class Context(NamedTuple):
    """A pass takes what it needs from this, and hands on no more than that."""

    target: Target
    seed: int
    steps: StepBudget
    dont_cares: bool  # only the kept outputs matter, with the constants applied
    loose: int  # the constant lines whose values may be changed
    synthesizers: Sequence[Synthesizer]  # the quickest first
    solve: Solver
    clean: Clean
    objective: CostModel  # The results are judged by this; the target's may be only the nearest.


class Pass(NamedTuple):
    name: str
    label: str  # in reports
    summary: str  # for `--help`
    run: Callable[[Circuit, Context], Circuit]  # must stay within the library
    # Why the circuit is too large, if it is for more than its gates. A user may insist on a try.
    obstacle: Callable[[Circuit, bool], str] = lambda circuit, insists: ""
    searches: bool = False  # so it runs once, and the others until nothing changes
    needs_dont_cares: bool = False
    in_synth: bool = True  # false if the methods have done its work already
    in_screening: bool = True  # false if it can wait until the best of several circuits is known
    # `optimize` runs it first, since it is quick and removes obvious waste.
    opens_optimize: bool = False
