"""Whether a circuit computes a function, or the same as another circuit.

Simulating every input is a proof, at gates x 2^inputs bit operations. Past the limit on
inputs, seeded random patterns can still find a difference, but prove nothing.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from revtool.analysis import wiring
from revtool.analysis.simulate import load, simulate
from revtool.analysis.wiring import Ports, Wiring
from revtool.model import limits, progress
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.circuit import Circuit
from revtool.model.cover import Cover
from revtool.model.errors import InputError, NotBooleanError, VerificationError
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
    only_kept_outputs: bool = False  # two circuits were not found equal as permutations
    found_on: tuple[
        int, ...
    ] = ()  # if every output is computed but some are misplaced: their lines
    vacuous: bool = False  # the reference asked for nothing

    @property
    def proved(self) -> bool:
        return self.exhaustive and self.counterexample is None


def verify(circuit: Circuit, reference: Circuit | Function, any_order: bool = False) -> Verdict:
    """Compare the two. Raises InputError when they cannot be lined up, or nothing is compared."""
    if isinstance(reference, Circuit):
        verdict = _verify_circuits(circuit, reference)
    else:
        verdict = _meaningful(_compare(wiring.to_function(circuit, reference, lenient=True)))
    if any_order and verdict.found_on:
        names = " ".join(circuit.lines[i].name for i in verdict.found_on)
        comparison = f"{verdict.comparison}; but the outputs end on the lines {names}"
        return replace(verdict, comparison=comparison, counterexample=None)
    return verdict


def prove(circuit: Circuit, reference: Circuit | Function) -> Verdict:
    """The check that each of revtool's own results must pass. It trusts no label over a mark."""
    if isinstance(reference, Function):
        verdict = _compare(wiring.to_function(circuit, reference, lenient=False))
    else:
        whole = wiring.whole(circuit, reference, by_name=False)
        verdict = _compare(whole or wiring.kept(circuit, reference, lenient=False))
    if not verdict.proved:
        where = f" on input {verdict.counterexample.input}" if verdict.counterexample else ""
        raise VerificationError(
            f"the result failed verification{where}, so nothing was written; "
            "this is a fault in revtool, please report it with this file"
        )
    return verdict


def _verify_circuits(circuit: Circuit, reference: Circuit) -> Verdict:
    strict = None
    if whole := wiring.whole(circuit, reference, by_name=True):
        try:
            strict = _compare(whole)
        except NotBooleanError:
            pass  # the constants may yet keep the controls Boolean
        else:
            if not strict.counterexample:
                return strict
    try:
        loose = _meaningful(_compare(wiring.kept(circuit, reference, lenient=True)))
    except InputError:
        if strict is None:
            raise
        return strict
    if strict and loose.counterexample and not (reference.constants or reference.garbage):
        return strict
    return replace(loose, only_kept_outputs=True)


def _meaningful(verdict: Verdict) -> Verdict:
    if verdict.vacuous:
        raise InputError("nothing to compare: every output of the reference is garbage or free")
    return verdict


def _compare(wires: Wiring) -> Verdict:
    inputs = len(wires.input_names)
    exhaustive = inputs <= limits.TABLE_INPUTS
    width = 1 << min(inputs, _BATCH_INPUTS)
    total = 1 << inputs if exhaustive else _RANDOM_BATCHES * width
    vacuous = True
    for number, signals in enumerate(_all_inputs(inputs) if exhaustive else _samples(inputs)):
        progress.report("verifying", number * width, total)
        actual = _outputs(wires.ours, signals, ones(width))
        expected, care = _expect(wires.theirs, signals, number * width, width)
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
            lines = _locate(expected, actual, wires.ours.outputs) if width == total else ()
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
    reference: Ports | Function, signals: Sequence[int], offset: int, width: int
) -> tuple[list[int], list[int]]:
    """The reference's output and care signals for the batch that starts at pattern `offset`."""
    everywhere = ones(width)
    if isinstance(reference, Ports):
        return _outputs(reference, signals, everywhere), [everywhere] * len(reference.outputs)
    if isinstance(reference.definition, Cover) and len(signals) > limits.TABLE_INPUTS:
        return reference.definition.evaluate(signals, everywhere)
    table = reference.required
    return (
        [signal >> offset & everywhere for signal in table.on],
        [signal >> offset & everywhere for signal in table.care],
    )


def _spell(signals: Sequence[int], pattern: int) -> str:
    return "".join(str(signal >> pattern & 1) for signal in signals)
