"""The part that each Toffoli gate plays, which decides the T gates that it takes.

Every condition is read from the traced values, so none rests on how the circuit was made.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from revtool.lowering.tracing import Trace
from revtool.model.xag import TRUE

# Each turned line doubles the states in a sparse simulation, by which users check the result.
_MOST_TURNED = 12


class Roles(NamedTuple):
    """By the gates' places in the circuit."""

    erasing: dict[int, int]  # those that a measurement replaces, and the last of their run
    held: set[int]  # unpaired, with the product alone on the target just before or after
    loose: set[int]  # the other unpaired ones
    follows: dict[int, int]  # those whose target is still turned, and since which gate
    openers: dict[int, int]  # for each of those gates, the first gate since its target was turned

    def since(self, at: int) -> int:
        return self.openers.get(at, at)


def roles_of(traces: Sequence[Trace], measure: bool, stays_until_read: bool = False) -> Roles:
    """With `stays_until_read`, a turned line stays so until a gate reads it."""
    erasing = _erasing(traces) if measure else {}
    alike: defaultdict[frozenset[int], list[int]] = defaultdict(list)
    for at, trace in enumerate(traces):
        if trace.is_toffoli and at not in erasing:
            alike[product_of(trace)].append(at)
    held, loose = set[int](), set[int]()
    for places in (each for each in alike.values() if len(each) % 2):
        if plain := [at for at in places if min(traces[at].before, traces[at].after) <= TRUE]:
            held.add(plain[0])
        else:
            loose.add(places[-1])
    follows, openers = _following(traces, erasing, held, stays_until_read), dict[int, int]()
    for at, earlier in sorted(follows.items()):
        openers[at] = openers.get(earlier, earlier)
    return Roles(erasing, held, loose, follows, openers)


def product_of(trace: Trace) -> frozenset[int]:
    """Equal for two gates that need T gates on the same three values of their controls."""
    return frozenset(value >> 1 for value in trace.factors)


def _erasing(traces: Sequence[Trace]) -> dict[int, int]:
    """A run starts with a Toffoli gate and leaves its line constant, and nothing reads within."""
    runs: dict[int, list[int]] = {}
    found: dict[int, int] = {}
    for at, trace in enumerate(traces):
        for line in trace.controls:
            runs.pop(line, None)
        if trace.is_toffoli or trace.target in runs:
            runs.setdefault(trace.target, []).append(at)
            if trace.after <= TRUE:
                found |= dict.fromkeys(runs.pop(trace.target), at)
    return found


def _following(
    traces: Sequence[Trace], erasing: dict[int, int], held: set[int], stays_until_read: bool
) -> dict[int, int]:
    """A line stays turned for a gate that comes next, or that has a control in common.

    With `stays_until_read`, it stays turned for any later gate onto it.
    """
    latest: dict[int, int] = {}  # by line, until it is read
    later: dict[int, int] = {}
    previous = -1
    for at, trace in enumerate(traces):
        for line in [*trace.controls, *[trace.target] * (at in erasing)]:
            latest.pop(line, None)
        if not trace.is_toffoli or at in erasing:
            continue
        earlier, opens = latest.pop(trace.target, None), trace.before <= TRUE
        is_near = stays_until_read or (
            earlier is not None and product_of(trace) & product_of(traces[earlier])
        )
        if earlier is not None and (is_near or earlier == previous) and (opens or at not in held):
            later[earlier] = at
        if not (opens and at in held):
            latest[trace.target] = at
        previous = at
    follows: dict[int, int] = {}
    turned: set[int] = set()
    for at in sorted({*later, *later.values()}):
        turned.discard(at)
        if at in later and len(turned) < _MOST_TURNED - 1:
            turned.add(later[at])
            follows[later[at]] = at
    return follows
