"""Whether two sides that have been lined up agree.

Simulating every input is a proof, at gates x 2^inputs bit operations. With more inputs than that
suits, the gates that two circuits share are cancelled, and then come decision diagrams and SAT.
Where all of those give up, seeded random patterns can find a difference, but prove nothing.
"""

from collections.abc import Iterable
from dataclasses import replace

from revtool.analysis.equivalence import cancelling, provers
from revtool.analysis.equivalence.diagrams import TooLargeError
from revtool.analysis.equivalence.lifting import lifted
from revtool.analysis.matching import wiring
from revtool.analysis.matching.wiring import Ports, Wiring
from revtool.analysis.simulation import patterns
from revtool.analysis.simulation.patterns import Batch, as_bits
from revtool.model import limits
from revtool.model.bits import members
from revtool.model.gate import Gate
from revtool.model.pins import pins_of, stored
from revtool.model.table import Table
from revtool.model.verdict import Counterexample, Verdict
from revtool.runtime import progress

SIMULATED_INPUTS = 20  # past this, the other proofs are tried first


def compare(wires: Wiring) -> Verdict:
    verdict = _compare_values(wires)
    lost = wires.ours.lost, wires.theirs.lost if isinstance(wires.theirs, Ports) else set()
    if not any(lost):
        return verdict
    if not (found := verdict.counterexample or _where_it_matters(wires, lost[0] | lost[1])):
        return verdict
    real = as_bits(patterns.outputs_of(wires.ours, patterns.single(found.input)))
    actual, expected = (
        "".join("-" if column in columns else bit for column, bit in enumerate(bits))
        for bits, columns in zip((real, found.expected), lost, strict=True)
    )
    return replace(verdict, counterexample=replace(found, actual=actual, expected=expected))


def _where_it_matters(wires: Wiring, columns: set[int]) -> Counterexample | None:
    """A discarded output is wrong even if its line is right. Inverting the line shows where."""
    circuit, lines = wires.ours.circuit, wires.ours.outputs
    spoiled = circuit.with_gates([*circuit.gates, *(Gate(1 << lines[j]) for j in columns)])
    return _compare_values(replace(wires, ours=replace(wires.ours, circuit=spoiled))).counterexample


def _compare_values(wires: Wiring) -> Verdict:
    inputs = len(wires.input_names)
    if inputs > SIMULATED_INPUTS and (verdict := _compare_wide(wires)) is not None:
        return verdict
    if inputs <= limits.TABLE_INPUTS:
        return on_batches(wires, patterns.all_inputs(inputs), 1 << inputs, True)
    return on_batches(wires, patterns.samples(inputs), patterns.SAMPLES, False)


def _compare_wide(wires: Wiring) -> Verdict | None:
    """A proof or a counterexample, if one can be had without simulating every input."""
    theirs = wires.theirs if isinstance(wires.theirs, Ports) else wires.theirs.definition
    sides = [side for side in (wires.ours, theirs) if isinstance(side, Ports)]
    if isinstance(theirs, Table):
        return None
    if any(side.circuit.has_v_gates for side in sides):
        ours = _without_v_gates(wires.ours)
        other = _without_v_gates(theirs) if isinstance(theirs, Ports) else wires.theirs
        return _compare_wide(replace(wires, ours=ours, theirs=other)) if ours and other else None
    is_wide = any(side.circuit.is_wide for side in sides)
    if (
        isinstance(theirs, Ports)
        and not is_wide
        and (left := cancelling.remainder(wires.ours, theirs))
    ):
        inner = _compare_values(wiring.permutations(left.ours, left.theirs))
        if inner.proved:
            return _proved(wires, bool(theirs.outputs))
        if inner.counterexample:
            start = left.start_for(inner.counterexample.input)
            verdict = _on_one_input(wires, [start >> i & 1 for i in theirs.inputs])
            if verdict.counterexample:  # constants or garbage may hide the difference
                return verdict
        elif len(theirs.inputs) == len(theirs.outputs) == len(theirs.circuit.lines):
            return None  # the whole is the same problem, only larger

    if (answer := provers.difference(wires.ours, theirs)) is None:
        return None
    found, compared = answer
    return _proved(wires, compared) if found is None else _on_one_input(wires, found)


def _without_v_gates(ports: Ports) -> Ports | None:
    """None if it cannot be proved that the lines are Boolean wherever they must be."""
    circuit, width = ports.circuit, len(ports.circuit.lines)
    try:
        plain = lifted(circuit, ports.outputs)
    except TooLargeError:
        return None
    if low_bits := range(width, len(plain.lines)):
        sides = (Ports(each, ports.inputs, low_bits) for each in (plain, plain.with_gates(())))
        if (answer := provers.difference(*sides)) is None:
            return None
        if answer[0] is not None:  # The simulation raises an error that names the gate.
            patterns.outputs_of(ports, Batch(answer[0], 1))
            return None
    gates = (gate for gate in pins_of(plain.gates) if gate.targets[0] < width)
    return replace(ports, circuit=circuit.with_gates(stored(gates, width)))


def _proved(wires: Wiring, compared: bool) -> Verdict:
    return Verdict(wires.comparison, 1 << len(wires.input_names), True, None, vacuous=not compared)


def _on_one_input(wires: Wiring, bits: list[int]) -> Verdict:
    return on_batches(wires, [Batch(bits, 1)], 1, False)


def on_batches(wires: Wiring, batches: Iterable[Batch], total: int, exhaustive: bool) -> Verdict:
    """The verdict from simulating so many patterns in all."""
    vacuous, tried = True, 0
    for batch in batches:
        progress.report("verifying", tried, total)
        actual, expected, care = patterns.evaluate(wires, batch)
        vacuous, tried, wrong = vacuous and not any(care), tried + batch.width, 0
        for got, wanted, known in zip(actual, expected, care, strict=True):
            wrong |= (got ^ wanted) & known
        if wrong:
            at = next(members(wrong))
            shown = zip(as_bits(expected, at), as_bits(care, at), strict=True)
            found = Counterexample(
                wires.input_names,
                as_bits(batch.signals, at),
                wires.output_names,
                "".join(bit if known == "1" else "-" for bit, known in shown),
                as_bits(actual, at),
            )
            return Verdict(wires.comparison, tried, exhaustive, found)
    return Verdict(wires.comparison, total, exhaustive, None, vacuous=vacuous)
