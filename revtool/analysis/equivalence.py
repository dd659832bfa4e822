"""Whether a circuit computes a function, or the same permutation as another circuit.

Simulating every input is a proof, at gates x 2^inputs bit operations. Past the limit on
inputs, seeded random patterns can still find a difference, but prove nothing.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from revtool.analysis.simulate import load, simulate
from revtool.model import limits, progress
from revtool.model.bits import counting_signals, members, ones
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.errors import InputError, VerificationError
from revtool.model.function import Function

_BATCH_INPUTS = 18  # 32 KiB a signal, so that a state stays in the processor's cache
_RANDOM_BATCHES = 5


@dataclass(frozen=True)
class Counterexample:
    """An input on which the two differ. Values run left to right, with `-` for a free bit."""

    input_names: tuple[str, ...]
    input: str
    output_names: tuple[str, ...]
    expected: str
    actual: str


@dataclass(frozen=True)
class Verdict:
    comparison: str  # what was compared with what
    patterns: int
    exhaustive: bool
    counterexample: Counterexample | None

    @property
    def proved(self) -> bool:
        return self.exhaustive and self.counterexample is None


@dataclass(frozen=True)
class _Wiring:
    """How a circuit meets its reference."""

    comparison: str
    input_names: tuple[str, ...]
    output_names: tuple[str, ...]
    input_lines: Sequence[int]  # where each input of the reference enters; the rest are constant
    output_lines: Sequence[int]


def verify(circuit: Circuit, reference: Circuit | Function) -> Verdict:
    """Compare by simulation. Raises InputError when the two cannot be lined up."""
    wiring = _wire(circuit, reference)
    inputs = len(wiring.input_lines)
    exhaustive = inputs <= limits.TABLE_INPUTS
    width = 1 << min(inputs, _BATCH_INPUTS)
    total = 1 << inputs if exhaustive else _RANDOM_BATCHES * width
    everywhere = ones(width)
    for number, signals in enumerate(_all_inputs(inputs) if exhaustive else _samples(inputs)):
        progress.report("verifying", number * width, total)
        state = load(circuit.lines, [0] * len(circuit.lines), everywhere)
        for line, signal in zip(wiring.input_lines, signals, strict=True):
            state[line] = signal
        state = simulate(circuit.gates, state, everywhere)
        actual = [state[line] for line in wiring.output_lines]
        expected, care = _expect(reference, signals, number * width, width)

        wrong = 0
        for got, wanted, known in zip(actual, expected, care, strict=True):
            wrong |= (got ^ wanted) & known
        if wrong:
            at = next(members(wrong))
            shown = zip(_spell(expected, at), _spell(care, at), strict=True)
            found = Counterexample(
                wiring.input_names,
                _spell(signals, at),
                wiring.output_names,
                "".join(bit if known == "1" else "-" for bit, known in shown),
                _spell(actual, at),
            )
            return Verdict(wiring.comparison, (number + 1) * width, exhaustive, found)
    return Verdict(wiring.comparison, total, exhaustive, None)


def prove(circuit: Circuit, reference: Circuit | Function) -> Verdict:
    """The check that each of revtool's own results must pass."""
    verdict = verify(circuit, reference)
    if not verdict.proved:
        where = f" on input {verdict.counterexample.input}" if verdict.counterexample else ""
        raise VerificationError(
            f"the result failed verification{where}, so nothing was written; "
            "this is a fault in revtool, please report it with this file"
        )
    return verdict


def _wire(circuit: Circuit, reference: Circuit | Function) -> _Wiring:
    lines = circuit.lines
    if isinstance(reference, Function) and reference.lines is None:
        starts = {i: line.input for i, line in enumerate(lines) if line.constant is None}
        ends = {i: line.output for i, line in enumerate(lines) if not line.garbage}
        if len(starts) != len(reference.inputs):
            raise _misfit(len(starts), "inputs that are not constant", len(reference.inputs))
        input_lines, input_rule = _find(reference.inputs, starts, "inputs")
        output_lines, output_rule = _find(reference.outputs, ends, "outputs that are not garbage")
        comparison = f"inputs matched by {input_rule}, outputs by {output_rule}"
        return _Wiring(comparison, reference.inputs, reference.outputs, input_lines, output_lines)

    names = tuple(line.name for line in reference.lines or ())
    columns = range(len(names))
    if isinstance(reference, Circuit):
        if len(lines) != len(names):
            raise _misfit(len(lines), "lines", len(names))
        return _Wiring("compared as permutations, line by line", names, names, columns, columns)
    if len(lines) < len(names) or any(line.constant is None for line in lines[len(names) :]):
        raise _misfit(len(lines), "lines", len(names), "; only constant lines may be added")
    return _Wiring("lines matched to columns by position", names, names, columns, columns)


def _find(names: Sequence[str], labels: dict[int, str], what: str) -> tuple[list[int], str]:
    """The line for each name: by label if each labels just one line, else by position."""
    found = [[line for line, label in labels.items() if label == name] for name in names]
    if all(len(lines) == 1 for lines in found):
        return [lines[0] for lines in found], "label"
    if len(labels) != len(names):
        raise _misfit(len(labels), what, len(names), "; label them with the function's names")
    return list(labels), "position"


def _misfit(ours: int, what: str, theirs: int, advice: str = "") -> InputError:
    return InputError(
        f"cannot compare: the circuit has {ours} {what} and the reference has {theirs}{advice}"
    )


def _all_inputs(inputs: int) -> Iterator[list[int]]:
    low = min(inputs, _BATCH_INPUTS)
    signals, everywhere = counting_signals(low), ones(1 << low)
    for batch in range(1 << (inputs - low)):
        yield [everywhere * (batch >> bit & 1) for bit in reversed(range(inputs - low))] + signals


def _samples(inputs: int) -> Iterator[list[int]]:
    """Even patterns, then lopsided ones, without which a gate with many controls never fires."""
    generator, width = random.Random(0), 1 << _BATCH_INPUTS
    signals = [ones(width)] * inputs
    for batch in range(_RANDOM_BATCHES):
        if batch == 0 or batch % 2:
            signals = [signal & generator.getrandbits(width) for signal in signals]
            yield signals
        else:
            yield [signal ^ ones(width) for signal in signals]


def _expect(
    reference: Circuit | Function, signals: Sequence[int], offset: int, width: int
) -> tuple[list[int], list[int]]:
    """The reference's output and care signals for the batch that starts at pattern `offset`."""
    everywhere = ones(width)
    if isinstance(reference, Circuit):
        return simulate(reference.gates, signals, everywhere), [everywhere] * len(signals)
    if isinstance(reference.definition, Cover) and len(signals) > limits.TABLE_INPUTS:
        return reference.definition.evaluate(signals, everywhere)
    table = reference.required
    return (
        [signal >> offset & everywhere for signal in table.on],
        [signal >> offset & everywhere for signal in table.care],
    )


def _spell(signals: Sequence[int], pattern: int) -> str:
    return "".join(str(signal >> pattern & 1) for signal in signals)
