"""Python functions for the manual's examples and for `benchmarks.arithmetic`."""

from revtool import Array, UInt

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


def all_set(bits: Array[bool, 64]) -> bool:
    return all(bits)


def total(a: UInt[32], b: UInt[32]) -> UInt[33]:
    return a + b


def product(a: UInt[16], b: UInt[16]) -> UInt[32]:
    return a * b


def simon(key: Array[UInt[16], 4]) -> UInt[32]:
    """SIMON32/64 on the plaintext of its test vector (Beaulieu et al., 2013)."""

    def turned(word: int, places: int) -> int:
        return (word << places | word >> 16 - places) & 0xFFFF

    upper, lower, (k0, k1, k2, k3) = 0x6565, 0x6877, key
    for turn in range(32):
        upper, lower = lower ^ turned(upper, 1) & turned(upper, 8) ^ turned(upper, 2) ^ k0, upper
        mix = turned(k3, 13) ^ k1
        constant = 0xFFFC | 0x19C3522FB386A45F >> turn & 1
        k0, k1, k2, k3 = k1, k2, k3, k0 ^ constant ^ mix ^ turned(mix, 15)
    return upper << 16 | lower
