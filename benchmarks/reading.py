"""Time and memory to read large files, and to refuse ones past a limit."""

import random
import tempfile
from pathlib import Path

from benchmarks.process import run


def random_circuit(gates: int, lines: int = 20) -> str:
    generator, names = random.Random(0), [f"x{i}" for i in range(lines)]
    chosen = (generator.sample(names, generator.randint(1, 8)) for _ in range(gates))
    rows = (f"t{len(operands)} {' '.join(operands)}" for operands in chosen)
    return "\n".join([f".numvars {lines}", ".begin", *rows, ".end"])


def random_table(rows: int) -> str:
    draw = random.Random(0).getrandbits
    return "\n".join([".i 16", ".o 16", *(f"{x:016b} {draw(16):016b}" for x in range(rows))])


def main(path: Path) -> None:
    print("targets: 5 s and 500 MB for the larger of each pair, and 12 times the smaller")
    for make, unit, sizes in (
        (random_circuit, "gates", (30_000, 300_000)),
        (random_table, "PLA rows", (6_554, 65_536)),
    ):
        for size in sizes:
            path.write_text(make(size))
            print(f"stats on {size:,} {unit}: {run('stats', path)}")
    print("target for a refusal: 2 s and 300 MB")
    macros = "".join(f".define m{i + 1} x\nm{i} x\nm{i} x\n.enddefine\n" for i in range(50))
    for name, text in {
        ".numvars 60": ".numvars 60\n.begin\n0\n.end",
        ".i 999999999": ".i 999999999\n.o 1\n",
        "2^50 gates": f".numvars 1\n.define m0 x\n.enddefine\n{macros}.begin\nm50 x0\n.end",
    }.items():
        path.write_text(text)
        print(f"{name}: {run('stats', path, status=2)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "input"))
