"""The transforms. Each turns a spec into easier ones, and their circuits back into one for it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.contracts.oracle import ORACLE
from revtool.embedding import inverses
from revtool.embedding.affine import simplest_equivalent
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import clean_frame, oracle_frame, with_outputs_moved
from revtool.embedding.placement import output_orders
from revtool.embedding.words import on_lines, scatter
from revtool.gf2.cnots import affine_gates
from revtool.methods.cycles import CYCLES
from revtool.methods.exact import three_lines
from revtool.methods.problem import FEW_INPUTS, MANY_INPUTS, is_tiny, problem_for
from revtool.methods.tower import TOWER
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import ANY_FORM, AUTO, SynthOptions
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.spec import Spec, Transformed
from revtool.model.target import Target
from revtool.pipeline.controlling import with_controls

# On fewer lines the beam search sees through any affine map, and on more the maps are slow to find.
_AFFINE_LINES = range(6, 17)
_STEPS_PER_CNOT = 100_000  # The passes go on from there.

Transform = Callable[[Spec, Target, SynthOptions], Iterable[Transformed]]


def positive_controls(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """Also solve in `mct`, since any such circuit is valid in `mpmct` and may be smaller."""
    if is_tiny(spec) and target.library is Library.MPMCT and options.bsssn == ANY_FORM:
        yield Transformed("positive controls", (spec,), replace(target, library=Library.MCT))


def controls_last(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """Also solve without the controls, and add those to the circuit."""
    function, count = spec.function, spec.function.controls
    if (plain := function.uncontrolled) and has_rows(plain.unpinned):
        frame = clean_frame(function) if spec.contract is CLEAN else oracle_frame(function)
        restore = partial(with_controls, frame, count, target.lines + target.is_phase)
        specs = (replace(spec, function=plain, inverse=None),)
        is_fallback = spec.contract is CLEAN and _is_slow(specs[0])
        yield Transformed(
            "controls last", specs, target.on(target.lines - count), restore, is_fallback
        )


def other_contracts(spec: Spec, target: Target, options: SynthOptions) -> Iterable[Transformed]:
    return spec.contract.transforms(spec.function, target)


def own_lines(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """On its own lines a permutation has no garbage. Any others serve to lower its gates."""
    if spec.contract is CLEAN and has_rows(function := spec.function):
        if not function.table.is_complete:
            function = Function.on_lines(clean_frame(function).lines, function.table)
        specs, width = (Spec(function, EMBED, any_order=spec.any_order),), len(function.inputs)
        yield Transformed("own lines", specs, target.on(width), is_fallback=_is_slow(spec))


def _is_slow(spec: Spec) -> bool:
    """As a table. On fewer inputs, a table may beat even the steps of a Python function."""
    function = spec.function
    if function.program:
        return len(function.inputs) - function.controls > FEW_INPUTS
    return len(function.inputs) > MANY_INPUTS


def two_oracles(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """One oracle computes the image aside, and that of the inverse erases the input.

    Bennett, "Logical reversibility of computation", 1973.
    """
    function, gap = spec.function, None
    if target.lines < 2 * len(function.inputs):
        return
    if spec.contract is not CLEAN and not _is_inversion(spec, target):
        return
    if spec.inverse:
        both, gap = (function.unpinned, spec.inverse.unpinned), inverses.gap(function, spec.inverse)
    elif has_rows(function):
        both = inverses.of_table(function)
    else:
        return
    specs, is_fallback = (
        tuple(Spec(x, ORACLE, solver=spec.solver) for x in both),
        _is_slow(spec) and not spec.inverse,
    )
    yield Transformed("two oracles", specs, target, partial(_in_place, function), is_fallback, gap)


def _is_inversion(spec: Spec, target: Target) -> bool:
    """The oracles of such a permutation are so cheap that they beat a circuit with garbage."""
    function = spec.function
    is_whole = spec.contract is EMBED and len(function.unpinned.outputs) == len(function.inputs)
    return is_whole and not is_tiny(spec) and TOWER.answer(spec, target).is_able


def _in_place(function: Function, there: Circuit, back: Circuit) -> Circuit:
    width = len(function.inputs)
    places = [*range(width, 2 * width), *range(width), *back.work_lines]
    gates = [*pins_of(there.gates), *(gate.moved(places) for gate in pins_of(back.gates))]
    for line in range(width):  # The image moves onto the erased input.
        gates += [Pins((line,), (width + line,)), Pins((width + line,), (line,))]
    total = max(len(there.lines), len(back.lines))
    frame = clean_frame(function).with_work_lines(total - width)
    return frame.with_gates(stored(gates, total))


def other_orders(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """Under `--any-order`, a permutation with each output on the line that it most resembles."""
    width = len(spec.function.inputs)
    if not (spec.any_order and spec.contract is EMBED and has_rows(spec.function.unpinned)):
        return
    if (
        width <= three_lines.LINES
        or not (problem := problem_for(spec, target.on(width))).is_complete
    ):
        return
    for places in output_orders(problem.function.table):
        table = on_lines(scatter(problem.images, places), width)
        inner = Spec(replace(spec.function, definition=table), EMBED)
        name = f"outputs on lines {' '.join(map(str, places))}"
        yield Transformed(name, (inner,), target, partial(with_outputs_moved, places=places))


def affine_equivalent(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """A permutation with far fewer Reed-Muller terms, between two runs of NOT and CNOT gates."""
    width = len(spec.function.inputs)
    if not (
        spec.contract is EMBED
        and options.method == AUTO
        and options.effort
        and width in _AFFINE_LINES
    ):
        return
    problem = problem_for(spec, target.on(width))
    if not problem.is_complete or CYCLES.applies(spec, target.on(width)).is_likely:
        return  # The cycles method sees through any affine map.
    if found := simplest_equivalent(problem.images, options.seed):
        inner = replace(spec.function, definition=on_lines(found.images, width))
        front, back = (affine_gates(each, _STEPS_PER_CNOT) for each in (found.before, found.after))
        yield Transformed(
            "affine equivalent",
            (Spec(inner, EMBED),),
            target,
            lambda circuit: circuit.with_gates([*front, *circuit.gates, *back]),
        )


# Each is applied to the request, and to what those before it have given.
TRANSFORMS: list[Transform] = [
    positive_controls,
    controls_last,
    other_contracts,
    own_lines,
    two_oracles,
    other_orders,
    affine_equivalent,
]
