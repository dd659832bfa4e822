"""Any circuit as NOT, CNOT and Toffoli gates.

Gates that commute are sorted so that those with common controls meet. Then the circuit is lowered
piece by piece, on clean lines if any may be added and on borrowed ones if not. Each piece is proved
to do what its gates did, and to leave the added lines at 0.

Cost: about linear in the controls.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import groupby
from operator import and_, itemgetter

from revtool.analysis.costs import is_in
from revtool.analysis.equivalence import fault, is_proved
from revtool.lowering.borrowed import on_borrowed_lines
from revtool.lowering.clean import on_known_lines
from revtool.lowering.flips import (
    Cube,
    Flip,
    commuting_runs,
    cubes_of,
    flips_of,
    lines_of,
    merged,
    with_nots,
)
from revtool.lowering.parity import without_full_gates
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError
from revtool.model.netlist import FALSE, Builder, Netlist
from revtool.model.options import Library
from revtool.model.pins import pins_of, stored
from revtool.runtime import progress

_PIECE = 64  # cubes: enough to share most of what can be, and few enough for a quick proof
_SIMULATED_LINES = 18

Placed = tuple[int, Cube]  # with the number of its commuting run


def is_odd(circuit: Circuit) -> bool:
    """Whether it is a permutation that small gates can make only with one more line."""
    width = len(circuit.lines)
    return width > 3 and sum(count for gate, count in circuit.shapes if gate.size == width) % 2 == 1


def lowered(circuit: Circuit, most_lines: int, counts_t: bool = False) -> Circuit:
    """On as many work lines as help and are allowed. An odd circuit must be allowed one."""
    if circuit.has_v_gates:
        raise InputError("V gates cannot be lowered; give the circuit with Toffoli gates")
    circuit, width = circuit.without_peres(), len(circuit.lines)
    if is_in(circuit, Library.NCT):
        return circuit
    largest = max(gate.size for gate, _ in circuit.shapes)
    clean = range(width, min(most_lines, width + largest - 3))
    flips = merged(flips_of(pins_of(circuit.gates)))
    if largest == width > 3 and not clean:
        flips = list(without_full_gates(flips, width))
    cubes, gates = list(_placed(flips)), list[Flip]()
    for start in range(0, len(cubes), _PIECE):
        progress.report("lowering", start, len(cubes))
        gates += _piece(cubes[start : start + _PIECE], width, clean, counts_t)
    gates = merged(gates)
    added = max(width, 1 + max(lines_of(gates), default=0)) - width
    frame = circuit.with_gates(()).with_work_lines(added)
    return frame.with_gates(stored(with_nots(gates), width + added))


def _placed(gates: Iterable[Flip]) -> Iterator[Placed]:
    for number, run in enumerate(commuting_runs(gates)):
        cubes = [Cube((x.target,), x.controls) for x in run if not x.is_large]
        yield from ((number, cube) for cube in [*cubes, *cubes_of(x for x in run if x.is_large)])


def _piece(placed: Sequence[Placed], width: int, clean: range, counts_t: bool) -> list[Flip]:
    cubes = [cube for _, cube in placed]
    plain = _flips(placed)
    if not any(gate.is_large for gate in plain):
        return plain
    if clean:
        gates = list(on_known_lines(cubes, [2 * line + 1 for line in clean]))
    else:
        runs = (cubes_of(_flips(run)) for _, run in groupby(placed, itemgetter(0)))
        gates = [gate for run in runs for gate in on_borrowed_lines(run, width, counts_t)]
    if _is_proved(gates, plain, width):
        return gates
    if len(placed) == 1:
        raise LimitError(f"a gate of {len(cubes[0].controls)} controls is too large to prove")
    halves = placed[: len(placed) // 2], placed[len(placed) // 2 :]
    return [gate for half in halves for gate in _piece(half, width, clean, counts_t)]


def _flips(placed: Iterable[Placed]) -> list[Flip]:
    return [Flip(target, cube.controls) for _, cube in placed for target in cube.targets]


def _is_proved(ours: Sequence[Flip], theirs: Sequence[Flip], width: int) -> bool:
    """The lines from `width` on start at 0."""
    lines = sorted(lines_of([*ours, *theirs]))
    free = [line for line in lines if line < width]
    if len(free) > _SIMULATED_LINES:
        return is_proved(_graph(ours, lines, free), _graph(theirs, lines, free), are_alike=False)
    everywhere, ends = ones(1 << len(free)), []
    for gates in (ours, theirs):
        state = dict.fromkeys(lines, 0) | dict(zip(free, counting_signals(len(free)), strict=True))
        for target, controls in gates:
            signals = (state[x >> 1] ^ everywhere if x & 1 else state[x >> 1] for x in controls)
            state[target] ^= reduce(and_, signals, everywhere)
        ends.append(state)
    if ends[0] != ends[1]:
        raise fault()
    return True


def _graph(gates: Sequence[Flip], lines: Sequence[int], free: Sequence[int]) -> Netlist:
    builder = Builder(len(free))
    state = dict.fromkeys(lines, FALSE) | dict(zip(free, builder.inputs, strict=True))
    for target, controls in gates:
        product = builder.all_of(state[x >> 1] ^ x & 1 for x in sorted(controls))
        state[target] = builder.parity(state[target], product)
    return builder.finish(state.values())
