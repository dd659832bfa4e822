"""From steps to pieces on lines. Each step may use all the work lines, and leaves them at 0."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import TypeVar

from revtool.analysis.equivalence.checks import is_proved
from revtool.analysis.simulation import graphs
from revtool.formats.qasm.layout import swaps
from revtool.gf2.cnots import cnots_for
from revtool.methods.in_place import adders, logic
from revtool.methods.in_place.blocks import Block, Choice, Sum, Term
from revtool.methods.in_place.steps import Accumulate, Branch, Logic, Permute, Step, Updates, adding
from revtool.methods.in_place.sums import Adding, Pool, Register
from revtool.model.circuit import Circuit
from revtool.model.errors import FullError
from revtool.model.line import unnamed_lines
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.xag import FALSE, TRUE, Builder, Xag
from revtool.words.operations.pieces import (
    Piece,
    Placed,
    Style,
    flip,
    line_of,
    literal_of,
    swapped,
    undone,
)

T = TypeVar("T")


class Placer:
    """`rewritten` gives graphs that equal one, the best first.

    `synthesized` gives the circuit of a small bijection, with or without a control as its first
    line, on at most so many work lines. `steps_per_cnot` are for its linear maps.
    """

    def __init__(
        self,
        style: Style,
        rewritten: Callable[[Xag], Sequence[Xag]],
        synthesized: Callable[[Xag, bool, int], Circuit],
        steps_per_cnot: int,
    ) -> None:
        self._cnots = cache(lambda graph: cnots_for(graph.matrix(), steps_per_cnot).pairs)
        self._style, self._rewritten, self._synthesized = style, cache(rewritten), synthesized
        self._computing, self._updating = cache(self._computed), cache(self._updated)
        self._permuting, self._as_sum = cache(self._permuted), cache(adders.as_sum)

    def under(self, controls: Sequence[int], steps: Sequence[Step], pool: Pool) -> list[Placed]:
        """The steps, where these lines are all 1. Raises FullError if the pool is too small."""
        builder = Builder(len(controls))
        test = Logic(tuple(controls), builder.finish([builder.all_of(builder.inputs)]))
        return self._aside(test, lambda literals, rest: self._all(steps, literals[0], rest), pool)

    def _all(self, steps: Sequence[Step], control: int, pool: Pool) -> list[Placed]:
        return [each for step in steps for each in self._step(step, control, pool)]

    def _step(self, step: Step, control: int, pool: Pool) -> list[Placed]:
        read, sign = [line_of(control)] * (control > TRUE), control & 1 if control > TRUE else None
        match step:
            case Updates(Logic(lines, graph)) if operation := self._as_sum(graph):
                own = tuple(lines[line_of(x)] for x in operation.terms[0].bits)
                others = [Logic(lines, Xag(len(lines), (), x.bits)) for x in operation.terms[1:]]
                return list(
                    self._summed(Register(own, operation, control, self._style), 0, others, pool)
                )
            case Updates(Logic(lines, graph), targets, addends):
                piece = self._updating(graph, targets, addends, sign, len(pool))
                return [piece.on([*read, *lines], pool)]
            case Permute(Logic(lines, graph)) if _is_wiring(graph):
                pairs = swaps([line_of(x) for x in graph.outputs])
                return [swapped(lines[a], lines[b], control) for (a, b), *_ in pairs]
            case Permute(Logic(lines, graph)):
                return [self._permuting(graph, sign, len(pool)).on([*read, *lines], pool)]
            case Accumulate(own, Block(Sum() as operation), target, operands):
                register = Register(own, operation, control, self._style)
                return list(self._summed(register, target, operands, pool))
        assert isinstance(step, Branch)
        return self._branched(step, control, pool)

    def _summed(
        self, register: Register, target: int, operands: Sequence[Logic], pool: Pool
    ) -> Iterator[Placed]:
        """The register holds the `target` term, and `operands` give the others."""
        operation, terms = register.operation, [*register.operation.terms]
        own_term = terms.pop(target)
        is_new = not any(own_term.bits) and register.control == TRUE
        register = register._replace(most=0) if is_new else register
        scaling, constant = register.scaled(own_term.factor, pool)
        yield from scaling
        constant += operation.constant
        # Terms of one bit come last, so that the adders of the others can take them as carries.
        pairs = (pair for pair in zip(terms, operands, strict=True) if any(pair[0].bits))
        waiting = sorted(pairs, key=lambda each: each[0].is_bit)
        while waiting:
            term, own = waiting.pop(0)
            bits = [x for x in waiting if x[0].is_bit and register.takes_carry(term, x[0].factor)]
            has_carry = bool(bits) or register.takes_carry(term, constant)
            if bits:
                waiting.remove(bits[0])
                yield from self._aside(bits[0][1], partial(self._plus, register, term, own), pool)
            elif has_carry:
                constant = 0
                yield from self._plus(register, term, own, [TRUE], pool)
            else:
                yield from self._plus(register, term, own, [FALSE], pool)
            register = register.after(term, has_carry)
        yield from register.plus_constant(constant, pool)

    def _plus(
        self, register: Register, term: Term, own: Logic, carry: Sequence[int], pool: Pool
    ) -> list[Placed]:
        return self._aside(own, partial(register.plus, term, carry[0]), pool)

    def _branched(self, step: Branch, control: int, pool: Pool) -> list[Placed]:
        choice, (lines, graph) = step.block.operation, step.test
        assert isinstance(choice, Choice)
        builder = Builder(graph.inputs + (control > TRUE))
        [test] = builder.include(graph, builder.inputs[: graph.inputs])
        outer = builder.inputs[-1] | control & 1 if control > TRUE else TRUE
        lines, holds = (*lines, *[line_of(control)] * (control > TRUE)), builder.and_(outer, test)
        if choice.test != choice.condition:
            return self._guarded(Logic(lines, builder.finish([holds])), step.then, pool)
        ways = [(holds, step.then), (builder.xor(holds, outer), step.otherwise)]
        tests = Logic(lines, builder.finish(literal if steps else FALSE for literal, steps in ways))

        def both(literals: Sequence[int], rest: Pool) -> list[Placed]:
            pairs = zip(literals, (step.then, step.otherwise), strict=True)
            return [
                x for literal, steps in pairs if literal for x in self._all(steps, literal, rest)
            ]

        return self._aside(tests, both, pool)

    def _guarded(self, test: Logic, steps: Sequence[Step], pool: Pool) -> list[Placed]:
        """The steps change what the test reads, so only its result is kept while they run."""
        if not pool:
            raise FullError
        flag, rest = pool[-1], pool[:-1]
        toggle = self._step(adding(test, [flag]), TRUE, rest)
        return [*toggle, *self._all(steps, literal_of(flag), rest), *toggle]

    def _aside(self, values: Logic, use: Adding, pool: Pool) -> list[Placed]:
        """Compute the values, use them, and erase them. They take fewer lines if the use needs."""
        spare = len(pool)
        while True:
            piece, literals = self._computing(values.graph, spare)
            placed, held = piece.on(values.lines, pool), piece.width - piece.data
            moved = [
                x if x <= TRUE else literal_of(placed.lines[line_of(x)]) | x & 1 for x in literals
            ]
            try:
                return [placed, *use(moved, pool[held:]), *undone([placed])]
            except FullError:
                if not held:
                    raise
                spare = held - 1 - (len(pool) - held)  # so that the user gets twice as many

    def _computed(self, graph: Xag, spare: int) -> tuple[Piece, list[int]]:
        def attempt(own: Xag) -> tuple[Piece, list[int]]:
            gates, literals = logic.computing(own, spare)
            return Piece(
                "the logic of an operand", gates, graph.inputs, partial(_gives, graph, literals)
            ), literals

        if spare < 0:
            raise FullError
        return _first_that_fits(attempt, self._graphs(graph))

    def _updated(
        self, graph: Xag, targets: tuple[int, ...], addends: Xag, sign: int | None, spare: int
    ) -> Piece:
        def attempt(own: Xag) -> Piece:
            places = [line + (sign is not None) for line in targets]
            gates = logic.updating(_only_if(own, sign), places, spare)
            return _piece("a run of XORs", gates, graph, sign)

        return _first_that_fits(attempt, self._graphs(addends))

    def _permuted(self, graph: Xag, sign: int | None, spare: int) -> Piece:
        if graph.ands:
            turn = [Pins((0,))] * (sign == 1)
            gates = pins_of(self._synthesized(graph, sign is not None, spare).gates)
            return _piece("a table", [*turn, *gates, *turn], graph, sign)
        control, first = (TRUE, 0) if sign is None else (literal_of(0) | sign, 1)
        flips = [(line, literal_of(first + source)) for source, line in self._cnots(graph)]
        flips += enumerate(graph.evaluate([0] * graph.inputs, 1)[0])
        linear = [gate for line, literal in flips for gate in flip(first + line, literal, control)]
        return _piece("a linear map", linear, graph, sign)

    def _graphs(self, graph: Xag) -> list[Xag]:
        return [*(self._rewritten(graph) if graph.ands > 1 else ()), graph]


def _is_wiring(graph: Xag) -> bool:
    return not graph.nodes and not any(literal & 1 for literal in graph.outputs)


def _first_that_fits(attempt: Callable[[Xag], T], graphs: Sequence[Xag]) -> T:
    for graph in dict.fromkeys(graphs):
        with suppress(FullError, logic.StaleError):
            return attempt(graph)
    raise FullError


def _only_if(graph: Xag, sign: int | None) -> Xag:
    """With a control as its first input, which is ANDed onto each output."""
    if sign is None:
        return graph
    builder = Builder(graph.inputs + 1)
    control, *inputs = builder.inputs
    return builder.finish(builder.and_(control | sign, x) for x in builder.include(graph, inputs))


def _piece(name: str, gates: Sequence[Pins], graph: Xag, sign: int | None) -> Piece:
    """The gates must take the lines to the graph's outputs, under any control on the first line."""
    builder = Builder(graph.inputs + (sign is not None))
    lines = builder.inputs[-graph.inputs :]
    ends = builder.include(graph, lines)
    if sign is not None:
        control = builder.inputs[0]
        ends = [control, *(builder.mux(control | sign, *x) for x in zip(ends, lines, strict=True))]

    def proof(piece: Piece) -> bool:
        wanted = builder.finish([*ends, *[FALSE] * (piece.width - piece.data)])
        return _gives(wanted, [*map(literal_of, range(piece.width))], piece)

    return Piece(name, gates, len(ends), proof)


def _gives(graph: Xag, literals: Sequence[int], piece: Piece) -> bool:
    """Whether these literals of the lines are proved to end as the graph's outputs."""
    frame = Circuit(unnamed_lines(max(piece.data, 1)), ()).with_work_lines(piece.width - piece.data)
    circuit = frame.with_gates(stored(piece.gates, len(frame.lines)))
    ours = graphs.of_circuit(circuit, range(piece.data), range(piece.width))
    outputs = (x if x <= TRUE else ours.outputs[line_of(x)] ^ x & 1 for x in literals)
    return is_proved(Xag(ours.inputs, ours.nodes, tuple(outputs)), graph)
