"""CNOTs among the inputs after which a function has fewer cubes, at any width.

A sum of k inputs inside a product takes up to 2^(k-1) cubes, and one literal once CNOTs have put it
on a line. As in the linear sifting of decision diagrams, each CNOT is tried on a diagram. One that
does not enlarge it is kept if it lowers the number of cubes, or else of nodes.

Cost: inputs^2 substitutions for each sweep, within the steps allowed. A step is one node,
or one literal of the cubes.
"""

from contextlib import suppress
from functools import lru_cache, partial
from itertools import permutations

from revtool.analysis.equivalence import diagrams
from revtool.analysis.equivalence.diagrams import Diagram, Space
from revtool.esop.start import Expansions, smallest_first
from revtool.esop.terms import as_cover
from revtool.model.cover import Cover
from revtool.model.gate import Gate
from revtool.runtime import progress

_MOST_INPUTS = 200  # with more, no effort pays for one sweep
_PROBE = 6  # With no gain after so many tries for each input, the function has no such sums.
_EXPANDING = 40  # steps that one new node of an expansion takes


@lru_cache(maxsize=4)  # each width and library starts from the same
def simplified(cover: Cover, steps: int, gain: float) -> tuple[list[Gate], Cover] | None:
    """The CNOTs and the function after them, if it has `gain` times fewer cubes.

    Don't-cares become 0.
    """
    if cover.inputs > _MOST_INPUTS or len(cover.cubes) * cover.inputs > steps:
        return None
    task, orders = partial(_descend, cover, steps, gain), smallest_first(cover)[:1]
    return next(diagrams.attempts(task, orders, diagrams.FEW_NODES), None)


def _descend(
    cover: Cover, steps: int, gain: float, space: Space
) -> tuple[list[Gate], Cover] | None:
    on, expansions, gates = space.of(cover)[0], Expansions(space), list[Gate]()
    # Neighbours in the order come first, since the operands of a sum tend to be close there.
    levels = sorted(permutations(range(cover.inputs), 2), key=lambda pair: abs(pair[0] - pair[1]))
    nodes = _nodes(on)
    if nodes * cover.inputs * _EXPANDING > steps:
        return None
    first = size = expansions.size(on)
    spent = turn = 0
    with suppress(diagrams.TooLargeError):
        while turn < len(levels) and spent + _EXPANDING * len(expansions.sizes) < steps:
            if not gates and turn == _PROBE * cover.inputs:
                break
            progress.report("mixing inputs", spent, steps)
            control, target = (space.order[level] for level in levels[turn])
            new, spent, turn = space.after_cnot(on, control, target), spent + nodes, turn + 1
            space.check()
            if (count := _nodes(new)) <= nodes and (expansions.size(new), count) < (size, nodes):
                on, nodes, size, turn = new, count, expansions.size(new), 0
                gates.append(Gate(1 << target, 1 << control))
    if not gates or (size + len(gates)) * gain > first:
        return None
    return gates, as_cover(expansions.terms(on), cover.inputs, cover.outputs)


def _nodes(roots: list[Diagram]) -> int:
    return sum(root.node_count() for root in roots)
