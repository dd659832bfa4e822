"""The Clifford and T gates of one gate, once the turn that is due on each corner is known."""

from collections.abc import Iterator, Sequence

from revtool.lowering.offsets import Corner
from revtool.lowering.tracing import Trace
from revtool.model.ladder import controls_among, ladder
from revtool.model.quantum import LARGE, SPELLED_CCZ, CliffordT, Operation
from revtool.model.xag import TRUE

Turn = tuple[str, ...]  # the names of the gates that make a phase


def on(line: int, names: Sequence[str]) -> Iterator[Operation]:
    return (Operation(name, (line,)) for name in names)


def in_turn(line: int, corners: Sequence[Corner], turns: Sequence[Turn]) -> Iterator[Operation]:
    """The turned line visits each corner, which takes the fewest CNOTs."""
    added = frozenset[int]()
    for (_, lines), gates in zip(corners, turns, strict=True):
        if gates:
            yield from (Operation("cx", (x, line)) for x in sorted(added ^ lines))
            yield from on(line, gates)
            added = lines
    yield from (Operation("cx", (x, line)) for x in sorted(added))


def at_once(trace: Trace, turns: Sequence[Turn], helper: int | None) -> list[Operation]:
    """Each of the three lines holds one corner, for two more CNOTs.

    The turn on the target alone waits for neither control. It comes first if the target is new,
    and last if it is being cleared, so it is seldom on the longest path. A `helper` line at 0
    takes that turn at the same time as the others.
    """
    (a, b), line, (alone, on_a, on_both, on_b) = trace.controls, trace.target, turns
    cnots = [Operation("cx", pair) for pair in ((b, line), (line, a), (a, b))]
    middle = [*cnots, *on(b, on_a), *on(a, on_both), *on(line, on_b), *reversed(cnots)]
    if helper is not None:
        return [copy := Operation("cx", (line, helper)), *on(helper, alone), *middle, copy]
    return [*middle, *on(line, alone)] if trace.after <= TRUE else [*on(line, alone), *middle]


def sign(lines: tuple[int, ...]) -> list[Operation]:
    """A Z gate on up to three lines."""
    if len(lines) < 3:
        return [Operation("cz" if lines[1:] else "z", lines)]
    return [Operation(name, tuple(lines[i] for i in places)) for name, places in SPELLED_CCZ]


def with_ladders(circuit: CliffordT) -> CliffordT:
    """Each large gate is replaced by the Clifford and T gates of its ladder."""
    if all(gate.size <= 3 for gate, _ in circuit.source.shapes):
        return circuit
    operations: list[Operation] = []
    for each in circuit.operations:
        if each.name == LARGE:
            for name, places, _ in ladder(controls_among(len(each.lines))):
                operations.append(Operation(name, tuple(each.lines[i] for i in places)))
        else:
            operations.append(each)
    return circuit._replace(operations=operations)


class Measurements:
    """Clears lines by measuring them, and chooses the bit for each outcome.

    Measurements into one bit must wait for each other. With `keeps_bits`, each line has its own.
    """

    def __init__(self, keeps_bits: bool) -> None:
        self._keeps_bits = keeps_bits
        self._bits: dict[int, int] = {}  # by the line that was measured
        self._open: set[int] = set()  # the lines whose phase is yet to be mended

    def erased(self, trace: Trace, is_last: bool) -> Iterator[Operation]:
        """For one gate of a run that clears a line."""
        line, bits = trace.target, self._bits
        if line not in bits:
            bits[line] = (
                len(bits) if self._keeps_bits else min({*range(len(bits) + 1)} - {*bits.values()})
            )
        if line not in self._open:
            self._open.add(line)
            yield Operation("h", (line,))
            yield Operation("measure", (line,), bits[line])
            yield Operation("reset", (line,))
        if trace.controls:
            yield Operation("cz" if len(trace.controls) == 2 else "z", trace.controls, bits[line])
        if is_last:
            self._open.remove(line)
            if not self._keeps_bits:
                del bits[line]
            yield from on(line, "x" * trace.after)
