"""First graphs for a function. No one way suits all functions, so there are several."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from revtool.analysis.equivalence import diagrams
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.analysis.simulation import graphs
from revtool.embedding.line_limit import has_rows
from revtool.esop.network import terms_for
from revtool.esop.terms import as_cover
from revtool.gf2.inversion import tower_for
from revtool.model import limits
from revtool.model.cover import Cover
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.model.xag import Xag
from revtool.network.starts import counting, davio, factoring, paths, shannon, two_level
from revtool.runtime.effort import Minimising

# The same at every effort, so that each effort starts from the same graphs.
_WALKING = Minimising(share=1, steps=10**8, steps_per_term=100_000, walks=1)
_SIFTING = 20_000_000  # nodes swapped, which takes about two seconds

_FACTORED_LITERALS = 150_000
_ESOP_INPUTS = 12  # past this an ESOP is slow to find, and a diagram serves as well
_TABLED_BITS = 1 << 25  # rows times outputs
# A netlist of more inputs is tabulated only if its BDD is small, since it has a structure already.
_TABLED_INPUTS = 16
_SMALL_DIAGRAM = 4000  # nodes; a graph from a larger BDD must be smaller than the netlist
# Path conditions are followed through this many nodes, which takes about a second. They give a
# graph of their own only if that has at most this part of the multiplexers' ANDs.
_PATH_STEPS, _PATH_GAIN = 200_000, 0.85
# A Davio expansion may have this many times the BDD's nodes, to allow for its XORs.
_DAVIO_GROWTH = 12


def first_graphs(function: Function) -> list[Xag]:
    if not (found := list(dict.fromkeys(_graphs(function)))):
        found = [graphs.of_function(function)]
    return found


def _graphs(function: Function) -> Iterator[Xag]:
    definition, inputs, outputs = function.definition, len(function.inputs), len(function.outputs)
    has_table = has_rows(function) and inputs * outputs > 0 and outputs << inputs <= _TABLED_BITS
    if isinstance(definition, Xag):
        yield graphs.of_function(function)
        yield from filter(None, [two_level.refactored(definition, _FACTORED_LITERALS)])
        if not has_table or inputs > _TABLED_INPUTS:
            found = list(_of_diagram(definition))
            has_table = has_table and any(len(x.nodes) <= _SMALL_DIAGRAM for x in found)
            most = max(_SMALL_DIAGRAM, len(definition.nodes))
            yield from (each for each in found if len(each.nodes) <= most)
    elif isinstance(definition, Cover):
        literals = sum(x.size * (x.outputs | x.off).bit_count() for x in definition.cubes)
        if literals <= _FACTORED_LITERALS:
            yield factoring.factored(definition)
        if not has_table:
            yield from _of_diagram(definition)
    if has_table:
        yield from _of_table(function.table)
        if tower := tower_for(function.table):
            yield tower.graph(inputs)
        if inputs <= _ESOP_INPUTS:
            terms = terms_for(function, inputs + outputs, TOFFOLI, 0, _WALKING)
            yield factoring.factored(as_cover(terms, inputs, outputs))


def _of_diagram(source: Cover | Xag) -> Iterator[Xag]:
    if found := shannon.of_source(source, diagrams.orders_of(source)):
        # Sifting serves the multiplexers, and can spoil the order in which paths are shared.
        by_paths = _by_paths(sorted(found, key=lambda each: each.size)[:2])
        best = _sifted(found)
        yield (graph := best.xag())
        yield from _if_as_small(shannon.of_source(source, [best.order[::-1]]), best)
        yield from _if_much_smaller([*by_paths, *_by_paths([best])], graph)


def _of_table(table: Table) -> Iterator[Xag]:
    tables = dict.fromkeys([Table.complete(table.inputs, table.on), davio.filled(table)])
    columns = range(table.inputs)
    for each in tables:
        diagram = _sifted([shannon.of_table(each, order) for order in (columns, columns[::-1])])
        if diagram.size <= limits.NODES // 3:
            yield (graph := diagram.xag())
            yield from _if_much_smaller(_by_paths([diagram]), graph)
            yield from _if_as_small([shannon.of_table(each, diagram.order[::-1])], diagram)
        for by_rank in (False, True):
            with suppress(LimitError):
                most = min(_DAVIO_GROWTH * (diagram.size + table.inputs), limits.NODES)
                yield davio.expanded(each, diagram.order, by_rank, most)
        yield from filter(None, [counting.counted(each, _small)])


def _if_as_small(others: Iterable[shannon.Diagram], best: shannon.Diagram) -> list[Xag]:
    """The BDD in the reverse order, if that is as small.

    A comparator's is, and only one of the two has the carries as its nodes.
    """
    return [each.xag() for each in others if each.size <= best.size]


def _by_paths(found: Iterable[shannon.Diagram]) -> list[Xag]:
    return list(filter(None, (paths.through_paths(each, _PATH_STEPS) for each in found)))


def _if_much_smaller(others: Iterable[Xag], graph: Xag) -> list[Xag]:
    least = sorted(others, key=lambda each: each.ands)[:1]
    return [each for each in least if each.ands <= _PATH_GAIN * graph.ands]


def _small(table: Table) -> Xag:
    table = davio.filled(table)
    return _sifted([shannon.of_table(table, range(table.inputs))]).xag()


def _sifted(found: list[shannon.Diagram]) -> shannon.Diagram:
    """The best of the two smallest, since sifting stops at the first order that it cannot mend."""
    found = sorted(found, key=lambda each: each.size)[:2]
    for diagram in found:
        diagram.sift(_SIFTING // len(found))
    return min(found, key=lambda each: each.size)
