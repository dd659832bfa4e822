"""Find Peres gates: a Toffoli gate and a CNOT between its controls cost 4 together, and 6 apart.

The CNOT may come from anywhere that the dependency graph lets it. Two Toffoli gates on the same
controls can each take one of a new pair of CNOTs, which cancel. A Toffoli gate can also take a new
CNOT onto a control that is garbage from then on.

Cost: linear in the gates.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

from revtool.analysis.equivalence.checks import fault
from revtool.lowering.flips import flips_of
from revtool.lowering.turns import Merging, Turn
from revtool.model.circuit import Circuit
from revtool.model.gate import Kind
from revtool.model.pins import Pins, pins_of, stored

Pair = tuple[int, ...]  # the target and the control of a CNOT


def with_peres(circuit: Circuit, garbage: frozenset[int] = frozenset()) -> Circuit:
    """The same permutation, but for the lines in `garbage`."""
    given = list(pins_of(circuit.gates))
    gates = _paired(given)
    # The new gates, followed by the old ones backwards, must cancel to nothing.
    there, back = list(flips_of(gates)), list(flips_of(given))[::-1]
    if any(Merging(Turn(*gate) for gate in there + back)):
        raise fault()
    return circuit.with_gates(stored(_onto_garbage(gates, garbage), len(circuit.lines)))


def saving(circuit: Circuit) -> int:
    """The quantum cost that `with_peres` would save on the whole permutation."""
    given = list(pins_of(circuit.gates))
    gates = _paired(given)
    # A Peres gate costs 1 less than a Toffoli gate, and a CNOT that it takes in costs 1.
    new = sum(bool(gate.middle) for gate in gates) - sum(bool(gate.middle) for gate in given)
    return new + len(given) - len(gates)


def _paired(gates: Sequence[Pins]) -> list[Pins]:
    return _joined(_joined(gates, takes_cnots=True), takes_cnots=False)


def _is_plain(gate: Pins, controls: int) -> bool:
    is_positive = not (gate.kind or gate.negative)
    return is_positive and len(gate.targets) == 1 and len(gate.positive) == controls


def _cnots_of(gate: Pins) -> list[Pair]:
    """Those that it is, or could take in."""
    if _is_plain(gate, 1):
        return [gate.targets + gate.positive]
    return list(permutations(gate.positive)) if _is_plain(gate, 2) else []


def _reads(gate: Pins) -> tuple[int, ...]:
    return gate.lines if len(gate.targets) == 2 else gate.positive + gate.negative


def _joined(given: Sequence[Pins], takes_cnots: bool) -> list[Pins]:
    """Pair Toffoli gates with CNOTs, or else with each other."""
    gates: list[Pins | None] = list(given)
    read, written = defaultdict[int, int](int), defaultdict[int, int](int)
    offered: dict[Pair, int] = {}
    for at, gate in enumerate(given):
        changed, cnots = gate.targets + gate.middle, _cnots_of(gate)
        for target, control in cnots:
            first = offered.get((target, control), -1)
            is_free = first >= max(read[target], written[control]) and gates[first] is given[first]
            sizes = sorted([len(given[first].positive), len(gate.positive)])
            if is_free and sizes == [1 if takes_cnots else 2, 2]:
                for place, kind in ((first, Kind.PERES), (at, Kind.PERES_INVERSE)):
                    peres = given[place]._replace(kind=kind, middle=(target,))
                    gates[place] = peres if len(peres.positive) == 2 else None
                changed += (target,)
                break
        offered |= dict.fromkeys(cnots, at)
        read |= dict.fromkeys(_reads(gate), at)
        written |= dict.fromkeys(changed, at)
    return [gate for gate in gates if gate]


def _onto_garbage(gates: Sequence[Pins], garbage: frozenset[int]) -> list[Pins]:
    unread, found = set(garbage), []
    for gate in reversed(gates):
        free = unread.intersection(gate.positive) if _is_plain(gate, 2) else None
        found.append(gate._replace(kind=Kind.PERES, middle=(max(free),)) if free else gate)
        unread.difference_update(_reads(gate))
    return found[::-1]
