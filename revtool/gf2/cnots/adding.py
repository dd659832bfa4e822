"""Add an affine function of some lines onto others, which may hold any values."""

from revtool.gf2.cnots import cnots_for
from revtool.gf2.cnots.circuits import plain
from revtool.gf2.cnots.constants import with_constant
from revtool.gf2.functions import Affine
from revtool.model.bits import members
from revtool.model.gate import Gate


def adding_gates(affine: Affine, steps_per_gate: int, seed: int, has_negatives: bool) -> list[Gate]:
    """The inputs are the first lines, and the outputs the next."""
    n, width = affine.inputs, affine.inputs + len(affine.rows)
    found = plain(((i, n + j) for j, row in enumerate(affine.rows) for i in members(row)), width)
    if len(affine.rows) > 1:  # or else each input takes a gate in any case
        rows = [1 << line | row for line, row in enumerate([*[0] * n, *affine.rows])]
        other = cnots_for(rows, steps_per_gate, seed=seed, known=found.pairs)
        found = min(found, other, key=lambda each: len(each.pairs))
    return with_constant(found, affine.constant << n, has_negatives)
