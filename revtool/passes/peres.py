"""Join a Toffoli gate and its neighbouring CNOT into a Peres gate, which costs 4 rather than 6."""

from collections.abc import Iterable

from revtool.model.gate import Gate, Kind


def with_peres(gates: Iterable[Gate]) -> list[Gate]:
    joined: list[Gate] = []
    for gate in gates:
        if joined and (peres := _join(joined[-1], gate)):
            joined[-1] = peres
        else:
            joined.append(gate)
    return joined


def _join(first: Gate, second: Gate) -> Gate | None:
    if first.is_fredkin or second.is_fredkin:
        return None
    for kind, toffoli, cnot in ((Kind.PERES, first, second), (Kind.PERES_INVERSE, second, first)):
        if toffoli.size == 3 and cnot.targets & toffoli.positive:
            peres = toffoli._replace(kind=kind, middle=cnot.targets)
            if peres.parts() == (first, second):
                return peres
    return None
