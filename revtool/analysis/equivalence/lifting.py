"""A circuit with V gates as Toffoli gates, which every prover and every pass can take.

A line counts quarter turns, and the Toffoli circuit holds the high bit of that count. The low bit
is kept aside, as a polynomial over GF(2) in the lines' present values. A V gate adds its control to
the low bit, and the carry into the high bit becomes gates. A line is Boolean on every input exactly
when its polynomial is 0.

Cost: linear in the gates, while the polynomials stay short.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from revtool.analysis.equivalence.diagrams import TooLargeError
from revtool.model.circuit import Circuit
from revtool.model.errors import NotBooleanError
from revtool.model.gate import Kind
from revtool.model.pins import Pins, pins_of, stored

Polynomial = set[frozenset[int]]  # a sum of products of lines

_MOST_TERMS = 20_000  # A ladder of V gates has a few terms for each rung.


def lifted(circuit: Circuit, outputs: Iterable[int]) -> Circuit:
    """A line must be Boolean where it is read, and at the end if it is among the `outputs`.

    Wherever that fails for some input, the result gains a work line that takes the low bit. The two
    circuits agree as long as those lines end at 0, which the constants may ensure.
    Raises TooLargeError if a polynomial grows too long.
    """
    if not circuit.has_v_gates:
        return circuit
    lifter = _Lifter(len(circuit.lines))
    for gate in chain.from_iterable(each.parts() for each in pins_of(circuit.gates)):
        lifter.add(gate)
    lifter.settle(outputs)
    frame = circuit.with_gates(()).with_work_lines(lifter.width - len(circuit.lines))
    return frame.with_gates(stored(lifter.gates, lifter.width))


def without_v_gates(circuit: Circuit) -> Circuit:
    """The same permutation. Raises NotBooleanError if the V gates do not come to one."""
    width = len(circuit.lines)
    try:
        if len((plain := lifted(circuit, range(width))).lines) == width:
            return plain
        cause = "on some inputs, V gates leave a line between 0 and 1 where it is read or ends"
    except TooLargeError:
        cause = "the V gates are too entwined to be read as Toffoli gates"
    raise NotBooleanError(f"{cause}; keep the circuit in --library ncv")


class _Lifter:
    def __init__(self, width: int) -> None:
        self.gates: list[Pins] = []
        self.width = width
        self._low_bits: dict[int, Polynomial] = {}
        self._users = defaultdict[int, set[int]](set)  # the lines whose low bits may name this one

    def add(self, gate: Pins) -> None:
        self.settle(gate.positive + gate.negative + gate.targets * (len(gate.targets) == 2))
        if gate.kind is not Kind.PLAIN:
            self._turn(gate)
            return
        self.gates.append(gate)
        parts = [gate]
        if len(gate.targets) == 2:
            a, b = gate.targets
            cnot = Pins((a,), (b,))
            parts = [cnot, Pins((b,), (a, *gate.positive), gate.negative), cnot]
        for part in parts:
            if self._users[part.targets[0]]:
                self._substitute(part.targets[0], _firing(part))

    def settle(self, lines: Iterable[int]) -> None:
        """These lines must be Boolean now. Any low bit that is left goes onto a new line."""
        for line in lines:
            if low := self._low_bits.pop(line, None):
                self._emit(self.width, low)
                self.width += 1

    def _turn(self, gate: Pins) -> None:
        line, control = gate.targets[0], _firing(gate)
        before = self._low_bits.get(line, set())
        after = self._low_bits[line] = before ^ control
        self._users[gate.lines[0]].add(line)
        carry = _product(control, before if gate.kind is Kind.V else after)
        self._emit(line, carry)
        self._substitute(line, carry)

    def _emit(self, target: int, terms: Polynomial) -> None:
        self.gates += sorted(Pins((target,), tuple(sorted(term))) for term in terms)

    def _substitute(self, line: int, added: Polynomial) -> None:
        """The line has gained `added`, so its old value is its new one plus that."""
        for user in list(self._users[line]):
            low = self._low_bits.get(user, set())
            if not (factor := {term - {line} for term in low if line in term}):
                self._users[line].discard(user)
                continue
            low ^= _product(factor, added)
            for other in frozenset[int]().union(*added):
                self._users[other].add(user)


def _firing(gate: Pins) -> Polynomial:
    terms = {frozenset(gate.positive)}
    for line in gate.negative:
        terms = _product(terms, {frozenset(), frozenset([line])})
    return terms


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > _MOST_TERMS:
        raise TooLargeError
    terms: Polynomial = set()
    for a in left:
        for b in right:
            terms ^= {a | b}
    return terms
