"""Which proofs to try on a wide comparison, and in which order.

Polynomials settle any function of degree two at most. Decision diagrams suit cubes and ESOP-based
circuits. SAT suits two circuits that have much in common, however deep they are, and so a circuit
and its netlist.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from revtool.analysis.equivalence import degrees, miter, symbolic
from revtool.analysis.equivalence.diagrams import FEW_NODES, MANY_NODES, TooLargeError
from revtool.analysis.matching.wiring import Ports, Side
from revtool.analysis.simulation import patterns
from revtool.model import limits
from revtool.model.bits import members
from revtool.model.cover import Cover
from revtool.model.xag import Xag

# An input on which the two differ, if any, and whether anything was compared.
Answer = tuple[list[int] | None, bool]

_AIMED_PATTERNS = 1 << 16
_SWEPT_PATTERNS = 1 << 11
_MOST_LITERALS = 1 << 21  # about a gigabyte of nodes and clauses
_SMALL, _LARGE = (partial(symbolic.difference, most_nodes=n) for n in (FEW_NODES, MANY_NODES))


def difference(ours: Ports, theirs: Side) -> Answer | None:
    """None if every proof gives up."""
    if _is_graph(ours) or _is_graph(theirs):
        return between_graphs(ours, theirs, are_alike=True)
    provers: list[Callable[..., Answer]] = [degrees.difference, _SMALL]
    if len(ours.inputs) > limits.TABLE_INPUTS:  # or else simulation is the quicker way
        provers += [_LARGE, _by_sat] if _is_esop_based(ours, theirs) else [_by_sat, _LARGE]
    return _first(provers, ours, theirs)


def between_graphs(ours: Ports | Xag, theirs: Side, are_alike: bool) -> Answer | None:
    provers: list[Callable[..., Answer]] = [miter.by_structure, _SMALL, _LARGE]
    if are_alike:
        provers.insert(3 if _is_esop_based(ours, theirs) else 2, miter.difference)
    elif isinstance(ours, Xag) and isinstance(theirs, Xag):
        provers[1] = partial(_SMALL, gates=len(ours.nodes) + len(theirs.nodes))
    return _first([degrees.difference, *provers], ours, theirs)


def briefly(ours: Xag, theirs: Xag) -> Answer | None:
    """For a graph that can be done without."""
    return _first([miter.by_structure, _SMALL, miter.by_sweeping, _LARGE], ours, theirs)


def _first(provers: list[Callable[..., Answer]], ours: Side, theirs: Side) -> Answer | None:
    for prover in provers:
        with suppress(TooLargeError, miter.UndecidedError):
            return prover(ours, theirs)
    return None


def _is_esop_based(ours: Ports | Xag, theirs: Side) -> bool:
    """Whether a circuit for cubes has no lines to keep subfunctions on."""
    if not (isinstance(ours, Ports) and isinstance(theirs, Cover)):
        return False
    return len(ours.circuit.lines) <= len(ours.inputs) + len(ours.outputs)


def _is_graph(side: Side) -> bool:
    return isinstance(side, Xag) or (isinstance(side, Ports) and side.circuit.is_wide)


def _by_sat(ours: Ports, theirs: Side) -> Answer:
    sides = [side for side in (ours, theirs) if isinstance(side, Ports)]
    if isinstance(theirs, Ports) and (found := _by_aiming(ours, theirs)):
        return found, True
    literals = sum(gate.size for side in sides for gate in side.circuit.gates)
    if isinstance(theirs, Cover):
        literals += sum(cube.size for cube in theirs.cubes)
    if literals > _MOST_LITERALS:
        raise miter.UndecidedError
    return miter.difference(ours, theirs, patterns.aimed(sides, _SWEPT_PATTERNS))


def _by_aiming(ours: Ports, theirs: Ports) -> list[int] | None:
    batch = patterns.aimed([ours, theirs], _AIMED_PATTERNS)
    for got, wanted in zip(*(patterns.outputs_of(x, batch) for x in (ours, theirs)), strict=True):
        for at in members(got ^ wanted):
            return [signal >> at & 1 for signal in batch.signals]
    return None
