"""Which proofs to try on a wide comparison, and in which order.

Decision diagrams suit cubes and the cascades made from them. SAT suits two circuits that have much
in common, however deep they are.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from revtool.analysis import miter, patterns, symbolic
from revtool.analysis.diagrams import FEW_NODES, MANY_NODES, TooLargeError
from revtool.analysis.wiring import Ports
from revtool.model import limits
from revtool.model.bits import members
from revtool.model.cover import Cover

# An input on which the two differ, if any, and whether anything was compared.
Answer = tuple[list[int] | None, bool]

_AIMED_PATTERNS = 1 << 16
_SWEPT_PATTERNS = 1 << 11  # every node of the solver's graph holds a signal
_MOST_LITERALS = 1 << 21  # about a gigabyte of nodes and clauses


def difference(ours: Ports, theirs: Ports | Cover) -> Answer | None:
    """None if every proof gives up."""
    small, large = (partial(symbolic.difference, most_nodes=n) for n in (FEW_NODES, MANY_NODES))
    provers: list[Callable[[Ports, Ports | Cover], Answer]] = [small]
    if len(ours.inputs) > limits.TABLE_INPUTS:  # or else simulation is the quicker way
        provers += [large, _by_sat] if isinstance(theirs, Cover) else [_by_sat, large]
    for prover in provers:
        with suppress(TooLargeError, miter.UndecidedError):
            return prover(ours, theirs)
    return None


def _by_sat(ours: Ports, theirs: Ports | Cover) -> Answer:
    sides = [side for side in (ours, theirs) if isinstance(side, Ports)]
    if isinstance(theirs, Ports) and (found := _by_aiming(ours, theirs)):
        return found, True
    literals = sum(gate.size for side in sides for gate in side.circuit.gates)
    if isinstance(theirs, Cover):
        literals += sum(cube.fixed.bit_count() for cube in theirs.cubes)
    if literals > _MOST_LITERALS:
        raise miter.UndecidedError
    return miter.difference(ours, theirs, patterns.aimed(sides, _SWEPT_PATTERNS))


def _by_aiming(ours: Ports, theirs: Ports) -> list[int] | None:
    batch = patterns.aimed([ours, theirs], _AIMED_PATTERNS)
    for got, wanted in zip(*(patterns.outputs_of(x, batch) for x in (ours, theirs)), strict=True):
        for at in members(got ^ wanted):
            return [signal >> at & 1 for signal in batch.signals]
    return None
