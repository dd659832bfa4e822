"""A function under controls: further inputs that come first, and must all be 1.

Where they are not, a permutation leaves its inputs as they are, and any other function is 0.
"""

from collections.abc import Sequence
from dataclasses import replace

from revtool.analysis.simulation import graphs
from revtool.model import limits
from revtool.model.bits import counting_signals, ones
from revtool.model.errors import InputError
from revtool.model.function import Function
from revtool.model.labels import distinct_names, numbered
from revtool.model.line import Line, Register
from revtool.model.table import Table
from revtool.model.xag import FALSE, Builder, Xag


def controlled(function: Function, count: int, is_in_place: bool) -> Function:
    """In place, the controls are its first outputs too."""
    plain, program = function.unpinned, function.program
    if is_in_place and not len(function.inputs) == len(plain.inputs) == len(plain.outputs):
        raise InputError("--controls needs a permutation, or else --oracle or --phase")
    taken = [*plain.inputs, *plain.outputs, *(line.name for line in function.lines or ())]
    names = tuple(distinct_names([*taken, *numbered("control", count)], "(?!)")[-count:])
    registers = [
        each._replace(
            lines=tuple(x + count * (is_in_place or not each.is_output) for x in each.lines)
        )
        for each in function.registers
    ]
    if program:
        program = replace(program, signature=replace(program.signature, controls=count))
        name, kind = program.signature.inputs[0]
        names = tuple(kind.labels(name))
        registers.insert(0, Register(name, tuple(range(count))[::-1], is_output=False))
    has_table = len(plain.inputs) + count <= limits.EMBEDDED_LINES
    define = _table if has_table and not isinstance(plain.definition, Xag) else _graph
    lines = (*(Line(x, x, x) for x in names), *(function.lines or ()))
    return Function(
        (*names, *plain.inputs),
        (*names * is_in_place, *plain.outputs),
        define(plain, count, is_in_place),
        lines if is_in_place and function.lines and has_table else None,
        registers=tuple(registers),
        program=program,
        uncontrolled=function,
    )


def _table(function: Function, count: int, is_in_place: bool) -> Table:
    table, signals = function.table, counting_signals(count + len(function.inputs))
    idle = (1 << len(signals)) - (1 << table.inputs)  # the rows before the controls are all 1
    before = signals[count:] if is_in_place else [0] * len(table.on)
    on = [x << idle | old & ones(idle) for x, old in zip(table.on, before, strict=True)]
    care, kept = [x << idle | ones(idle) for x in table.care], count * is_in_place
    return Table(len(signals), (*signals[:kept], *on), (*[ones(1 << len(signals))] * kept, *care))


def _graph(function: Function, count: int, is_in_place: bool) -> Xag:
    builder = Builder(count + len(function.inputs))
    controls, inputs = builder.inputs[:count], builder.inputs[count:]
    is_on, own = builder.all_of(controls), graphs.with_dont_cares(function)
    before: Sequence[int] = inputs if is_in_place else [FALSE] * len(own.outputs)
    pairs = zip(builder.include(own, inputs), before, strict=True)
    graph = builder.finish(
        [*controls[: count * is_in_place], *(builder.mux(is_on, *x) for x in pairs)]
    )
    if not own.free:
        return graph
    free = builder.include(own.free, inputs)
    if function.program:  # An assert rules its inputs out, whatever the controls are.
        return replace(graph, free=builder.finish(free[:1] * len(graph.outputs)))
    free = [*[FALSE] * count * is_in_place, *(builder.and_(is_on, x) for x in free)]
    return replace(graph, free=builder.finish(free))
