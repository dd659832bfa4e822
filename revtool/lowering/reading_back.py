"""Prove Clifford and T gates by reading them back, as the file that they become will be read.

The reader shares nothing with the writer. It proves that the gates are classical and leave no
phase, and finds their Toffoli gates, which are then compared with those that they were made from.
"""

from collections.abc import Collection
from functools import cache

from revtool.analysis.equivalence.checks import is_proved
from revtool.analysis.simulation import graphs
from revtool.formats.spelled.following import followed
from revtool.formats.spelled.steps import built_in
from revtool.model.pins import stored
from revtool.model.quantum import CliffordT


def reads_back(circuit: CliffordT, known: Collection[int]) -> bool:
    """For gates that measure nothing. False if a proof gives up; a difference is a fault."""
    source, operations = circuit
    lines, spelled = range(len(source.lines)), cache(lambda name, size: built_in(name, (), size))
    steps = (step.placed(on) for name, on, _ in operations for step in spelled(name, len(on)) or ())
    constants = [source.lines[line].constant if line in known else None for line in lines]
    if (found := followed(steps, constants, len(operations))).blamed is not None:
        return False
    back, free = (
        source.with_gates(stored(found.gates, len(lines))),
        [x for x in lines if x not in known],
    )
    return is_proved(graphs.of_circuit(back, free, lines), graphs.of_circuit(source, free, lines))
