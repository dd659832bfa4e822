"""Bring a circuit into a target's library, on the lines that it allows, and price it there."""

from collections.abc import Sequence

from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.lowering import clifford_t, ncv, phase, toffolis
from revtool.lowering.borrowed import Counting
from revtool.lowering.flips import flips_of, with_nots, with_nots_last
from revtool.lowering.ncv.annealing import Ends
from revtool.lowering.peres import with_peres
from revtool.lowering.proofs import check_moved_nots
from revtool.model.bits import members
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.gate import Library
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.quantum import CliffordT
from revtool.model.target import Rank, Target
from revtool.passes.scheduling import scheduled
from revtool.runtime.effort import StepBudget


def lowered(circuit: Circuit, target: Target) -> Circuit:
    """With only the controls and the sizes of gate that the library has.

    An odd permutation gets the further line that it needs, even past the limit.
    """
    if target.without_peres.library is Library.MCT and circuit.has_negative_controls:
        gates = with_positive_controls(list(pins_of(circuit.gates)))
        circuit = circuit.with_gates(stored(gates, len(circuit.lines)))
    if target.library is not Library.CLIFFORD_T:
        return _with_small_gates(circuit, target, Counting.TOFFOLIS)
    small = _with_small_gates(circuit, target, Counting.WITH_LADDERS)
    if all(gate.size <= 3 for gate, _ in small.shapes):
        return small
    # A ladder shares no T gate with its neighbours, so the circuit may do better without any.
    plain = _with_small_gates(circuit, target, Counting.T_GATES)
    return min(
        small,
        plain,
        key=lambda x: clifford_t.decomposed(x, x.work_lines, target.measure, target.lines).t_gates,
    )


def _with_small_gates(circuit: Circuit, target: Target, counting: Counting) -> Circuit:
    if target.is_phase:
        return phase.lowered(circuit, target, counting)
    if not target.library.is_small:
        return circuit
    lines = max(target.lines, len(circuit.lines) + toffolis.is_odd(circuit))
    return toffolis.lowered(circuit, lines, counting)


def lowered_and_scheduled(circuit: Circuit, target: Target, steps: int) -> Circuit:
    """The same, and for a depth with its gates in the best order that so many steps find."""
    small, weight = lowered(circuit, target), target.objective.gate_weight
    if not target.objective.is_depth:
        return small
    if target.is_phase:  # No Z gate is moved, so the gates move while they are an oracle's.
        other = lowered(scheduled(circuit, weight, steps), target)
    else:
        other = scheduled(small, weight, steps)
    return small if other is small else min(small, other, key=lambda each: standing(each, target))


def with_own_gates(
    circuit: Circuit, target: Target, steps: StepBudget, seed: int, dont_cares: bool
) -> Circuit:
    """In `ncv` or `mct+p`. With `dont_cares`, only its kept outputs stay, given its constants."""
    ends = _ends(circuit, dont_cares)
    if target.library is Library.MCT_PERES:
        plain = without_v_gates(circuit)
        return with_peres(lowered_and_scheduled(plain, target, steps.scheduling), ends.garbage)
    if not (circuit.has_v_gates and circuit.is_ncv):
        plain = without_v_gates(circuit)
        circuit = ncv.from_toffolis(plain, lowered(plain, target), ends)
    ways = [circuit, ncv.reduced(circuit, _ends(circuit, dont_cares), steps.ncv, seed)]
    if target.objective.is_depth:
        ways = [scheduled(each, target.objective.gate_weight, steps.scheduling) for each in ways]
    return min(ways, key=target.objective.rank)


def _ends(circuit: Circuit, dont_cares: bool) -> Ends:
    zeros = (i for i in known_lines(circuit, dont_cares) if not circuit.lines[i].constant)
    return Ends(frozenset(zeros), frozenset(members(circuit.garbage if dont_cares else 0)))


def with_positive_controls(gates: Sequence[Pins]) -> Sequence[Pins]:
    if not any(gate.negative for gate in gates):
        return gates
    positive = list(with_nots(with_nots_last(flips_of(gates))))
    check_moved_nots(flips_of(positive), flips_of(gates))
    return positive


def standing(small: Circuit, target: Target) -> Rank:
    """Of a lowered circuit: whether it is over the line limit, its cost, and what breaks ties."""
    is_over = len(small.lines) > target.lines
    if target.library is not Library.CLIFFORD_T:
        return is_over, *target.objective.standing(small)
    known, is_shallow = known_lines(small, True), target.objective.is_depth
    form = clifford_t.decomposed(small, known, target.measure, target.lines, is_shallow)
    return is_over, *target.objective.standing_in_clifford_t(small, form)


def price(circuit: Circuit, target: Target) -> Rank:
    return standing(lowered(circuit, target), target)


def as_written(
    small: Circuit, target: Target, trusts_constants: bool, folding: int = 0
) -> Circuit | CliffordT:
    """Decomposed, if the library is Clifford+T.

    Unless it `trusts_constants`, only the work lines are taken to start at 0.
    """
    if target.library is not Library.CLIFFORD_T:
        return small
    known = known_lines(small, trusts_constants)
    return clifford_t.clifford_t(
        small, known, target.measure, target.lines, folding, target.objective.is_depth
    )


def check_lines(small: Circuit, target: Target) -> None:
    """For a limit that the user gave as a number, which not even an odd permutation may pass."""
    if len(small.lines) > target.lines:
        cause = "this is an odd permutation, which NOT, CNOT and Toffoli gates can make only with"
        cause = "this phase needs" if target.is_phase else cause
        raise LimitError(f"{cause} one more line; give --lines {len(small.lines)}")


def known_lines(circuit: Circuit, trusts_constants: bool) -> frozenset[int]:
    if circuit.is_oracle or not trusts_constants:
        return frozenset(circuit.work_lines)
    return frozenset(i for i, line in enumerate(circuit.lines) if line.constant is not None)
