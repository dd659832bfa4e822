"""The smallest pseudo-Kronecker expression of a truth table.

With cofactors f0 and f1, and f2 = f0 XOR f1, any two of the three rebuild f: x'f0 + xf1, f0 + xf2
or f1 + x'f2. Taking the cheaper two at every node is optimal for a fixed order of variables
(Drechsler, "Pseudo-Kronecker Expressions for Symmetric Functions"). The recursion stops at four
variables, where a table holds a minimum ESOP of every function.

Cost: 3^(n-4) steps and memory on n variables.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from revtool.embedding.words import Words
from revtool.model.cover import Cube
from revtool.runtime.arrays import Bytes, Grid, Layout, Row
from revtool.runtime.intrinsics import scratch
from revtool.runtime.jit import common_kernel

LEAF_VARIABLES = 4
# By the cofactor dropped and the cofactor kept: the sign of the literal that goes with it.
_LITERALS = np.array([[0, 0, -1], [0, 0, 1], [-1, 1, 0]])

Leaves = Annotated[NDArray[np.uint16], Layout("uint16", 1)]  # a truth table, 16 rows to an entry
TwoLeaves = Annotated[NDArray[np.uint16], Layout("uint16", 2)]
Tree = Annotated[NDArray[np.int32], Layout("int32", 1)]  # node i has the children 3i + 1 to 3i + 3


def to_leaves(values: NDArray[np.bool_]) -> Leaves:
    """A table on fewer than four variables is repeated to fill a leaf."""
    rows = values if len(values) >= 16 else np.tile(values, 16 // len(values))
    return np.packbits(rows, bitorder="little").view("<u2").astype(np.uint16)


def workspace(leaves: int) -> tuple[TwoLeaves, Tree]:
    spread = 3 ** (leaves.bit_length() - 1)
    return np.empty((2, spread), np.uint16), np.empty((3 * spread - 1) // 2, np.int32)


def size(leaves: Leaves) -> int:
    return measure(leaves, leaf_tables()[0], *workspace(len(leaves)))


def expand(leaves: Leaves, variables: Sequence[int]) -> list[Cube]:
    """The terms. Bit i of a row's number is the variable `variables[i]`."""
    return list(map(Cube, *literals(leaves, variables).tolist()))


def literals(leaves: Leaves, variables: Sequence[int]) -> Grid:
    """The same as a row of the positive literals, and one of the negative."""
    sizes, last_cube, cubes = leaf_tables()
    spread, tree = workspace(len(leaves))
    found = np.empty((2, measure(leaves, sizes, spread, tree)), np.int64)
    masks = np.array([1 << variable for variable in variables], np.int64)
    return found[:, : _list_terms(tree, spread[0], last_cube, cubes, masks, found)]


@common_kernel
def _list_terms(
    tree: Tree, functions: Leaves, last_cube: Bytes, cubes: Grid, masks: Row, found: Grid
) -> int:
    """Walk down the two cheaper cofactors of each node. A row of the stack is a node, the number of
    its variables, and the positive and negative literals on the way to it."""
    stack, depth, count = scratch(64, 4), 1, 0
    stack[0, 0], stack[0, 1], stack[0, 2], stack[0, 3] = 0, len(masks), 0, 0
    while depth:
        depth -= 1
        node, left = stack[depth, 0], stack[depth, 1]
        positive, negative = stack[depth, 2], stack[depth, 3]
        if left > LEAF_VARIABLES:
            # On a tie f1 is dropped, since that leaves fewer literals and no negative one.
            first, mask = 3 * node + 1, masks[left - 1]
            dropped = 1 if tree[first + 1] >= tree[first] else 0
            dropped = 2 if tree[first + 2] > tree[first + dropped] else dropped
            for kept in range(2, -1, -1):
                if kept != dropped and tree[first + kept]:
                    stack[depth, 0], stack[depth, 1] = first + kept, left - 1
                    stack[depth, 2] = positive | mask * (_LITERALS[dropped, kept] > 0)
                    stack[depth, 3] = negative | mask * (_LITERALS[dropped, kept] < 0)
                    depth += 1
            continue
        function = functions[node - (len(tree) - len(functions))] + 0
        while function:
            cube = last_cube[function]
            function ^= cubes[cube, 0]
            if not cubes[cube, 1] >> left:  # padding variables are 0
                found[0, count], found[1, count] = positive, negative
                for bit in range(left):
                    found[0, count] |= masks[bit] * (cubes[cube, 1] >> bit & 1)
                    found[1, count] |= masks[bit] * (cubes[cube, 2] >> bit & 1)
                count += 1
    return count


@cache
def leaf_tables() -> tuple[Bytes, Bytes, Words]:
    """For each function, its fewest cubes and one of those; for each cube, its table and masks."""
    masks = [(ones, zeros) for ones, zeros in product(range(16), repeat=2) if not ones & zeros]
    masks.sort(key=lambda pair: (pair[0] | pair[1]).bit_count())
    cubes = np.array(
        [(sum(1 << x for x in range(16) if x & (p | n) == p), p, n) for p, n in masks], np.int64
    )
    sizes, last_cube = np.full(1 << 16, 99, np.uint8), np.zeros(1 << 16, np.uint8)
    _search_leaves(cubes[:, 0].copy(), sizes, last_cube)
    return sizes, last_cube, cubes


@common_kernel
def _search_leaves(cubes: Row, sizes: Bytes, last_cube: Bytes) -> None:
    sizes[0] = 0
    for level in range(6):  # no function of four variables needs more
        for function in range(len(sizes)):
            if sizes[function] == level:
                for i in range(len(cubes)):
                    if sizes[function ^ cubes[i]] > level + 1:
                        sizes[function ^ cubes[i]], last_cube[function ^ cubes[i]] = level + 1, i


@common_kernel
def measure(leaves: Leaves, sizes: Bytes, spread: TwoLeaves, tree: Tree) -> int:
    """The number of terms. Leaves every cofactor in `spread[0]`, and every size in `tree`."""
    levels = 0
    while 1 << levels < len(leaves):
        levels += 1
    source, target = spread[levels & 1], spread[1 - (levels & 1)]
    for i in range(len(leaves)):
        source[i] = leaves[i]
    # Unsigned indices spare numba the test for negative ones, and so let the loops vectorise.
    run, one = np.uint64(1), np.uint64(1)
    for level in range(levels):
        old = new = np.uint64(0)
        for _ in range(len(leaves) >> level + 1):
            for j in range(run):
                low, high = source[old + j], source[old + run + j]
                target[new + j], target[new + run + j] = low, high
                target[new + run + run + j] = low ^ high
            old, new = old + run + run, new + run + run + run
        source, target, run = target, source, run + run + run
    inner = np.uint64(len(tree)) - run
    for j in range(run):
        tree[inner + j] = sizes[source[j]]
    for j in range(inner):
        node = inner - one - j
        child = node + node + node + one
        a, b, c = tree[child], tree[child + one], tree[child + one + one]
        tree[node] = a + b + c - max(a, b, c)
    return int(tree[0])
