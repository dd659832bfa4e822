"""Apply local rewrites along a circuit of any length, in linear time.

A window slides along the gates. It steps back after a change, because one rewrite can enable
another just before it, and moves on when it is clean. Windows overlap by a third, so at the end
no rewrite is left among gates that lie within a third of a window of each other.

A pass runs again whenever the circuit has changed anywhere, and a longer circuit takes more such
rounds. So clean windows are remembered, and each window starts at a landmark among the gates rather
than at a count: soon after a change, the windows are those of the sweep before.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from revtool.model.gate import Gate
from revtool.model.target import CostModel
from revtool.passes.graph import Dependencies, Rewrite
from revtool.passes.interface import Clean
from revtool.runtime import progress

# Must return the same gates or cheaper ones, or the window would never move on.
Improver = Callable[[Dependencies], list[Gate]]


def rewrite_all(
    gates: Sequence[Gate], improve: Improver, size: int, activity: str, clean: Clean | None
) -> list[Gate]:
    overlap, clean = size // 3, set() if clean is None else clean
    done: list[Gate] = []
    pending = list(reversed(gates))
    while pending:
        progress.report(activity, len(done), len(done) + len(pending))
        window = _take(pending, size)
        key = activity, tuple(window)
        rewritten = window if key in clean else improve(Dependencies(window))
        if rewritten != window:
            pending += reversed(rewritten)
            if rewritten[:overlap] != window[:overlap]:
                pending += _take(done, overlap)
        else:
            clean.add(key)
            step = _landmark(window, overlap, size - overlap) if pending else size
            done += window[:step]
            pending += reversed(window[step:])
    return done


def apply_best(
    dependencies: Dependencies, rewrites: Iterable[Rewrite], lines: int, objective: CostModel
) -> list[Gate]:
    """Apply those of the rewrites that improve the circuit, the best first."""
    weights = cache(partial(objective.weights, lines=lines))  # Rewrites overlap, and share gates.
    scored = []
    for rewrite in rewrites:
        old = [weights(dependencies.gates[node]) for node in rewrite.group]
        new = [weights(gate) for gate in rewrite.replacement]
        change = tuple(sum(x[i] for x in new) - sum(x[i] for x in old) for i in (0, 1))
        if change < (0, 0):
            scored.append((change, rewrite))
    return dependencies.apply(rewrite for _, rewrite in sorted(scored))


def _take(stack: list[Gate], count: int) -> list[Gate]:
    """Pop up to `count` gates, the topmost first."""
    taken = stack[-count:]
    del stack[-count:]
    return taken[::-1]


def _landmark(window: Sequence[Gate], first: int, last: int) -> int:
    """A place that the gates themselves pick, so that windows which overlap tend to agree on it."""

    def scrambled(place: int) -> int:
        targets, positive, negative = window[place][:3]
        return (48271 * targets + 69621 * positive + 16807 * negative) % 65521

    return min(range(first, last + 1), key=scrambled)
