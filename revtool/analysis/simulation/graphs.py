"""A circuit or a function as a graph of ANDs and XORs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from revtool.analysis.equivalence.lifting import without_v_gates
from revtool.model.bits import halves
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.function import Function
from revtool.model.pins import pins_of
from revtool.model.table import Table
from revtool.model.xag import FALSE, TRUE, Builder, Xag, check_size


def of_circuit(circuit: Circuit, starts: Sequence[int], ends: Sequence[int]) -> Xag:
    """From the values on some lines, with constants on the rest, to the end values of some."""
    builder = Builder(len(starts))
    state = [TRUE if line.constant else FALSE for line in circuit.lines]
    for line, literal in zip(starts, builder.inputs, strict=True):
        state[line] = literal
    for gate in pins_of(without_v_gates(circuit).gates):
        for targets, positive, negative, _, _ in gate.parts():
            factors = [state[line] for line in positive] + [state[line] ^ 1 for line in negative]
            if len(targets) == 2:
                factors.append(builder.xor(state[targets[0]], state[targets[1]]))
            flips = builder.all_of(factors)
            for line in targets:
                state[line] = builder.xor(state[line], flips)
    return builder.finish(state[line] for line in ends)


@dataclass(frozen=True)
class _Set:
    """A literal, with the operators that a cover asks of its sets of inputs."""

    builder: Builder
    literal: int

    def __and__(self, other: "_Set") -> "_Set":
        return _Set(self.builder, self.builder.and_(self.literal, other.literal))

    def __or__(self, other: "_Set") -> "_Set":
        return ~(~self & ~other)

    def __xor__(self, other: "_Set") -> "_Set":
        return _Set(self.builder, self.builder.xor(self.literal, other.literal))

    def __invert__(self) -> "_Set":
        return _Set(self.builder, self.literal ^ 1)


def of_function(function: Function) -> Xag:
    """One way to fill in its don't-cares, built as the function was given."""
    builder = Builder(len(function.inputs))
    if isinstance(function.definition, Table):
        return builder.finish(_of_table(function.definition, builder))
    return builder.finish(include(function.definition, builder)[0])


def with_dont_cares(function: Function) -> Xag:
    """The same, with the graph of where each output is free."""
    source, builder = function.definition, Builder(len(function.inputs))
    if isinstance(source, Xag):
        return source
    if isinstance(source, Cover):
        on, care = include(source, builder)
    else:
        on, care = (
            _of_table(Table.complete(source.inputs, x), builder) for x in (source.on, source.care)
        )
    free = builder.finish(x ^ 1 for x in care) if set(care) - {TRUE} else None
    return replace(builder.finish(on), free=free)


def include(source: Cover | Xag, builder: Builder) -> tuple[list[int], list[int]]:
    """The literals for the on and care sets of each output."""
    if isinstance(source, Cover):
        return _of_cover(source, builder)
    on = builder.include(source, builder.inputs)
    free = builder.include(source.free, builder.inputs) if source.free else [FALSE] * len(on)
    return on, [literal ^ 1 for literal in free]


def _of_table(table: Table, builder: Builder) -> list[int]:
    @cache
    def split(signal: int, column: int) -> int:
        if column == table.inputs or not signal:
            return signal
        low, high = halves(signal, table.inputs - column)
        check_size(builder.size)
        return builder.mux(builder.inputs[column], split(high, column + 1), split(low, column + 1))

    return [split(signal, 0) for signal in table.on]


def _of_cover(cover: Cover, builder: Builder) -> tuple[list[int], list[int]]:
    regions = [builder.all_of(builder.literals_of(cube)) for cube in cover.cubes]
    total = builder.sum_of if cover.kind == "esop" else builder.any_of
    on, off, free = ([_Set(builder, total(x)) for x in plane] for plane in cover.planes(regions))
    on, care = cover.resolve(on, off, free, _Set(builder, TRUE))
    return [each.literal for each in on], [each.literal for each in care]
