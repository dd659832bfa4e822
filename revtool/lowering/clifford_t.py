"""Toffoli gates as Clifford and T gates, exactly.

Between Hadamard gates on its target u, a Toffoli gate on the controls a and b is seven eighths of a
turn: four on the sums u, u+a, u+b and u+a+b, and three on a, b and a+b. Turns on equal values are
added up wherever they stand (Amy, Maslov and Mosca, IEEE TCAD 2014). So the last three cancel
between a gate and the one that undoes it, which leaves 4 T each. They come to an S gate where the
product is alone on a line. And a run of gates that clears a line becomes a measurement, with a CZ
for each gate if the outcome is 1 (Gidney, "Halving the cost of quantum addition", 2018).

An AND takes three of its four T gates at once, so k levels of ANDs have a T-depth of k + 1. With a
further line for each AND of the first level, that is k.

Cost: about linear in the gates.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from revtool.analysis.equivalence.checks import fault
from revtool.analysis.simulation import phases
from revtool.formats.spelled import amplitudes
from revtool.formats.spelled.ladders import steps_of
from revtool.formats.spelled.steps import Step
from revtool.lowering import forms, spares
from revtool.lowering.forms import Turn, at_once, in_turn, on
from revtool.lowering.offsets import PLAIN, Corner, corners_of, moved_corners
from revtool.lowering.reading_back import reads_back
from revtool.lowering.roles import Roles, product_of, roles_of
from revtool.lowering.tracing import SIGN, Trace, traced
from revtool.model.circuit import PHASE_NAME, Circuit
from revtool.model.gate import Kind
from revtool.model.line import unnamed_lines
from revtool.model.phase import z_gates
from revtool.model.pins import Pins, stored
from revtool.model.quantum import LARGE, CliffordT, Operation
from revtool.model.xag import TRUE

_TURNS = ((), ("t",), ("s",), ("s", "t"), ("z",), ("z", "t"), ("sdg",), ("tdg",))
# In a phase oracle a Z gate is part of the function, which is how the file is read back.
_TURNS_WITHOUT_Z = (*_TURNS[:4], ("s", "s"), ("sdg", "tdg"), *_TURNS[6:])
_PROVED_CONTROLS = 8  # Such a ladder has a rung between two others.

Key = tuple[int, int]  # the gate that turned a line, and a value that is added to that line


def clifford_t(
    circuit: Circuit,
    known: Collection[int],
    measure: bool,
    most_lines: int,
    folding: int = 0,
    is_shallow: bool = False,
) -> CliffordT:
    """From NOT, CNOT and Toffoli gates. The `known` lines start at their constants.

    `folding` is the steps of a search for more T gates that cancel, where no line is measured.
    If it `is_shallow`, it spends CNOTs, lines and bits on a low T-depth.
    """
    _prove_pieces()
    result = _with_large_gates(circuit, known, measure, most_lines, is_shallow)
    if folding and not measure and can_fold(circuit):
        key = circuit, frozenset(known), folding
        if folded(*key).t_gates < result.t_gates and _is_folding_proved(*key):
            result = folded(*key)
    if not phases.agrees(result, {*known, *range(len(circuit.lines), len(result.source.lines))}):
        raise fault()
    for gate, _ in circuit.shapes:
        if gate.size > 3:
            _prove_ladder(gate.size - 1)
    return forms.with_ladders(result)


def can_fold(circuit: Circuit) -> bool:
    return not any(gate.size > 3 or gate.kind is Kind.Z for gate, _ in circuit.shapes)


def decomposed(
    circuit: Circuit,
    known: Collection[int],
    measure: bool,
    most_lines: int,
    is_shallow: bool = False,
) -> CliffordT:
    """The same without the check, which is quicker where candidates are only compared."""
    return forms.with_ladders(_with_large_gates(circuit, known, measure, most_lines, is_shallow))


def _with_large_gates(
    circuit: Circuit, known: Collection[int], measure: bool, most_lines: int, is_shallow: bool
) -> CliffordT:
    is_phase, found = circuit.contract == PHASE_NAME, list[CliffordT]()

    def write(source: Circuit, traces: Sequence[Trace], roles: Roles) -> None:
        helped = [spares.with_helpers(source, traces, most_lines)] if is_shallow else []
        for wider, helpers in [(source, {}), *(each for each in helped if each[1])]:
            writer = _Writer(traces, roles, is_phase, {}, helpers if is_shallow else None)
            found.append(CliffordT(wider, list(writer.operations())))

    traces = traced(circuit, known).traces
    write(circuit, traces, roles := roles_of(traces, measure))
    if measure and roles.loose:
        wider = spares.through_spare_lines(circuit, traces, roles.loose, known, most_lines)
        traces = traced(wider, {*known, *range(len(circuit.lines), len(wider.lines))}).traces
        write(wider, traces, roles_of(traces, True))
    return min(found, key=lambda each: (is_shallow and each.t_depth, each.t_gates))


@lru_cache(maxsize=8)  # The best of several circuits is then written.
def folded(circuit: Circuit, known: frozenset[int], steps: int) -> CliffordT:
    """Unchecked. Each line stays turned for as long as it can, and gates may take offsets."""
    tracing = traced(circuit, known)
    roles = roles_of(tracing.traces, measure=False, stays_until_read=True)
    writer = _Writer(tracing.traces, roles, False, moved_corners(tracing, roles, steps))
    return CliffordT(circuit, list(writer.operations()))


@lru_cache(maxsize=1)  # `optimize` asks when it chooses a circuit, and again when that is written.
def _is_folding_proved(circuit: Circuit, known: frozenset[int], steps: int) -> bool:
    return reads_back(folded(circuit, known, steps), known)


class _Writer:
    def __init__(
        self,
        traces: Sequence[Trace],
        roles: Roles,
        is_phase: bool,
        moved: Mapping[int, list[Corner]] = {},
        helpers: Mapping[int, int] | None = None,
    ) -> None:
        """With `helpers`, even none, it aims at a low T-depth."""
        self._is_shallow, self._helpers = helpers is not None, helpers or {}
        self._traces, self._roles, self._moved = traces, roles, moved
        self._turns = _TURNS_WITHOUT_Z if is_phase else _TURNS
        # These phases, in eighths of a turn, are yet to be written.
        self._owed: Counter[Key] = Counter()
        self._offset = 0  # This global phase, in eighths of a turn, is yet to be written.
        self._signs: dict[int, int] = {}
        latest: dict[frozenset[int], int] = {}
        for at, trace in enumerate(traces):
            if trace.is_toffoli and at not in roles.erasing:
                # Either sign makes the gate. Opposite ones cancel, and so leave no S gate.
                earlier, product = roles.follows.get(at, PLAIN), product_of(trace)
                sign = -latest.get(product, self._signs.get(earlier, -1))
                self._signs[at] = latest[product] = sign
                self._charge(at, sign)

    def _corners(self, at: int) -> list[Corner]:
        return self._moved.get(at) or corners_of(self._traces[at])

    def _charge(self, at: int, sign: int) -> None:
        corners, since = zip(self._corners(at), (1, -1, 1, -1), strict=True), self._roles.since(at)
        terms = [(since, corner.value, eighths) for corner, eighths in corners]
        if at not in self._roles.held:
            terms += [(PLAIN, value, -eighths) for _, value, eighths in terms]
        for since, value, eighths in terms:
            self._offset += sign * eighths * (value & 1)
            self._owed[since, value >> 1] += sign * eighths * (-1 if value & 1 else 1)

    def _due(self, since: int, value: int) -> Turn:
        """The gates that pay all that is owed on a value, for a line that holds it now."""
        eighths = self._owed.pop((since, value >> 1), 0)
        if since == PLAIN and value <= TRUE:
            return ()
        self._offset += eighths * (value & 1)
        return self._turns[(-eighths if value & 1 else eighths) % 8]

    def operations(self) -> Iterator[Operation]:
        erasing, lasting = self._roles.erasing, set(self._roles.follows.values())
        turned: set[int] = set()
        measurements = forms.Measurements(self._is_shallow)
        for at, trace in enumerate(self._traces):
            line, controls = trace.target, trace.controls
            if at in erasing:
                yield from measurements.erased(trace, is_last=erasing[at] == at)
            elif line == SIGN:
                yield from forms.sign(controls)
            elif len(controls) > 2:
                yield Operation(LARGE, controls)
            elif trace.is_toffoli:
                (turned.add if at in lasting else turned.discard)(line)
                yield from self._toffoli(at, trace, stays=at in lasting)
            else:
                name = "c" * len(controls) + ("z" if line in turned else "x")
                yield Operation(name, (*controls, line))
        quarters, eighth = divmod(self._offset % 8, 2)  # (H S)^3 is an eighth on every state
        whole = [*(self._turns[2 * quarters] + ("x",)) * 2 * bool(quarters), *"hshshs" * eighth]
        yield from on(0, whole)

    def _toffoli(self, at: int, trace: Trace, stays: bool) -> Iterator[Operation]:
        line, corners = trace.target, self._corners(at)
        since, is_held, opens = self._roles.since(at), at in self._roles.held, trace.before <= TRUE
        yield from self._held(at, trace.after) if is_held and not opens else ()
        for value, lines in corners if self._is_shallow else ():  # These fit beside the first turn.
            yield from on(min(lines), self._due(PLAIN, value)) if len(lines) == 1 else ()
        yield from on(line, "h" * (since == at))
        turns = [self._due(since, corner.value) for corner in corners]
        is_and = min(trace.before, trace.after) <= TRUE
        if (is_and or self._is_shallow) and all(turns[1:]) and at not in self._moved:
            yield from at_once(trace, turns, self._helpers.get(at))
        else:
            yield from in_turn(line, corners, turns)
        yield from on(line, "h" * (not stays))
        yield from self._held(at, trace.before) if is_held and opens else ()
        for value, lines in sorted(corners, key=lambda corner: len(corner.lines)):
            if gates := self._due(PLAIN, value):
                *others, last = sorted(lines)
                cnots = [Operation("cx", (other, last)) for other in others]
                yield from (*cnots, *on(last, gates), *cnots)

    def _held(self, at: int, constant: int) -> Iterator[Operation]:
        """The three turns of the controls, on a line that holds their product plus a constant."""
        eighths = 2 * self._signs[at]
        self._offset += eighths * constant
        return on(self._traces[at].target, self._turns[(-eighths if constant else eighths) % 8])


@cache
def _prove_ladder(controls: int) -> None:
    """On all its amplitudes. A longer one has only more rungs of the same kind."""
    controls = min(controls, _PROVED_CONTROLS + controls % 2)
    run = amplitudes.first_run(steps := steps_of(controls), math.inf)
    if run != ([Step(Pins((controls,), tuple(range(controls))))], len(steps)):
        raise fault()


@cache
def _prove_pieces() -> None:
    """A gate, a pair, a rung, a CCZ, and products made and cleared on a line at 0 and at 1."""
    frame = Circuit(unnamed_lines(4), ()).with_work_lines(1)
    made, used = Pins((4,), (0, 1)), Pins((3,), (2, 4))
    for gates in ([used], [made, used, made], [used, made, used], [*z_gates((0, 1, 2))]):
        for nots in ([], [Pins((4,))]):
            circuit = frame.with_gates(stored([*nots, *gates], 5))
            for known, measure in (((), False), ([4], False), ([4], True)):
                for is_shallow in (False, True):
                    written = decomposed(circuit, known, measure, 5 + is_shallow, is_shallow)
                    if not phases.agrees(written, {*known, 5}):
                        raise fault()
