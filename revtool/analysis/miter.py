"""Prove equivalence with a SAT solver, by sweeping.

Both sides become one graph of ANDs and XORs, in which equal structure is one node. Each node also
has a signal under some patterns. When a node of the second circuit has the signal of an earlier
one, the solver is asked whether they are equal. If so they merge, and what follows them is shared
again, so each local difference is a small problem. If not, the input that parts them joins the
patterns. This is the SAT sweeping that ABC uses to check equivalence.

Cost: at most a fixed number of the solver's propagations.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_

from revtool.analysis.patterns import Batch
from revtool.analysis.wiring import Ports
from revtool.model.bits import members, ones
from revtool.model.cover import Cover
from revtool.runtime import late, progress
from revtool.runtime.solving import off_main_thread

_TRUE = 1

# In propagations, of which the solver makes some ten million a second.
_TO_SWEEP = 50_000_000
_TO_DECIDE = 100_000_000
_PER_MERGE = 1_000_000
_PER_CALL = 5_000_000  # keeps Ctrl-C prompt
_PER_NEW_PATTERN = 10  # for each node: extending the signals in Python takes about that long


class UndecidedError(Exception):
    """The solver ran out of budget."""


class _Graph:
    """Nodes are the solver's variables, and a negative number is a node's complement."""

    def __init__(self, batch: Batch) -> None:
        self._solver = late.sat_solvers.Solver(name="glucose4", bootstrap_with=[[_TRUE]])
        self._everywhere = ones(batch.width)
        self._signals = [0, self._everywhere]
        self._by_signal = {0: -_TRUE}
        self._by_structure: dict[object, int] = {}
        self._surcharge = 0
        self.inputs = [self._node(signal) for signal in batch.signals]

    def all_of(self, literals: Iterable[int]) -> int:
        factors = frozenset(literals) - {_TRUE}
        if -_TRUE in factors or any(-each in factors for each in factors):
            return -_TRUE
        if len(factors) < 2:
            return min(factors, default=_TRUE)
        if factors not in self._by_structure:
            node = self._by_structure[factors] = self._node(reduce(and_, map(self._of, factors)))
            self._solver.add_clause([node, *(-each for each in factors)])
            self._solver.append_formula([[-node, each] for each in factors])
        return self._by_structure[factors]

    def parity(self, first: int, second: int, sweep: bool = False) -> int:
        sign = 1 if (first > 0) == (second > 0) else -1
        a, b = sorted((abs(first), abs(second)))
        if a in (b, _TRUE):
            return sign * (-_TRUE if a == b else -b)
        if (a, b) not in self._by_structure:
            x = self._node(self._of(a) ^ self._of(b))
            self._solver.append_formula([[-x, a, b], [-x, -a, -b], [x, -a, b], [x, a, -b]])
            self._by_structure[a, b] = self._equal_to(x) if sweep else x
        return sign * self._by_structure[a, b]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-each for each in literals)

    def example(self, literal: int) -> list[int] | None:
        """An input on which the literal holds."""
        if signal := self._of(literal):
            return [self._of(node) >> signal.bit_length() - 1 & 1 for node in self.inputs]
        for done in range(0, _TO_DECIDE, _PER_CALL):
            progress.report("proving", done, _TO_DECIDE)
            if (answer := self._solve([literal], _PER_CALL)) is not None:
                true = set(self._solver.get_model() or ())
                return [int(node in true) for node in self.inputs] if answer else None
        raise UndecidedError

    def _of(self, literal: int) -> int:
        return self._signals[abs(literal)] ^ (self._everywhere if literal < 0 else 0)

    def _node(self, signal: int) -> int:
        self._signals.append(signal)
        self._first_like(len(self._signals) - 1)
        return len(self._signals) - 1

    def _first_like(self, node: int) -> int:
        """The earliest literal that has the node's signal."""
        sign = -1 if self._signals[node] & 1 else 1
        return sign * self._by_signal.setdefault(self._of(sign * node), sign * node)

    def _equal_to(self, node: int) -> int:
        """An earlier literal that is proved equal to the node, or else the node."""
        while (other := self._first_like(node)) != node and self._spent() < _TO_SWEEP:
            answer = self._solve([node, -other], _PER_MERGE)
            if answer is False:
                answer = self._solve([-node, other], _PER_MERGE)
            if answer is None:
                break
            if not answer:
                self._solver.append_formula([[node, -other], [-node, other]])
                return other
            self._add_pattern(set(self._solver.get_model()))
        return node

    def _add_pattern(self, true: set[int]) -> None:
        bit = self._everywhere + 1
        self._everywhere |= bit
        self._signals = [s | bit if node in true else s for node, s in enumerate(self._signals)]
        self._by_signal = {}
        for node in range(_TRUE, len(self._signals)):
            self._first_like(node)
        self._surcharge += _PER_NEW_PATTERN * len(self._signals)

    def _spent(self) -> int:
        return self._surcharge + int(self._solver.accum_stats()["propagations"])

    def _solve(self, assumptions: Sequence[int], propagations: int) -> bool | None:
        self._solver.prop_budget(propagations)
        answer: bool | None = off_main_thread(self._solver.solve_limited, assumptions)
        return answer


@dataclass(frozen=True)
class _Set:
    """A literal, with the operators that a cover asks of its sets of inputs."""

    graph: _Graph
    literal: int

    def __and__(self, other: "_Set") -> "_Set":
        return _Set(self.graph, self.graph.all_of([self.literal, other.literal]))

    def __or__(self, other: "_Set") -> "_Set":
        return ~(~self & ~other)

    def __xor__(self, other: "_Set") -> "_Set":
        return _Set(self.graph, self.graph.parity(self.literal, other.literal))

    def __invert__(self) -> "_Set":
        return _Set(self.graph, -self.literal)


def difference(ours: Ports, theirs: Ports | Cover, batch: Batch) -> tuple[list[int] | None, bool]:
    """An input on which the two differ, if any, and whether anything was compared."""
    graph = _Graph(batch)
    if isinstance(theirs, Cover):
        expected, care = _of_cover(theirs, graph)
    else:
        expected, care = _of_circuit(theirs, graph, sweep=False), [_TRUE] * len(theirs.outputs)
    actual = _of_circuit(ours, graph, sweep=True)
    wrong = graph.any_of(
        graph.all_of([graph.parity(got, wanted), known])
        for got, wanted, known in zip(actual, expected, care, strict=True)
    )
    return graph.example(wrong), graph.example(graph.any_of(care)) is not None


def _of_circuit(ports: Ports, graph: _Graph, sweep: bool) -> list[int]:
    state = [_TRUE if line.constant else -_TRUE for line in ports.circuit.lines]
    for line, node in zip(ports.inputs, graph.inputs, strict=True):
        state[line] = node
    gates = ports.circuit.without_peres().gates
    for done, gate in enumerate(gates):
        progress.report("proving", done, len(gates))
        targets = list(members(gate.targets))
        factors = [state[line] for line in members(gate.positive)]
        factors += (-state[line] for line in members(gate.negative))
        if gate.is_fredkin:
            factors.append(graph.parity(state[targets[0]], state[targets[1]]))
        flips = graph.all_of(factors)
        for line in targets:
            state[line] = graph.parity(state[line], flips, sweep)
    return [state[line] for line in ports.outputs]


def _of_cover(cover: Cover, graph: _Graph) -> tuple[list[int], list[int]]:
    """The on and care sets of each output."""
    regions = [
        graph.all_of(
            graph.inputs[~bit] * (1 if cube.value >> bit & 1 else -1) for bit in members(cube.fixed)
        )
        for cube in cover.cubes
    ]

    def total(parts: list[int]) -> _Set:
        is_esop = cover.kind == "esop"
        return _Set(graph, reduce(graph.parity, parts, -_TRUE) if is_esop else graph.any_of(parts))

    on, off, free = (list(map(total, plane)) for plane in cover.planes(regions))
    on, care = cover.resolve(on, off, free, _Set(graph, _TRUE))
    return [each.literal for each in on], [each.literal for each in care]
