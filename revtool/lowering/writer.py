"""Keep account of the turns that the Toffoli gates owe on each value, and pay each just once."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from revtool.lowering import forms
from revtool.lowering.forms import Turn, at_once, in_turn, on
from revtool.lowering.offsets import PLAIN, Corner, corners_of
from revtool.lowering.roles import Roles, product_of
from revtool.lowering.tracing import SIGN, Trace
from revtool.model.quantum import LARGE, Operation
from revtool.model.xag import TRUE

_TURNS = ((), ("t",), ("s",), ("s", "t"), ("z",), ("z", "t"), ("sdg",), ("tdg",))
# In a phase oracle a Z gate is part of the function, which is how the file is read back.
_TURNS_WITHOUT_Z = (*_TURNS[:4], ("s", "s"), ("sdg", "tdg"), *_TURNS[6:])
Key = tuple[int, int]  # the gate that turned a line, and a value that is added to that line


class Writer:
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
