"""First graphs for a function. No one way suits all functions, so there are several."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial

from revtool.analysis.equivalence import diagrams
from revtool.analysis.objectives.toffolis import TOFFOLI
from revtool.analysis.simulation import graphs
from revtool.embedding.line_limit import has_rows
from revtool.esop.network import terms_for
from revtool.esop.terms import as_cover
from revtool.model import limits
from revtool.model.cover import Cover
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table
from revtool.model.xag import Xag
from revtool.network.starts import counting, davio, factoring, shannon
from revtool.runtime.effort import Minimising

# The same at every effort, so that each effort starts from the same graphs.
_WALKING = Minimising(share=1, steps=10**8, steps_per_term=100_000, walks=1)
_SIFTING = 20_000_000  # nodes swapped, which takes about two seconds

_FACTORED_LITERALS = 150_000
_ESOP_INPUTS = 12  # past this an ESOP is slow to find, and a diagram serves as well
_TABLED_BITS = 1 << 25  # rows times outputs
# A netlist of more inputs is not tabulated, since it has a structure to start from.
_TABLED_INPUTS = 16
_COLLAPSED_NODES = 4000  # A netlist of more nodes than this hardly ever has a smaller BDD.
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
        has_table = has_table and inputs <= _TABLED_INPUTS
        if not has_table and len(definition.nodes) <= _COLLAPSED_NODES:
            yield from (x for x in _of_diagram(definition) if len(x.nodes) <= _COLLAPSED_NODES)
    elif isinstance(definition, Cover):
        literals = sum(x.size * (x.outputs | x.off).bit_count() for x in definition.cubes)
        if literals <= _FACTORED_LITERALS:
            yield factoring.factored(definition)
        if not has_table:
            yield from _of_diagram(definition)
    if has_table:
        yield from _of_table(function.table)
        if inputs <= _ESOP_INPUTS:
            terms = terms_for(function, inputs + outputs, TOFFOLI, 0, _WALKING)
            yield factoring.factored(as_cover(terms, inputs, outputs))


def _of_diagram(source: Cover | Xag) -> Iterator[Xag]:
    orders, build = diagrams.orders_of(source), partial(shannon.of_space, source)
    if found := list(diagrams.attempts(build, orders, diagrams.FEW_NODES)):
        best = _sifted(found)
        yield best.xag()
        yield from _if_as_small(
            diagrams.attempts(build, [best.order[::-1]], diagrams.FEW_NODES), best
        )


def _of_table(table: Table) -> Iterator[Xag]:
    tables = dict.fromkeys([Table.complete(table.inputs, table.on), davio.filled(table)])
    columns = range(table.inputs)
    for each in tables:
        diagram = _sifted([shannon.of_table(each, order) for order in (columns, columns[::-1])])
        if diagram.size <= limits.NODES // 3:
            yield diagram.xag()
            yield from _if_as_small([shannon.of_table(each, diagram.order[::-1])], diagram)
        for by_rank in (False, True):
            with suppress(LimitError):
                most = min(_DAVIO_GROWTH * (diagram.size + table.inputs), limits.NODES)
                yield davio.expanded(each, diagram.order, by_rank, most)
        if graph := counting.counted(each, _small):
            yield graph


def _if_as_small(others: Iterable[shannon.Diagram], best: shannon.Diagram) -> list[Xag]:
    """The BDD in the reverse order, if that is as small.

    A comparator's is, and only one of the two has the carries as its nodes.
    """
    return [each.xag() for each in others if each.size <= best.size]


def _small(table: Table) -> Xag:
    table = davio.filled(table)
    return _sifted([shannon.of_table(table, range(table.inputs))]).xag()


def _sifted(found: list[shannon.Diagram]) -> shannon.Diagram:
    """The best of the two smallest, since sifting stops at the first order that it cannot mend."""
    found = sorted(found, key=lambda each: each.size)[:2]
    for diagram in found:
        diagram.sift(_SIFTING // len(found))
    return min(found, key=lambda each: each.size)
