"""Whether two sides that have been lined up agree.

Simulating every input is a proof, at gates x 2^inputs bit operations. So are equal decision
diagrams. Where both are too large, seeded random patterns can find a difference, but prove nothing.
"""

import random
from collections.abc import Iterable, Iterator, Sequence

from revtool.analysis.simulate import load, simulate
from revtool.analysis.verdict import Counterexample, Verdict
from revtool.analysis.wiring import Ports, Wiring
from revtool.model import limits, progress
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.table import Table

_BATCH_INPUTS = 18  # 32 KiB a signal, so that a state stays in the processor's cache
_SIMULATED_INPUTS = 20  # past this, diagrams are tried first
_RANDOM_BATCHES = 5


def compare(wires: Wiring) -> Verdict:
    inputs = len(wires.input_names)
    exhaustive = inputs <= limits.TABLE_INPUTS
    if inputs > _SIMULATED_INPUTS and (verdict := _compare_diagrams(wires)) is not None:
        return verdict
    width = 1 << min(inputs, _BATCH_INPUTS)
    if exhaustive:
        return _compare_batches(wires, _all_inputs(inputs), width, 1 << inputs)
    return _compare_batches(wires, _samples(inputs), width, _RANDOM_BATCHES * width)


def _compare_diagrams(wires: Wiring) -> Verdict | None:
    from revtool.analysis import diagrams, symbolic

    theirs = wires.theirs if isinstance(wires.theirs, Ports) else wires.theirs.definition
    circuits = [each.circuit for each in (wires.ours, theirs) if isinstance(each, Ports)]
    if isinstance(theirs, Table) or any(gate.is_v for each in circuits for gate in each.gates):
        return None
    inputs = len(wires.input_names)
    try:
        found, compared = symbolic.difference(wires, theirs, inputs > limits.TABLE_INPUTS)
    except diagrams.TooLargeError:
        return None
    if found is not None:
        return _compare_batches(wires, [found], 1, 1)
    return Verdict(wires.comparison, 1 << inputs, True, None, vacuous=not compared)


def _compare_batches(
    wires: Wiring, batches: Iterable[list[int]], width: int, total: int
) -> Verdict:
    exhaustive, vacuous = total == 1 << len(wires.input_names), True
    for number, signals in enumerate(batches):
        progress.report("verifying", number * width, total)
        actual = _outputs(wires.ours, signals, ones(width))
        expected, care = _expect(
            wires.theirs, signals, number * width if exhaustive else None, width
        )
        vacuous = vacuous and not any(care)

        wrong = 0
        for got, wanted, known in zip(actual, expected, care, strict=True):
            wrong |= (got ^ wanted) & known
        if wrong:
            at = next(members(wrong))
            shown = zip(_spell(expected, at), _spell(care, at), strict=True)
            found = Counterexample(
                wires.input_names,
                _spell(signals, at),
                wires.output_names,
                "".join(bit if known == "1" else "-" for bit, known in shown),
                _spell(actual, at),
            )
            lines = (
                _locate(expected, actual, wires.ours.outputs)
                if exhaustive and width == total
                else ()
            )
            tried = (number + 1) * width
            return Verdict(wires.comparison, tried, exhaustive, found, found_on=lines)
    return Verdict(wires.comparison, total, exhaustive, None, vacuous=vacuous)


def _locate(
    expected: Sequence[int], actual: Sequence[int], lines: Sequence[int]
) -> tuple[int, ...]:
    """The line that carries each expected signal, if each has one."""
    if sorted(expected) != sorted(actual):
        return ()
    columns = sorted(range(len(expected)), key=expected.__getitem__)
    carriers = (line for _, line in sorted(zip(actual, lines, strict=True)))
    return tuple(line for _, line in sorted(zip(columns, carriers, strict=True)))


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


def _outputs(ports: Ports, signals: Sequence[int], everywhere: int) -> list[int]:
    state = load(ports.circuit.lines, ports.inputs, signals, everywhere)
    state = simulate(ports.circuit.gates, state, everywhere, mask_of(ports.outputs))
    return [state[line] for line in ports.outputs]


def _expect(
    reference: Ports | Function, signals: Sequence[int], offset: int | None, width: int
) -> tuple[list[int], list[int]]:
    """The reference's output and care signals for the batch that starts at pattern `offset`."""
    everywhere = ones(width)
    if isinstance(reference, Ports):
        return _outputs(reference, signals, everywhere), [everywhere] * len(reference.outputs)
    if offset is None:  # the patterns are not a run of rows
        if isinstance(reference.definition, Table):
            raise LimitError(f"the table is over the limit of {limits.TABLE_INPUTS} inputs")
        return reference.definition.evaluate(signals, everywhere)
    table = reference.required
    return (
        [signal >> offset & everywhere for signal in table.on],
        [signal >> offset & everywhere for signal in table.care],
    )


def _spell(signals: Sequence[int], pattern: int) -> str:
    return "".join(str(signal >> pattern & 1) for signal in signals)
