"""Add a constant to the outputs of a CNOT circuit, with few NOT gates.

A NOT in the middle of the circuit reaches several outputs, and a negative control is a NOT on its
gate's target that takes no gate at all.

Cost: the gates times the lines, at worst.
"""

from collections import defaultdict

from revtool.gf2.cnots.circuits import Cnots
from revtool.gf2.spans import Span
from revtool.model.bits import members
from revtool.model.gate import Gate

_WEIGHED = 2000  # Only the last so many gates are tried as places for a NOT.


def with_constant(circuit: Cnots, constant: int, has_negatives: bool) -> list[Gate]:
    """Bit i of the constant is for output i. Controls may be negative if it `has_negatives`."""
    pairs, count = circuit.pairs, len(circuit.pairs)
    # These are the outputs that a NOT on each line reaches, from the end backwards.
    reach = defaultdict(int, {line: 1 << output for output, line in enumerate(circuit.places)})
    places = {outputs: (count, line) for line, outputs in reach.items()}
    free, negatable = Span(), list[int]()
    for at in reversed(range(count if constant else 0)):
        control, target = pairs[at]
        if has_negatives and reach[target] not in free:
            free.add(reach[target])
            negatable.append(at)
        reach[control] ^= reach[target]
        if count - at <= _WEIGHED:
            places.setdefault(reach[control], (at, control))

    left = {free.residue(outputs): outputs for outputs in reversed(places)}
    nots = defaultdict[int, list[Gate]](list)
    while wanted := free.residue(constant):
        outputs = left[min(left, key=lambda each: (each ^ wanted).bit_count())]
        at, line = places[outputs]
        nots[at].append(Gate(1 << line))
        constant ^= outputs
    negated = {negatable[i] for i in members(free.reduced(constant)[1])}
    gates = list[Gate]()
    for at, (control, target) in enumerate(pairs):
        controls = (0, 1 << control) if at in negated else (1 << control, 0)
        gates += *nots.get(at, ()), Gate(1 << target, *controls)
    return gates + nots[count]
