"""Toffoli and T gates of oracles and of permutations in place, each against its target."""

import json
import random
import tempfile
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import xor
from pathlib import Path

from benchmarks.functions import field_product
from benchmarks.logic import table, two_numbers
from benchmarks.process import run

# From Bogdanov et al., CHES 2007, and Banik et al., CHES 2017.
PRESENT = [int(digit, 16) for digit in "c56b90ad3ef84712"]
GIFT = [int(digit, 16) for digit in "1a4c6f392db7508e"]

TOFFOLIS = ("--library", "nct", "--objective", "toffoli")
MEASURED = ("--library", "clifford+t", "--measure")
ORACLE, CLEAN = ("--oracle", "--lines", "any"), ("--clean", "--lines", "any")


def aes() -> list[int]:
    """The inverse in GF(2^8), and then the affine map of FIPS 197."""

    def image(x: int) -> int:
        inverse = next((y for y in range(256) if field_product(x << 8 | y, 8, 0x11B) == 1), 0)
        return reduce(xor, (0x101 * inverse >> turn & 0xFF for turn in range(4, 9)), 0x63)

    return list(map(image, range(256)))


def cases() -> Iterator[tuple[str, str, Sequence[str], str]]:
    """A name, a PLA, the options, and the target."""
    draw = random.Random(0)
    yield "aes", table(aes(), 8), ORACLE, "54, 144"
    yield "random-8-8", table([draw.getrandbits(8) for _ in range(256)], 8), ORACLE, "116, 344"
    yield "random-6-4", table([draw.getrandbits(4) for _ in range(64)], 4), ORACLE, "36, 96"
    yield "adder", two_numbers(8, 9, int.__add__), ORACLE, "24, 48"
    yield "comparator", two_numbers(8, 1, int.__lt__), ORACLE, "24, 48"
    yield "present", table(PRESENT, 4), ("--lines", "4"), "4"
    yield "gift", table(GIFT, 4), ("--lines", "4"), "4"
    yield "random-8-bit", table(draw.sample(range(256), 256), 8), CLEAN, "232, 688"


def main(folder: Path) -> None:
    print("| Function | Toffolis | Lines | T | T, measured | Qubits | Seconds | Target |")
    for name, text, options, target in cases():
        (source := folder / f"{name}.pla").write_text(text)
        runs = [
            run("synth", source, "-o", folder / "out.qasm", "--json", *options, *more)
            for more in (TOFFOLIS, MEASURED[:2], MEASURED)
        ]
        plain, unitary, measured = (json.loads(each.out) for each in runs)
        cells = [plain["toffolis"], plain["lines"], unitary["t_gates"], measured["t_gates"]]
        cells += [measured["qubits"], round(max(each.seconds for each in runs)), target]
        print(f"| {name} | {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
