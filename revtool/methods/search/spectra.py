"""The kernels of the beam search. `__init__.py` explains the method.

A state has a row of words for each line: the Reed-Muller spectrum of its signal, in which bit m is
the coefficient of the product of the variables in m. The cubes are listed depth first, as rows of
(depth, line, is negative, lines), so that each is its parent times one literal.
`space` and `changes` are scratch space, with a row for each depth and one more.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from revtool.runtime.arrays import Block, Grid, Layout, Row
from revtool.runtime.intrinsics import count_ones, scratch
from revtool.runtime.jit import common_kernel, inner

DEPTH, LINE, NEGATED, LINES = range(4)
NO_MOVE = 1 << 27
Scores = Annotated[NDArray[np.int32], Layout("int32", 2)]

# The bits of a word whose position has this variable at 0.
_LOW = np.array([sum(1 << m for m in range(63) if not m >> v & 1) for v in range(6)], np.int64)


@common_kernel
def transform(row: Row, variables: int) -> None:
    """Between a truth table and its spectrum, in place."""
    for variable in range(min(variables, 6)):
        low, shift = _LOW[variable], 1 << variable
        for w in range(len(row)):
            row[w] ^= (row[w] & low) << shift
    half = np.uint64(1)
    while half < len(row):
        start = np.uint64(0)
        while start < len(row):
            for w in range(half):
                row[start + half + w] ^= row[start + w]
            start += half + half
        half += half


@inner
def multiply(rows: Grid, depth: int, variable: int, negated: int) -> None:
    """Row `depth` becomes the row before it, times a literal."""
    keep, source, target = -negated, np.uint64(depth - 1), np.uint64(depth)
    if variable < 6:
        mask, shift = _LOW[variable], 1 << variable
        for w in range(rows.shape[1]):
            low = rows[source, w] & mask
            rows[target, w] = (rows[source, w] & ~mask & ~keep ^ low << shift) | low & keep
        return
    half = np.uint64(1 << variable - 6)
    for start in range(np.uint64(0), np.uint64(rows.shape[1]), half + half):
        for w in range(half):
            low = rows[source, start + w]
            rows[target, start + w] = low & keep
            rows[target, start + half + w] = rows[source, start + half + w] & ~keep ^ low


@inner
def differentiate(state: Row, variable: int, out: Row) -> None:
    """The terms that hold the variable, without it."""
    half = 1 << max(variable - 6, 0)
    for w in range(len(state)):
        if variable < 6:
            out[w] = state[w] >> (1 << variable) & _LOW[variable]
        else:
            out[w] = 0 if w & half else state[w + half]


@common_kernel
def score_ends(
    states: Grid, goal: Row, lines: int, inputs: int, cubes: Grid, scores: Scores, space: Block
) -> None:
    """The terms left after each gate at the end, by state, and then by cube and target."""
    words = len(goal) // lines
    products, tables, errors, spectrum = space[0], space[1], space[2], space[3, 0]
    weights = scratch(64)
    for s in range(len(states)):
        total = 0
        for line in range(lines):
            weights[line] = 0
            for w in range(words):
                tables[line, w] = states[s, line * words + w]
                errors[line, w] = tables[line, w] ^ goal[line * words + w]
                weights[line] += count_ones(errors[line, w])
            transform(tables[line], inputs)
            total += weights[line]
        for c in range(len(cubes)):
            depth, line, invert = cubes[c, DEPTH], cubes[c, LINE], -cubes[c, NEGATED]
            for w in range(words):
                if depth:
                    products[depth, w] = products[depth - 1, w] & (tables[line, w] ^ invert)
                else:
                    products[0, w] = -1 if inputs >= 6 else (1 << (1 << inputs)) - 1
                spectrum[w] = products[depth, w]
            transform(spectrum, inputs)
            for target in range(lines):
                left = total - weights[target]
                for w in range(words):
                    left += count_ones(errors[target, w] ^ spectrum[w])
                scores[s, c * lines + target] = NO_MOVE if cubes[c, LINES] >> target & 1 else left


@common_kernel
def score_starts(
    states: Grid, goal: Row, targets: int, cubes: Grid, scores: Scores, changes: Grid
) -> None:
    """The last columns: a gate at the start replaces x by x + cube in every spectrum."""
    errors, inputs = changes[-1], len(changes) - 1
    first = scores.shape[1] - len(cubes) * inputs
    for s in range(len(states)):
        for w in range(len(goal)):
            errors[w] = states[s, w] ^ goal[w]
        for target in range(inputs):
            differentiate(states[s], target, changes[0])
            for c in range(len(cubes)):
                left = NO_MOVE
                if (targets & ~cubes[c, LINES]) >> target & 1:
                    depth, left = np.uint64(cubes[c, DEPTH]), 0
                    if depth:
                        multiply(changes, cubes[c, DEPTH], cubes[c, LINE], cubes[c, NEGATED])
                    for w in range(len(goal)):
                        left += count_ones(errors[w] ^ changes[depth, w])
                scores[s, first + c * inputs + target] = left


@common_kernel
def apply(states: Grid, lines: int, inputs: int, moves: Grid, changes: Grid) -> None:
    """Apply to each state its move: (is at the end, target, positive, negative)."""
    words = states.shape[1] // lines
    table, product = changes[0, :words], changes[1, :words]
    for s in range(len(states)):
        target, negative = moves[s, 1], moves[s, 3]
        controls, depth = moves[s, 2] | negative, 0
        if not moves[s, 0]:
            differentiate(states[s], target, changes[0])
            for line in range(inputs):
                if controls >> line & 1:
                    depth += 1
                    multiply(changes, depth, line, negative >> line & 1)
            for w in range(states.shape[1]):
                states[s, w] ^= changes[depth, w]
            continue
        for w in range(words):
            product[w] = -1 if inputs >= 6 else (1 << (1 << inputs)) - 1
        for line in range(lines):
            if controls >> line & 1:
                for w in range(words):
                    table[w] = states[s, line * words + w]
                transform(table, inputs)
                for w in range(words):
                    product[w] &= table[w] ^ -(negative >> line & 1)
        transform(product, inputs)
        for w in range(words):
            states[s, target * words + w] ^= product[w]
