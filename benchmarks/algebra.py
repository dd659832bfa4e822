"""Field products, inversion S-boxes and random matrices, each made from its definition."""

import json
import random
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.logic import table
from benchmarks.process import run
from benchmarks.quantum import CLEAN, MEASURED, ORACLE, TOFFOLIS, aes
from revtool.gf2.fields import Ring, field
from revtool.gf2.spans import Span, total

PRODUCT = """from revtool import UInt

def product(a: UInt[{bits}], b: UInt[{bits}]) -> UInt[{bits}]:
    total = 0
    for i in range({bits}):
        if b >> i & 1:
            total ^= a
        a <<= 1
        if a >> {bits}:
            a ^= {modulus}
    return total
"""


def sm4() -> list[int]:
    """The same affine map before and after the inverse (Liu et al., ACISP 2007)."""
    columns, ring = [0xCB * 0x101 << turn >> 8 & 0xFF for turn in range(8)], Ring(0x1F5)
    inverses = [ring.powers(x, 255)[-1] for x in range(256)]
    return [total(columns, inverses[total(columns, x) ^ 0xD3]) ^ 0xD3 for x in range(256)]


def matrix(size: int) -> str:
    draw = random.Random(size)
    while Span(rows := [draw.getrandbits(size) for _ in range(size)]).relations:
        pass
    return "".join(f"{row:0{size}b}\n" for row in rows)


def cases() -> Iterator[tuple[str, str, Sequence[str]]]:
    """A file's name, its text, and the options."""
    for bits in (8, 16, 32, 64):
        text = PRODUCT.format(bits=bits, modulus=field(bits).modulus)
        yield f"gf{bits}.py", text, ("--oracle", "--lines", str(3 * bits), *TOFFOLIS)
    for options in ((*ORACLE, *TOFFOLIS), (*ORACLE, *MEASURED), (*CLEAN, *MEASURED)):
        yield "aes.pla", table(aes(), 8), options
    for lines in ("20", "22"):
        yield "sm4.pla", table(sm4(), 8), ("--oracle", "--lines", lines, *TOFFOLIS)
    for size in (64, 1024):
        yield f"random{size}.matrix", matrix(size), ("--library", "nct")


def main(folder: Path) -> None:
    print("| Function | Options | Toffolis | T gates | CNOTs | Qubits | Seconds |")
    for name, text, options in cases():
        (source := folder / name).write_text(text)
        done = run("synth", source, "-o", folder / "out.qasm", "--json", *options)
        cells = [json.loads(done.out)[x] for x in ("toffolis", "t_gates", "cnots", "qubits")]
        print(
            f"| {name} | {' '.join(options)} | {' | '.join(map(str, cells))} | {done.seconds:.0f} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
