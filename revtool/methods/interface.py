"""What a method says of itself, and what it gives."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.equivalence.chain import CircuitChain
from revtool.embedding.line_limit import has_rows
from revtool.model.circuit import Circuit
from revtool.model.limits import WORD_BITS
from revtool.model.spec import Contract, Spec
from revtool.model.target import Target
from revtool.runtime.effort import EFFORTS, StepBudget


class Applicability(NamedTuple):
    """Whether a method applies. A reason reads on from the method's name."""

    is_able: bool  # It gives a circuit if it is asked for by name.
    is_likely: bool  # It is worth running beside the other methods.
    reason: str = ""


YES = Applicability(True, True)


def cannot(reason: str) -> Applicability:
    return Applicability(False, False, reason)


def likely_if(condition: bool, otherwise: str) -> Applicability:
    return YES if condition else Applicability(True, False, otherwise)


class Found(NamedTuple):
    """A circuit, with what its method has proved of it."""

    circuit: Circuit
    chain: CircuitChain | None = None  # It may end at another circuit that does the same.
    is_optimal: bool = False  # on its lines


class Method(NamedTuple):
    """`run` takes a spec, a target, a step budget and a seed. It may use negative controls.

    A method fills exactly the target's lines, and meets only targets that `Target.for_search`
    gives. A direct method instead takes any target as it is, with its lines as a limit.
    """

    name: str  # Methods that do one thing under different contracts share it.
    summary: str  # for `--help`
    run: Callable[[Spec, Target, StepBudget, int], Iterable[Circuit | Found]]
    applies: Callable[[Spec, Target], Applicability] = lambda spec, target: YES
    contract: Contract = EMBED
    is_direct: bool = False
    needs_rows: bool = True  # The function must have a table, and its lines must fit a word.
    needs_passes: bool = True  # If not, they run on its circuits only where the user names them.
    only_fewest_lines: bool = False
    computes_aside: bool = False  # It gains from a constant line for each output.
    is_scalable: bool = False  # Its time follows its share of the steps, so it can be screened.
    steps: Callable[[StepBudget], int] | None = None  # the most that it takes, in its own unit
    efforts: range = EFFORTS  # those at which it runs beside other methods
    # A cost that it stays above whatever the function, so that a cheaper circuit rules it out.
    floor: Callable[[Target], int] | None = None
    # For a method that bounds the others. It is given the gates of their best circuit, and gives
    # one with fewer gates if it finds one, and whether it has proved that none has fewer still.
    improve: Callable[[Spec, Target, StepBudget, int], tuple[Circuit | None, bool]] | None = None

    def answer(self, spec: Spec, target: Target) -> Applicability:
        if self.needs_rows and not (has_rows(spec.function.unpinned) and target.lines <= WORD_BITS):
            return cannot("needs a truth table, and the function is over the limit for one")
        return self.applies(spec, target)
