"""Any circuit as NOT, CNOT and Toffoli gates.

Gates that commute are sorted so that those with common controls meet. Then the circuit is lowered
piece by piece, on clean lines if any may be added and on borrowed ones if not. Each piece is proved
to do what its gates did, and to leave the added lines at 0. The steps around the pieces are proved
too.

Cost: about linear in the controls.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from revtool.analysis.costs import is_in
from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.lowering.borrowed import Counting, on_borrowed_lines
from revtool.lowering.clean import on_known_lines
from revtool.lowering.flips import (
    Fanout,
    Flip,
    commuting_runs,
    cubes_of,
    flips_of,
    lines_of,
    merges,
    with_nots,
    with_nots_last,
)
from revtool.lowering.parity import paired_full_gates
from revtool.lowering.proofs import (
    are_proved_equal,
    check_identity,
    check_moved_nots,
    check_runs,
    check_sorted,
)
from revtool.model.bits import ones
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.gate import Gate, Library
from revtool.model.pins import pins_of, stored
from revtool.runtime import progress

_PIECE = 64  # cubes: enough to share most of what can be, and few enough for a quick proof

Placed = tuple[int, Fanout]  # with the number of its commuting run


def is_odd(circuit: Circuit) -> bool:
    """Whether it is a permutation that small gates can make only with one more line."""
    width = len(circuit.lines)
    return width > 3 and sum(count for gate, count in circuit.shapes if gate.size == width) % 2 == 1


def evened(circuit: Circuit) -> Circuit:
    """If it is odd, with one more gate on every line, whose effect garbage or a constant hides."""
    everything = ones(len(circuit.lines))
    if not is_odd(circuit):
        return circuit
    if flipped := circuit.garbage & -circuit.garbage:
        return circuit.with_gates([*circuit.gates, Gate(flipped, everything ^ flipped)])
    for i, line in enumerate(circuit.lines):
        if line.constant is not None:
            flipped, against = 1 << (i == 0), line.constant << i
            never = Gate(flipped, everything ^ flipped ^ against, against)
            return circuit.with_gates([never, *circuit.gates])
    return circuit


def lowered(circuit: Circuit, most_lines: int, counting: Counting = Counting.TOFFOLIS) -> Circuit:
    """On as many work lines as help and are allowed. An odd circuit must be allowed one."""
    circuit, width = without_v_gates(circuit).without_peres(), len(circuit.lines)
    if is_in(circuit, Library.NCT):
        return circuit
    largest = max(gate.size for gate, _ in circuit.shapes)
    clean = range(width, min(most_lines, width + largest - 3))
    flips = list(with_nots_last(flips_of(pins_of(circuit.gates))))
    check_moved_nots(flips, flips_of(pins_of(circuit.gates)))
    flips = _merged(flips, width)
    if largest == width > 3 and not clean:
        flips = _without_full_gates(flips, width)
    cubes, gates = list(_placed(flips)), list[Flip]()
    for start in range(0, len(cubes), _PIECE):
        progress.report("lowering", start, len(cubes))
        gates += _piece(cubes[start : start + _PIECE], width, clean, counting)
    gates = _merged(gates, width + len(clean))
    added = max(width, 1 + max(lines_of(gates), default=0)) - width
    frame = circuit.with_gates(()).with_work_lines(added)
    pins = list(with_nots(gates))
    check_moved_nots(flips_of(pins), gates)
    return frame.with_gates(stored(pins, width + added))


def _merged(gates: Sequence[Flip], width: int) -> list[Flip]:
    """A merge is left out if its proof gives up."""
    kept, done = list[Flip](), 0
    for start, stop, merged in merges(gates):
        if done <= start <= stop and are_proved_equal(merged, gates[start:stop], width):
            kept += [*gates[done:start], *merged]
            done = stop
    return [*kept, *gates[done:]]


def _without_full_gates(gates: Sequence[Flip], width: int) -> list[Flip]:
    kept, done = list[Flip](), 0
    for first, second, exchanges in paired_full_gates(gates, width):
        between = gates[first + 1 : second]
        # `carried` is the first gate, moved past those between. The exchanges must equal it and
        # the second gate, so their inverse followed by those two must do nothing.
        carried = [*reversed(between), gates[first], *between]
        check_identity([*reversed(exchanges), carried, [gates[second]]], width)
        kept += [*gates[done:first], *between, *(gate for each in exchanges for gate in each)]
        done = second + 1
    return [*kept, *gates[done:]]


def _placed(gates: Sequence[Flip]) -> Iterator[Placed]:
    check_runs(runs := list(commuting_runs(gates)), gates)
    for number, run in enumerate(runs):
        cubes = [Fanout((x.target,), x.controls) for x in run if not x.is_large]
        placed = [(number, cube) for cube in [*cubes, *cubes_of(x for x in run if x.is_large)]]
        check_sorted(_flips(placed), run)
        yield from placed


def _piece(placed: Sequence[Placed], width: int, clean: range, counting: Counting) -> list[Flip]:
    cubes = [cube for _, cube in placed]
    plain = _flips(placed)
    if not any(gate.is_large for gate in plain):
        return plain
    if clean:
        gates = list(on_known_lines(cubes, [2 * line + 1 for line in clean]))
    else:
        runs = (cubes_of(_flips(run)) for _, run in groupby(placed, itemgetter(0)))
        gates = [gate for run in runs for gate in on_borrowed_lines(run, width, counting)]
    if are_proved_equal(gates, plain, width):
        return gates
    if len(placed) == 1:
        raise LimitError(f"a gate of {len(cubes[0].controls)} controls is too large to prove")
    halves = placed[: len(placed) // 2], placed[len(placed) // 2 :]
    return [gate for half in halves for gate in _piece(half, width, clean, counting)]


def _flips(placed: Iterable[Placed]) -> list[Flip]:
    return [Flip(target, cube.controls) for _, cube in placed for target in cube.targets]
