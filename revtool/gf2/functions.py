"""Recognise a function of degree one or two, however it is given. Each answer is proved.

Cost: a simulation of its graph, or a Reed-Muller transform of its table.
"""

from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

from revtool.analysis.equivalence import provers
from revtool.analysis.simulation import graphs, patterns, quadratics
from revtool.analysis.simulation.quadratics import Polynomials
from revtool.gf2.spans import Span
from revtool.model import limits
from revtool.model.bits import mask_where, members, ones, reed_muller
from revtool.model.cover import Cover
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.matrix import matrix_of
from revtool.model.table import Table
from revtool.model.xag import Xag

_TABULATED_INPUTS = 16  # of a netlist


class Affine(NamedTuple):
    inputs: int
    rows: Sequence[int]  # for each output, the mask of the inputs that it adds up
    constant: int  # bit j is added to output j

    @property
    def fewest_lines(self) -> int:
        """A line for each input, and one for each output that is a sum of others."""
        return self.inputs + len(Span(self.rows).relations)


def as_affine(function: Function) -> Affine | None:
    """Its don't-cares are taken as it gives them."""
    ring, found = Polynomials(len(function.inputs)), polynomials_of(function)
    if not (found and ring.inputs and all(map(ring.is_affine, found))):
        return None
    return Affine(ring.inputs, [x >> 1 for x in found], mask_where(x & 1 for x in found))


def as_complete_affine(function: Function) -> Affine | None:
    """The same, but None if it has don't-cares, since a circuit may fill those in any way."""
    return None if function.may_have_dont_cares else as_affine(function)


@lru_cache(maxsize=4)  # The planner and the methods all ask.
def polynomials_of(function: Function) -> list[int] | None:
    """One for each output, or None unless all are of degree two at most."""
    source = function.definition
    if isinstance(source, Xag) and source.free:  # Its table would have 0 at each don't-care.
        return polynomials_of(Function.from_xag(graphs.of_function(function)))
    if isinstance(source, Cover) and quadratics.likely_degree(source) > 2:
        return None
    most = _TABULATED_INPUTS if isinstance(source, Xag) else limits.EMBEDDED_LINES
    try:
        if isinstance(source, Table) or source.inputs <= most:
            return _of_table(function.table)
        graph = graphs.of_function(function)
        return quadratics.of_graph(graph) or _by_interpolation(graph)
    except LimitError:
        return None


def _of_table(table: Table) -> list[int] | None:
    ring, found = Polynomials(table.inputs), []
    for signal in table.on:
        [spectrum], polynomial = reed_muller([signal], table.inputs), 0
        for monomial in members(spectrum):
            if monomial.bit_count() > 2:
                return None
            factors = (1 << table.inputs - bit for bit in members(monomial))
            polynomial ^= reduce(ring.product, factors, 1)
        found.append(polynomial)
    return found


def _by_interpolation(graph: Xag) -> list[int] | None:
    """For an affine function that is spelled with logic of a high degree."""
    if graph.inputs > limits.COLUMNS or quadratics.likely_degree(graph) > 1:
        return None
    constants, rows = graph.evaluate([0] * graph.inputs, 1)[0], graph.matrix()
    linear = matrix_of(rows, graph.inputs)
    outputs = tuple(x ^ bit for x, bit in zip(linear.outputs, constants, strict=True))
    guess, batch = Xag(graph.inputs, linear.nodes, outputs), patterns.of_each_density(graph.inputs)
    ours, theirs = (each.evaluate(batch.signals, ones(batch.width)) for each in (guess, graph))
    answer = provers.between_graphs(guess, graph, are_alike=False) if ours == theirs else None
    if answer is None or answer[0] is not None:
        return None
    return [row << 1 | bit for row, bit in zip(rows, constants, strict=True)]
