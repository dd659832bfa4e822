"""The oracle of an inversion S-box on few work lines.

`network` gives each AND of the tower a line. Here a stage's products are added up on just the lines
of its values, as those of any bilinear map are. The norm is inverted on further lines, or else in
place. Then the quotients go onto the outputs, and the rest is undone.

Cost: that of `gf2/inversion`, and a synthesis on the subfield's few lines.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from revtool.analysis.contracts.oracle import ORACLE
from revtool.embedding.lines import oracle_frame
from revtool.embedding.words import on_lines
from revtool.gf2.bilinear.placing import gates_for
from revtool.gf2.bilinear.terms import Term
from revtool.gf2.inversion import MOST_BITS, Stage, Tower, tower_for
from revtool.gf2.inversion.equivalence import inverses
from revtool.gf2.spans import Span, total, transposed
from revtool.methods.interface import YES, Applicability, Method, cannot
from revtool.model.bits import counting_signals, ones
from revtool.model.circuit import Circuit
from revtool.model.function import Function
from revtool.model.gate import Gate, moved
from revtool.model.spec import Spec
from revtool.model.target import Target
from revtool.runtime.effort import EFFORTS, StepBudget


class _Lines:
    """The signal on each line, and the gates so far. The outputs' lines count as 0."""

    def __init__(self, inputs: int, outputs: int, steps_per_cnot: int) -> None:
        self.signals, self.gates = [*counting_signals(inputs), *[0] * outputs], list[Gate]()
        self._everywhere, self._steps = ones(1 << inputs), steps_per_cnot

    def compute(self, stage: Stage) -> range:
        """Onto new lines."""
        lines = range(len(self.signals), len(self.signals) + len(stage.values))
        self.signals += [0] * len(lines)
        self.gates += self.adding(stage, lines)
        self.signals[lines.start :] = stage.values
        return lines

    def adding(self, stage: Stage, lines: Sequence[int]) -> list[Gate]:
        width, span = len(self.signals), Span([*self.signals, self._everywhere])
        factors = [[span.reduced(signal)[1] for signal in pair] for pair in stage.products]
        for a, b in stage.products:
            span.add(a & b)
        addends = {line: span.reduced(x)[1] for line, x in zip(lines, stage.values, strict=True)}
        reached = transposed([addends.get(i, 0) >> width + 1 for i in range(width)], len(factors))

        def wanted(signals: list[int], everywhere: int) -> list[int]:
            known = [*signals, everywhere]
            known += [total(known, a) & total(known, b) for a, b in factors]
            return [x ^ total(known, addends.get(line, 0)) for line, x in enumerate(signals)]

        pairs = zip(factors, reached, strict=True)
        terms = [Term(a & ones(width), b & ones(width), c) for (a, b), c in pairs if c]
        return gates_for(terms, wanted, width, self._steps)


def _run(spec: Spec, target: Target, budget: StepBudget, seed: int) -> Iterator[Circuit]:
    function, frame = spec.function.unpinned, oracle_frame(spec.function)
    tower, inputs = tower_for(function.table), len(function.inputs)
    assert tower
    lines = _Lines(inputs, len(function.outputs), budget.per_cnot)
    norm = [lines.compute(stage) for stage in tower.to_norm][-1]
    if (spare := target.lines - norm.stop) >= len(tower.inverting.products):
        for a, b in tower.inverting.products:
            lines.compute(Stage([(a, b)], [a & b]))
    else:
        # Inversion may be an odd permutation, so without a spare line it borrows an input's.
        places, bits = [*range(norm.start, target.lines), *[0] * (not spare)], len(norm)
        inverter = _inverter(spec, bits, bits + (not spare), len(places))
        lines.gates += (moved(gate, places) for gate in inverter.gates)
        lines.signals[norm.start :] = [*tower.inverting.values, *[0] * len(inverter.work_lines)]
    quotients = lines.adding(tower.to_outputs, range(inputs, len(frame.lines)))
    frame = frame.with_work_lines(len(lines.signals) - len(frame.lines))
    yield frame.with_gates([*lines.gates, *quotients, *reversed(lines.gates)])


def _inverter(spec: Spec, bits: int, width: int, most_lines: int) -> Circuit:
    """In place on the first of so many lines."""
    assert spec.solver
    images = [x & ~ones(bits) | inverses(bits)[x & ones(bits)] for x in range(1 << width)]
    return spec.solver(Function.from_table(on_lines(np.array(images), width)), 0, most_lines)


def _applies(spec: Spec, target: Target) -> Applicability:
    function = spec.function.unpinned
    tower = tower_for(function.table) if len(function.inputs) <= MOST_BITS else None
    if not tower:
        return cannot("needs a table that is affine-equivalent to inversion in a field")
    lines = len(function.inputs) + len(function.outputs) + _work_lines(tower)
    return YES if lines <= target.lines else cannot(f"needs {lines} lines")


def _work_lines(tower: Tower) -> int:
    return sum(len(stage.values) for stage in tower.to_norm)


TOWER = Method(
    "tower",
    "For --oracle: inversion in a field, as in the S-box of AES, on few lines.",
    _run,
    _applies,
    ORACLE,
    is_direct=True,
    efforts=EFFORTS[:1],
)
