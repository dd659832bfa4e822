"""The best circuit for a few gates on three or four lines."""

from functools import lru_cache

from revtool.methods.exact import four_lines, three_lines
from revtool.model.gate import Gate
from revtool.model.options import Goal, Library

_MOST_GATES = {Library.MCT: 7, Library.MPMCT: 5}  # on four lines; more need a far larger table


@lru_cache(maxsize=1 << 16)
def solve_group(gates: tuple[Gate, ...], width: int, goal: Goal) -> list[Gate] | None:
    images = list(range(1 << width))
    for gate in gates:
        images = list(map(gate.image, images))
    if width <= three_lines.LINES:
        paths = three_lines.paths(width, goal.library, goal.objective)
        return paths.circuit(paths.row_of(images))
    most = min(len(gates) - 1, _MOST_GATES[goal.library])
    return four_lines.table(goal.library).shortest(images, most)
