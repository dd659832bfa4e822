"""From a graph to circuits on the lines that are allowed."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from revtool.esop.network import terms_for
from revtool.methods.problem import Problem
from revtool.model.circuit import Circuit
from revtool.model.cover import Cube
from revtool.model.errors import FullError, LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate, Library
from revtool.model.pins import stored
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.network import pebbling, placing
from revtool.network.allocation import Frame, Negatives, Placement, Style
from revtool.network.collapsing import collapsed
from revtool.network.stages import Program, inlined, staged
from revtool.runtime.effort import Minimising

# Where gates are counted, one may have this many controls; more save next to nothing.
_CONTROLS = 64
_OVERHEAD = 30  # A placement takes as long as if the XAG had this many more nodes.
# Sums that are never written down spread over ever more lines. A placement is given up once it has
# this many times the gates of the plain translation.
_MOST_GROWTH = 4
_LEAVES = (4, 8, 12, 16)  # Cones of up to this many leaves are collapsed, the smaller first.
_COLLAPSED_NODES = 20_000
_CONES = 10  # Each cone is minimised with one such part of an ESOP's steps.
# A plan that recomputes more products than this gives a uselessly long circuit.
_MOST_TERMS = 500_000


class Fitted(NamedTuple):
    circuit: Circuit
    graph: Xag  # the one whose structure it has
    source: Xag  # the graph before its sums were inlined or its cones collapsed


class Fitter:
    """Without `minimising`, the steps for an ESOP, no cone is collapsed."""

    def __init__(
        self, problem: Problem, target: Target, seed: int, minimising: Minimising | None
    ) -> None:
        self._problem, self._target, self._minimising = problem, target, minimising
        self._draw = random.Random(seed)
        given = enumerate(problem.source.lines or ())
        constants = [(i, line.constant) for i, line in given if line.constant is not None]
        self._frame = Frame(problem.inputs, constants, problem.width, problem.pinned)
        self._style = style_for(target)

    @staticmethod
    def size(graph: Xag) -> int:
        return len(graph.nodes) + _OVERHEAD

    def in_place(self, graph: Xag, nodes: int) -> list[Fitted]:
        """In as many orders as `nodes` allows, since the order changes the CNOTs and the lines.

        The plain translation comes first, if it fits.
        """
        if not (tries := nodes // self.size(graph)):
            return []
        program = staged(graph, controls_for(self._target))
        found = self._placed(program, graph, self._style._replace(is_plain=True), 0)
        most_gates = _MOST_GROWTH * len(found[0].circuit.gates) if found else math.inf
        for _ in range(tries):
            for copies in (True, False)[self._target.objective.has_free_cnots :]:
                style, seed = self._style._replace(copies=copies), self._draw.getrandbits(31)
                found += (placed := self._placed(program, graph, style, seed, most_gates))
                if placed and tries == 1:  # a large graph is not worth placing again
                    break
        return found

    def _placed(
        self, program: Program, graph: Xag, style: Style, seed: int, most_gates: float = math.inf
    ) -> list[Fitted]:
        with suppress(FullError):
            placed = placing.place(program, self._frame, style, seed, most_gates)
            return [Fitted(self._circuit(placed), graph, graph)]
        return []

    def uncomputing(self, graph: Xag) -> list[Fitted]:
        """The graph as it is, or else with the smallest collapsed cones that fit."""
        if self._problem.width < graph.inputs + len(graph.outputs):
            return []
        plain = (inlined(staged(graph, 2, joins_sums)) for joins_sums in (True, False))
        pebbled = partial(self._pebbled, source=graph)
        found = list(filter(None, map(pebbled, plain)))
        programs = coarser(graph, self._problem, self._target, self._minimising)
        return found or list(islice(filter(None, map(pebbled, programs)), 1))

    def _pebbled(self, program: Program, source: Xag) -> Fitted | None:
        width = self._problem.width
        with suppress(FullError):
            placed = pebbling.place(program, short_plan(program, width), self._frame, self._style)
            is_full = any(len(gate.lines) == placed.width > 3 for gate in placed.gates)
            if is_full and self._target.library is Library.NCT:  # it needs a line to borrow
                placed = placed._replace(width=placed.width + 1)
            if placed.width <= width:
                return Fitted(self._circuit(placed), program.xag(), source)
        return None

    def enough_lines(self, graph: Xag) -> int:
        """A number on which `uncomputing` succeeds, and not far above the least such."""
        program, ports = inlined(staged(graph, 2)), graph.inputs + len(graph.outputs)
        low = max(self._problem.width, ports - 1)
        high = max(low + 1, ports + len(program.stages) + len(self._frame.constants))
        while high - low > max(1, (high - ports) // 16):
            try:
                short_plan(program, middle := (low + high) // 2)
                high = middle
            except FullError:
                low = middle
        return high

    def _circuit(self, placed: Placement) -> Circuit:
        gates = stored(placed.gates, placed.width)
        return self._problem.circuit(tuple(placed.ends), gates, placed.width)


def in_toffoli_gates(target: Target) -> Target:
    """Clifford+T gates are made later, from those of `nct`."""
    return (
        Target(Library.NCT, target.objective, target.lines) if target.library.is_small else target
    )


def style_for(target: Target) -> Style:
    if target.library is not Library.MPMCT:
        return Style(Negatives.NONE)
    weights = target.objective.weights
    is_dearer = weights(Gate(1, negative=0b110), 3)[0] > weights(Gate(1, positive=0b110), 3)[0]
    return Style(Negatives.NOT_ALL if is_dearer else Negatives.ALL)


def controls_for(target: Target) -> int:
    """The most controls of one gate.

    Unless gates are counted, a gate of three controls costs more than the two Toffoli gates that
    can replace it.
    """
    is_counted = target.objective.is_uniform and target.library is not Library.NCT
    return _CONTROLS if is_counted else 2


def coarser(
    graph: Xag, problem: Problem, target: Target, minimising: Minimising | None
) -> Iterator[Program]:
    """With ever larger cones collapsed."""
    if minimising and len(graph.nodes) <= _COLLAPSED_NODES:
        objective, steps = target.for_search.objective, minimising.shared_among(_CONES)

        def minimise(cone: Function) -> Sequence[Cube]:
            return terms_for(cone, problem.width, objective, 0, steps)

        is_known = not isinstance(problem.function.definition, Xag)
        for leaves in (*(each for each in _LEAVES if each < graph.inputs), graph.inputs):
            with suppress(LimitError):
                yield collapsed(graph, max(leaves, 2), minimise, is_known)


def short_plan(program: Program, width: int, seeds: Iterable[int] = ()) -> list[int]:
    steps = pebbling.plan(program, width, seeds)
    if program.products_in(steps) > _MOST_TERMS + len(program.stages):
        raise FullError
    return steps
