"""Batches of input patterns, and what both sides of a comparison make of them."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from revtool.analysis.matching.wiring import Ports, Wiring
from revtool.analysis.simulation.simulate import apply, load, simulate
from revtool.model import limits
from revtool.model.bits import counting_signals, mask_of, members, ones
from revtool.model.cover import Cover
from revtool.model.errors import LimitError
from revtool.model.function import Function
from revtool.model.gate import Gate
from revtool.model.xag import Xag

BATCH_INPUTS = 18  # 32 KiB a signal, so that a state stays in the processor's cache
_RARE = 8  # controls, from which a small random batch may never fire a gate
_RANDOM_BATCHES = 5
PROBES = 4096  # as quick as one pattern, since Python's own overhead is the larger part
SAMPLES = _RANDOM_BATCHES << BATCH_INPUTS


class Batch(NamedTuple):
    signals: Sequence[int]  # one for each input
    width: int  # the number of patterns
    first_row: int | None = None  # if the patterns are a run of a table's rows


def single(bits: str) -> Batch:
    return Batch([int(bit) for bit in bits], 1, int(bits or "0", 2))


def signals_of(words: Sequence[int], width: int) -> list[int]:
    """Pattern k is the k-th word, with its top bit in the first signal."""
    text = "".join([f"{word:0{width}b}" for word in reversed(words)])
    return [int(text[column::width] or "0", 2) for column in range(width)]


def all_inputs(inputs: int) -> Iterator[Batch]:
    low = min(inputs, BATCH_INPUTS)
    signals, everywhere = counting_signals(low), ones(1 << low)
    for batch in range(1 << (inputs - low)):
        high = [everywhere * (batch >> bit & 1) for bit in reversed(range(inputs - low))]
        yield Batch(high + signals, 1 << low, batch << low)


def samples(inputs: int) -> Iterator[Batch]:
    """Even patterns, then lopsided ones, without which a gate with many controls never fires."""
    generator, width = random.Random(0), 1 << BATCH_INPUTS
    signals = [ones(width)] * inputs
    for batch in range(_RANDOM_BATCHES):
        if batch == 0 or batch % 2:
            signals = [signal & generator.getrandbits(width) for signal in signals]
            yield Batch(signals, width)
        else:
            yield Batch([signal ^ ones(width) for signal in signals], width)


def of_each_density(inputs: int) -> Batch:
    """Random patterns: half are uniform, a quarter mostly zeros, and a quarter mostly ones."""
    draw, part = random.Random(0).getrandbits, PROBES // 4
    rare = (draw(2 * part) & draw(2 * part) & draw(2 * part) for _ in range(inputs))
    return Batch([draw(2 * part) << 2 * part | bits ^ ones(part) for bits in rare], PROBES)


def with_samples(batch: Batch, function: Function | None) -> Batch:
    """With the inputs on which a Python function has been run, and its controls all at 1."""
    if not (function and function.program and (words := function.program.samples)):
        return batch
    added = [ones(len(words))] * function.controls
    added += signals_of(words, function.program.signature.arguments.width)
    added += [0] * (len(batch.signals) - len(added))
    signals = [x << len(words) | y for x, y in zip(batch.signals, added, strict=True)]
    return Batch(signals, batch.width + len(words))


def aimed(sides: Sequence[Ports], width: int) -> Batch:
    """Patterns that fire the gates with many controls, as random ones hardly ever do.

    Each such gate has its share of the patterns set to fire it, and the circuit then runs
    backwards. A pattern that ends up against a constant is no better than a random one. Half go to
    the gates that only one side has. The circuits have no V gate.
    """
    generator, part = random.Random(0), width // (2 * len(sides))
    circuits = [side.circuit.without_peres() for side in sides]
    rare = [{g for g in each.gates if g.controls.bit_count() >= _RARE} for each in circuits]
    signals = [0] * len(sides[0].inputs)
    for side, circuit, own in zip(sides, circuits, rare, strict=True):
        for wanted in (own, own - set.intersection(*rare)):
            state = [generator.getrandbits(part) for _ in circuit.lines]
            _fire_backwards(circuit.gates, wanted, state, part)
            pairs = zip(signals, side.inputs, strict=True)
            signals = [signal << part | state[line] for signal, line in pairs]
    return Batch(signals, 2 * len(sides) * part)


def _fire_backwards(gates: Sequence[Gate], wanted: set[Gate], state: list[int], width: int) -> None:
    share = max(1, width // max(1, sum(gate in wanted for gate in gates)))
    done = 0
    for gate in reversed(gates) if wanted else ():
        if gate in wanted:
            chosen, done = ones(share) << done % width, done + share
            for line in members(gate.controls):
                state[line] = state[line] & ~chosen | chosen * (gate.positive >> line & 1)
        apply(gate, state, ones(width))


def first_batch(inputs: int) -> Batch:
    return next(all_inputs(inputs) if inputs <= limits.TABLE_INPUTS else samples(inputs))


def probe(inputs: int) -> Batch:
    """Patterns that are quick to try at any width."""
    if inputs <= limits.TABLE_INPUTS:
        return first_batch(inputs)
    generator = random.Random(0)
    return Batch([generator.getrandbits(PROBES) for _ in range(inputs)], PROBES)


def evaluate(wires: Wiring, batch: Batch) -> tuple[list[int], list[int], list[int]]:
    """For each column: our signal, the reference's, and the patterns under which it matters."""
    reference, everywhere = wires.theirs, ones(batch.width)
    actual = outputs_of(wires.ours, batch)
    if isinstance(reference, Ports):
        return actual, outputs_of(reference, batch), [everywhere] * len(actual)
    definition, is_run = reference.definition, batch.first_row is not None and batch.width > 1
    if isinstance(definition, Xag) or (isinstance(definition, Cover) and not is_run):
        return actual, *definition.evaluate(batch.signals, everywhere)
    if batch.first_row is None:
        raise LimitError(f"the table is over the limit of {limits.TABLE_INPUTS} inputs")
    table = reference.required
    on, care = ([s >> batch.first_row & everywhere for s in p] for p in (table.on, table.care))
    return actual, on, care


def outputs_of(ports: Ports, batch: Batch) -> list[int]:
    everywhere = ones(batch.width)
    if ports.circuit.is_wide and not ports.circuit.has_v_gates:  # this keeps only live signals
        return ports.xag.evaluate(batch.signals, everywhere)[0]
    state = load(ports.circuit.lines, ports.inputs, batch.signals, everywhere)
    state = simulate(ports.circuit.gates, state, everywhere, mask_of(ports.outputs))
    return [state[line] for line in ports.outputs]


def as_bits(signals: Sequence[int], pattern: int = 0) -> str:
    return "".join(str(signal >> pattern & 1) for signal in signals)
