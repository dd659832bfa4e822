"""What must be computed: a function, under a contract."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.target import Target
from revtool.model.verdict import Verdict


class Contract:
    """What a circuit owes its user. It knows the lines that this takes, and how to check it."""

    name: str  # as `contract=` takes it; the command line has `--NAME`
    summary: str  # for `--help`

    has_dont_cares = False  # Lines may end as garbage, and constants may take either value.
    needs_permutation = False
    # A circuit's own marks can state this contract, so the proof of any result covers it.
    is_marked = False

    def fewest_lines(self, function: Function, embedded: int | None) -> int | None:
        """`embedded` is the fewest lines of any embedding, or None if that is not known."""
        return embedded

    def verify(self, circuit: Circuit, reference: Circuit | Function, any_order: bool) -> Verdict:
        raise NotImplementedError

    def transforms(self, function: Function, target: Target) -> Iterable["Transformed"]:
        """The ways to meet this contract through others, for which there are methods."""
        return ()


@dataclass(frozen=True, eq=False)  # A table is slow to compare, so a spec equals only itself.
class Spec:
    function: Function
    contract: Contract
    inverse: Function | None = None  # as the user gave it
    # For a small permutation within the function: from that, its controls and the most lines.
    solver: Callable[[Function, int, int], Circuit] | None = None
    any_order: bool = False  # The outputs may end on each other's lines.


class Transformed(NamedTuple):
    """Easier specs, and the way from their circuits to one for the spec that they came from."""

    name: str  # for `--explain`
    specs: tuple[Spec, ...]
    target: Target
    restore: Callable[..., Circuit] | None = None  # None if the one circuit serves as it is
    is_fallback: bool = False  # It is slow, so it is for when the spec itself has given no circuit.
    # If a proof of the parts is one of the whole: the link that is missing from that, or "".
    gap: str | None = None
