"""Whether two circuits that are the same permutation also declare the same function.

Each side runs with its own constants, labels and garbage. Where one header is silent, it takes
what the other says, and so cannot contradict it.
"""

from collections.abc import Sequence
from dataclasses import replace

from revtool.analysis.matching import naming
from revtool.analysis.matching.wiring import (
    Ports,
    Wiring,
    input_labels,
    named_constants,
    named_garbage,
    output_labels,
)
from revtool.analysis.simulation.patterns import as_bits, outputs_of, single
from revtool.model.bits import mask_of
from revtool.model.circuit import Circuit
from revtool.model.labels import constants_by_labels, garbage_by_labels
from revtool.model.line import Line
from revtool.model.verdict import Counterexample

_DISAGREEMENT = "the gates agree and the headers do not"
_UNUSED = Line("", "", "")  # takes an input that only the other side has

Pair = tuple[int | None, int | None]  # our line and theirs, for one column


def declared(whole: Wiring) -> Wiring | None:
    """The two as the functions that they declare, or None if those are plainly the same."""
    assert isinstance(whole.theirs, Ports)
    reference = whole.theirs.circuit
    ours, theirs = _mended(_aligned(whole.ours, reference)), _mended(reference)
    ours, theirs = _completed(ours, theirs), _completed(theirs, ours)
    starts, ends = (
        _paired(used(ours), used(theirs), _spellings(unused(ours)), _spellings(unused(theirs)))
        for used, unused in ((input_labels, named_constants), (output_labels, named_garbage))
    )
    same_constants = all(
        a.constant == b.constant for a, b in zip(ours.lines, theirs.lines, strict=True)
    )
    if same_constants and all(a == b for a, b in (*starts, *ends)):
        return None

    def lines(pairs: Sequence[Pair]) -> list[Line]:
        return [ours.lines[a or 0] if b is None else theirs.lines[b] for a, b in pairs]

    inputs, outputs = tuple(x.input for x in lines(starts)), tuple(x.output for x in lines(ends))
    flipped = ([(b, a) for a, b in pairs] for pairs in (starts, ends))
    return Wiring(
        _DISAGREEMENT, inputs, outputs, _ports(ours, starts, ends), _ports(theirs, *flipped)
    )


def missing_input(wires: Wiring) -> Counterexample | None:
    """An input for which one side declares nothing, because it holds that line constant."""
    assert isinstance(wires.theirs, Ports)
    for side, other in ((wires.ours, wires.theirs), (wires.theirs, wires.ours)):
        for column, line in enumerate(side.inputs):
            if side.outputs and side.circuit.lines[line] is _UNUSED:
                bits = ["0"] * len(side.inputs)
                bits[column] = "0" if side.circuit.lines[other.inputs[column]].constant else "1"
                word = "".join(bits)
                values = [as_bits(outputs_of(other, single(word))), "-" * len(side.outputs)]
                expected, actual = values if side is wires.ours else values[::-1]
                return Counterexample(wires.input_names, word, wires.output_names, expected, actual)
    return None


def _aligned(ports: Ports, reference: Circuit) -> Circuit:
    """The circuit's header in the reference's order of lines, over the gates that both equal."""
    circuit, places = ports.circuit, {line: i for i, line in enumerate(ports.inputs)}
    starts, ends = (
        () if order == sorted(order) else tuple(places[line] for line in order)
        for order in (circuit.input_lines, circuit.output_lines)
    )
    lines = tuple(circuit.lines[line] for line in ports.inputs)
    return Circuit(lines, reference.gates, (), starts, ends, circuit.has_labels)


def _mended(circuit: Circuit) -> Circuit:
    lines = circuit.lines if circuit.constants else constants_by_labels(circuit.lines)
    return replace(circuit, lines=garbage_by_labels(lines))


def _completed(circuit: Circuit, other: Circuit) -> Circuit:
    """With the other's marks where it has none, and labels where its own only repeat the names."""
    lines = circuit.lines
    for label, mark, is_marked, other_is_marked in (
        ("input", "constant", circuit.constants, other.constants),
        ("output", "garbage", circuit.garbage, other.garbage),
    ):
        if is_marked:
            continue
        plain = all(getattr(line, label) == line.name for line in lines)
        if not circuit.has_labels or (plain and other_is_marked):
            circuit = replace(circuit, **{f"{label}_order": getattr(other, f"{label}_order")})
            lines = _taking(label, lines, other.lines)
        lines = _taking(mark, lines, other.lines)
    return replace(circuit, lines=lines)


def _taking(field: str, lines: Sequence[Line], others: Sequence[Line]) -> tuple[Line, ...]:
    pairs = zip(lines, others, strict=True)
    return tuple(line._replace(**{field: getattr(other, field)}) for line, other in pairs)


def _spellings(labels: naming.Labels) -> set[str]:
    return {label.casefold() for label in labels.values()}


def _paired(
    ours: naming.Labels, theirs: naming.Labels, our_unused: set[str], their_unused: set[str]
) -> list[Pair]:
    """By label, and then by position or, if one side has more, by line.

    A name that the other side has on a line that it does not use gets no partner.
    """
    columns = list(theirs)
    found = {columns[j]: i for j, i in naming.by_label(list(theirs.values()), ours).items()}
    taken = set(found.values())
    spare = [i for i in ours if i not in taken and ours[i].casefold() not in their_unused]
    waiting = [i for i in theirs if i not in found and theirs[i].casefold() not in our_unused]
    if len(spare) == len(waiting):
        found |= zip(waiting, spare, strict=True)
    else:
        found |= {line: line for line in set(waiting).intersection(spare)}
    pairs: list[Pair] = [(found.get(line), line) for line in theirs]
    return pairs + [(line, None) for line in sorted(ours.keys() - found.values())]


def _ports(circuit: Circuit, starts: Sequence[Pair], ends: Sequence[Pair]) -> Ports:
    """For the side that comes first in each pair. A column that it lacks gets an added line."""
    lines = list(circuit.lines)

    def place(line: int | None) -> int:
        if line is None:
            lines.append(_UNUSED)
        return len(lines) - 1 if line is None else line

    inputs, outputs = ([place(line) for line, _ in pairs] for pairs in (starts, ends))
    discarded = mask_of(line for line in outputs if line >= len(circuit.lines))
    return Ports(replace(circuit, lines=tuple(lines)), inputs, outputs, discarded)
