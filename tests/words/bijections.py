"""Seeded random Python bijections, and a check of a circuit that shares no code with revtool's."""

import random
import re

_PRELUDE = """\
from revtool import UInt
WIDTH = {width}
MASK, N = 2**WIDTH - 1, {modulus}
SBOX = [3, 6, 1, 0, 7, 4, 2, 5]
def rotated(x, places):
    return (x << places | x >> WIDTH - places) & MASK
def f(a: UInt[WIDTH], b: UInt[WIDTH], r: UInt[WIDTH], c: bool) -> tuple[
    UInt[WIDTH], UInt[WIDTH], UInt[WIDTH], bool
]:
 assert r < N
"""
# X is overwritten and Y is read. `r` stays below N, and `c` is a bit.
_OPERANDS = [
    *("Y", "Y", "Y", "K", "r", "c", "(Y >> P)", "(Y << P)", "rotated(Y, P)", "(Y & r)", "(Y ^ K)"),
    *("(Y + r)", "(Y < r)", "(Y * c)", "(Y * 3)", "SBOX[Y & 7]", "(Y if c else r)"),
]
_STEPS = [
    *("X = X + E & MASK", "X = (X - E) % (MASK + 1)", "X = E - X & MASK", "X = (X ^ E) & MASK"),
    *("X = X + E + E & MASK", "X = rotated(X, P)", "X ^= X >> P", "X = X * (K | 1) & MASK"),
    *("X = ~X & MASK", "X = X & ~7 | SBOX[X & 7]", "X = X + Y + c & MASK", "X = -X & MASK"),
]
_RESIDUE_STEPS = [
    *("r = (r + K) % N", "r = (r + a) % N", "r = (K - r) % N", "r = r * F % N"),
    *("r += K % N\nif r >= N:\n r -= N", "r = (r - 5 * b) % N", "r = r * pow(F, a & 3, N) % N"),
]
_OTHERS = [
    *("a, b = b, a", "if c:\n a, b = b, a", "c ^= X < Y", "c = c ^ (X == K)", "if c:\n S"),
    *("if Y & 1:\n S\nelse:\n S", "if Y < K:\n S\n S", "if c:\n R", "if X < N:\n X = X * F % N"),
    *("if c:\n if Y > r:\n  S", "if Y == r:\n pass\nelse:\n S"),
]
_PRIMES = {4: 13, 5: 29, 7: 113, 8: 251}


def random_text(seed, width):
    draw, modulus = random.Random(seed), _PRIMES[width]

    def filled(form, names):
        rules = {
            "E": lambda: filled(draw.choice(_OPERANDS), names),
            "K": lambda: str(draw.getrandbits(width)),
            "F": lambda: str(draw.randrange(2, modulus)),
            "P": lambda: str(draw.randrange(1, width)),
            "X": lambda: names[0],
            "Y": lambda: names[1],
        }
        return re.sub(r"\b[EKFPXY]\b", lambda found: rules[found[0]](), form)

    def rows(forms, names, indent):
        for row in draw.choice(forms).split("\n"):
            if inner := {"S": _STEPS, "R": _RESIDUE_STEPS}.get(row.strip()):
                yield from rows(inner, names, indent + row[:-1])
            else:
                yield indent + filled(row, names)

    body = [
        row
        for _ in range(draw.randint(1, 3))
        for row in rows(draw.choice([_STEPS, _RESIDUE_STEPS, _OTHERS]), draw.sample("ab", 2), " ")
    ]
    return _PRELUDE.format(width=width, modulus=modulus) + "\n".join([*body, " return a, b, r, c"])


def check(circuit, function, widths, controls=0, turns=60):
    """On random numbers that the asserts allow, with the work lines back at 0."""
    draw, spare, checked = random.Random(0), len(circuit.lines) - sum(widths) - controls, 0
    gates = [(gate.targets, gate.positive, gate.negative) for gate in circuit.gates]

    def state(switches, numbers):
        bits = (f"{x % 2**width:0{width}b}" for x, width in zip(numbers, widths, strict=True))
        return int((switches + "".join(bits) + "0" * spare)[::-1], 2)

    for _ in range(turns):
        numbers = [draw.choice([0, 2**x - 1, *[draw.getrandbits(x)] * 6]) for x in widths]
        switches = "".join(draw.choice("01111") for _ in range(controls))
        try:
            ends = function(*numbers)
        except AssertionError:
            continue
        ends = numbers if "0" in switches else ends if isinstance(ends, tuple) else [ends]
        now = state(switches, numbers)
        for targets, positive, negative in gates:
            now ^= targets * (now & (positive | negative) == positive)
        assert now == state(switches, ends), numbers
        checked += 1
    assert checked
