"""Whether a circuit computes a function, or the same as another circuit.

Simulating every input is a proof, at gates x 2^inputs bit operations. So are equal decision
diagrams. Where both are too large, seeded random patterns can find a difference, but prove nothing.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from revtool.analysis import wiring
from revtool.analysis.simulate import load, simulate
from revtool.analysis.wiring import Ports, Wiring
from revtool.model import limits, progress
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.circuit import Circuit
from revtool.model.errors import InputError, LimitError, NotBooleanError, VerificationError
from revtool.model.function import Function
from revtool.model.table import Table

_BATCH_INPUTS = 18  # 32 KiB a signal, so that a state stays in the processor's cache
_SIMULATED_INPUTS = 20  # past this, diagrams are tried first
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
    """The result of a comparison. It is true only if the two are proved equivalent."""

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

    def __bool__(self) -> bool:
        return self.proved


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
        return _passed(_compare(wiring.to_function(circuit, reference, lenient=False)))
    whole = wiring.whole(circuit, reference, by_name=False)
    return _passed(_compare(whole)) if whole else prove_kept(circuit, reference)


def prove_kept(circuit: Circuit, reference: Circuit) -> Verdict:
    """The same check on the kept outputs alone, with the constants applied."""
    verdict = _passed(_compare(wiring.kept(circuit, reference, lenient=False)))
    return replace(verdict, only_kept_outputs=True)


def _passed(verdict: Verdict) -> Verdict:
    if verdict.counterexample:
        where = f" on input {verdict.counterexample.input}"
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
    if (
        strict is not None
        and loose.counterexample
        and not (reference.constants or reference.garbage)
    ):
        return strict
    return replace(loose, only_kept_outputs=True)


def _meaningful(verdict: Verdict) -> Verdict:
    if verdict.vacuous:
        raise InputError("nothing to compare: every output of the reference is garbage or free")
    return verdict


def _compare(wires: Wiring) -> Verdict:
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
