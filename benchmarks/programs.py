"""Python functions for the manual's examples and for `benchmarks.arithmetic`."""

from revtool import UInt

N, K = 65_521 * 65_519, 2_654_435_761
WIDE_N, WIDE_K = 2**256 - 189, 3**160


def add(a: UInt[32], b: UInt[32]) -> tuple[UInt[32], UInt[32]]:
    return a, a + b


def add_with_carry(a: UInt[32], b: UInt[33]) -> tuple[UInt[32], UInt[33]]:
    return a, a + b


def less(a: UInt[32], b: UInt[32]) -> bool:
    return a < b


def add_constant(x: UInt[32]) -> UInt[32]:
    return x + K


def add_modulo(a: UInt[32], b: UInt[32]) -> tuple[UInt[32], UInt[32]]:
    assert a < N
    assert b < N
    return a, (a + b) % N


def times_constant(x: UInt[32]) -> UInt[32]:
    assert x < N
    return x * K % N


def wide_add(a: UInt[2048], b: UInt[2048]) -> tuple[UInt[2048], UInt[2048]]:
    return a, a + b


def wide_times_constant(x: UInt[256]) -> UInt[256]:
    assert x < WIDE_N
    return x * WIDE_K % WIDE_N
