"""The best circuit for a few gates on three or four lines."""

from functools import lru_cache

from revtool.methods.exact import four_lines, three_lines
from revtool.model.gate import Gate, Library
from revtool.model.target import Target

_MOST_GATES = {Library.MCT: 7, Library.MPMCT: 5}  # on four lines; more need a far larger table


@lru_cache(maxsize=1 << 16)
def solve_group(gates: tuple[Gate, ...], width: int, target: Target) -> list[Gate] | None:
    images = list(range(1 << width))
    for gate in gates:
        images = list(map(gate.image, images))
    if width <= three_lines.LINES:
        paths = three_lines.paths(width, target.library, target.objective)
        return paths.circuit(paths.row_of(images))
    most = min(len(gates) - 1, _MOST_GATES[target.library])
    return four_lines.table(target.library).shortest(images, most)
