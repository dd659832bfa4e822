"""Find an order of a circuit's outputs under which it is right.

Patterns show which lines could carry each column, and a bipartite matching picks one line for
each. A counterexample to that order rules out at least one of its pairs, so the search ends.
Cost: a full comparison for each order tried, which is one unless outputs differ only rarely.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice

from revtool.analysis.equivalence.comparing import compare
from revtool.analysis.matching.wiring import Ports, Wiring
from revtool.analysis.simulation.patterns import Batch, evaluate, single
from revtool.model.verdict import Verdict
from revtool.runtime import late


def reordered(wires: Wiring, batches: Sequence[Batch], tries: int | None = None) -> Verdict | None:
    """The verdict on an order that shows no difference, with that order as `found_on`."""
    if isinstance(wires.theirs, Ports) and wires.theirs.lost:
        return None  # the circuit has an output too many, in any order
    fitting = [set(wires.ours.outputs)] * len(wires.ours.outputs)
    for _ in islice(count(), tries):
        for batch in batches:
            fitting = [old & new for old, new in zip(fitting, _fitting(wires, batch), strict=True)]
        if not (lines := _matching(fitting, wires.ours.outputs)):
            break
        verdict = compare(replace(wires, ours=replace(wires.ours, outputs=lines)))
        if not verdict.counterexample:
            return replace(verdict, found_on=lines)
        batches = [single(verdict.counterexample.input)]
    return None


def _fitting(wires: Wiring, batch: Batch) -> list[set[int]]:
    """For each column, the lines that agree with it wherever it matters."""
    actual, expected, care = evaluate(wires, batch)
    lines: dict[int, defaultdict[int, set[int]]] = {known: defaultdict(set) for known in care}
    for known, by_value in lines.items():
        for line, signal in zip(wires.ours.outputs, actual, strict=True):
            if not (known and wires.ours.discarded >> line & 1):
                by_value[signal & known].add(line)
    return [lines[known][signal & known] for signal, known in zip(expected, care, strict=True)]


def _matching(fitting: Sequence[set[int]], lines: Sequence[int]) -> tuple[int, ...]:
    """A different line for each column, or nothing if there is no such choice."""
    if not all(fitting):
        return ()
    pairs = [(column, line) for column, each in enumerate(fitting) for line in sorted(each)]
    rows, columns = map(list, zip(*pairs, strict=True))
    shape = len(fitting), max(lines) + 1
    graph = late.sparse.csr_array(([1] * len(pairs), (rows, columns)), shape=shape)
    chosen = late.csgraph.maximum_bipartite_matching(graph, perm_type="column").tolist()
    return () if -1 in chosen else tuple(chosen)
