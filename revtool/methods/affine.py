"""An affine function, in NOT and CNOT gates alone.

Its matrix is completed to an invertible one on all the lines: an output that is a sum of others
takes a constant line, and inputs that the outputs do not determine stay as garbage. `gf2/cnots`
makes the circuit, from which the gates that read a constant or write only garbage are dropped.

Cost: that of `gf2/cnots`.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from revtool.analysis.contracts.clean import CLEAN
from revtool.analysis.contracts.oracle import ORACLE
from revtool.embedding.lines import clean_frame, oracle_frame, with_outputs_moved
from revtool.gf2.cnots import cnots_for
from revtool.gf2.cnots.adding import adding_gates
from revtool.gf2.cnots.circuits import Cnot, Cnots
from revtool.gf2.cnots.constants import with_constant
from revtool.gf2.functions import Affine, as_affine
from revtool.gf2.spans import Span
from revtool.methods.interface import YES, Applicability, Method, cannot
from revtool.methods.problem import Problem, problem_for
from revtool.model.bits import mask_of, mask_where, members
from revtool.model.circuit import Circuit
from revtool.model.gate import Gate, Library
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import StepBudget

_NEGATED_CNOT, _CNOT, _NOT = Gate(1, negative=0b10), Gate(1, 0b10), Gate(1)


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Circuit]:
    affine = as_affine(spec.function.unpinned)
    assert affine
    steps, has_negatives = int(budget.per_cnot * budget.share), _prefers_negatives(target)
    if spec.contract is ORACLE:
        gates = adding_gates(affine, steps, seed, has_negatives)
        yield oracle_frame(spec.function).with_gates(gates)
        return
    widths = _widths(spec, affine, target.lines)
    search = partial(
        cnots_for,
        steps_per_gate=steps // len(widths),
        seed=seed,
        is_shallow=target.objective.wants_shallow_cnots,
    )
    for width in widths:
        problem = problem_for(spec, target.on(width))
        # An invertible matrix is a permutation, so each output belongs on the line of its input.
        is_pinned = problem.pinned is not None or len(affine.rows) == affine.inputs == width
        rows, own = _completed(affine, problem, is_pinned)
        found = search(rows, any_order=spec.any_order or not is_pinned)
        places = tuple(found.places[line] for line in own)
        needed = Cnots(_needed(found.pairs, problem.inputs, places, width), list(places))
        gates = with_constant(needed, affine.constant ^ _at_zero(needed, problem), has_negatives)
        if not is_pinned:
            yield problem.circuit(places, gates)
        else:
            frame = (
                clean_frame(spec.function) if spec.contract is CLEAN else problem.circuit(own, ())
            )
            yield with_outputs_moved(frame.with_gates(gates), found.places)


def _prefers_negatives(target: Target) -> bool:
    negated, cnot, flip = (target.objective.weights(x, 2)[0] for x in (_NEGATED_CNOT, _CNOT, _NOT))
    return target.library is Library.MPMCT and negated < cnot + flip


def _widths(spec: Spec, affine: Affine, most: int) -> list[int]:
    """The fewest lines, and then as many as give each output its own, where those are allowed."""
    fewest = affine.fewest_lines
    if spec.function.lines or len(affine.rows) == affine.inputs == fewest:
        return [len(spec.function.inputs)]
    return sorted({fewest, min(affine.inputs + len(affine.rows), most)})


def _completed(
    affine: Affine, problem: Problem, is_pinned: bool
) -> tuple[list[int], tuple[int, ...]]:
    """An invertible matrix whose rows, at these places, are the outputs if the constants are 0."""
    constants, span = list(problem.constants), Span()
    places = problem.pinned or tuple(range(len(affine.rows)))
    spare = 0 if is_pinned else problem.width - affine.fewest_lines
    rows: dict[int, int] = {}
    for line, given in sorted(
        zip(places, affine.rows, strict=True), key=lambda x: x[1].bit_count()
    ):
        row = mask_of(problem.inputs[i] for i in members(given))
        is_sum = not span.add(row)
        if is_sum or (spare and given.bit_count() > 1):
            spare -= not is_sum
            constants.remove(taken := line if line in constants else constants[-1])
            row |= 1 << taken
        rows[line] = row
    return _with_garbage(rows, problem.width), places


def _with_garbage(rows: dict[int, int], width: int) -> list[int]:
    """Each line without a row keeps its own value if that is independent, and else another's."""
    span, garbage = Span(rows.values()), [line for line in range(width) if line not in rows]
    kept = {line: 1 << line for line in garbage if span.add(1 << line)}
    others = (1 << line for line in rows if span.add(1 << line))
    return [rows.get(line) or kept.get(line) or next(others) for line in range(width)]


def _needed(
    pairs: Sequence[Cnot], inputs: Sequence[int], ends: Sequence[int], width: int
) -> list[Cnot]:
    """Without the gates that add a constant, or whose result no output takes."""
    values, useful = [0] * width, list[Cnot]()
    for line in inputs:
        values[line] = 1 << line
    for control, target in pairs:
        values[target] ^= values[control]
        useful += [(control, target)] * bool(values[control])
    reach, kept = [0] * width, list[Cnot]()  # the outputs that each line is added to
    for line in ends:
        reach[line] = 1 << line
    for control, target in reversed(useful):
        reach[control] ^= reach[target]
        kept += [(control, target)] * bool(reach[target])
    return kept[::-1]


def _at_zero(circuit: Cnots, problem: Problem) -> int:
    """The outputs where every input is 0, which constants at 1 may have set."""
    state = problem.ones
    for control, target in circuit.pairs if state else ():
        state ^= (state >> control & 1) << target
    return mask_where(state >> line & 1 for line in circuit.places)


def _applies(spec: Spec, target: Target) -> Applicability:
    if not (affine := as_affine(spec.function.unpinned)):
        return cannot("needs a function that only XORs its inputs and constants")
    lines = (
        len(spec.function.inputs) if spec.function.lines or spec.contract is CLEAN else target.lines
    )
    if spec.contract is not ORACLE and affine.fewest_lines > lines:
        return cannot(f"needs {affine.fewest_lines} lines")
    return YES


AFFINE = Method(
    "affine",
    "NOT and CNOT gates alone, for a matrix or any affine function.",
    _run,
    _applies,
    is_direct=True,
    needs_rows=False,
    needs_passes=False,
    steps=lambda budget: budget.per_cnot,
)
AFFINE_IN_PLACE, AFFINE_ORACLE = (AFFINE._replace(contract=each) for each in (CLEAN, ORACLE))
