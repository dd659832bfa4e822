"""Oracles from graphs: which graphs are placed, in which ways, and the proof of the best."""

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import product

from revtool.analysis.equivalence.chain import GraphChain
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import oracle_frame
from revtool.lowering.library import price
from revtool.methods.interface import Found
from revtool.methods.multilevel import squeezing
from revtool.methods.multilevel.fitting import (
    Fitted,
    Fitter,
    coarser,
    controls_for,
    in_toffoli_gates,
    short_plan,
    style_for,
)
from revtool.methods.multilevel.graphs import rewritten_graphs, shallower
from revtool.methods.multilevel.squeezing import Unproved
from revtool.methods.problem import Problem, is_large_netlist, problem_for
from revtool.model.errors import FullError, LimitError, NoOracleError
from revtool.model.pins import stored
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.model.xag import Xag
from revtool.network import pebbling
from revtool.network.allocation import Frame, Placement
from revtool.network.oracles import mirrored, products, with_sinks
from revtool.network.stages import SHORT_SUMS, Program, inlined, staged
from revtool.network.starts import monomials
from revtool.runtime.effort import StepBudget

# Where lines matter more than CNOTs, a sum of up to this many operands gets no line.
_LONG_SUMS = 64
_OVERHEAD = 20  # A try at evicting takes as long as if it had this many more stages and lines.
_SMALL_GRAPH = 5000  # An XAG of up to this many nodes is placed in every way.
_BEHIND = 4  # An XAG that needs this many times the fewest gates of any is not placed.
_REPEATS = 2.5  # If recomputing multiplies the gates by more than this, collapsed cones are tried.


def run(spec: Spec, request: Target, budget: StepBudget, seed: int) -> Iterator[Found]:
    """The cheapest that is found. Raises LimitError if none fits."""
    problem = problem_for(spec, request)
    function, target = problem.function, in_toffoli_gates(request)
    chains = rewritten_graphs(function, target, budget, seed)
    graphs = list(chains)
    if (
        has_rows(function)
        and len(function.outputs) << len(function.inputs) <= monomials.MOST_ENTRIES
    ):
        graphs += monomials.split_graphs(function.table)
    placer, priced = _Placer(problem, target, budget, seed), cache(partial(price, target=request))
    ranked = sorted(graphs, key=placer.fewest_gates)
    likely = dict.fromkeys([ranked[0], graphs[0], min(graphs, key=lambda graph: graph.ands)])
    found = [each for graph in likely for each in placer.placements(graph)]
    least = placer.fewest_gates(ranked[0])
    for graph in (
        each for each in ranked if each not in likely and len(each.nodes) <= _SMALL_GRAPH
    ):
        if placer.fewest_gates(graph) < min(placer.fewest_placed, _BEHIND * least + 1):
            found += placer.placements(graph)
    starts = {graph: chains.get(graph, GraphChain(graph)) for graph in graphs}
    repeats_often = placer.fewest_placed > _REPEATS * least
    oracles = list(placer.squeezed([starts[graph] for graph in likely], least))
    only_borrows = not found and bool(oracles) and all(each.stand_in for each in oracles)
    # Collapsing is slow, and gains little on a graph that is too deep even to borrow lines for.
    if repeats_often and (budget.is_alone or only_borrows):
        found += placer.collapsed(graphs[0])
    if found:
        balanced = shallower(starts[min(found, key=lambda each: priced(each.circuit)).source])
        found += (each for graph in balanced for each in placer.placements(graph))
        starts |= balanced
    oracles = [*(Unproved(x.circuit, starts[x.source], x.graph) for x in found), *oracles]
    if not oracles:
        raise NoOracleError(request.lines, placer.enough_lines(ranked[0]))
    if not (chain := min(oracles, key=lambda each: priced(each.circuit)).proved()):
        raise LimitError("the oracle could not be proved against its graph; give more lines")
    yield Found(chain.circuit, chain)


class _Placer:
    def __init__(self, problem: Problem, target: Target, steps: StepBudget, seed: int) -> None:
        self._problem, self._target, self._steps = problem, target, steps
        self._seed, self._draw = seed, random.Random(seed)
        self._empty, inputs = oracle_frame(problem.function), len(problem.function.inputs)
        self._outputs = range(inputs, len(self._empty.lines))
        self._frame = Frame(range(inputs), (), problem.width, None, len(self._outputs))
        self._style = style_for(target)
        self._fewest: dict[Xag, int] = {}
        self.fewest_placed = math.inf  # gates for products, in any placement so far

    def fewest_gates(self, graph: Xag) -> int:
        if graph not in self._fewest:
            self._fewest[graph] = products(with_sinks(staged(graph, 2), self._outputs))
        return self._fewest[graph]

    def placements(self, graph: Xag) -> Iterator[Fitted]:
        target, is_small = self._target, len(graph.nodes) <= _SMALL_GRAPH
        program = with_sinks(staged(graph, controls_for(target)), self._outputs)
        tries = max(1, self._steps.rewriting.placed_nodes // (4 * Fitter.size(graph)))
        for _, copies in product(
            range(tries), (False, True)[: 2 - target.objective.has_free_cnots]
        ):
            with suppress(FullError):
                style, seed = self._style._replace(copies=copies), self._draw.getrandbits(31)
                yield self._fitted(mirrored(program, self._frame, style, seed), graph)
        # Only on a line of its own can a product be measured away, or made again.
        ways = list(product((True, False), (SHORT_SUMS, _LONG_SUMS))) if is_small else []
        for joins_sums, longest in ways or [(True, SHORT_SUMS)]:
            yield from self._pebbled(inlined(staged(graph, 2, joins_sums), longest), graph, 0)

    def squeezed(self, starts: Sequence[GraphChain], least: int) -> Iterator[Unproved]:
        """For when the placements so far take more than the `least` gates of the first graph."""
        if self.fewest_placed <= least:
            return
        small = [start for start in starts if len(start.graph.nodes) <= _SMALL_GRAPH]
        for start in small:
            yield from squeezing.overwriting(
                start, lambda x: (y.circuit for y in self.placements(x))
            )
        # Any other function has a table, from which `lookup` or an ESOP does better.
        may_borrow = self._steps.is_alone or is_large_netlist(self._problem.function)
        if may_borrow and starts[0] in small and self.fewest_placed > _REPEATS * least:
            yield from squeezing.on_borrowed_lines(starts[0], self._empty, self._problem.width)

    def collapsed(self, graph: Xag) -> Iterator[Fitted]:
        """Their large gates cost about half as much if a line is left over."""
        target, fitted = self._target, 0
        for program in coarser(graph, self._problem, target, self._steps.least.minimising):
            spares = range(1 + target.library.is_small)
            found = [
                x._replace(graph=program.xag())
                for spare in spares
                for x in self._pebbled(program, graph, spare)
            ]
            yield from found
            if (fitted := fitted + bool(found)) == 2:
                return

    def enough_lines(self, graph: Xag) -> int:
        """A number on which `placements` succeeds, though fewer may do."""
        program = with_sinks(inlined(staged(graph, 2)), self._outputs)
        work = self._problem.width - self._outputs.stop
        while True:
            with suppress(FullError):
                self._plan(program, work := 1 + 5 * work // 4)
                return self._outputs.stop + work

    def _pebbled(self, program: Program, graph: Xag, spare: int) -> Iterator[Fitted]:
        program = with_sinks(program, self._outputs)
        with suppress(FullError):
            steps = self._plan(program, self._problem.width - self._outputs.stop - spare)
            yield self._fitted(pebbling.place(program, steps, self._frame, self._style), graph)

    def _plan(self, program: Program, work: int) -> list[int]:
        visits = (len(program.stages) + _OVERHEAD) * (work + _OVERHEAD)
        tries, first = self._steps.rewriting.evicting // visits, self._seed << 32
        return short_plan(program, program.inputs + work, range(first, first + tries))

    def _fitted(self, placed: Placement, graph: Xag) -> Fitted:
        count = sum(len(gate.lines) > 2 for gate in placed.gates)
        self.fewest_placed = min(self.fewest_placed, count)
        frame = self._empty.with_work_lines(placed.width - self._outputs.stop)
        return Fitted(frame.with_gates(stored(placed.gates, placed.width)), graph, graph)
