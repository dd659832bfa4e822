"""BSSSN, the bit-string swapping sorting network.

Islam, Islam, Mahmud and Karim, "Sorting Network for Reversible Logic Synthesis".

A Toffoli gate with every control exchanges two values at Hamming distance 1, so sorting the list
of outputs by such exchanges gives a circuit. To bring a value home, the value that squats there
is exchanged with ever nearer neighbours. Control reduction drops the controls that leave the
least C(f), the total Hamming distance between inputs and outputs.

Termination: the `lowest` order never disturbs a lower value, so it ends. The other orders hand
over to it whenever C(f) has stopped setting new lows, and take over again at the next low; C(f)
cannot fall for ever. docs/paper.md lists the departures from the paper.

Cost: about n 2^n gates on n lines. Control reduction takes O(n^2 2^n) time for each, at worst.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice, product
from typing import NamedTuple

import numpy as np

from revtool.embedding.embedding import embeddings
from revtool.embedding.words import spread, to_words
from revtool.methods.bsssn import sorting
from revtool.methods.interface import Applicability, Method, likely_if
from revtool.methods.problem import Problem, problem_for
from revtool.model import limits
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate, Library
from revtool.model.options import ANY_FORM, BsssnChoices, Direction, Select
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime import progress
from revtool.runtime.effort import EFFORTS, Sorting, StepBudget

_STRONGEST = (Select.LOWEST, Direction.BOTH)
# The strongest form always runs, with and without a preference for positive controls.
_FEWEST_FORMS = 2
_MOST_INPUTS_IN_AUTO = 7  # On more inputs, BSSSN takes several times the gates of benes.
_GATES_PER_CALL = 512  # keeps Ctrl-C and the progress bar prompt


class Settings(NamedTuple):
    choices: BsssnChoices
    library: Library
    seed: int
    steps: Sorting
    is_alone: bool = True


class Form(NamedTuple):
    select: Select
    direction: Direction
    reduce_controls: bool
    seed: int = 0
    prefer_positive: bool = False  # drop negative controls first, whatever that does to C(f)
    shuffle: bool = False  # sort with the lines in a seeded order of significance


def circuits(problem: Problem, settings: Settings) -> Iterator[Circuit]:
    """A circuit for each embedding, and each form that the settings allow."""
    permutations = embeddings(problem.source, most_lines=limits.BSSSN_LINES)
    width, steps = len(permutations[0].inputs), settings.steps
    most = steps.forms_alone if settings.is_alone else steps.part_of(steps.forms)
    most = min(max(_FEWEST_FORMS, most), steps.rows >> width)
    chosen = forms(settings.choices, settings.library, settings.seed)
    jobs = list(product(islice(chosen, most), permutations))
    for done, (form, permutation) in enumerate(jobs):
        with progress.part(done, len(jobs)):
            circuit = sort(permutation, form)
        ends = {line.output: i for i, line in enumerate(circuit.lines) if not line.garbage}
        places = problem.pinned or tuple(ends[name] for name in problem.function.outputs)
        yield replace(circuit, output_order=places)


def forms(choices: BsssnChoices, library: Library, seed: int) -> Iterator[Form]:
    """The paper's forms that fit the choices, the best on average first, and then variations."""
    unconstrained = choices == ANY_FORM
    positive_only = library is Library.MCT
    for reduce_controls, select, direction in product(
        [True, False] if unconstrained else [choices.reduce_controls],
        [choices.select] if choices.select else [Select.LOWEST, Select.FIRST, Select.RANDOM],
        [choices.direction] if choices.direction else reversed(Direction),
    ):
        form = Form(select, direction, reduce_controls, seed)
        yield form
        if reduce_controls and (positive_only or (unconstrained and form[:2] == _STRONGEST)):
            yield form._replace(prefer_positive=True)
    if unconstrained:
        draw = random.Random(seed).getrandbits
        for turn in count():
            # One in four tries the preference that suits the other library.
            yield Form(*_STRONGEST, True, draw(64), positive_only != (turn % 4 == 0), shuffle=True)


def sort(permutation: Function, form: Form) -> Circuit:
    """The circuit that one form gives for an embedding."""
    lines = permutation.lines or ()
    width = len(lines)
    draw = random.Random(form.seed).random
    # With the constants as the top bits, the rows that matter are sorted first.
    order = sorted(range(width), key=lambda i: (lines[i].constant is None, form.shuffle * draw()))
    rows = np.arange(1 << width)
    values = to_words([permutation.table.on[i] for i in order], width)[spread(rows, order, width)]
    tables = np.stack([values, np.argsort(values), rows])

    complexity = int(np.bitwise_count(rows ^ values).sum())
    state = np.zeros(5, np.int64)
    state[sorting.COMPLEXITY] = state[sorting.RECORD] = complexity
    state[sorting.DRAW] = 1 + int(draw() * (sorting.PRIME - 1))
    select, direction = getattr(sorting, form.select.name), getattr(sorting, form.direction.name)

    sides: tuple[list[Gate], list[Gate]] = ([], [])
    found = np.empty((_GATES_PER_CALL, 4), np.int64)
    while state[sorting.COMPLEXITY]:
        progress.report("sorting", complexity - int(state[sorting.RECORD]), complexity)
        filled = sorting.sort_some(
            tables, state, select, direction, form.reduce_controls, form.prefer_positive, found
        )
        masks = spread(found[:filled, 1:], [width - 1 - line for line in order], width)
        for side, gate in zip(found[:filled, 0].tolist(), masks.tolist(), strict=True):
            sides[side].append(Gate(*gate))
    # The gates that sort the outputs undo the function, so the circuit has them in reverse.
    return Circuit(lines, (*sides[sorting.INPUT], *reversed(sides[sorting.OUTPUT])))


def with_choices(choices: BsssnChoices) -> Method:
    def run(spec: Spec, target: Target, steps: StepBudget, seed: int) -> Iterator[Circuit]:
        settings = Settings(choices, target.library, seed, steps.sorting, steps.is_alone)
        return circuits(problem_for(spec, target), settings)

    summary = "The sorting network of bit-string swaps."
    return Method(
        "bsssn",
        summary,
        run,
        _applies,
        only_fewest_lines=True,
        steps=lambda budget: budget.sorting.rows,
        efforts=EFFORTS[1:],
    )


def _applies(spec: Spec, target: Target) -> Applicability:
    is_small = problem_for(spec, target).is_within(_MOST_INPUTS_IN_AUTO, _MOST_INPUTS_IN_AUTO + 1)
    return likely_if(is_small, f"loses to the other methods past {_MOST_INPUTS_IN_AUTO} inputs")


BSSSN = with_choices(ANY_FORM)
