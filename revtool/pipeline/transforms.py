"""The transforms. Each turns a spec into easier ones, and their circuits back into one for it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.embed import EMBED
from revtool.analysis.contracts.oracle import ORACLE
from revtool.embedding.affine import simplest_equivalent
from revtool.embedding.line_limit import has_rows
from revtool.embedding.lines import clean_frame, oracle_frame
from revtool.embedding.words import on_lines, to_table, to_words
from revtool.methods.cycles import CYCLES
from revtool.methods.problem import is_tiny, problem_for
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Library
from revtool.model.options import ANY_FORM, AUTO, SynthOptions
from revtool.model.pins import Pins, pins_of, stored
from revtool.model.spec import Spec, Transformed
from revtool.model.target import Target
from revtool.passes.cnots.search import affine_gates
from revtool.pipeline.controlling import with_controls

# On fewer lines the beam search sees through any affine map, and on more the maps are slow to find.
_AFFINE_LINES = range(6, 17)
_CNOT_BEAM = 30  # The width of the search for the CNOTs of one map.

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
        specs, fewer = (Spec(plain, spec.contract),), target.on(target.lines - count)
        yield Transformed("controls last", specs, fewer, restore)


def other_contracts(spec: Spec, target: Target, options: SynthOptions) -> Iterable[Transformed]:
    return spec.contract.transforms(spec.function, target)


def two_oracles(spec: Spec, target: Target, options: SynthOptions) -> Iterator[Transformed]:
    """One oracle computes the image aside, and that of the inverse erases the input.

    Bennett, "Logical reversibility of computation", 1973.
    """
    width = len(spec.function.inputs)
    if spec.contract is CLEAN and target.lines >= 2 * width:
        table = spec.function.table
        inverse = to_table(np.argsort(to_words(table.on, width)))
        specs = tuple(Spec(Function.from_table(each), ORACLE) for each in (table, inverse))
        yield Transformed("two oracles", specs, target, partial(_in_place, spec.function))


def _in_place(function: Function, there: Circuit, back: Circuit) -> Circuit:
    width = len(function.inputs)
    places = [*range(width, 2 * width), *range(width), *back.work_lines]
    gates = [*pins_of(there.gates), *(gate.moved(places) for gate in pins_of(back.gates))]
    for line in range(width):  # The image moves onto the erased input.
        gates += [Pins((line,), (width + line,)), Pins((width + line,), (line,))]
    total = max(len(there.lines), len(back.lines))
    frame = clean_frame(function).with_work_lines(total - width)
    return frame.with_gates(stored(gates, total))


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
        front, back = (affine_gates(each, _CNOT_BEAM) for each in (found.before, found.after))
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
    two_oracles,
    affine_equivalent,
]
