"""The result of a comparison, and the report on a synthesized circuit."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Counterexample:
    """An input on which the two differ. Values run left to right.

    A `-` is a bit that the reference leaves free, or that one side discards.
    """

    input_names: tuple[str, ...]
    input: str
    output_names: tuple[str, ...]
    expected: str
    actual: str


@dataclass(frozen=True)
class Verdict:
    """The result of a comparison. It is true only if the two are proved equivalent."""

    comparison: str  # what was compared with what
    patterns: int = field(repr=False)  # up to 2^32768, which is too long for Python to print
    exhaustive: bool
    counterexample: Counterexample | None
    only_kept_outputs: bool = False  # two circuits were not found equal as permutations
    found_on: tuple[int, ...] = ()  # the outputs' lines, if they are all there but out of order
    vacuous: bool = False  # the reference asked for nothing
    would_match: tuple[tuple[str, ...], ...] = ()  # each a set of changes that ends the difference
    missing_link: str = ""  # the step that could only be tested, in a result of revtool's own

    @property
    def proved(self) -> bool:
        return self.exhaustive and self.counterexample is None

    def __bool__(self) -> bool:
        return self.proved


def weaker(first: Verdict, second: Verdict | None) -> Verdict:
    """Of two checks that found no difference, the one that was only tested, or else the first."""
    return second if first.proved and second is not None and not second.proved else first


@dataclass(frozen=True)
class Report:
    """How a circuit came about."""

    method: str | None  # None for a circuit that was only optimized
    verdict: Verdict
    is_optimal: bool  # It is proved that no circuit on as many lines is better.
    keeps_peres: bool = field(default=False, repr=False)  # `mct+p` was asked for by name.
