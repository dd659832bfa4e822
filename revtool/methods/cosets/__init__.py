"""A low quantum cost on four lines: the fewest large gates, and then the fewest CNOTs between them.

`paths.py` finds every sequence of the fewest large gates, with NOT and CNOT gates for free. Those
pass through a few hundred cosets. Within a coset, the circuit so far is one of 20,160 linear maps
away from the coset's least member. So a shortest-path search over pairs of a coset and a map finds
the fewest CNOTs. A last search, over the paths that tie in that, places the NOT gates.

The result is not proved best, since a further Toffoli gate could save more than five CNOTs.

Cost: about a second.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from revtool.embedding.words import Words
from revtool.methods.cosets.maps import CNOTS, LINES, controls_of, fitting, maps
from revtool.methods.cosets.paths import STATES, Move, cosets_after, layers, moves, unpacked
from revtool.methods.interface import Applicability, Method, cannot, likely_if
from revtool.methods.problem import problem_for
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import EFFORTS, StepBudget

_FAR = 200  # This is more CNOTs than any path has, and fits a byte.
_TIED_STATES = 3000  # Past this many, the search for NOT gates follows only one way back.

Node = tuple[int, int]  # a layer, and a coset's place in it
Way = tuple[int, tuple[Gate, ...]]  # a cost, and its gates
_NO_WAY: Way = 1 << 30, ()


class _Edge(NamedTuple):
    """A move takes the least member of one coset to an affine map of that of the next."""

    source: Node
    move: Move
    ends: Words  # what each of the maps that fit the move then becomes
    constant: int


class _Search:
    def __init__(self, images: Sequence[int], target: Target) -> None:
        self._target, self._layers = target, layers(images)
        self._edges: dict[Node, list[_Edge]] = {}
        self._known: dict[tuple[Node, int], list[Way]] = {}
        self._identity = int(maps().number(1 << np.arange(LINES)))
        first = np.full((len(maps().rows), 1), _FAR, np.uint8)
        first[self._identity] = 0
        self._cnots = [_with_cnots(first)]  # for each layer, by map and coset
        for layer in range(1, len(self._layers)):
            self._cnots.append(_with_cnots(self._entering(layer)))

    def _entering(self, layer: int) -> NDArray[np.uint8]:
        before, here = self._layers[layer - 1 : layer + 1]
        places = {coset: place for place, coset in enumerate(here.tolist())}
        cnots, choices = np.full((len(here), len(maps().rows)), _FAR, np.uint8), moves(4) + moves(2)
        earlier, reached = np.ascontiguousarray(self._cnots[-1].T), cosets_after(before, choices)
        for source, i in np.argwhere(np.isin(reached, here)).tolist():
            move, coset, flip = choices[i], int(reached[source, i]), choices[i].images
            constant, columns = _affine_map([flip[x] for x in unpacked(int(before[source]))], coset)
            ends, row = maps().after(fitting(move), columns), cnots[places[coset]]
            row[ends] = np.minimum(row[ends], earlier[source, fitting(move)])
            edge = _Edge((layer - 1, source), move, ends, constant)
            self._edges.setdefault((layer, places[coset]), []).append(edge)
        return np.ascontiguousarray(cnots.T)

    def goal(self, images: Sequence[int]) -> tuple[int, int]:
        """The map and the constant that make these images of the last coset's least member."""
        constant, columns = _affine_map(images, int(self._layers[-1][0]))
        return int(maps().after(np.array([self._identity]), columns)[0]), constant

    def cnots_for(self, images: Sequence[int]) -> int:
        return int(self._cnots[-1][self.goal(images)[0], 0])

    def way_to(self, images: Sequence[int]) -> Way:
        chosen, constant = self.goal(images)
        return self._ways((len(self._layers) - 1, 0), chosen)[constant]

    def _ways(self, node: Node, chosen: int) -> list[Way]:
        """For each constant, the cheapest among the circuits with the fewest CNOTs."""
        if (node, chosen) not in self._known:
            ways = [_NO_WAY] * STATES
            if (node[0], chosen) == (0, self._identity):
                ways[0] = 0, ()
            for steps in self._last_steps(node, chosen):
                for constant, way, gate in steps:
                    ways[constant] = min(ways[constant], self._longer(way, gate))
                if len(self._known) > _TIED_STATES:
                    break
            for gate in (Gate(1 << line) for line in range(LINES)):
                ways = [
                    min(x, self._longer(ways[i ^ gate.targets], gate)) for i, x in enumerate(ways)
                ]
            self._known[node, chosen] = ways
        return self._known[node, chosen]

    def _last_steps(self, node: Node, chosen: int) -> Iterator[list[tuple[int, Way, Gate]]]:
        """For each gate that can end such a circuit: a constant, the way before, and the gate."""
        cnots, images = self._cnots[node[0]][:, node[1]], maps().images
        for gate, before in zip(CNOTS, maps().after_cnot[:, chosen].tolist(), strict=True):
            if cnots[before] < cnots[chosen]:
                yield [(gate.image(i), x, gate) for i, x in enumerate(self._ways(node, before))]
        for source, move, ends, constant in self._edges.get(node, ()):
            for before in fitting(move)[ends == chosen].tolist():
                if self._cnots[source[0]][before, source[1]] == cnots[chosen]:
                    target, fired, added = images[
                        [move.word, min(move.fires), constant], before
                    ].tolist()
                    controls = int(controls_of(move)[before])
                    yield [
                        (
                            i ^ added,
                            x,
                            Gate(target, controls & (fired ^ i), controls & ~(fired ^ i)),
                        )
                        for i, x in enumerate(self._ways(source, before))
                    ]

    def _longer(self, way: Way, gate: Gate) -> Way:
        if gate.negative and self._target.library is Library.MCT:
            return _NO_WAY
        return way[0] + self._target.objective.weights(gate, LINES)[0], (*way[1], gate)


def _with_cnots(cnots: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """The fewest CNOTs to each map, from those to the maps at which a move enters the coset."""
    total = -1
    while total != (total := int(cnots.sum())):
        for neighbours in maps().after_cnot:
            np.minimum(cnots, cnots[neighbours] + 1, out=cnots)
    return cnots


def _affine_map(images: Sequence[int], coset: int) -> tuple[int, list[int]]:
    """The constant and the columns of the map from the coset's least member to these images."""
    least = unpacked(coset)
    return images[0], [images[least.index(1 << line)] ^ images[0] for line in range(LINES)]


def _run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
    problem = problem_for(spec, target)
    search, goals = _Search(problem.images.tolist(), target), problem.images_by_order
    fewest = min(map(search.cnots_for, goals.values()))
    for places, images in goals.items():
        if search.cnots_for(images) == fewest:
            yield problem.circuit(places, search.way_to(images)[1])


def _applies(spec: Spec, target: Target) -> Applicability:
    if target.lines != LINES or not problem_for(spec, target).is_complete:
        return cannot(f"needs a permutation of {LINES} lines")
    return likely_if(not target.objective.is_uniform, "saves large gates, but adds CNOTs")


COSETS = Method(
    "cosets",
    "The fewest large gates on four lines, and then the fewest CNOTs.",
    _run,
    _applies,
    efforts=EFFORTS[1:2],
)
