"""Compare two graphs by their polynomials, if those are of degree two at most."""

from revtool.analysis.equivalence.miter import UndecidedError
from revtool.analysis.matching.wiring import Ports, Side
from revtool.analysis.simulation import quadratics
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.xag import Xag


def difference(ours: Ports | Xag, theirs: Side) -> tuple[list[int] | None, bool]:
    """An input on which the two differ, if any, and whether anything was compared."""
    if isinstance(theirs, Cover) or (isinstance(theirs, Xag) and theirs.free):
        raise UndecidedError
    expected = _polynomials(theirs)
    for got, wanted in zip(_polynomials(ours), expected, strict=True):
        if got != wanted:
            inputs = (ours.xag if isinstance(ours, Ports) else ours).inputs
            chosen = _lowest_monomial(got ^ wanted, quadratics.Polynomials(inputs))
            return [int(i in chosen) for i in range(inputs)], True
    return None, bool(expected)


def is_quadratic(circuit: Circuit) -> bool:
    """Whether its whole permutation is."""
    lines = range(len(circuit.lines))
    return quadratics.of_graph(Ports(circuit, lines, lines).xag) is not None


def _polynomials(side: Ports | Xag) -> list[int]:
    if (found := quadratics.of_graph(side.xag if isinstance(side, Ports) else side)) is None:
        raise UndecidedError
    return found


def _lowest_monomial(polynomial: int, ring: quadratics.Polynomials) -> list[int]:
    """The inputs of one of the least degree. With just those at 1, the polynomial is 1."""
    if affine := ring.affine_part(polynomial):
        return [next(members(affine)) - 1] * (not affine & 1)
    return next([i, next(members(x))] for i, x in enumerate(ring.partners(polynomial)) if x)
