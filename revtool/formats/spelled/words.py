"""A gate's matrix as a word of Hadamard gates, NOT gates and phases, if it is one."""

import cmath
import math
from functools import lru_cache

from revtool.formats.spelled.steps import TOLERANCE, Matrix, UnreadableError


@lru_cache(maxsize=256)
def word_of(matrix: Matrix) -> tuple[int, str, int]:
    """A phase in eighths of a turn, then "h", "x" or "", then another phase.

    The gate has one qubit and no control, so its global phase is left out.
    """
    a, b, c, d = matrix
    if abs(b) < TOLERANCE < abs(a):
        return eighths_of(d / a), "", 0
    if abs(a) < TOLERANCE < abs(c):
        return eighths_of(b / c), "x", 0
    if abs(a) < TOLERANCE:
        raise UnreadableError
    return eighths_of(b / a), "h", eighths_of(c / a)


@lru_cache(maxsize=256)
def controlled_phase(matrix: Matrix) -> int:
    """In eighths, for a gate that acts only where its controls and any target are all 1."""
    *rest, last = matrix
    if any(abs(x - y) > TOLERANCE for x, y in zip(rest, (1, 0, 0), strict=False)):
        raise UnreadableError
    return eighths_of(last)


def eighths_of(factor: complex) -> int:
    eighths = round(cmath.phase(factor) * 4 / math.pi) % 8
    if abs(factor - cmath.exp(1j * math.pi * eighths / 4)) > TOLERANCE:
        raise UnreadableError
    return eighths
