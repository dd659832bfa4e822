"""From placed pieces to one circuit. A piece that recurs on the same lines shares its gates."""

from collections.abc import Sequence
from functools import cache

from revtool.lowering.library import with_positive_controls
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.errors import LimitError
from revtool.model.gate import Library
from revtool.model.pins import MASKED_LINES, Pins, WideGates
from revtool.words.operations.pieces import Piece, Placed


def circuit_of(placed: Sequence[Placed], frame: Circuit, library: Library) -> Circuit:
    """`frame` has the data lines. The work lines that are used follow those with no gap."""
    if (count := sum(len(each.piece.gates) for each in placed)) > limits.GATES:
        cause = f"the circuit would have {count:,} gates, over the limit of {limits.GATES:,}"
        raise LimitError(f"{cause}; split the function")
    used = sorted({*range(len(frame.lines)), *(line for each in placed for line in each.lines)})
    numbers = {line: i for i, line in enumerate(used)}
    local = cache(
        lambda piece: (
            piece.gates if library is Library.MPMCT else with_positive_controls(piece.gates)
        )
    )

    @cache
    def moved(piece: Piece, lines: tuple[int, ...]) -> list[Pins]:
        own = [numbers[line] for line in lines]
        return [gate.moved(own) for gate in local(piece)]

    gates = (
        gate for piece, lines, back in placed for gate in moved(piece, lines)[:: -1 if back else 1]
    )
    frame = frame.with_work_lines(len(used) - len(frame.lines))
    return frame.with_gates(
        WideGates(gates) if len(used) > MASKED_LINES else map(cache(Pins.gate), gates)
    )
